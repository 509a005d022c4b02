package whatif

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// binding lists the rules that keep more of what is profitable out of a selection. It tries each of the most
// profitable elements that are left out, or a step more of one that is in, and sees which rules break.
func binding(ctx context.Context, model *lang.Model, answer lower.Answer) (metrics []measure.Metric) {
	// Each try reads the whole model, so a large one gets fewer.
	const mostTried, mostRead = 12, 200_000
	tries := max(1, min(mostTried, mostRead/max(1, len(model.Elements))))
	var additions []measure.Row // the most profitable first
	for first := 0; first < len(model.Elements); _, first = model.Entries(first) {
		row, ok := addition(model, answer, first)
		if !ok {
			continue
		}
		place := len(additions)
		for place > 0 && additions[place-1].Element.Profit.Cmp(row.Element.Profit) < 0 {
			place--
		}
		if place < tries {
			additions = slices.Insert(additions[:min(len(additions), tries-1)], place, row)
		}
	}
	seen := map[measure.Rule]bool{}
	for _, row := range additions {
		if ctx.Err() != nil {
			break
		}
		for _, reading := range broken(model, totalled(model, withUnits(answer, row.Entry, row.Units))) {
			if !seen[reading.Rule()] {
				seen[reading.Rule()] = true
				metrics = append(metrics, reading.Metric)
			}
		}
	}
	return metrics
}

// addition returns the least way to have more of an element than an answer has, if that is allowed and has a profit.
func addition(model *lang.Model, answer lower.Answer, first int) (more measure.Row, ok bool) {
	entries := entriesOf(model, first)
	if row, selected := rowAmong(model, answer, entries); selected {
		units := row.Element.Units
		if units == nil || row.Element.Profit.Sign() <= 0 || !units.Open && row.Units.Cmp(units.Max) >= 0 {
			return more, false
		}
		return measure.NewRow(model, row.Entry, row.Units.Add(units.Step)), true
	}
	for _, entry := range entries {
		e := &model.Elements[entry]
		if !e.Excluded && e.Profit.Sign() > 0 && (!ok || e.Profit.Cmp(more.Element.Profit) > 0) {
			fewest, _ := e.UnitRange()
			more, ok = measure.NewRow(model, entry, fewest), true
		}
	}
	return more, ok
}
