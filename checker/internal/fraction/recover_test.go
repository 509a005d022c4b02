package fraction

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/lang"
)

func TestAQuotientSurvivesBeingText(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		top := lang.NewNumber(rapid.Int64Range(-1e9, 1e9).Draw(t, "top"), -rapid.IntRange(0, 3).Draw(t, "decimals"))
		bottom := whole(3 * rapid.Int64Range(1, 9999).Draw(t, "bottom"))
		want := top.Div(bottom)
		written, _ := lang.ParseNumber(Of(top).Quo(Of(bottom)).String())
		if got := Of(written).Settled(); want.Divisor() > 1 && got.Cmp(want) != 0 {
			t.Fatalf("%s is read as %s, want %s", written, got.Rat(), want.Rat())
		}
	})
}

func TestALongDecimalIsNoQuotientByChance(t *testing.T) {
	for text, want := range map[string]string{
		"3.141592653589793238462643383279502884197":   "3.14159265358979",
		"0.33333333333333333333333333333333000000001": "0.333333333333333",
		"0.3333333333333333":                          "0.333333333333333",
	} {
		n, _ := lang.ParseNumber(text)
		if got := Of(n).Settled(); got.Divisor() != 1 || got.String() != want {
			t.Errorf("%s is read as %s, want %s", text, got.Rat(), want)
		}
	}
}
