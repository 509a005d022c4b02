package linear

import "slices"

// MergeRequirements looks for bits of which at most one is chosen, and which each require the same
// other bit. It replaces those rows by one: their sum requires it. Two halves then need all of it.
func (p *Problem) MergeRequirements() *Problem {
	// required lists, by bit, the rows in which it requires another.
	required, found := make([][]int32, len(p.Profit)), false
	for i, row := range p.Rows {
		if dependent, _, is := p.requirement(row); is {
			required[dependent], found = append(required[dependent], int32(i)), true
		}
	}
	if !found {
		return p
	}
	var merged []Row
	replaced := make([]bool, len(p.Rows))
	for i, row := range p.Rows {
		if row.Kind > Link || !p.isAtMostOne(row) {
			continue
		}
		for _, shared := range p.sharedRequirements(row, required, replaced) {
			_, prerequisite, _ := p.requirement(p.Rows[shared[0]])
			sum := Row{Terms: []Entry{{prerequisite, -1}}, Min: -Infinity}
			for _, k := range shared {
				dependent, _, _ := p.requirement(p.Rows[k])
				sum.Terms, replaced[k] = append(sum.Terms, Entry{dependent, 1}), true
			}
			merged = append(merged, sum)
			replaced[i] = replaced[i] || len(shared) == len(row.Terms) && row.Min == -Infinity
		}
	}
	if len(merged) == 0 {
		return p
	}
	q := *p
	q.Rows = nil
	for i, row := range p.Rows {
		if !replaced[i] {
			q.Rows = append(q.Rows, row)
		}
	}
	return q.WithRows(merged)
}

// sharedRequirements groups the requirements of a row's bits by what they require, where two or more agree.
func (p *Problem) sharedRequirements(row Row, required [][]int32, replaced []bool) (groups [][]int32) {
	places, last := map[int32]int{}, map[int32]int32{} // by prerequisite: its group, and the bit that joined last
	for _, term := range row.Terms {
		for _, k := range required[term.Index] {
			_, prerequisite, _ := p.requirement(p.Rows[k])
			place, isKnown := places[prerequisite]
			switch {
			case replaced[k] || isKnown && last[prerequisite] == term.Index:
				continue
			case isKnown:
				groups[place] = append(groups[place], k)
			default:
				places[prerequisite], groups = len(groups), append(groups, []int32{k})
			}
			last[prerequisite] = term.Index
		}
	}
	for _, term := range row.Terms {
		// A column may be in a row only once.
		if place, isOwn := places[term.Index]; isOwn {
			groups[place] = nil
		}
	}
	return slices.DeleteFunc(groups, func(group []int32) bool { return len(group) < 2 })
}

// requirement reports whether a row is a rule which says just that one bit requires another.
func (p *Problem) requirement(row Row) (dependent, prerequisite int32, is bool) {
	if len(row.Terms) != 2 || row.Kind > Link || row.Min != -Infinity || row.Max != 0 {
		return 0, 0, false
	}
	a, b := row.Terms[0], row.Terms[1]
	if a.Weight < 0 {
		a, b = b, a
	}
	return a.Index, b.Index, a.Weight == 1 && b.Weight == -1 && p.Upper[a.Index] == 1 && p.Upper[b.Index] == 1
}

// isAtMostOne reports whether a row counts bits, and allows one.
func (p *Problem) isAtMostOne(row Row) bool {
	isOther := func(term Entry) bool { return term.Weight != 1 || p.Upper[term.Index] != 1 }
	return row.Max == 1 && !slices.ContainsFunc(row.Terms, isOther)
}
