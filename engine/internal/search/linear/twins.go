package linear

import "slices"

// Twins finds the bits that have the same profit and the same weights. It returns, for each
// column, the next in a ring of its twins, which is itself if it has none.
func (p *Problem) Twins() []int32 {
	next, first := make([]int32, len(p.Profit)), make(map[uint64]int32, len(p.Profit))
	for k, column := range p.Columns {
		j, key := int32(k), Hash(column)+uint64(p.Profit[k])
		next[j] = j
		if p.Upper[j] > 1 {
			continue
		}
		twin, seen := first[key]
		switch {
		case !seen:
			first[key] = j
		case p.Profit[twin] == p.Profit[j] && slices.Equal(p.Columns[twin], column):
			next[j], next[twin] = next[twin], j
		}
	}
	return next
}

// Hash returns a number that depends on the entries, but not on their order.
func Hash(entries []Entry) (sum uint64) {
	for _, e := range entries {
		mixed := (uint64(e.Index)<<32 ^ uint64(e.Weight)) * 0x9e3779b97f4a7c15
		sum += (mixed ^ mixed>>29) * 0xbf58476d1ce4e5b9
	}
	return sum
}
