package report

import (
	"fmt"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// manyChanges is how many changes a plan needs before it is worth mentioning that fewer might do.
const manyChanges = 6

// steadyJSON says what was asked of a steady selection, and what the best one is like.
type steadyJSON struct {
	KeepWithin    *lang.Number `json:"keep_within"` // a fraction of 1
	MaxChanges    *int         `json:"max_changes"`
	BestObjective lang.Number  `json:"best_objective"`
	BestChanges   int          `json:"best_changes"`
	Loss          *lang.Number `json:"loss"` // how much worse the objective is than BestObjective
}

func (r Result) steadyJSON() *steadyJSON {
	steady := r.Steady
	if steady == nil {
		return nil
	}
	return &steadyJSON{
		KeepWithin: steady.KeepWithin, MaxChanges: steady.MaxChanges,
		BestObjective: steady.Best.Value, BestChanges: steady.BestChanges,
		Loss: NullUnless(r.HasSelection(), r.steadyLoss()),
	}
}

func (r Result) steadyLoss() lang.Number {
	return r.Steady.Best.Gain(r.Answer.Objective, r.Steady.Best.Value)
}

// steadyProof adds to a verdict and its sentence what the few changes have cost.
func (r Result) steadyProof(verdict, sentence string) (string, string) {
	made, counted := r.ChangesMade()
	if r.Steady == nil || !counted {
		return verdict, sentence
	}
	best, loss := r.Steady.Best, r.steadyLoss()
	changes := "It makes " + text.Count(made, "change")
	if made == 0 {
		changes = "It keeps the recorded selection"
	}
	if loss.Sign() == 0 {
		return verdict, sentence + " " + changes + ", at no loss."
	}
	format := "%s, and gives up %s of %s (%s)."
	if best.Minimize {
		format = "%s, and adds %s to the %s (%s)."
	}
	price := fmt.Sprintf(format, changes, figure.Cost(best.Unit, loss), best.Noun()+r.CountingPenalties(),
		figure.Gap(r.Answer.Objective, best.Value))
	price += fmt.Sprintf(" The best selection, at %s, would take %s.", figure.Cost(best.Unit, best.Value),
		text.Count(r.Steady.BestChanges, "change"))
	if r.Answer.Status == engine.Approximate {
		verdict = "Steady"
	}
	if best.Value.Cmp(best.Bound) == 0 && r.Answer.Status == engine.Approximate {
		return verdict, price
	}
	return verdict, price + " " + sentence
}

// tooFewChanges is the error for a limit on changes that no selection meets.
func (r Result) tooFewChanges() lang.Diagnostic {
	steady, advice := r.Steady, "The least number of changes is %d: try --max-changes %[1]d."
	if !steady.FewestProven {
		advice = "It can be done in %d changes: try --max-changes %[1]d."
	}
	return lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeInfeasible,
		Summary: "No selection is within " + text.Count(*steady.MaxChanges, "change") + " of the recorded one",
		Detail: "The recorded selection no longer fits the model. " + fmt.Sprintf(advice, *steady.Fewest) +
			fmt.Sprintf(" The best selection would take %d.", steady.BestChanges),
	}
}

// SteadyHint mentions, for a plan of many changes, that fewer may do. It is empty for any other.
func (p Planned) SteadyHint() string {
	if made, _ := p.ChangesMade(); p.Steady != nil || made < manyChanges {
		return ""
	}
	return "Fewer changes may do almost as well: try --keep-within 2% or --max-changes N."
}
