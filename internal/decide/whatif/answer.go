package whatif

import (
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/edit"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// goal joins what several solves have found and proven.
type goal struct{ measure.Goal }

func goalOf(model *lang.Model) goal { return goal{measure.GoalOf(model)} }

// found reports whether an answer has a selection.
func found(a lower.Answer) bool { return a.Status != engine.Infeasible && !a.Missing }

// beats reports whether one answer has a selection, and the other none or a worse one.
func (g goal) beats(a, b lower.Answer) bool {
	return found(a) && (!found(b) || g.Gain(b.Objective, a.Objective).Sign() > 0)
}

// mayBeat reports whether one answer's bound leaves room for a selection that beats the other's.
func (g goal) mayBeat(a, b lower.Answer) bool {
	return a.Status != engine.Infeasible && (!found(b) || g.Gain(b.Objective, a.Bound).Sign() > 0)
}

// bounded adds a bound from elsewhere to an answer, which that may prove optimal. The bound may be nil.
func (g goal) bounded(a lower.Answer, bound *lang.Number) lower.Answer {
	if a.Status == engine.Infeasible {
		return a
	}
	if bound != nil && g.Gain(*bound, a.Bound).Sign() > 0 {
		a.Bound = *bound
	}
	// Where digits were lost in lowering, a selection may pass a bound by those digits.
	if found(a) && g.Gain(a.Objective, a.Bound).Sign() <= 0 {
		a.Status, a.Bound = engine.Optimal, a.Objective
	}
	return a
}

// withSelection gives an answer the selection of another, and keeps what it has proven.
func (g goal) withSelection(a, other lower.Answer) lower.Answer {
	other.Status, other.Bound = a.Status, a.Bound
	return g.bounded(other, nil)
}

// better gives an answer the selection of another, if that beats its own.
func (g goal) better(a, other lower.Answer) lower.Answer {
	if g.beats(other, a) {
		return g.withSelection(a, other)
	}
	return a
}

// both returns what two solves of one variant have found and proven together.
func (g goal) both(first, second lower.Answer) lower.Answer {
	return g.bounded(g.better(second, first), &first.Bound)
}

// either returns what is known of the selections of two variants together.
func (g goal) either(a, b lower.Answer) lower.Answer {
	switch {
	case a.Status == engine.Infeasible:
		return b
	case b.Status == engine.Infeasible:
		return a
	}
	joined := a
	if g.beats(b, a) {
		joined = b
	}
	joined.Status, joined.Bound = batch.Weakest(a.Status, b.Status), a.Bound
	if g.Gain(a.Bound, b.Bound).Sign() > 0 {
		joined.Bound = b.Bound
	}
	return g.bounded(joined, nil)
}

// unsolved returns what is known of a model without a solve: no selection has more
// than all the profit, or costs less than nothing.
func unsolved(model *lang.Model) lower.Answer {
	answer := lower.Answer{Status: engine.Stopped, Missing: true}
	for i := 0; i < len(model.Elements) && !model.Budget.Minimize; i++ {
		if e := &model.Elements[i]; e.Profit.Sign() > 0 {
			_, most := e.UnitRange()
			answer.Bound = answer.Bound.Add(e.ProfitFor(most))
		}
	}
	return answer
}

// broken lists the rules of a model that a selection breaks.
func broken(model *lang.Model, answer lower.Answer) (readings []measure.Reading) {
	selection := measure.Of(model, answer)
	for metric := range measure.Metrics(model) {
		if reading := selection.Read(metric); reading.Broken() != nil {
			readings = append(readings, reading)
		}
	}
	return readings
}

// totalled returns the totals of an answer's selection in another model. Nothing is proven of it there.
func totalled(model *lang.Model, answer lower.Answer) lower.Answer {
	return lower.Measure(model, answer.Selected, answer.Units)
}

// withUnits returns a selection in which an entry has so many units, and with 0 is left out. It has no totals.
func withUnits(answer lower.Answer, entry int, units lang.Number) lower.Answer {
	place, selected := slices.BinarySearch(answer.Selected, entry)
	after := place
	if selected {
		after++
	}
	entries, amounts := []int{entry}, []lang.Number{units}
	if units.Sign() == 0 {
		entries, amounts = nil, nil
	}
	changed := lower.Answer{Selected: slices.Concat(answer.Selected[:place], entries, answer.Selected[after:])}
	if answer.Units != nil {
		changed.Units = slices.Concat(answer.Units[:place], amounts, answer.Units[after:])
		if changed.Units == nil {
			changed.Units = []lang.Number{}
		}
	}
	return changed
}

// admits reports whether a selection fits a program in the engine's numbers.
func admits(program *lower.Program, answer lower.Answer) bool {
	elements, copies, ok := program.Start(answer.Selected, answer.Units)
	if !ok {
		return false
	}
	taken := make([]int64, len(program.Instance.Elements))
	var cost int64
	for place, element := range elements {
		taken[element] = 1
		if copies != nil {
			taken[element] = copies[place]
		}
		cost += taken[element] * program.Instance.Elements[element].Cost
	}
	breaks := func(row engine.Constraint) bool {
		var total int64
		for _, term := range row.Terms {
			total += term.Weight * taken[term.Element]
		}
		return total < row.Min || total > row.Max
	}
	return cost <= program.Instance.Budget && !slices.ContainsFunc(program.Instance.Constraints, breaks)
}

// endless returns an element to which an answer gives all the units that an edit has made up for it, or nil.
func endless(model *lang.Model, answer lower.Answer) *lang.Element {
	for _, entry := range edit.Unbounded(model) {
		place, selected := slices.BinarySearch(answer.Selected, entry)
		if selected && answer.UnitsAt(place).Cmp(model.Elements[entry].Units.Max) == 0 {
			return &model.Elements[entry]
		}
	}
	return nil
}
