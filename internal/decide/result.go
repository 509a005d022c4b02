// Package decide is the front door for every question that is asked of a model, whether by the
// command, the Go call or the language server. Each question is one function, which takes a [Run]
// and a loaded project, and returns a value. The wording is left to internal/report and the views.
package decide

import (
	"iter"

	"github.com/blm-lang/blmc/internal/decide/steady"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Result is a solved model.
type Result struct {
	*project.Project
	Solution engine.Solution
	Answer   lower.Answer
	Measured *measure.Selection
	Epsilon  lang.Number
	Stop     Stop
	// Why names the rules that conflict in an infeasible model. It is nil where the project's own errors say it best.
	Why *whatif.Infeasibility
	// Steady is set where the selection was chosen for its few changes; see [Shown].
	Steady *Steady

	record *steady.Record
}

// ChangesMade counts the elements that the selection adds, drops, moves or gives other units.
// It returns false if there is no selection, or no recorded one.
func (r Result) ChangesMade() (int, bool) {
	if r.record == nil || !r.record.Exists || !r.HasSelection() {
		return 0, false
	}
	return r.record.Changes(r.Answer), true
}

// IsInfeasible reports whether it is proven that the model has no selection.
func (r Result) IsInfeasible() bool { return r.Solution.Status == engine.Infeasible }

// HasSelection reports whether a selection was found. If not, the model is infeasible or a limit struck first.
func (r Result) HasSelection() bool { return !r.IsInfeasible() && !r.Solution.Missing }

// Of returns the result with a solution, in place of any that it had.
func (r Result) Of(solution engine.Solution) Result {
	r.Solution, r.Answer = solution, r.Program.Answer(solution)
	r.Measured = measure.Of(r.Model, r.Answer)
	return r
}

// Rows lists the selected elements by address, the hidden ones too.
func (r Result) Rows() iter.Seq[measure.Row] { return measure.Rows(r.Model, r.Answer) }

// Objective says how well the selection meets the model's goal.
func (r Result) Objective() measure.Objective { return measure.ObjectiveOf(r.Model, r.Answer) }
