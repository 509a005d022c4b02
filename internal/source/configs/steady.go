package configs

import (
	"strings"

	"github.com/blm-lang/blmc/lang"
)

// KeepWithinAdvice says what [ParseKeepWithin] takes.
const KeepWithinAdvice = `It must be a percentage from 0 to 100 with its sign, such as "2%".`

// ParseKeepWithin reads the budget's keep_within, or the flag that replaces it, as a fraction of 1.
// Only 0 may go without a percent sign, since 0.5 could mean a half or half a percent.
func ParseKeepWithin(written string) (share lang.Number, ok bool) {
	digits, hasSign := strings.CutSuffix(strings.TrimSpace(written), "%")
	percent, err := lang.ParseNumber(strings.TrimSpace(digits))
	inRange := percent.Sign() >= 0 && percent.Cmp(lang.NewNumber(100, 0)) <= 0
	return percent.Shift(-2), err == nil && inRange && (hasSign || percent.Sign() == 0)
}
