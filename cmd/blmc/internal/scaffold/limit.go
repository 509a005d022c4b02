package scaffold

import (
	"slices"
	"strconv"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
)

// limitUnit returns the unit to write the limit in. People plan working time in days,
// unless all their estimates are in weeks.
func (d *draft) limitUnit(calendar lang.Calendar) lang.Unit {
	unit, _ := quantity.ParseUnit(d.time.unit)
	switch {
	case d.magnitude.currency != "":
		unit, _ = quantity.ParseUnit(d.magnitude.currency)
	case d.cost != nil && d.cost.InSeconds():
		unit, _ = quantity.ParseUnit("s")
	case d.time.trackerSeconds:
		unit, _ = quantity.ParseUnit("h")
	case d.cost != nil && d.cost.unit.Dimension != lang.Plain:
		unit = d.cost.unit
	}
	days, _ := quantity.ParseUnit("d")
	isWorkingTime := unit.Dimension == lang.Duration && calendar != (lang.Calendar{})
	if isWorkingTime && isLarger(unit, days) && !d.costsWholeWeeks() {
		unit = days
	}
	unit.Calendar = calendar
	return unit
}

func (d *draft) costsWholeWeeks() bool {
	const week = 7 * 24 * 60 * 60 // as the table is read before the length of a week is known
	return d.cost != nil && d.cost.isMeasured() && d.cost.every(func(n lang.Number) bool {
		seconds, isWhole := n.Int64()
		return isWhole && seconds%week == 0
	})
}

// setLimit writes about half of all costs, so that there is a choice to make, but enough
// for any one row with what it requires.
func (d *draft) setLimit(model *lang.Model) {
	var total lang.Number
	for entry := 0; entry < len(model.Elements); _, entry = model.Entries(entry) {
		if e := &model.Elements[entry]; !e.Excluded {
			total = total.Add(e.Cost)
		}
	}
	d.Unit = d.limitUnit(model.Budget.Unit.Calendar)
	d.total = d.Unit.Format(total.Round(mostDecimals, lang.Nearest))
	if d.isRoadmap() {
		d.setCapacities(model)
	} else {
		d.Limit = d.placeholder(total.Mul(lang.NewNumber(5, -1)), largestNeed(model))
		d.slack = total.Sign() > 0 && d.Limit.Cmp(total) >= 0
	}
	d.limit = d.amount(d.Limit)
	if d.request.Limit != "" {
		d.limit = numberOrText(d.request.Limit)
		d.slack, d.LimitGiven = false, true
	}
}

// mostDecimals is how many a placeholder keeps. More are a timer's noise.
const mostDecimals = 9

// placeholder returns a round figure below a share of the costs, but no less than what one row needs.
func (d *draft) placeholder(share, needed lang.Number) lang.Number {
	_, scale := (&quantity.Parser{Calendar: d.Unit.Calendar}).ParseUnit(d.Unit.Symbol)
	limit := slices.MaxFunc([]lang.Number{roundFigure(share, scale), needed}, lang.Number.Cmp)
	if limit.Decimals() > mostDecimals {
		limit = limit.Round(2-limit.Magnitude(), lang.Up)
	}
	if d.cost == nil {
		limit = limit.Round(0, lang.Up)
	}
	return limit
}

// amount spells an amount of cost for the model.
func (d *draft) amount(n lang.Number) string {
	if d.Unit.Dimension == lang.Plain {
		return n.String()
	}
	return literal(d.Unit.Format(n))
}

// roundFigure rounds down to two digits, counted in units of a scale.
func roundFigure(n, scale lang.Number) lang.Number {
	count := n.Quo(scale, 1-n.Magnitude()+scale.Magnitude()+2, lang.Down)
	return count.Round(1-count.Magnitude(), lang.Down).Mul(scale)
}

func decimal(f float64) string { return strconv.FormatFloat(f, 'f', -1, 64) }

func numberOrText(s string) string {
	if n, err := lang.ParseNumber(s); err == nil {
		return n.String()
	}
	return literal(s)
}

// largestNeed returns the most that one element costs together with all that it requires.
// Long chains make that quadratic, so after some work it settles for the elements' own costs.
func largestNeed(model *lang.Model) (largest lang.Number) {
	required := make([][]int32, len(model.Elements))
	for _, link := range model.Links {
		if link.Kind == lang.Requires {
			required[link.Element] = append(required[link.Element], link.Others...)
		}
	}
	steps := 5_000_000
	reachedFrom := slices.Repeat([]int{-1}, len(model.Elements))
	for first := range model.Elements {
		var cost lang.Number
		reachedFrom[first] = first
		for pending := []int32{int32(first)}; len(pending) > 0; pending = pending[1:] {
			cost = cost.Add(model.Elements[pending[0]].Cost)
			for _, other := range required[pending[0]] {
				steps--
				if steps > 0 && reachedFrom[other] != first {
					reachedFrom[other], pending = first, append(pending, other)
				}
			}
		}
		if cost.Cmp(largest) > 0 && !model.Elements[first].Excluded {
			largest = cost
		}
	}
	return largest
}
