package lang

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/units"
)

// Dimension is what a cost measures.
type Dimension int

// The dimensions. A Duration is held in seconds, a Size in bytes and Money in whole currency units.
const (
	Plain Dimension = iota
	Duration
	Size
	Money
)

// Unit is what costs are in, and how the user writes them. The zero Unit is a plain number.
type Unit struct {
	Dimension Dimension
	// Symbol is the user's spelling: "h", "MiB", "€", "EUR", or for Plain any word, such as "points".
	Symbol string
	// Calendar says how long a Duration's days and weeks are.
	Calendar Calendar
}

// Calendar is the lengths of a day and a week in seconds, which are shorter in working time.
// The zero Calendar has days of 24 hours and weeks of 7 days.
type Calendar struct{ Day, Week int64 }

// Name returns the unit of the numbers as they are held: "seconds", "bytes", or the symbol.
func (u Unit) Name() string {
	switch u.Dimension {
	case Duration:
		return "seconds"
	case Size:
		return "bytes"
	}
	return u.Symbol
}

// Format prints a cost for people, exactly: 1h30m, 512MiB, $1,200.50 or 12 points.
func (u Unit) Format(cost Number) string {
	switch {
	case cost.Sign() < 0:
		return "-" + u.Format(cost.Neg())
	case u.Dimension == Duration:
		return formatDuration(cost, u.Symbol, u.Calendar)
	case u.Dimension == Size:
		return formatSize(cost, u.Symbol)
	case u.Dimension == Money:
		return formatMoney(cost, u.Symbol)
	case u.Symbol == "":
		return cost.String()
	case cost.Cmp(one()) == 0:
		return "1 " + text.Singular(u.Symbol)
	}
	return cost.String() + " " + u.Symbol
}

// readableDecimals is the most decimals shown before a smaller unit is tried.
const readableDecimals = 3

// formatDuration never uses a larger unit than the user's, since 40h of work is not 1d16h.
// For the same reason it prefers 6.5d to 6d12h.
func formatDuration(seconds Number, symbol string, calendar Calendar) string {
	own, known := units.Duration(symbol)
	if !known {
		own, _ = units.Duration("h")
	}
	count, exact := inUnit(seconds, own.Working(calendar.Day, calendar.Week))
	switch {
	case exact && own.Spells(symbol):
		return spellOut(count, own)
	case exact && (own.Symbol == "w" || own.Symbol == "d" || seconds.Sign() == 0):
		return count.String() + own.Symbol
	case own.Exponent < 0:
		return seconds.Shift(-own.Exponent).String() + own.Symbol
	}
	var out string
	for _, unit := range units.Durations() {
		if unit.Coefficient == 1 || unit.Coefficient > own.Coefficient {
			continue
		}
		size := sizeOf(unit.Working(calendar.Day, calendar.Week))
		if whole := seconds.Quo(size, 0, Down); whole.Sign() > 0 {
			out += whole.String() + unit.Symbol
			seconds = seconds.Sub(whole.Mul(size))
		}
	}
	if seconds.Sign() > 0 {
		out += seconds.String() + "s"
	}
	return out
}

// formatSize takes the largest unit, from the user's down and of the same family, that shows the size exactly.
func formatSize(bytes Number, symbol string) string {
	own, known := units.Size(symbol)
	if !known {
		own, _ = units.Size("B")
	}
	for _, sameFamily := range [...]bool{true, false} {
		for _, unit := range units.Sizes() {
			if (unit.Binary() == own.Binary()) != sameFamily || unit.Symbol == "B" || sizeOf(unit).Cmp(sizeOf(own)) > 0 {
				continue
			}
			count, exact := inUnit(bytes, unit)
			switch {
			case !exact || count.Magnitude() < 0:
			case own.Spells(symbol):
				return spellOut(count, unit)
			default:
				return count.String() + unit.Symbol
			}
		}
	}
	return bytes.String() + "B"
}

// formatMoney puts a sign such as $ or R$ before the amount, and a code or word after it.
func formatMoney(amount Number, symbol string) string {
	digits := text.Thousands(amount.String())
	if amount.Decimals() == 1 {
		digits += "0"
	}
	if last, _ := utf8.DecodeLastRuneInString(symbol); unicode.Is(unicode.Sc, last) {
		return symbol + digits
	}
	return strings.TrimSuffix(digits+" "+symbol, " ")
}

func sizeOf(unit units.Unit) Number { return NewNumber(unit.Coefficient, unit.Exponent) }

func inUnit(amount Number, unit units.Unit) (count Number, exact bool) {
	count = amount.Quo(sizeOf(unit), readableDecimals, Down)
	return count, count.Mul(sizeOf(unit)).Cmp(amount) == 0
}

func spellOut(count Number, unit units.Unit) string {
	if count.Cmp(NewNumber(1, 0)) == 0 {
		return "1 " + unit.Word
	}
	return count.String() + " " + unit.Word + "s"
}
