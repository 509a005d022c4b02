package whatif

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// trial is a puzzle with a solver for it, under one of the conditions that a user can set.
type trial struct {
	*rapid.T
	puzzle
	solver *Solver
	ctx    context.Context
	exact  bool // nothing stands in the way of proof
}

// eachTrial checks a property of puzzles whose selection is found.
func eachTrial(t *testing.T, property func(trial)) {
	eachTrialOf(t, false, func(t trial) {
		if found(t.solver.best) {
			property(t)
		}
	})
}

// eachTrialOf checks a property exactly, with the reference method, under ε, and with no time at all.
func eachTrialOf(t *testing.T, wild bool, property func(trial)) {
	expired, cancel := context.WithCancel(t.Context())
	cancel()
	rapid.Check(t, func(rt *rapid.T) {
		p := drawPuzzle(rt, wild)
		program := p.program()
		if program == nil || program.Rounded {
			rt.Skip("the numbers are too long to be solved as they are written")
		}
		try := func(first, later context.Context, options engine.Options) {
			best, err := engine.Solve(first, program.Instance, options)
			if err != nil {
				rt.Fatal(err)
			}
			property(trial{rt, p, New(program, best, options, func(int, int) {}), later, later.Err() == nil && options.Epsilon == 0})
		}
		try(t.Context(), t.Context(), engine.Options{})
		if p.isSmallTree(program) {
			try(t.Context(), t.Context(), engine.Options{Method: engine.Reference})
		}
		try(t.Context(), t.Context(), engine.Options{Epsilon: 0.4})
		try(t.Context(), expired, engine.Options{})
		try(expired, expired, engine.Options{})
	})
}

// isSmallTree reports whether the reference method can take a puzzle.
func (p puzzle) isSmallTree(program *lower.Program) bool {
	isHard := func(e engine.Element) bool { return e.Profit < 0 || e.Cost > 1e5 }
	return HasOnlyCounts(program.Model) && !p.minimize && !slices.ContainsFunc(program.Instance.Elements, isHard)
}

func (t trial) ownScore() int64 {
	_, _, score := t.totals(t.solver.best.Selected)
	return score
}

// mustHold checks that a figure's range holds the truth, and is only that where it should be proven.
func (t trial) mustHold(name string, f Figure, truth int64) {
	if want := decimal(truth); f.Low.Cmp(want) > 0 || f.High.Cmp(want) < 0 || t.exact && !f.Proven() {
		t.Fatalf("%s is %v, and the truth %v, in %+v", name, f, want, t.puzzle)
	}
}

// mustDescribe checks an outcome against the puzzle after a change, which made or tightened the given rules.
func (t trial) mustDescribe(o Outcome, changed puzzle, given ...measure.Rule) {
	optimum := changed.optimum()
	switch {
	case o.Missing && t.ctx.Err() != nil && o.Status == engine.Stopped:
		return
	case o.Missing || o.Found() != (optimum != none):
		t.Fatalf("outcome %+v, and optimum %d, of %+v", o, optimum, changed)
	case o.Conflict != nil:
		t.mustConflict(*o.Conflict, changed, given...)
		return
	case !o.Found():
		t.mustBlock(o.Obstacle, changed)
		return
	}
	swapped := t.solver.best.Selected
	for _, row := range slices.Concat(o.Add, o.Drop) {
		swapped = toggled(swapped, row.Entry)
	}
	cost, profit, score := changed.totals(swapped)
	if changed.broken(swapped) != nil || decimal(cost).Cmp(o.Cost) != 0 || decimal(profit).Cmp(o.Profit) != 0 {
		t.Fatalf("the swaps of %+v give cost %d and profit %d, and break %v, in %+v", o, cost, profit, changed.broken(swapped), changed)
	}
	if o.Gain.Value.Cmp(decimal(score-t.ownScore())) != 0 || o.Status == engine.Optimal && score != optimum {
		t.Fatalf("outcome %+v, and optimum %d, of %+v", o, optimum, changed)
	}
	t.mustHold("the gain", o.Gain, optimum-t.optimum())
}

