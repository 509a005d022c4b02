package lsp

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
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
	model     *lang.Model
	answer    *lower.Answer      // nil while there is no selection
	selection *measure.Selection // likewise
	status    string
}

// newFigures needs an analysis whose check has given a model.
func newFigures(a *analysis) figures {
	f := figures{model: a.project.Model}
	switch {
	case !finishes(a.solved):
		f.status = "Still solving."
	case a.answer == nil:
		f.status = "The solve failed. Run `blmc solve` to see why."
	case a.answer.Status == engine.Infeasible:
		f.status = "No selection meets every rule. Run `blmc solve` to see which rules conflict."
	case a.answer.Missing:
		f.status = "The solve stopped before it found a selection."
	default:
		f.answer, f.selection = a.answer, measure.Of(f.model, *a.answer)
		f.status = f.verdict()
	}
	return f
}

func (f figures) verdict() string {
	budget, proven := &f.model.Budget, f.answer.Status == engine.Optimal
	spent := f.cost(f.answer.Cost)
	if !budget.Unlimited {
		spent += " of " + f.cost(budget.Limit)
	}
	switch {
	case budget.Minimize && proven:
		return fmt.Sprintf("The cheapest selection costs %s.", spent)
	case budget.Minimize:
		return fmt.Sprintf("Not proven: the solve stopped at cost %s, and the cheapest costs at least %s.", f.cost(f.answer.Cost), f.cost(f.answer.Bound))
	case proven:
		return fmt.Sprintf("The best selection has profit %s and costs %s.", figure.Number(f.answer.Profit), spent)
	}
	return fmt.Sprintf("Not proven: the solve stopped at profit %s, and the best is at most %s.", figure.Number(f.answer.Profit), figure.Number(f.answer.Bound))
}

func (f figures) cost(n lang.Number) string {
	return view.Markdown(figure.Cost(f.model.Budget.Unit, n))
}

func (f figures) of(d *declaration, key, title string) []string {
	switch d.kind {
	case configs.KindElement:
		return append(f.elements(instances(f.model, d, key), title), f.status)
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

// instances returns the elements of a block, or only the one with a key, given in its brackets.
func instances(model *lang.Model, d *declaration, key string) (indexes []int) {
	one, err := configs.ParseAddress("element." + d.Name + key)
	for i := range model.Elements {
		if address := model.Elements[i].Address; address.Name == d.Name && (key == "" || err != nil || address == one.Steps[0]) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

func (f figures) selected(element int) bool { return f.selection != nil && f.selection.In[element] }

func (f figures) element(index int) string {
	e := &f.model.Elements[index]
	line := fmt.Sprintf("%s: cost %s, profit %s", view.MarkdownCode(e.String()), f.cost(e.Cost), figure.Number(e.Profit))
	switch {
	case f.answer == nil:
	case f.selected(index):
		line += ", **selected**"
	default:
		line += ", **not selected**"
	}
	switch {
	case e.Required:
		line += " (required)"
	case e.Excluded:
		line += " (excluded)"
	}
	return line
}

func (f figures) elements(indexes []int, title string) []string {
	if len(indexes) == 1 {
		return append([]string{f.element(indexes[0])}, f.links(int32(indexes[0]))...)
	}
	chosen := slices.DeleteFunc(slices.Clone(indexes), func(i int) bool { return !f.selected(i) })
	title += ": " + text.Count(len(indexes), "element")
	if f.answer != nil {
		title += ", " + figure.Whole(len(chosen)) + " selected"
	}
	return listing(title, append(chosen, slices.DeleteFunc(indexes, f.selected)...), f.element)
}

// links says which elements one element is tied to, in either direction.
func (f figures) links(element int32) (paragraphs []string) {
	written := [...]string{lang.Requires: "Requires", lang.RequiresAny: "Requires one of", lang.Conflicts: "Conflicts with"}
	received := [...]string{lang.Requires: "Required by", lang.RequiresAny: "Can meet the needs of", lang.Conflicts: "Conflicts with"}
	others := map[string][]int32{}
	for _, link := range f.model.Links {
		if link.Element == element {
			others[written[link.Kind]] = append(others[written[link.Kind]], link.Others...)
		} else if slices.Contains(link.Others, element) {
			others[received[link.Kind]] = append(others[received[link.Kind]], link.Element)
		}
	}
	for _, relation := range slices.Sorted(maps.Keys(others)) {
		names := text.ListOf(others[relation], mostListed, func(e int32) string { return view.MarkdownCode(f.model.Elements[e].String()) })
		paragraphs = append(paragraphs, relation+" "+names+".")
	}
	return paragraphs
}

func (f figures) group(index int) string {
	g := &f.model.Groups[index]
	line := view.MarkdownCode(g.Address) + ": " + text.Count(len(g.Members), "element")
	if bounds := figure.Bounds(g.Bounds); bounds != "" {
		line += ", " + bounds
	}
	if g.Limit != nil {
		line += ", limit " + f.cost(g.Limit.Value)
	}
	if f.answer == nil {
		return line
	}
	line += ", **" + figure.Whole(f.answer.Counts[index]) + " selected**"
	if g.Limit != nil {
		line += " at a cost of " + f.cost(f.selection.Costs[index])
	}
	return line
}

func (f figures) constraint(index int) string {
	c := &f.model.Constraints[index]
	line := view.MarkdownCode(c.Address) + ": " + text.Count(len(c.Members), "element")
	if c.Min != nil {
		line += ", min " + view.Markdown(c.Format(c.Min))
	}
	if c.Max != nil {
		line += ", max " + view.Markdown(c.Format(c.Max))
	}
	if f.answer == nil {
		return line
	}
	tally := c.Tally(f.selection.In)
	value := view.Markdown(figure.Cost(c.Unit, tally.Value()))
	if c.HasShare() {
		value += " of " + view.Markdown(figure.Cost(c.Unit, tally.Whole))
	}
	switch {
	case c.Amounts == nil:
		return line + ", **" + value + " selected**"
	case c.Mean && tally.Count == 0:
		return line + ", **none selected**"
	case c.Mean:
		return line + ", **mean of " + view.Markdown(c.Amounts.Name) + " " + value + "**"
	}
	return line + ", **sum of " + view.Markdown(c.Amounts.Name) + " " + value + "**"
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
