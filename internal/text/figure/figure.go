// Package figure prints numbers for people, in the same way in every command and format.
package figure

import (
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Number prints a number, with commas from five digits on.
func Number(n lang.Number) string {
	if n.Magnitude() < 4 {
		return n.String()
	}
	return text.Thousands(n.String())
}

// Cost prints a cost in the user's unit, safe for a terminal.
func Cost(unit lang.Unit, cost lang.Number) string {
	if unit == (lang.Unit{}) {
		return Number(cost)
	}
	if unit.Dimension == lang.Plain && cost.Magnitude() >= 4 {
		return strings.TrimSpace(Number(cost) + " " + text.Visible(unit.Symbol))
	}
	return text.Visible(unit.Format(cost))
}

// Approximately prints a number. One that has no end as a decimal is cut short, and begins with "~".
func Approximately(n lang.Number, format func(lang.Number) string) string {
	const digits = 6
	if n.Divisor() == 1 {
		return format(n)
	}
	return "~" + format(n.Round(max(0, digits-1-n.Magnitude()), lang.Nearest))
}

// ShortCost prints an amount as [Cost] does, but [Approximately].
func ShortCost(unit lang.Unit, amount lang.Number) string {
	return Approximately(amount, func(n lang.Number) string { return Cost(unit, n) })
}

// Whole prints a count, as [text.Count] does.
func Whole(n int) string { return text.Thousands(strconv.Itoa(n)) }

// Bounds words bounds as "cap 3", "min 1, cap 3" or "exactly 2", or "" if there are none.
func Bounds(b lang.Bounds) string {
	switch {
	case b.Cap == lang.NoCap && b.Min == 0:
		return ""
	case b.Cap == lang.NoCap:
		return "min " + Whole(b.Min)
	case b.Min == b.Cap:
		return "exactly " + Whole(b.Cap)
	case b.Min > 0:
		return "min " + Whole(b.Min) + ", cap " + Whole(b.Cap)
	default:
		return "cap " + Whole(b.Cap)
	}
}

// Percent gives a part of a whole to one decimal, rounded down so that only all of it is 100.
func Percent(part, whole lang.Number) lang.Number {
	if whole.Sign() == 0 {
		return lang.Number{}
	}
	return part.Shift(2).Quo(whole, 1, lang.Down)
}

// Signed prints a difference with its sign, unless it is zero.
func Signed(difference lang.Number) string {
	if difference.Sign() > 0 {
		return "+" + Number(difference)
	}
	return Number(difference)
}

// Gap gives the distance from a profit or a cost to its bound, as a percentage of the bound.
// It rounds up to two significant digits, so that an open gap never reads as 0%.
func Gap(value, bound lang.Number) string {
	switch {
	case value.Cmp(bound) == 0:
		return "0%"
	case bound.Sign() == 0:
		return "over 100%"
	}
	const finest = 30
	percent := bound.Sub(value).Abs().Shift(2).Quo(bound.Abs(), finest, lang.Up)
	return percent.Round(max(0, 1-percent.Magnitude()), lang.Up).String() + "%"
}