// mustBlock checks that the limit is blamed exactly where lifting it would help, and that a bound that is blamed is broken.
func (t trial) mustBlock(o *measure.Reading, changed puzzle) {
	least := changed.tightest(measure.BudgetLimit(), none)
	var right bool
	switch o.Argument() {
	case "limit":
		right = least != nil && hundredths(o.Total).Cmp(least) == 0
	case "cap":
		right = least == nil && o.Broken().Value.Cmp(measure.Whole(changed.groups[o.Index+1].cap)) == 0
	case "min":
		right = least == nil && o.Broken().Value.Cmp(measure.Whole(changed.groups[o.Index+1].min)) == 0
	}
	if !right {
		t.Fatalf("obstacle %+v, and least cost %v, in %+v", o, least, changed)
	}
}

// mustConflict checks that no selection meets the rules, that none can be left out, and that each fix works.
func (t trial) mustConflict(why Infeasibility, p puzzle, given ...measure.Rule) {
	few := p
	few.only = slices.Clone(given)
	for _, r := range why.Rules {
		few.only = append(few.only, r.Rule)
	}
	if len(why.Rules) == 0 || few.optimum() != none || t.ctx.Err() == nil && !why.Minimal || why.Minimal != (why.Status == engine.Optimal) {
		t.Fatalf("%+v is no conflict of %+v", why, p)
	}
	for _, r := range why.Rules {
		if why.Minimal && few.without(r.Rule).optimum() == none {
			t.Fatalf("%+v can do without %+v, in %+v", why, r, p)
		}
	}
	for _, fix := range why.Fixes {
		if p.with(fix.Rule, fix.To).optimum() == none {
			t.Fatalf("%+v does not fix %+v", fix, p)
		}
		isRatio := fix.Kind == measure.Constraint && (p.sums[fix.Index].mean || p.sums[fix.Index].share)
		if least := p.tightest(fix.Rule, none); t.exact && !fix.Least || fix.Least && !isRatio && hundredths(fix.To).Cmp(least) != 0 {
			t.Fatalf("%+v is not the least fix, %v, of %+v", fix, least, p)
		}
	}
}

// mustLoosen checks the least move of a bound that gains, and the outcome at the bound that is reported.
func (t trial) mustLoosen(l Loosening, written lang.Number) {
	truth := t.tightest(l.Rule, t.ownScore())
	if l.Extra == nil {
		if truth != nil && !l.Unsure || l.Unsure && (t.exact || l.Status == engine.Optimal) {
			t.Fatalf("%+v misses %v in %+v", l, truth, t.puzzle)
		}
		return
	}
	t.mustDescribe(l.Outcome, t.with(l.Rule, l.To))
	if l.Outcome.Gain.Value.Sign() <= 0 || l.To.Sub(written).Abs().Cmp(l.Extra.Value) != 0 || t.exact && !l.Extra.Proven() {
		t.Fatalf("%+v is no loosening of %+v", l, t.puzzle)
	}
	if t.optimum() > t.ownScore() { // then no move at all is needed
		if l.Extra.Low.Sign() != 0 {
			t.Fatalf("%+v, though a better selection fits %+v", l, t.puzzle)
		}
		return
	}
	reached := hundredths(l.To)
	if l.Rounded {
		reached.Quo(hundredths(l.Over.Shift(2)), hundredths(l.Under))
	}
	move := hundredths(written)
	move.Abs(move.Sub(move, truth))
	if l.Extra.Proven() && reached.Cmp(truth) != 0 || !l.Extra.Proven() && hundredths(l.Extra.Low).Cmp(move) > 0 {
		t.Fatalf("%+v reaches %v, and the truth is %v, in %+v", l, reached, truth, t.puzzle)
	}
}

func (t trial) mustValue(a BoundAnswer) {
	var rules []measure.Rule
	for _, side := range a.Sides {
		rules = append(rules, side.Rule)
		t.mustLoosen(side, side.Bound(t.solver.program.Model).Value)
	}
	t.mustDescribe(a.Dropped, t.without(rules...))
	if t.exact && a.Status != engine.Optimal {
		t.Fatalf("%+v is not proven, in %+v", a, t.puzzle)
	}
}
