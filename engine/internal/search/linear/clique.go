package linear

import "slices"

// MergeConflicts replaces the rows that say "not both" by fewer that say "at most one of these".
// Three columns in conflict with each other can then no longer be half chosen each.
// Once halted reports true, it returns the problem as it is.
func (p *Problem) MergeConflicts(halted func() bool) *Problem {
	rivals := make([][]rival, len(p.Profit))
	var others []Row
	for _, row := range p.Rows {
		if !p.isConflict(row) {
			others = append(others, row)
			continue
		}
		a, b := row.Terms[0].Index, row.Terms[1].Index
		rivals[a], rivals[b] = append(rivals[a], rival{column: b}), append(rivals[b], rival{column: a})
	}
	if len(p.Rows)-len(others) < 3 {
		return p
	}
	for j := range rivals {
		slices.SortFunc(rivals[j], func(a, b rival) int { return int(a.column - b.column) })
		rivals[j] = slices.Compact(rivals[j])
	}
	c := cliques{rivals: rivals, allowance: 200 * p.Size}
	q := *p
	q.Rows = others
	for a := range rivals {
		if halted() {
			return p
		}
		for k := range rivals[a] {
			if !rivals[a][k].covered {
				q.Rows = append(q.Rows, c.grow(int32(a), rivals[a][k].column))
			}
		}
	}
	q.index()
	return &q
}

func (p *Problem) isConflict(row Row) bool {
	return len(row.Terms) == 2 && row.Kind <= Link && row.Min == -Infinity && p.isAtMostOne(row)
}

// rival is a column in conflict with another, and whether a new row says so yet.
type rival struct {
	column  int32
	covered bool
}

type cliques struct {
	rivals    [][]rival // by column, ascending
	allowance int       // the work that is left; without it, conflicts stay pairs
}

// candidate is a column in conflict with all of a clique, and how many of those conflicts are not yet covered.
type candidate struct {
	column int32
	fresh  int
}

// grow returns the row of a clique that holds a and b, adding the columns that cover most.
func (c *cliques) grow(a, b int32) Row {
	row := Row{Terms: []Entry{{a, 1}}, Min: -Infinity, Max: 1}
	var candidates []candidate
	if c.allowance > 0 {
		for _, r := range c.rivals[a] {
			candidates = append(candidates, candidate{r.column, r.freshness()})
		}
	}
	for next := b; ; {
		for _, member := range row.Terms {
			c.find(member.Index, next).covered = true
			c.find(next, member.Index).covered = true
		}
		row.Terms = append(row.Terms, Entry{next, 1})
		c.allowance -= len(candidates)
		remaining := candidates[:0]
		for _, other := range candidates {
			if r := c.find(next, other.column); r != nil {
				remaining = append(remaining, candidate{other.column, other.fresh + r.freshness()})
			}
		}
		candidates = remaining
		if len(candidates) == 0 {
			return row
		}
		next = slices.MaxFunc(candidates, func(x, y candidate) int { return x.fresh - y.fresh }).column
	}
}

func (r rival) freshness() int {
	if r.covered {
		return 0
	}
	return 1
}

func (c *cliques) find(a, b int32) *rival {
	k, found := slices.BinarySearchFunc(c.rivals[a], b, func(r rival, b int32) int { return int(r.column - b) })
	if !found {
		return nil
	}
	return &c.rivals[a][k]
}
