package whatif

import (
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
)

// impossibleCount finds the innermost group whose bounds cannot be met whatever the other rules are, or
// returns nil. The reading has that bound, and the count closest to it that the tree allows.
func impossibleCount(model *lang.Model) *measure.Reading {
	// The whole selection is counted at index 0, and so each group at one more than its own.
	fewest, most := make([]int, len(model.Groups)+1), make([]int, len(model.Groups)+1)
	for i := range model.Elements {
		e := &model.Elements[i]
		if e.Option != nil { // the tree does not know that an element has one option at most
			return nil
		}
		if e.Required {
			fewest[e.Group+1]++
		}
		if !e.Excluded {
			most[e.Group+1]++
		}
	}
	for g := len(model.Groups) - 1; g >= lang.NoGroup; g-- {
		bounds, count := model.Budget.Bounds, measure.CountOf(model, g)
		if g != lang.NoGroup {
			bounds = model.Groups[g].Bounds
		}
		if most[g+1] < bounds.Min {
			count.Max = nil
			return reading(count, measure.Whole(most[g+1]))
		}
		if bounds.Cap != lang.NoCap {
			if fewest[g+1] > bounds.Cap {
				count.Min = nil
				return reading(count, measure.Whole(fewest[g+1]))
			}
			most[g+1] = min(most[g+1], bounds.Cap)
		}
		if g != lang.NoGroup {
			parent := model.Groups[g].Parent
			fewest[parent+1] += max(fewest[g+1], bounds.Min)
			most[parent+1] += most[g+1]
		}
	}
	return nil
}

func reading(metric measure.Metric, value lang.Number) *measure.Reading {
	return &measure.Reading{Metric: metric, Tally: lang.Tally{Total: value}}
}
