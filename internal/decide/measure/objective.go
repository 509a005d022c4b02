package measure

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Goal is what a model seeks: the most profit or the least cost, with the words for it.
type Goal struct {
	Minimize bool
	Unit     lang.Unit // that of costs under Minimize; a profit has none

	profitWord string
}

// GoalOf returns the goal of a model.
func GoalOf(model *lang.Model) Goal {
	goal := Goal{Minimize: model.Budget.Minimize, profitWord: text.Visible(cmp.Or(model.Report.Profit, "profit"))}
	if goal.Minimize {
		goal.Unit = model.Budget.Unit
	}
	return goal
}

// Objective is how well one selection meets the goal.
type Objective struct {
	Goal
	Value   lang.Number // the profit less the Penalty, or under Minimize the cost plus it
	Bound   lang.Number // no selection has a better Value
	Penalty lang.Number // the price of the soft bounds that the selection passes
}

// ObjectiveOf returns the objective of an answer. If that is Missing, only the Bound means anything.
func ObjectiveOf(model *lang.Model, answer lower.Answer) Objective {
	return Objective{Goal: GoalOf(model), Value: answer.Objective, Bound: answer.Bound, Penalty: answer.Penalty}
}

// Gain returns by how much one value is better than another: a rise in profit, or a fall in cost.
func (g Goal) Gain(from, to lang.Number) lang.Number {
	if g.Minimize {
		return from.Sub(to)
	}
	return to.Sub(from)
}

// ProfitNoun returns what the model calls its profit within a sentence, such as "profit", "revenue" or "NPV".
// Like all the words of a goal, it is safe for a terminal.
func (g Goal) ProfitNoun() string {
	first, size := utf8.DecodeRuneInString(g.profitWord)
	if rest := g.profitWord[size:]; rest != "" && !strings.ContainsFunc(rest, unicode.IsUpper) {
		return string(unicode.ToLower(first)) + rest
	}
	return g.profitWord // an abbreviation or a name keeps its capitals
}

// ProfitTitle returns what the model calls its profit in a heading, such as "Profit" or "Revenue".
func (g Goal) ProfitTitle() string {
	first, size := utf8.DecodeRuneInString(g.profitWord)
	return string(unicode.ToUpper(first)) + g.profitWord[size:]
}

// Noun returns what is optimized, within a sentence: "cost", or else the [Goal.ProfitNoun].
func (g Goal) Noun() string { return g.either(g.ProfitNoun(), "cost") }

// Title returns the [Goal.Noun] for a heading.
func (g Goal) Title() string { return g.either(g.ProfitTitle(), "Cost") }

// Best names the optimum, as in "best profit" or "least cost".
func (g Goal) Best() string { return g.either("best ", "least ") + g.Noun() }

// NoBetterThan leads a bound, as in "the best profit is at most 12" or "the least cost is at least 12".
func (g Goal) NoBetterThan() string { return g.either("at most", "at least") }

// Beats says what a better selection does, as in "no selection has more profit" or "no selection costs less".
func (g Goal) Beats() string { return g.either("has more "+g.ProfitNoun(), "costs less") }

func (g Goal) either(forProfit, forCost string) string {
	if g.Minimize {
		return forCost
	}
	return forProfit
}
