package lsp

import (
	"fmt"
	"strings"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// mostListed is how many instances of a repeated block a hover shows.
const mostListed = 10

// figures words the evaluated model, and the best selection once there is one.
type figures struct {
	markup
	model     *lang.Model
	answer    *lower.Answer      // nil while there is no selection
	selection *measure.Selection // likewise
	status    string
}

// newFigures needs an analysis whose check has given a model.
func newFigures(as markup, a *analysis) figures {
	f := figures{markup: as, model: a.project.Model}
	switch {
	case !finishes(a.solved):
		f.status = "Still solving."
	case a.answer == nil:
		f.status = "The solve failed. Run " + f.code("blmc solve") + " to see why."
	case a.answer.Status == engine.Infeasible:
		f.status = f.text(a.conflict) + ". Run " + f.code("blmc solve") + " for the details."
	case a.answer.Missing:
		f.status = "The solve stopped before it found a selection."
	default:
		f.answer, f.selection = a.answer, measure.Of(f.model, *a.answer)
		f.status = f.verdict()
	}
	return f
}

func (f figures) verdict() string {
	budget, objective := &f.model.Budget, measure.ObjectiveOf(f.model, *f.answer)
	spent := f.cost(f.answer.Cost)
	if !budget.Unlimited {
		spent += " of " + f.cost(budget.Limit)
	}
	amount := func(n lang.Number) string { return f.text(figure.Cost(objective.Unit, n)) }
	penalties := ""
	if objective.Penalty.Sign() != 0 {
		penalties = ", with penalties of " + amount(objective.Penalty)
	}
	switch {
	case f.answer.Status == engine.Approximate: // With no ε, only keep_within settles for less.
		return fmt.Sprintf("The steady selection has %s %s, and the %s is %s %s.", f.text(objective.Noun()),
			amount(objective.Value), f.text(objective.Best()), objective.NoBetterThan(), amount(objective.Bound))
	case f.answer.Status != engine.Optimal:
		return fmt.Sprintf("Not proven: the solve stopped at %s %s, and the %s is %s %s.", f.text(objective.Noun()),
			amount(objective.Value), f.text(objective.Best()), objective.NoBetterThan(), amount(objective.Bound))
	case budget.Minimize:
		return fmt.Sprintf("The cheapest selection costs %s%s.", spent, penalties)
	}
	return fmt.Sprintf("The best selection has %s and costs %s%s.", f.profit(f.answer.Profit), spent, penalties)
}

func (f figures) cost(n lang.Number) string { return f.text(figure.Cost(f.model.Budget.Unit, n)) }

// profit words a profit with the model's own name for it, as in "revenue 90".
func (f figures) profit(n lang.Number) string {
	return f.text(measure.GoalOf(f.model).ProfitNoun()) + " " + figure.Number(n)
}

func (f figures) of(d *declaration, key, title string) []string {
	switch d.kind {
	case configs.KindElement:
		return append(f.elements(instances(f.model, d, key), title), f.status)
	case kindOption:
		return append(f.option(d, title), f.status)
	case configs.KindTimeline:
		return append(f.timeline(title), f.status)
	case configs.KindGroup:
		declared := func(i int) bool { return f.model.Groups[i].Range == d.DeclRange }
		return append(repeated(title, "group", len(f.model.Groups), declared, f.group), f.status)
	case configs.KindConstraint:
		declared := func(i int) bool { return f.model.Constraints[i].Range == d.DeclRange }
		return append(repeated(title, "constraint", len(f.model.Constraints), declared, f.constraint), f.status)
	}
	var terms []string
	if f.model.Budget.Minimize {
		terms = append(terms, "least cost")
	}
	if !f.model.Budget.Unlimited {
		terms = append(terms, "limit "+f.cost(f.model.Budget.Limit))
	}
	return []string{title + ": " + strings.Join(terms, ", "), f.status}
}

func (f figures) group(index int) string {
	g := &f.model.Groups[index]
	line := f.code(g.Address) + ": " + f.size(g.Members)
	if bounds := figure.Bounds(g.Bounds); bounds != "" {
		line += ", " + bounds
	}
	if g.Limit != nil {
		line += ", limit " + f.cost(g.Limit.Value)
	}
	if f.answer == nil {
		return line
	}
	line += ", " + f.strong(figure.Whole(f.answer.Counts[index])+" selected")
	if g.Limit != nil {
		line += " at a cost of " + f.cost(f.selection.Costs[index])
	}
	return line
}

func (f figures) constraint(index int) string {
	c := &f.model.Constraints[index]
	line := f.code(c.Address) + ": " + f.size(c.Members)
	if c.Min != nil || c.Max != nil {
		line += ", " + f.text(figure.ConstraintBounds(c))
	}
	if f.answer == nil {
		return line
	}
	tally := f.selection.Read(measure.ConstraintOf(f.model, index)).Tally
	value := figure.Measure(c) + " " + figure.BothSides(c, tally)
	if c.Amounts == nil && !c.CountUnits {
		value = figure.BothSides(c, tally) + " selected"
	}
	line += ", " + f.strong(f.text(value))
	if passed := figure.Passed(c, tally); passed != "" {
		line += ", " + f.text(passed)
	}
	return line
}

// size counts the elements that some entries belong to.
func (f figures) size(entries []int32) string {
	return text.Count(report.Size(f.model, entries, true), "element")
}

// repeated describes the instances of one block, which are those of count groups or constraints that it declared.
func repeated(title, noun string, count int, declared func(int) bool, line func(int) string) []string {
	var indexes []int
	for i := range count {
		if declared(i) {
			indexes = append(indexes, i)
		}
	}
	if len(indexes) == 1 {
		return []string{line(indexes[0])}
	}
	return listing(title+": "+text.Count(len(indexes), noun), indexes, line)
}

func listing(title string, indexes []int, line func(int) string) []string {
	var items []string
	shown, more := report.FirstOf(indexes, mostListed)
	for _, index := range shown {
		items = append(items, "- "+line(index))
	}
	if more > 0 {
		items = append(items, "- and "+figure.Whole(more)+" more")
	}
	if len(items) == 0 {
		return []string{title}
	}
	return []string{title, strings.Join(items, "\n")}
}
