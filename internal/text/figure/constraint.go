package figure

import (
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
)

// Measure names what a constraint bounds: "count", "sum of memory" or "mean of risk".
func Measure(c *lang.Constraint) string {
	switch {
	case c.Amounts == nil && c.CountUnits:
		return "count of units"
	case c.Amounts == nil:
		return "count"
	case c.Mean:
		return "mean of " + text.Visible(c.Amounts.Name)
	}
	return "sum of " + text.Visible(c.Amounts.Name)
}

// Bound prints a constraint's min or max as an amount, as a share such as "20%", or as another sum.
func Bound(c *lang.Constraint, bound *lang.Bound) string {
	if bound.Share {
		return c.Format(bound)
	}
	if bound.Other == nil {
		return Cost(c.Unit, bound.Value)
	}
	words := Measure(bound.Other)
	if bound.Times.Cmp(lang.NewNumber(1, 0)) != 0 {
		words = Cost(timesUnit(c, bound), bound.Times) + " × " + words
	}
	switch bound.Value.Sign() {
	case 1:
		words += " + " + Cost(c.Unit, bound.Value)
	case -1:
		words += " - " + Cost(c.Unit, bound.Value.Neg())
	}
	return words
}

// timesUnit is the constraint's own where the other side has none, as in 16GiB × count.
func timesUnit(c *lang.Constraint, bound *lang.Bound) lang.Unit {
	if bound.Other.Unit.Dimension == c.Unit.Dimension {
		return lang.Unit{}
	}
	return c.Unit
}

// Passed words by how much a constraint is beyond a bound: "over by 3h" or "under by 2". It is "" if it is not.
func Passed(c *lang.Constraint, tally lang.Tally) string {
	switch passed := c.Passed(tally); {
	case passed.Sign() == 0:
		return ""
	case c.Max != nil && tally.Cmp(c.Max) > 0:
		return "over by " + Cost(c.Unit, passed)
	default:
		return "under by " + Cost(c.Unit, passed)
	}
}

// BothSides is a constraint's [Value] beside what at_most and at_least come to: "14GiB of 16GiB" or "5 against 3".
func BothSides(c *lang.Constraint, tally lang.Tally) string {
	value := Value(c, tally)
	if c.Max != nil && c.Max.Other != nil {
		value += " of " + Cost(c.Unit, tally.Threshold(c.Max))
	}
	if c.Min != nil && c.Min.Other != nil {
		value += " against " + Cost(c.Unit, tally.Threshold(c.Min))
	}
	return value
}

// ConstraintBounds words a constraint's bounds as "max 3", "min 20%, max 64GiB" or "exactly 2".
func ConstraintBounds(c *lang.Constraint) string {
	switch {
	case c.Min == nil && c.Max == nil:
		return "none"
	case c.Min == nil:
		return "max " + Bound(c, c.Max)
	case c.Max == nil:
		return "min " + Bound(c, c.Min)
	case c.Min.Other == nil && c.Max.Other == nil && Bound(c, c.Min) == Bound(c, c.Max):
		return "exactly " + Bound(c, c.Max)
	}
	return "min " + Bound(c, c.Min) + ", max " + Bound(c, c.Max)
}

// Value prints what a constraint comes to, with its share of the whole if a bound is one: "64GiB", "3 (25%)".
// A mean or a share that had to be shortened begins with "~". The mean of nothing is "none".
func Value(c *lang.Constraint, tally lang.Tally) string {
	switch {
	case c.Mean && tally.Count == 0:
		return "none"
	case c.Mean:
		return mean(c.Unit, tally)
	case c.HasShare() && tally.Whole.Sign() < 0: // a percentage of that would seem to be on the wrong side of its bound
		return Cost(c.Unit, tally.Total) + " of " + Cost(c.Unit, tally.Whole)
	case c.HasShare() && tally.Whole.Sign() > 0:
		percent, mark := quotient(tally.Total.Shift(2), tally.Whole, 1)
		return Cost(c.Unit, tally.Total) + " (" + mark + percent.String() + "%)"
	}
	return ShortCost(c.Unit, tally.Total)
}

// mean keeps two decimals of the user's unit, or three significant digits if that is more.
func mean(unit lang.Unit, tally lang.Tally) string {
	scale := Scale(unit)
	units := tally.Threshold(&lang.Bound{Value: lang.NewNumber(1, 0)}) // the total at which the mean would be 1
	divisor := scale.Mul(units)
	const finest = 30
	decimals := max(2, 2-tally.Total.Quo(divisor, finest, lang.Nearest).Magnitude())
	if exact, mark := quotient(tally.Total, units, tally.Total.Decimals()+1); mark == "" {
		return Cost(unit, exact)
	}
	short, mark := quotient(tally.Total, divisor, decimals)
	return mark + Cost(unit, short.Mul(scale))
}

// quotient rounds to so many decimals, and returns "~" if that lost anything.
func quotient(dividend, divisor lang.Number, decimals int) (rounded lang.Number, mark string) {
	rounded = dividend.Quo(divisor, decimals, lang.Nearest)
	if rounded.Mul(divisor).Cmp(dividend) != 0 {
		mark = "~"
	}
	return rounded, mark
}

// Scale returns how many seconds or bytes the user's unit has, and 1 for any other unit.
func Scale(unit lang.Unit) lang.Number {
	if unit.Dimension != lang.Duration && unit.Dimension != lang.Size {
		return lang.NewNumber(1, 0)
	}
	_, scale := (&quantity.Parser{Calendar: unit.Calendar}).ParseUnit(unit.Symbol)
	return scale
}
