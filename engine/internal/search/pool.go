package search

import (
	"cmp"
	"container/heap"
	"encoding/binary"
	"slices"
)

// pool keeps the best distinct selections.
type pool struct {
	size    int
	enough  func(int64) int64
	members worstFirst
	keys    map[string]bool
	arrived int
	packed  int // the bytes of all keys
	best    Selection
	wanted  int64 // the least profit that is worth a search; None until the pool is full
	dropped int64 // the greatest profit that there was no room for
}

type member struct {
	key     string // the counts, packed
	profit  int64
	arrival int
}

func newPool(options Options) *pool {
	return &pool{size: max(1, options.Keep), enough: options.Enough, keys: map[string]bool{}, wanted: None, dropped: None}
}

// admits reports whether a selection of this profit would be kept.
func (p *pool) admits(profit int64) bool {
	return len(p.members) < p.size || profit > p.members[0].profit
}

func (p *pool) add(s Selection) {
	key := pack(s.Counts)
	if p.keys[key] {
		return
	}
	p.keys[key] = true
	p.arrived++
	p.packed += len(key)
	heap.Push(&p.members, member{key, s.Profit, p.arrived})
	if p.best.Counts == nil || s.Profit > p.best.Profit {
		p.best = s
	}
	if len(p.members) > p.size {
		worst := heap.Pop(&p.members).(member)
		delete(p.keys, worst.key)
		p.packed -= len(worst.key)
		p.dropped = max(p.dropped, worst.profit)
	}
	if len(p.members) == p.size {
		p.wanted = p.enough(p.members[0].profit) + 1
	}
}

func (p *pool) bytes() int64 { return int64(p.packed + 100*len(p.members)) }

func (p *pool) sorted() []Selection {
	members := slices.SortedFunc(slices.Values(p.members), better)
	list := make([]Selection, len(members))
	for k, m := range members {
		list[k] = Selection{unpack(m.key, len(p.best.Counts)), m.profit}
	}
	return list
}

// pack writes a bit for each column that is not 0, and then the place and the count of each that is above 1.
func pack(counts []int64) string {
	packed := make([]byte, (len(counts)+7)/8)
	for j, count := range counts {
		if count > 0 {
			packed[j/8] |= 1 << (j % 8)
		}
		if count > 1 {
			packed = binary.AppendUvarint(binary.AppendUvarint(packed, uint64(j)), uint64(count))
		}
	}
	return string(packed)
}

func unpack(key string, columns int) []int64 {
	counts := make([]int64, columns)
	for j := range counts {
		counts[j] = int64(key[j/8] >> (j % 8) & 1)
	}
	for rest := []byte(key[(columns+7)/8:]); len(rest) > 0; {
		j, placeBytes := binary.Uvarint(rest)
		count, countBytes := binary.Uvarint(rest[placeBytes:])
		counts[j], rest = int64(count), rest[placeBytes+countBytes:]
	}
	return counts
}

// better orders by falling profit, and equals as they were found.
func better(a, b member) int { return cmp.Or(cmp.Compare(b.profit, a.profit), a.arrival-b.arrival) }

type worstFirst []member

func (h worstFirst) Len() int           { return len(h) }
func (h worstFirst) Less(a, b int) bool { return better(h[a], h[b]) > 0 }
func (h worstFirst) Swap(a, b int)      { h[a], h[b] = h[b], h[a] }
func (h *worstFirst) Push(m any)        { *h = append(*h, m.(member)) }

func (h *worstFirst) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
