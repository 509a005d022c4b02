package report

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Ranking is the best selections, with the words for them.
type Ranking struct {
	decide.Ranking

	of Result
}

// Alternative is a selection as its difference from the best.
type Alternative struct {
	lower.Answer
	measure.Difference
	Rank int
}

// Alternative returns the k-th selection, from 0.
func (r *Ranking) Alternative(k int) Alternative {
	return Alternative{r.Selections[k], measure.Diff(r.of.Model, r.Selections[0], r.Selections[k]), k + 1}
}

// Shown returns the alternative without its changes to hidden elements, unless all is set.
func (a Alternative) Shown(all bool) Alternative {
	if !all {
		a.Difference = WithoutHidden(a.Difference)
	}
	return a
}

// Shortfall words how a selection's objective compares with the best.
func (r *Ranking) Shortfall(a Alternative) string {
	difference := a.Objective.Sub(r.Selections[0].Objective)
	switch {
	case a.Rank == 1:
		return "best"
	case difference.Sign() == 0:
		return "tie"
	case difference.Sign() > 0:
		return "+" + figure.Cost(r.of.Objective().Unit, difference)
	default:
		return figure.Cost(r.of.Objective().Unit, difference)
	}
}

// Proof says what is proven of the list.
func (r *Ranking) Proof() string {
	switch found := text.Count(len(r.Selections), "selection"); {
	case r.Stop != decide.NotStopped:
		return fmt.Sprintf("%s, with %s found. Better ones may be missing from the list.", StopPhrase(r.Stop), found)
	case r.Differ > 0:
		return r.differProof()
	case len(r.Selections) == r.Asked:
		return r.boundProof()
	case len(r.Selections) == 1 || r.exception() != "":
		return "No other selection is feasible" + r.exception() + "."
	default:
		return fmt.Sprintf("These %s are all that are feasible.", found)
	}
}

// boundProof says how good a selection can be that a full list lacks.
func (r *Ranking) boundProof() string {
	last, goal := r.Selections[len(r.Selections)-1], r.of.Objective().Goal
	aProfit := text.WithArticle(goal.Noun())
	beats, mayReach := "has "+aProfit+" above ", "may have "+aProfit+" of up to "
	if goal.Minimize {
		beats, mayReach = "costs less than ", "may cost as little as "
	}
	amount := func(value lang.Number) string { return figure.Cost(goal.Unit, value) + r.of.CountingPenalties() }
	if r.Status == engine.Approximate {
		return "The order is not proven: a selection outside this list " + mayReach + amount(last.Bound) + "."
	}
	sentence := "No selection outside this list " + beats + amount(last.Objective)
	if unlisted := r.unlisted(); unlisted != "" && !goal.Minimize {
		return sentence + ". That leaves aside those with " + unlisted + "."
	}
	return sentence + r.exception() + "."
}

// exception follows a claim about all other selections.
func (r *Ranking) exception() string {
	if unlisted := r.unlisted(); unlisted != "" {
		return ", unless it has " + unlisted
	}
	return ""
}

// unlisted words what keeps a feasible selection off every list, or returns "" if the model has no such thing.
func (r *Ranking) unlisted() string {
	model := r.of.Model
	isIdle := func(e lang.Element) bool {
		return e.Profit.Sign() <= 0 && !e.Excluded && (!e.IsRequired() || e.Units != nil)
	}
	needless := "an element"
	if slices.ContainsFunc(model.Elements, func(e lang.Element) bool { return e.Units != nil }) {
		needless = "an element or a unit"
	}
	switch {
	case model.Budget.Minimize:
		return needless + " that no rule needs"
	case slices.ContainsFunc(model.Elements, isIdle):
		return needless + " without " + r.of.Objective().ProfitNoun() + " that no rule needs"
	}
	return ""
}

func (r *Ranking) differProof() string {
	best, lacks := "the best", "at least "+text.Count(r.Differ, "element")+" that"
	if r.Status == engine.Approximate {
		best = "within --epsilon of the best"
	}
	if len(r.Selections) == 1 && r.Asked > 1 {
		return fmt.Sprintf("No other selection has %s this one lacks%s.", lacks, r.exception())
	}
	sentence := fmt.Sprintf("Each selection is %s that has %s each earlier one lacks.", best, lacks)
	if len(r.Selections) < r.Asked {
		sentence += " No further one does" + r.exception() + "."
	}
	return sentence
}
