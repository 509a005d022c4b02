package report

import (
	"fmt"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Ranking is the best selections, with the words for them.
type Ranking struct {
	decide.Ranking

	budget lang.Budget
}

// Alternative is a selection as its difference from the best.
type Alternative struct {
	lower.Answer
	Rank      int
	Add, Drop []int
}

// Alternative returns the k-th selection, from 0.
func (r *Ranking) Alternative(k int) Alternative {
	best, selection := r.Selections[0].Selected, r.Selections[k].Selected
	return Alternative{r.Selections[k], k + 1, indexes.Without(selection, best), indexes.Without(best, selection)}
}

// Shortfall words how a selection's profit, or under minimize its cost, compares with the best.
func (r *Ranking) Shortfall(a Alternative) string {
	difference := a.Profit.Sub(r.Selections[0].Profit)
	if r.budget.Minimize {
		difference = a.Cost.Sub(r.Selections[0].Cost)
	}
	switch {
	case a.Rank == 1:
		return "best"
	case difference.Sign() == 0:
		return "tie"
	case r.budget.Minimize:
		return "+" + figure.Cost(r.budget.Unit, difference)
	default:
		return figure.Signed(difference)
	}
}

// Proof says what is proven of the list.
func (r *Ranking) Proof() string {
	last := r.Selections[len(r.Selections)-1]
	switch found := text.Count(len(r.Selections), "selection"); {
	case r.Stop != decide.NotStopped:
		return fmt.Sprintf("%s, with %s found. Better ones may be missing from the list.", StopPhrase(r.Stop), found)
	case r.Differ > 0:
		return r.differProof()
	case len(r.Selections) < r.Asked && r.budget.Minimize:
		return "No other selection is feasible" + r.exception() + "."
	case len(r.Selections) < r.Asked && len(r.Selections) == 1:
		return "No other selection is feasible."
	case len(r.Selections) < r.Asked:
		return fmt.Sprintf("These %s are all that are feasible.", found)
	case r.budget.Minimize && r.Status == engine.Approximate:
		return fmt.Sprintf("The order is not proven: a selection outside this list may cost as little as %s.", figure.Cost(r.budget.Unit, last.Bound))
	case r.budget.Minimize:
		return fmt.Sprintf("No selection outside this list costs less than %s%s.", figure.Cost(r.budget.Unit, last.Cost), r.exception())
	case r.Status == engine.Approximate:
		return fmt.Sprintf("The order is not proven: a selection outside this list may have a profit of up to %s.", figure.Number(last.Bound))
	default:
		return fmt.Sprintf("No selection outside this list has a profit above %s.", figure.Number(last.Profit))
	}
}

// exception names what a list of the cheapest selections leaves out, which is most of those that are feasible.
func (r *Ranking) exception() string {
	if !r.budget.Minimize {
		return ""
	}
	return ", unless it has an element that no rule needs"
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
