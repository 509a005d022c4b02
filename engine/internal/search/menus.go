package search

import (
	"cmp"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/simplex"
)

// menu is a row that allows one of its bits, such as the options of an element. To leave one bit
// out often loses nothing, as the point moves to a like one. So a split can ask instead whether the
// choice is among the leading bits: whether a project starts by some period, say, or at all.
type menu struct {
	row  int32
	bits []int32 // by falling profit
}

// menus are those of a tree's problem.
type menus struct {
	of        []*menu   // by column
	fractions []float64 // by column; all zero between calls
}

func newMenus(p *linear.Problem) *menus {
	m := &menus{make([]*menu, len(p.Profit)), make([]float64, len(p.Profit))}
	for j, row := range p.Menus() {
		if row == linear.NoMenu || m.of[j] != nil {
			continue
		}
		own := &menu{row: row}
		for _, term := range p.Rows[row].Terms {
			own.bits, m.of[term.Index] = append(own.bits, term.Index), own
		}
		slices.SortFunc(own.bits, func(a, b int32) int { return cmp.Or(cmp.Compare(p.Profit[b], p.Profit[a]), int(a-b)) })
	}
	return m
}

// withMenus adds, to the options of single variables, the leading bits whose sum is a fraction.
func (t *tree) withMenus(options []option) []option {
	if t.menus == nil {
		t.menus = newMenus(t.state.Problem)
	}
	m, singles := t.menus, options
	isListed := func(o *option) bool { return int(o.Variable) < len(m.of) && m.of[o.Variable] != nil }
	for k := range singles {
		if o := &singles[k]; isListed(o) {
			m.fractions[o.Variable] = o.Value
		}
	}
	for k := range singles {
		if o := &singles[k]; isListed(o) && m.fractions[o.Variable] > 0 {
			options = t.appendLeading(options, m.of[o.Variable])
		}
	}
	return options
}

// appendLeading ends the leading bits where the profit falls after a fraction, and at the menu's end.
// It clears the menu's fractions.
func (t *tree) appendLeading(options []option, m *menu) []option {
	s, fractions := t.state, t.menus.fractions
	var sum, offered float64 // of the fractions so far, and when the leading bits last ended
	open := 0
	for k, j := range m.bits {
		sum, fractions[j] = sum+fractions[j], 0
		if s.IsOpen(j) {
			open++
		}
		isLast := k+1 == len(m.bits)
		endsHere := isLast || sum > offered && s.Profit[m.bits[k+1]] < s.Profit[j]
		// Both sides must narrow the state, so the choice must be free to lie outside the leading bits.
		canMiss := s.Sums[m.row].Min < 1 || slices.ContainsFunc(m.bits[k+1:], s.IsOpen)
		if endsHere && open > 1 && sum < 1-1e-6 && canMiss {
			b := simplex.Basic{Variable: int32(len(s.Ranges)) + m.row, Value: sum}
			options = append(options, option{Basic: b, menu: m, leading: k + 1})
		}
		if endsHere {
			offered = sum
		}
	}
	s.Work += int64(6 * len(m.bits))
	return options
}
