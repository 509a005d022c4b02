package decide

import (
	"math/big"
	"slices"
	"testing"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/plantest"
	"github.com/blm-lang/blmc/internal/source/configs"
)

func (a asked) explain(word string) Explanation {
	subject, err := SubjectOf(a.model, nil, word)
	a.must(err)
	return a.explainSubject(subject)
}

func (a asked) explainSubject(subject Subject) Explanation {
	x, err := Explain(a.run(), a.project, subject, true)
	a.must(err)
	if x.Status != engine.Optimal {
		a.Fatalf("%s is explained with the status %v", subject.Address, x.Status)
	}
	return x
}

// mustBeBestOf checks an outcome against the best selection that passes a test.
func (a asked) mustBeBestOf(what string, o whatif.Outcome, allowed func(plantest.Outcome) bool) {
	want := a.bestOf(allowed)
	if o.Found() != (want != nil) || want == nil && o.Status != engine.Infeasible {
		a.Fatalf("%s: got %+v, want %+v", what, o, want)
	}
	if want == nil {
		return
	}
	a.mustEqual(what+": the gain", o.Gain.Value, a.gain(want.Objective))
	if !o.Gain.Proven() {
		a.Fatalf("%s: %+v is not proven", what, o.Gain)
	}
	if o.Selected != nil && !allowed(a.oracle.Judge(a.oracle.Read(a.model, o.Answer))) {
		a.Fatalf("%s: %+v is not allowed", what, o.Answer)
	}
}

// having returns a test for the selections that have one of some entries of an element.
func (a asked) having(entries ...int) func(plantest.Outcome) bool {
	return func(o plantest.Outcome) bool {
		return slices.ContainsFunc(entries, func(entry int) bool {
			e := &a.model.Elements[entry]
			element, pick := a.oracle.PickOf(e, measure.Whole(1))
			own, isAny := o.Selection[element], e.Option != nil && e.Option.None
			return own.In() && (isAny || own.Way == pick.Way && own.Start == pick.Start)
		})
	}
}

func (a asked) mustExplainChoice(answer whatif.ElementAnswer) {
	has := a.having(answer.Entries...)
	otherChoice := func(o plantest.Outcome) bool { return isFeasible(o) && has(o) != answer.Selected }
	a.mustBeBestOf("the other choice of "+answer.Address(), answer.Other, otherChoice)
	if answer.Flip == nil {
		if answer.Other.Found() && answer.ReadBy == "" {
			a.Fatalf("%s has no flip", answer.Address())
		}
		return
	}
	// The flip is where the first selection with the element draws level with the best without it.
	element, _ := a.oracle.PickOf(answer.Element, measure.Whole(1))
	without := a.bestOf(func(o plantest.Outcome) bool { return isFeasible(o) && !has(o) })
	var lag *big.Rat
	for _, o := range a.outcomes {
		if isFeasible(o) && has(o) {
			own := big.NewRat(int64(a.gain(without.Objective)-a.gain(o.Objective)), int64(o.Selection[element].Units))
			if lag == nil || own.Cmp(lag) < 0 {
				lag = own
			}
		}
	}
	want := new(big.Rat).Add(answer.Element.Profit.Rat(), lag)
	if a.oracle.Minimize {
		want.Sub(answer.Element.Cost.Rat(), lag)
	}
	// Under minimize a cheaper element may afford selections that the limit rules out now, and no cost is below nothing.
	isComparable := !a.oracle.Minimize || !answer.HasUnits() || a.oracle.Limit == nil && want.Sign() > 0 && len(answer.Entries) == 1
	if isComparable && answer.Flip.Value.Rat().Cmp(want) != 0 {
		a.Fatalf("%s flips at %v, and should at %v", answer.Address(), answer.Flip, want)
	}
}

func (a asked) mustExplainWays(answer whatif.ElementAnswer) {
	for _, way := range answer.Options {
		has := a.having(way.Row.Entry)
		a.mustBeBestOf("an option", way.Outcome, func(o plantest.Outcome) bool { return isFeasible(o) && has(o) })
	}
	if answer.Selected && answer.HasUnits() && answer.More == nil {
		a.Fatalf("%s has no step more", answer.Address())
	}
	for _, way := range []*whatif.Way{answer.More, answer.Fewer} {
		if way == nil {
			continue
		}
		element, pick := a.oracle.PickOf(way.Row.Element, way.Row.Units)
		a.mustBeBestOf("other units", way.Outcome, func(o plantest.Outcome) bool { return isFeasible(o) && o.Selection[element] == pick })
	}
}

func TestElementsAreExplainedAsBruteForceWould(t *testing.T) {
	forEachFeasiblePlan(t, func(a asked) {
		for first := 0; first < len(a.model.Elements); _, first = a.model.Entries(first) {
			e := &a.model.Elements[first]
			words := []string{e.String()}
			if e.Option != nil && !e.Option.None {
				words = append(words, e.String()+"@"+e.Option.Keys[0].Name+"="+e.Option.Keys[0].Value)
			}
			for _, word := range words {
				answer := *a.explain(word).Element
				a.mustExplainChoice(answer)
				a.mustExplainWays(answer)
			}
		}
	})
}

