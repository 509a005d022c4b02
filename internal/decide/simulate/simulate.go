// Package simulate asks whether a selection survives wrong estimates. In each run it multiplies the
// amounts that are in doubt by random factors, measures the selection against the rules, and solves again.
package simulate

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Summary is what all the runs come to.
type Summary struct {
	Asked int
	Runs  int // fewer than Asked where a limit struck
	// Fits counts the runs in which the selection meets every rule but the soft ones.
	Fits  int
	Rules []RuleCount // those that the doubts can break, in the model's order
	// Cost, Profit and Objective are those of the selection.
	Cost, Profit, Objective Percentiles
	// Solved counts the runs that have a selection of their own, and Infeasible those that are proven to have none.
	Solved, Infeasible int
	Unproven           int // the runs that a limit stopped
	// Selected counts, at each element's first entry, the runs whose own selection has it.
	Selected []int
	Status   engine.Status // that of the run that proved least
}

// RuleCount says in how many runs the selection meets a rule.
type RuleCount struct {
	measure.Metric
	Met int
}

// Percentiles are the values at or below which a tenth, half and nine tenths of the runs fall.
type Percentiles struct{ Low, Median, High lang.Number }

// TooLargeError says that the amounts of a run could not be lowered.
type TooLargeError struct {
	Run int // from 1
	lang.Diagnostics
}

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("the amounts of run %d are too large", e.Run)
}

// SamplingError returns how far a share of the runs may be from the true chance, 19 times in 20.
// It is that of an even chance, which is the largest.
func (s Summary) SamplingError() float64 {
	const normalQuantile = 1.96
	return min(1, normalQuantile*math.Sqrt(0.25/float64(s.Runs)))
}

// outcome is one run. Its sets are bits, since there may be many runs of a large model.
type outcome struct {
	cost, profit, objective lang.Number
	broken                  big.Int // by the rule's place in Summary.Rules
	fits                    bool
	selected                big.Int // by each element's first entry
	status                  engine.Status
	hasSelection            bool
}

// Run makes so many runs, and measures an answer to the draws' model in each.
// Progress hears how many are finished.
func (d *Draws) Run(ctx context.Context, answer lower.Answer, runs int, options engine.Options, progress func(finished, total int)) (Summary, error) {
	summary := Summary{Asked: runs, Rules: d.rules(), Selected: make([]int, len(d.model.Elements))}
	outcomes, status, err := batch.Job[outcome]{
		Tasks:    runs,
		Progress: progress,
		Do: func(ctx context.Context, run int, _ *outcome, options engine.Options) (outcome, engine.Status, error) {
			o, err := d.run(ctx, run, answer, summary.Rules, options)
			return o, o.status, err
		},
	}.Run(ctx, options)
	if err != nil {
		return summary, err
	}
	summary.Status = status
	outcomes = slices.DeleteFunc(outcomes, func(o *outcome) bool { return o == nil })
	for _, o := range outcomes {
		summary.count(o)
	}
	summary.Cost = percentiles(outcomes, func(o *outcome) lang.Number { return o.cost })
	summary.Profit = percentiles(outcomes, func(o *outcome) lang.Number { return o.profit })
	summary.Objective = percentiles(outcomes, func(o *outcome) lang.Number { return o.objective })
	return summary, nil
}

// rules lists those that read an amount in doubt. The selection meets all the others in every run.
func (d *Draws) rules() []RuleCount {
	var rules []RuleCount
	for metric := range measure.Metrics(d.model) {
		isBounded := metric.Min != nil || metric.Max != nil
		isLimit := metric.Kind == measure.Spending && d.amounts[Cost] != nil
		if isLimit || isBounded && metric.Kind == measure.Constraint && d.varies(&d.model.Constraints[metric.Index]) {
			rules = append(rules, RuleCount{Metric: metric})
		}
	}
	return rules
}

func (d *Draws) run(ctx context.Context, run int, answer lower.Answer, rules []RuleCount, options engine.Options) (outcome, error) {
	model := d.Model(run)
	program, diags := lower.Lower(model)
	if program == nil && diags[len(diags)-1].Code != lang.CodeInfeasible {
		return outcome{}, &TooLargeError{Run: run + 1, Diagnostics: diags}
	}
	o := measured(model, lower.Measure(model, answer.Selected, answer.Units), rules)
	if program == nil {
		o.status = engine.Infeasible
		return o, nil
	}
	options.Start, options.StartCounts, _ = program.Start(answer.Selected, answer.Units)
	solution, err := engine.Solve(ctx, program.Instance, options)
	if err != nil {
		return o, err
	}
	o.status = solution.Status
	o.hasSelection = solution.Status != engine.Infeasible && !solution.Missing
	for _, element := range slices.Backward(solution.Selected) {
		if o.hasSelection && element < len(model.Elements) {
			first, _ := model.Entries(element)
			o.selected.SetBit(&o.selected, first, 1)
		}
	}
	return o, nil
}

// measured holds a selection to the rules of one run's model.
func measured(model *lang.Model, answer lower.Answer, rules []RuleCount) outcome {
	o := outcome{cost: answer.Cost, profit: answer.Profit, objective: answer.Objective, fits: true}
	selection := measure.Of(model, answer)
	for place, rule := range rules {
		metric := rule.Metric
		if metric.Kind == measure.Constraint { // The other side of its bound is this run's too.
			metric = measure.ConstraintOf(model, metric.Index)
		}
		reading := selection.Read(metric)
		o.fits = o.fits && reading.Broken() == nil
		if reading.Passed() != nil {
			o.broken.SetBit(&o.broken, place, 1)
		}
	}
	return o
}

func (s *Summary) count(o *outcome) {
	s.Runs++
	if o.fits {
		s.Fits++
	}
	for place := range s.Rules {
		s.Rules[place].Met += 1 - int(o.broken.Bit(place))
	}
	if o.hasSelection {
		s.Solved++
	}
	if o.status == engine.Infeasible {
		s.Infeasible++
	}
	if batch.CutShort(o.status) {
		s.Unproven++
	}
	for entry := range o.selected.BitLen() {
		s.Selected[entry] += int(o.selected.Bit(entry))
	}
}

func percentiles(outcomes []*outcome, value func(*outcome) lang.Number) Percentiles {
	if len(outcomes) == 0 {
		return Percentiles{}
	}
	values := make([]lang.Number, len(outcomes))
	for i, o := range outcomes {
		values[i] = value(o)
	}
	slices.SortFunc(values, lang.Number.Cmp)
	at := func(tenths int) lang.Number { return values[(tenths*len(values)+9)/10-1] }
	return Percentiles{Low: at(1), Median: at(5), High: at(9)}
}
