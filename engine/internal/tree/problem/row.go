package problem

import "slices"

// Row is a condition that may cross the groups: the selected elements' weights sum to at most Limit.
// The solve makes rows when it splits a problem in two. Their weights are small.
type Row struct {
	Weight []int8 // by element
	Limit  int64
}

// Opposite returns the row that a selection meets exactly when it breaks this one.
func (row Row) Opposite() Row {
	opposite := Row{make([]int8, len(row.Weight)), -row.Limit - 1}
	for e, weight := range row.Weight {
		opposite.Weight[e] = -weight
	}
	return opposite
}

// Excess returns how far a choice is over the limit, which is negative where it is under.
func (row Row) Excess(in []bool) int64 {
	excess := -row.Limit
	for e, chosen := range in {
		var mask int8 // as in Select
		if chosen {
			mask = -1
		}
		excess += int64(row.Weight[e] & mask)
	}
	return excess
}

// Carry returns what is left, in p, of rows over the problem that p restricts.
func (p *Problem) Carry(rows []Row) []Row {
	carried := make([]Row, len(rows))
	for r, row := range rows {
		carried[r] = Row{make([]int8, p.Len()), row.Limit}
		for e, i := range p.index {
			carried[r].Weight[e] = row.Weight[i]
		}
		for _, i := range p.taken {
			carried[r].Limit -= int64(row.Weight[i])
		}
	}
	return carried
}

// Absorb turns each row that only counts all elements into a bound of the root, where it is
// enforced exactly, and returns the other rows. It reports false if the bounds cannot be met.
func (p *Problem) Absorb(rows []Row) (*Problem, []Row, bool) {
	if len(rows) == 0 || p.Len() == 0 {
		return p, nil, !slices.ContainsFunc(rows, func(row Row) bool { return row.Limit < 0 })
	}
	var rest []Row
	low, high := int64(p.Groups[p.Root()].Min), int64(p.Groups[p.Root()].Cap)
	for _, row := range rows {
		weight := int64(slices.Min(row.Weight))
		switch {
		case weight != int64(slices.Max(row.Weight)):
			rest = append(rest, row)
		case weight >= 0 && row.Limit < 0:
			return nil, nil, false
		case weight > 0:
			high = min(high, row.Limit/weight)
		case weight < 0 && row.Limit < 0:
			low = max(low, (row.Limit+weight+1)/weight) // rounded up
		}
	}
	if len(rest) == len(rows) || low > high {
		return p, rest, low <= high
	}
	bounds := p.Bounds()
	bounds[p.Root()].Min, bounds[p.Root()].Cap = int32(low), int32(high)
	// The root's bounds were tight, so each count between them can be met.
	q, _ := p.Restrict(make([]Fate, p.Len()), bounds)
	return q, q.Carry(rest), true
}