func TestTheRankingAgreesWithBruteForce(t *testing.T) {
	forEachFeasiblePlan(t, func(a asked) {
		all := Subject{Kind: configs.KindElement, Repeated: true}
		for first := 0; first < len(a.model.Elements); _, first = a.model.Entries(first) {
			all.Indexes = append(all.Indexes, first)
		}
		ranking := a.explainSubject(all).Ranking
		if len(ranking) != len(a.oracle.Elements) {
			a.Fatalf("the ranking has %d elements", len(ranking))
		}
		// Firmness is the loss, with the sign of the choice. It must fall from the first to the last.
		firmness := func(answer whatif.ElementAnswer) float64 {
			loss := 1e9
			if answer.Other.Found() {
				loss = -answer.Other.Gain.Value.Float64()
			}
			if answer.Selected {
				return 1 + loss
			}
			return -1 - loss
		}
		for place, answer := range ranking {
			a.mustExplainChoice(answer)
			if place > 0 && firmness(answer) > firmness(ranking[place-1]) {
				a.Fatalf("%s is ranked below %s", answer.Address(), ranking[place-1].Address())
			}
		}
	})
}

// mustLoosen checks that a hard bound moves to the nearest value at which some selection beats the best.
func (a asked) mustLoosen(l whatif.Loosening) {
	without := ignoring(a.oracleRule(l.Rule))
	var nearest *big.Rat
	for _, o := range a.outcomes {
		if a.gain(o.Objective) > 0 && without(o) {
			if value := a.valueOf(l.Rule, o.Selection); value != nil && (nearest == nil || isTighter(l.Rule, value, nearest)) {
				nearest = value
			}
		}
	}
	if (nearest == nil) != (l.Extra == nil) || l.Unsure {
		a.Fatalf("got %+v, and the nearest value that gains is %v", l, nearest)
	}
	if nearest == nil {
		return
	}
	exact := l.To.Rat()
	if l.Rounded {
		exact.Quo(l.Over.Rat(), l.Under.Rat())
	}
	// The budget's limit has no fraction beside it, and is rounded outward in its last digits.
	if l.Rule == measure.BudgetLimit() && !isTighter(l.Rule, exact, nearest) && exact.FloatString(9) == nearest.FloatString(9) {
		exact = nearest
	}
	if exact.Cmp(nearest) != 0 || !l.Extra.Proven() {
		a.Fatalf("got %+v, and the nearest value that gains is %v", l, nearest)
	}
	a.mustBeBestOf("the loosened bound", l.Outcome, func(o plantest.Outcome) bool {
		if !without(o) {
			return false
		}
		value := a.valueOf(l.Rule, o.Selection)
		return value == nil || !isTighter(l.Rule, l.To.Rat(), value)
	})
}

func (a asked) mustValueHardBounds(answer whatif.BoundAnswer) {
	var rules []plantest.Rule
	for _, side := range answer.Sides {
		rules = append(rules, a.oracleRule(side.Rule))
		a.mustLoosen(side)
	}
	a.mustBeBestOf("dropping "+answer.Address, answer.Dropped, ignoring(rules...))
}

// mustGainWith checks an outcome against the oracle after an edit to one of its constraints.
func (a asked) mustGainWith(o whatif.Outcome, constraint int, change func(*plantest.Constraint)) {
	edited := *a.oracle
	edited.Constraints = slices.Clone(edited.Constraints)
	change(&edited.Constraints[constraint])
	feasible := edited.Feasible()
	if o.Found() != (len(feasible) > 0) {
		a.Fatalf("got %+v, and %d selections are feasible", o, len(feasible))
	}
	if o.Found() {
		a.mustEqual("the gain", o.Gain.Value, a.gain(feasible[0].Objective))
	}
}

// moveBound returns the edit that gives a bound another value.
func moveBound(isMin bool, to plantest.Value) func(*plantest.Constraint) {
	return func(c *plantest.Constraint) {
		bound := &c.Max
		if isMin {
			bound = &c.Min
		}
		moved := **bound
		moved.Value = to
		*bound = &moved
	}
}

func (a asked) mustValueSoftBounds(answer whatif.BoundAnswer, constraint int) {
	a.mustGainWith(answer.Dropped, constraint, func(c *plantest.Constraint) { c.Min, c.Max = nil, nil })
	if answer.Kept != nil {
		a.mustGainWith(*answer.Kept, constraint, func(c *plantest.Constraint) { c.Penalty = 0 })
	}
	for _, side := range answer.Sides {
		if side.Extra != nil && side.Outcome.Gain.Value.Sign() <= 0 {
			a.Fatalf("%+v gains nothing", side)
		}
		if to, ok := asValue(side.To); ok && side.Extra != nil {
			a.mustGainWith(side.Outcome, constraint, moveBound(side.IsMin, to))
		}
	}
}

func TestBoundsAreExplainedAsBruteForceWould(t *testing.T) {
	forEachFeasiblePlan(t, func(a asked) {
		for _, c := range a.model.Constraints {
			answer := *a.explain(c.Address).Constraint
			if c.Penalty == nil {
				a.mustValueHardBounds(answer)
			} else if c.Cell == nil {
				a.mustValueSoftBounds(answer, int(c.Address[len(c.Address)-1]-'0'))
			}
		}
		for _, g := range a.model.Groups {
			answer := a.explain(g.Address).Group
			if answer.Limit != nil {
				a.mustValueHardBounds(*answer.Limit)
			}
			for _, place := range answer.Places {
				a.mustValuePlace(answer.Group, place)
			}
		}
		if budget := a.explain("budget").Budget; a.oracle.Limit != nil {
			a.mustLoosen(budget.Loosening)
		}
	})
}

func (a asked) mustValuePlace(g int, place whatif.Place) {
	least, most := measure.Rule{Kind: measure.Count, Index: g, IsMin: true}, measure.Rule{Kind: measure.Count, Index: g}
	without := ignoring(a.oracleRule(least), a.oracleRule(most))
	a.mustBeBestOf("a place", place.Outcome, func(o plantest.Outcome) bool {
		if !without(o) {
			return false
		}
		count := int(a.valueOf(most, o.Selection).Num().Int64())
		return count >= place.Min && (place.Cap < 0 || count <= place.Cap)
	})
}
