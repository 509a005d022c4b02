package simulate

import (
	"math"
	"strings"

	"github.com/blm-lang/blmc/lang"
)

// Spread is how far an amount may be off, in fractions of it: from Low, which is −1 to 0, to High, which is 0 or more.
type Spread struct{ Low, High lang.Number }

// SpreadAdvice says how a spread is written.
const SpreadAdvice = "Write a share such as 30% for as much either way, or a range around 0 such as -10%..+50%. " +
	"An amount can fall by 100% at most, and rise by 10,000%."

// ParseSpread reads "30%", "0.3" or "-10%..+50%".
func ParseSpread(text string) (Spread, bool) {
	first, second, isRange := strings.Cut(text, "..")
	low, ok := parseShare(first)
	spread := Spread{Low: low.Neg(), High: low}
	if isRange {
		high, highOK := parseShare(second)
		spread, ok = Spread{Low: low, High: high}, ok && highOK
	}
	fallsTooFar := spread.Low.Cmp(lang.NewNumber(-1, 0)) < 0
	risesTooFar := spread.High.Cmp(lang.NewNumber(100, 0)) > 0
	holdsZero := spread.Low.Sign() <= 0 && spread.High.Sign() >= 0
	return spread, ok && holdsZero && !fallsTooFar && !risesTooFar
}

// parseShare takes a plain number only below 1, since 30 or a risk of 1 to 5 could mean anything.
func parseShare(text string) (lang.Number, bool) {
	digits, isPercent := strings.CutSuffix(strings.TrimSpace(text), "%")
	if _, decimals, _ := strings.Cut(digits, ","); len(decimals) != 3 { // "1,000%" might be a thousand
		digits = strings.Replace(digits, ",", ".", 1)
	}
	share, err := lang.ParseNumber(strings.TrimSpace(strings.TrimPrefix(digits, "±")))
	if isPercent {
		return share.Shift(-2), err == nil
	}
	return share, err == nil && share.Abs().Cmp(lang.NewNumber(1, 0)) < 0
}

// IsEven reports whether the amount may be off by as much either way.
func (s Spread) IsEven() bool { return s.Low.Neg().Cmp(s.High) == 0 }

// triangle is a spread in the form that draws are made from.
type triangle struct {
	below, above float64 // how far it reaches from 1
	// decimals is how many a factor keeps. They give it a thousand values or more, and keep the instance's numbers small.
	decimals int
}

func (s Spread) triangle() triangle {
	const mostDecimals = 9
	decimals := min(3-s.High.Sub(s.Low).Magnitude(), mostDecimals)
	return triangle{below: -s.Low.Float64(), above: s.High.Float64(), decimals: decimals}
}

// factor returns the value below which a given share of all the draws fall.
func (t triangle) factor(share float64) lang.Number {
	width := t.below + t.above
	var off float64
	if share*width < t.below {
		off = math.Sqrt(share*width*t.below) - t.below
	} else {
		off = t.above - math.Sqrt((1-share)*width*t.above)
	}
	parts := math.Round((1 + off) * math.Pow10(t.decimals))
	return lang.NewNumber(int64(parts), -t.decimals)
}
