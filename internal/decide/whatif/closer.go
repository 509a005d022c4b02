package whatif

import (
	"cmp"
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/edit"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// closer looks for a selection that is as good as an answer and differs less from an earlier one.
// Where very many tie, the engine's may differ in thousands of elements, which explains nothing.
// So it solves the model again with all but a few of the differences undone.
func closer(ctx context.Context, model *lang.Model, earlier, answer lower.Answer) (lower.Answer, error) {
	// A small memory limit keeps each try short, whatever the clock says.
	const memory = 4 << 20
	g, difference := goalOf(model), measure.Diff(model, earlier, answer)
	for _, each := range []int{8, 32} {
		// A search over rows holds little memory, so only the number of open elements keeps it short.
		tooManyForSearch := each > 8 && !HasOnlyCounts(model)
		if difference.Count() <= 4*each || tooManyForSearch || ctx.Err() != nil {
			break
		}
		few := pinned(model, earlier, firstOfEach(difference, each))
		near, err := solve(ctx, variant{model: few}, engine.Options{MemoryLimit: memory})
		if err != nil {
			return answer, err
		}
		if !g.beats(answer, near) {
			return g.withSelection(answer, near), nil
		}
	}
	return answer, nil
}

// firstOfEach returns so many entries that are added, dropped and changed. It takes them
// in the order of their groups, so that the additions can have the places of those dropped.
func firstOfEach(difference measure.Difference, each int) (entries []int) {
	var updated []measure.Row
	for _, update := range difference.Update {
		updated = append(updated, update.After)
	}
	for _, rows := range [][]measure.Row{difference.Add, difference.Drop, updated} {
		slices.SortStableFunc(rows, func(a, b measure.Row) int { return cmp.Compare(a.Element.Group, b.Element.Group) })
		for _, row := range rows[:min(each, len(rows))] {
			entries = append(entries, row.Entry)
		}
	}
	return entries
}

// pinned fixes every free element as it is in an answer, but for the elements of some entries.
func pinned(model *lang.Model, answer lower.Answer, open []int) *lang.Model {
	selection, isOpen := answer.Selection(model), map[int]bool{}
	for _, entry := range open {
		first, _ := model.Entries(entry)
		isOpen[first] = true
	}
	// An element that only fills a minimum stays free, since the change may make it needless.
	freesFillers := HasOnlyCounts(model) && !model.Budget.Minimize
	return edit.Entries(model, func(entry int, e *lang.Element) {
		first, _ := model.Entries(entry)
		isSettled := e.Required || e.Excluded
		isFreeFiller := freesFillers && e.Profit.Sign() == 0
		if isOpen[first] || isSettled || isFreeFiller {
			return
		}
		e.Required, e.Excluded = selection.In[entry], !selection.In[entry]
		if e.Required && e.Units != nil {
			units := *e.Units
			units.Min, units.Max = selection.Units[entry], selection.Units[entry]
			e.Units = &units
		}
	})
}
