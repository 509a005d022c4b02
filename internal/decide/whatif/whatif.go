// Package whatif answers the questions that follow a result, by solving the model
// again with an element fixed, a bound moved or another budget.
//
// Every question is put as a list of variants of the instance. They share the time that
// is left, and each figure comes with the range that the solves have proven for it.
package whatif

import (
	"slices"
	"sync"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Solver asks questions about one selection of one program.
type Solver struct {
	goal
	plain   bool // see IsPlain
	program *lower.Program
	best    engine.Solution
	answer  lower.Answer // of best
	options engine.Options

	progress        func(finished, total int)
	mutex           sync.Mutex
	finished, total int // variants
}

// New returns a solver for questions about best, a solution of the program.
// It must have a selection, except for a frontier and for [Solver.Infeasibility].
// It calls progress, never concurrently, with the number of solves finished and asked for so far.
// Options.Progress hears only of a solve that runs alone.
func New(program *lower.Program, best engine.Solution, options engine.Options, progress func(finished, total int)) *Solver {
	options.Start = nil
	return &Solver{
		goal: goal{program.Instance.Minimize}, plain: IsPlain(program.Instance),
		program: program, best: best, answer: program.Answer(best), options: options, progress: progress,
	}
}

func (s *Solver) count(finished, added int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.finished, s.total = s.finished+finished, s.total+added
	s.progress(s.finished, s.total)
}

// Figure is a number taken from the selections found. Its true value lies from Low to High.
type Figure struct {
	Value, Low, High lang.Number
}

// Proven reports whether Value is the true value.
func (f Figure) Proven() bool { return f.Low.Cmp(f.Value) == 0 && f.High.Cmp(f.Value) == 0 }

// Neg returns the figure with the other sign.
func (f Figure) Neg() Figure { return Figure{f.Value.Neg(), f.High.Neg(), f.Low.Neg()} }

// Plus returns the figure moved by an exact amount.
func (f Figure) Plus(amount lang.Number) Figure {
	return Figure{f.Value.Add(amount), f.Low.Add(amount), f.High.Add(amount)}
}

// Outcome is the best selection after a change to the model, beside the one before it.
type Outcome struct {
	lower.Answer
	Gain      Figure // the rise in profit, or under minimize the fall in cost
	Add, Drop []int  // ascending indexes into Model.Elements
	// Where the change leaves no selection, one of these is set, and nothing else but Status.
	Obstacle *measure.Reading // the limit or the count that cannot be met
	Conflict *Infeasibility   // the rules that together rule the change out
}

// Found reports whether the outcome has a selection. If not, it is infeasible or Missing.
func (o Outcome) Found() bool { return o.Status != engine.Infeasible && !o.Missing }

// Proof returns the status of all the work behind the outcome.
func (o Outcome) Proof() engine.Status {
	if o.Conflict != nil {
		return o.Conflict.Status
	}
	return Weakest(o.Status)
}

// compare describes the solution of a variant.
func (s *Solver) compare(v variant, solution engine.Solution) Outcome {
	outcome := Outcome{
		Answer: s.program.Answer(solution),
		Add:    indexes.Without(solution.Selected, s.best.Selected),
		Drop:   indexes.Without(s.best.Selected, solution.Selected),
	}
	outcome.Gain = s.lead(outcome.Answer)
	if s.best.Status == engine.Optimal && solution.Status == engine.Optimal {
		return outcome
	}
	gain := &outcome.Gain
	if v.onlyGains && gain.Low.Sign() < 0 {
		gain.Low = lang.Number{}
	}
	if v.onlyLoses && gain.High.Sign() > 0 {
		gain.High = lang.Number{}
	}
	return outcome
}

// lead returns by how much another answer is better than the model's own, where each may improve up to its bound.
func (s *Solver) lead(other lower.Answer) Figure {
	if s.minimize {
		return Figure{s.answer.Cost.Sub(other.Cost), s.answer.Bound.Sub(other.Cost), s.answer.Cost.Sub(other.Bound)}
	}
	return Figure{other.Profit.Sub(s.answer.Profit), other.Profit.Sub(s.answer.Bound), other.Bound.Sub(s.answer.Profit)}
}

// Weakest returns the status that proves least. Infeasible is a proof, and so counts as Optimal.
func Weakest(statuses ...engine.Status) engine.Status {
	for _, status := range []engine.Status{engine.Stopped, engine.OutOfMemory, engine.Approximate} {
		if slices.Contains(statuses, status) {
			return status
		}
	}
	return engine.Optimal
}
