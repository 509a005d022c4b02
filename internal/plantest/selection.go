package plantest

import (
	"cmp"
	"iter"
	"slices"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Pick is what becomes of one element. The zero Pick leaves it out.
type Pick struct {
	Way   int // an index into the element's Ways
	Start int // 0 if it is not on the timeline
	Units Value
}

// In reports whether the element is selected.
func (p Pick) In() bool { return p.Units > 0 }

// Selection has a pick for each of Model.Elements.
type Selection []Pick

// Changes counts the elements that are added, dropped, moved or given other units.
func (s Selection) Changes(other Selection) int {
	changes := 0
	for i := range s {
		if s[i] != other[i] {
			changes++
		}
	}
	return changes
}

// picksOf lists all that can become of an element, also where its own arguments forbid it.
func (m *Model) picksOf(e *Element) []Pick {
	units := Units{Min: One, Max: One, Step: One}
	if e.Units != nil {
		units = *e.Units
	}
	starts := 1
	if e.isOnTimeline() {
		starts = m.Periods
	}
	picks := []Pick{{}}
	for way := range e.Ways {
		for start := range starts {
			for n := units.Min; n <= units.Max; n += units.Step {
				picks = append(picks, Pick{Way: way, Start: start, Units: n})
			}
		}
	}
	return picks
}

// Outcomes judges every selection, those that break rules too.
func (m *Model) Outcomes() iter.Seq[Outcome] {
	return func(yield func(Outcome) bool) {
		var picks [][]Pick
		for i := range m.Elements {
			picks = append(picks, m.picksOf(&m.Elements[i]))
		}
		rules := m.instances()
		for number := 0; ; number++ {
			selection, rest := make(Selection, len(picks)), number
			for i := range picks {
				selection[i] = picks[i][rest%len(picks[i])]
				rest /= len(picks[i])
			}
			if rest > 0 || !yield(m.judge(selection, rules)) {
				return
			}
		}
	}
}

// Feasible returns the selections that break no rule, best first.
func (m *Model) Feasible() []Outcome {
	var feasible []Outcome
	for outcome := range m.Outcomes() {
		if outcome.Broken == nil {
			feasible = append(feasible, outcome)
		}
	}
	slices.SortStableFunc(feasible, func(a, b Outcome) int { return m.Compare(a.Objective, b.Objective) })
	return feasible
}

// Compare orders two objectives, the better first.
func (m *Model) Compare(a, b Value) int {
	if m.Minimize {
		return cmp.Compare(a, b)
	}
	return cmp.Compare(b, a)
}

// Read returns the selection of the program's answer for this model. It panics if an element is in twice.
func (m *Model) Read(model *lang.Model, answer lower.Answer) Selection {
	selection := make(Selection, len(m.Elements))
	for position, entry := range answer.Selected {
		element, pick := m.PickOf(&model.Elements[entry], answer.UnitsAt(position))
		if selection[element].In() {
			panic("plantest: two options of " + ElementName(element) + " are selected")
		}
		selection[element] = pick
	}
	return selection
}

// PickOf returns which element one of the program's entries belongs to, and what it means to select it.
// It reads only the names that users see.
func (m *Model) PickOf(entry *lang.Element, units lang.Number) (element int, pick Pick) {
	for ElementName(element) != entry.Address.Name {
		element++
	}
	parts, _ := units.Mul(lang.NewNumber(int64(One), 0)).Int64()
	pick.Units = Value(parts)
	if entry.Option == nil {
		return element, pick
	}
	for _, key := range entry.Option.Keys {
		if key.Name == Period {
			pick.Start = slices.Index(m.values(Period), key.Value)
		} else {
			pick.Way = slices.IndexFunc(m.Elements[element].Ways, func(way Way) bool { return way.Who == key.Value })
		}
	}
	return element, pick
}

// IsIdle reports whether a selected element gains nothing: it has no profit, or under minimize no cost.
// The program gives such an element no more units than a rule needs.
func (m *Model) IsIdle(element int, pick Pick) bool {
	e := &m.Elements[element]
	return e.profitOfUnit(pick) <= 0 || m.Minimize && e.Ways[pick.Way].Cost == 0
}

// IsLeaner reports whether a selection is another one less some idle elements, or some of their units.
func (m *Model) IsLeaner(lean, full Selection) bool {
	for i, pick := range lean {
		isPart := !pick.In() || pick.Way == full[i].Way && pick.Start == full[i].Start
		isLess := pick.Units < full[i].Units && isPart && m.IsIdle(i, full[i])
		if pick != full[i] && !isLess {
			return false
		}
	}
	return !slices.Equal(lean, full)
}
