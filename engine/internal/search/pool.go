package search

import (
	"cmp"
	"container/heap"
	"slices"
)

// pool keeps the best distinct selections.
type pool struct {
	size    int
	enough  func(int64) int64
	members worstFirst
	keys    map[string]bool
	arrived int
	best    Selection
	wanted  int64 // the least profit that is worth a search; None until the pool is full
	dropped int64 // the greatest profit that there was no room for
}

type member struct {
	key     string // a bit for each column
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
	bits := make([]byte, (len(s.In)+7)/8)
	for j, chosen := range s.In {
		if chosen {
			bits[j/8] |= 1 << (j % 8)
		}
	}
	key := string(bits)
	if p.keys[key] {
		return
	}
	p.keys[key] = true
	p.arrived++
	heap.Push(&p.members, member{key, s.Profit, p.arrived})
	if p.best.In == nil || s.Profit > p.best.Profit {
		p.best = s
	}
	if len(p.members) > p.size {
		worst := heap.Pop(&p.members).(member)
		delete(p.keys, worst.key)
		p.dropped = max(p.dropped, worst.profit)
	}
	if len(p.members) == p.size {
		p.wanted = p.enough(p.members[0].profit) + 1
	}
}

func (p *pool) bytes() int64 { return int64(len(p.members) * (len(p.best.In)/8 + 100)) }

func (p *pool) sorted() []Selection {
	members := slices.SortedFunc(slices.Values(p.members), better)
	list := make([]Selection, len(members))
	for k, m := range members {
		list[k] = Selection{make([]bool, len(p.best.In)), m.profit}
		for j := range list[k].In {
			list[k].In[j] = m.key[j/8]>>(j%8)&1 == 1
		}
	}
	return list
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
