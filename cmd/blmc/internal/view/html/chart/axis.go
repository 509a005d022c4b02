package chart

import (
	"math"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// intervals is roughly how many parts an axis is cut into: few enough for a phone.
const intervals = 4

// finest is a number of decimals beyond any that a model may hold.
const finest = 30

// axis maps numbers to a share of a plot's width or height.
type axis struct {
	low, high   float64
	logarithmic bool
	ticks       []tick
}

type tick struct {
	value float64
	label string
}

// share returns where a value lies, from 0 at the low end to 100 at the high end.
func (a axis) share(value float64) float64 {
	if a.logarithmic {
		return 100 * math.Log(value/a.low) / math.Log(a.high/a.low)
	}
	return 100 * (value - a.low) / (a.high - a.low)
}

// linearAxis spans exactly from low to high, with ticks at the round numbers between.
func linearAxis(low, high lang.Number, unit lang.Unit) axis {
	if high.Float64() <= low.Float64() {
		margin := lang.NewNumber(1, low.Magnitude())
		high = low.Add(margin)
		if low.Cmp(margin) >= 0 {
			low = low.Sub(margin)
		}
	}
	a := axis{low: low.Float64(), high: high.Float64()}
	step := roundStep(high.Sub(low), unit)
	for value := multiple(low, step, lang.Up); value.Cmp(high) <= 0; value = value.Add(step) {
		a.ticks = append(a.ticks, tick{value.Float64(), tickLabel(value, unit)})
	}
	return a
}

// roundedAxis is a linear axis widened to the ticks on either side.
func roundedAxis(low, high lang.Number, unit lang.Unit) axis {
	if high.Cmp(low) <= 0 {
		return linearAxis(low, high, unit)
	}
	step := roundStep(high.Sub(low), unit)
	return linearAxis(multiple(low, step, lang.Down), multiple(high, step, lang.Up), unit)
}

// logarithmicAxis spans whole powers of ten of a suitable unit around two positive numbers.
func logarithmicAxis(low, high lang.Number, unit lang.Unit) axis {
	base := baseUnit(low, unit)
	magnitude := func(n lang.Number) int { return n.Quo(base, finest+n.Decimals(), lang.Down).Magnitude() }
	first, last := magnitude(low), magnitude(high)+1
	a := axis{low: base.Shift(first).Float64(), high: base.Shift(last).Float64(), logarithmic: true}
	for power := first; power <= last; power += 1 + (last-first)/(intervals+2) {
		a.ticks = append(a.ticks, tick{base.Shift(power).Float64(), tickLabel(base.Shift(power), unit)})
	}
	return a
}

func multiple(value, step lang.Number, mode lang.Rounding) lang.Number {
	return value.Quo(step, 0, mode).Mul(step)
}

// roundStep returns a round distance between ticks: 1, 2 or 5 times a power of ten of a unit that suits the span.
func roundStep(span lang.Number, unit lang.Unit) lang.Number {
	rough := span.Quo(lang.NewNumber(intervals+2, 0), finest+span.Decimals(), lang.Up)
	base := baseUnit(rough, unit)
	for power := rough.Quo(base, finest+span.Decimals(), lang.Up).Magnitude(); ; power++ {
		for _, digit := range []int64{1, 2, 5} {
			if step := lang.NewNumber(digit, power).Mul(base); step.Cmp(rough) >= 0 {
				return step
			}
		}
	}
}

// baseUnit returns the largest minute, hour, KiB or the like that a step of about this size is counted in.
// That is never more than the model's own unit of time, and days and weeks are cut into tenths rather than into hours.
func baseUnit(step lang.Number, unit lang.Unit) lang.Number {
	var sizes []int64
	own, hour := figure.Scale(unit), lang.NewNumber(3600, 0)
	nearsOwnUnit := step.Float64() > own.Float64()/3
	isPartOfDays := own.Cmp(hour) > 0 && step.Cmp(own.Shift(-3)) >= 0
	switch {
	case unit.Dimension == lang.Duration && (nearsOwnUnit || isPartOfDays):
		return own
	case unit.Dimension == lang.Duration:
		sizes = []int64{60, 3600}
	case unit.Dimension == lang.Size && strings.ContainsAny(unit.Symbol, "iI"):
		sizes = []int64{1 << 10, 1 << 20, 1 << 30, 1 << 40, 1 << 50}
	}
	base := int64(1)
	for _, size := range sizes {
		if step.Float64() > float64(size)/3 {
			base = size
		}
	}
	return lang.NewNumber(base, 0)
}

// tickLabel is short, yet exact: 2.5M, 40k, 1h30m.
func tickLabel(value lang.Number, unit lang.Unit) string {
	if value.Sign() != 0 && (unit.Dimension == lang.Duration || unit.Dimension == lang.Size) {
		return unit.Format(value)
	}
	suffixes := []string{"", "k", "M", "B", "T"}
	thousands := min(value.Magnitude()/3, len(suffixes)-1)
	if short := value.Shift(-3 * thousands); thousands > 0 && short.Decimals() <= 2 {
		return text.Thousands(short.String()) + suffixes[thousands]
	}
	return text.Thousands(value.String())
}
