// Package whatif answers the questions that follow a result, by solving the model
// again with an element fixed, a bound moved or another budget.
//
// Every question is put as variants: edited copies of the model, each lowered and solved from the
// selections at hand. They share the time that is left, and each figure comes with the range that the
// solves have proven for it. All numbers are the model's own.
package whatif

import (
	"slices"
	"sync"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Solver asks questions about one selection of one model.
type Solver struct {
	goal
	model    *lang.Model
	program  *lower.Program
	solution engine.Solution
	best     lower.Answer // the solution in the model's numbers
	options  engine.Options

	read     func(measure.Metric) measure.Reading // under best
	widened  func() *lang.Model                   // the model in which a conflict is sought
	progress *progress                            // nil where another solver does the counting
}

// New returns a solver for questions about a solution of the program.
// It must have a selection, except for a frontier and for [Solver.Infeasibility].
// It calls report, never concurrently, with the number of solves finished and asked for so far.
// Options.Progress hears only of a solve that runs alone.
func New(
	program *lower.Program, solution engine.Solution, options engine.Options, report func(finished, total int),
) *Solver {
	options.Start, options.StartCounts = nil, nil
	model, best := program.Model, program.Answer(solution)
	return &Solver{
		goal:  goal{measure.GoalOf(model)},
		model: model, program: program, solution: solution, best: best, options: options,
		read:     readerOf(model, best),
		widened:  sync.OnceValue(func() *lang.Model { return widen(model) }),
		progress: &progress{report: report},
	}
}

// readerOf returns a function that reads metrics under an answer, and may be called from several goroutines.
func readerOf(model *lang.Model, answer lower.Answer) func(measure.Metric) measure.Reading {
	var mutex sync.Mutex
	selection := sync.OnceValue(func() *measure.Selection { return measure.Of(model, answer) })
	return func(metric measure.Metric) measure.Reading {
		mutex.Lock()
		defer mutex.Unlock()
		return selection().Read(metric)
	}
}

// within returns the solver for one task of a batch.
func (s *Solver) within(options engine.Options) *Solver {
	inner := *s
	inner.options, inner.progress = options, nil
	return &inner
}

// progress counts the solves of a question, which may grow in number as it goes.
type progress struct {
	report          func(finished, total int)
	mutex           sync.Mutex
	finished, total int
}

func (p *progress) count(finished, added int) {
	if p == nil {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.finished += finished
	p.total += added
	p.report(p.finished, p.total)
}

// expect adds the tasks of a batch to the count, and returns the batch's Progress.
func (p *progress) expect(tasks int) func(finished, total int) {
	p.count(0, tasks)
	return func(int, int) { p.count(1, 0) }
}

// Figure is a number taken from the selections found. Its true value lies from Low to High.
type Figure struct {
	Value, Low, High lang.Number
}

// between returns the figure for a value whose truth lies from itself to a bound on either side.
func between(value, bound lang.Number) Figure {
	if bound.Cmp(value) < 0 {
		return Figure{value, bound, value}
	}
	return Figure{value, value, bound}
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
	measure.Difference
	Gain Figure // the rise in the objective, or under minimize its fall
	// Endless is set where the change leaves nothing to bound an element's units, and
	// more of them keep gaining. The outcome then has no selection that is the best.
	Endless *lang.Element
	// Where the change leaves no selection, one of these is set, and nothing else but Status.
	Obstacle *measure.Reading // the limit or the count that cannot be met
	Conflict *Infeasibility   // the rules that together rule the change out
}

// unanswered is the outcome of a change for which there was no time.
func unanswered() Outcome {
	return Outcome{Answer: lower.Answer{Status: engine.Stopped, Missing: true}}
}

// Found reports whether the outcome has a selection. If not, it is infeasible, Missing or Endless.
func (o Outcome) Found() bool { return found(o.Answer) && o.Endless == nil }

// Proof returns the status of all the work behind the outcome.
func (o Outcome) Proof() engine.Status {
	if o.Conflict != nil {
		return o.Conflict.Status
	}
	return batch.Weakest(o.Status)
}

// shed lets go of what would take too much memory, a thousand times over.
func (o *Outcome) shed() { o.Selected, o.Units, o.Counts = nil, nil, nil }

// compare describes the selection that was found for a variant.
func (s *Solver) compare(v variant, answer lower.Answer) Outcome {
	outcome := Outcome{Answer: answer, Difference: measure.Diff(s.model, s.best, answer), Gain: s.lead(answer)}
	if s.best.Status == engine.Optimal && answer.Status == engine.Optimal {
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
	return Figure{
		Value: s.Gain(s.best.Objective, other.Objective),
		Low:   s.Gain(s.best.Bound, other.Objective),
		High:  s.Gain(s.best.Objective, other.Bound),
	}
}

// HasOnlyCounts reports whether a model has no rules but its budget and its tree of counts,
// over elements that are simply in or out. What rules out a selection is then known without a search.
func HasOnlyCounts(model *lang.Model) bool {
	hasLimit := func(g lang.Group) bool { return g.Limit != nil }
	hasWays := func(e lang.Element) bool { return e.Option != nil || e.Units != nil }
	return len(model.Constraints)+len(model.Links) == 0 &&
		!slices.ContainsFunc(model.Groups, hasLimit) && !slices.ContainsFunc(model.Elements, hasWays)
}
