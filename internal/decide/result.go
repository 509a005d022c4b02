// Package decide is the front door for every question that is asked of a model, whether by the
// command, the Go call or the language server. Each question is one function, which takes a [Run]
// and a loaded project, and returns a value. The wording is left to internal/report and the views.
package decide

import (
	"iter"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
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
}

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
