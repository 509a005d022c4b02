package measure

import (
	"cmp"

	"github.com/blm-lang/blmc/lang"
)

// ByPeriod returns a comparison of indexes into a model's constraints, which puts them in the order of time.
// The model has them in order of address, where Feb comes before Jan. Those that are not by period tie.
func ByPeriod(model *lang.Model) func(a, b int) int {
	if model.Timeline == nil {
		return func(_, _ int) int { return 0 }
	}
	places := make(map[lang.Label]int, len(model.Timeline.Periods))
	for place, period := range model.Timeline.Periods {
		places[lang.Label{Name: model.Timeline.Name, Value: period}] = place
	}
	placeOf := func(constraint int) int {
		if cell := model.Constraints[constraint].Cell; cell != nil {
			for _, by := range cell.By {
				if place, isPeriod := places[by]; isPeriod {
					return place
				}
			}
		}
		return 0
	}
	return func(a, b int) int { return cmp.Compare(placeOf(a), placeOf(b)) }
}
