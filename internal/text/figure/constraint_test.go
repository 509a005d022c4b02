package figure

import (
	"testing"

	"github.com/blm-lang/blmc/lang"
)

func TestAShortenedMeanIsMarked(t *testing.T) {
	gibibytes := lang.Unit{Dimension: lang.Size, Symbol: "GiB"}
	for _, c := range []struct {
		total string
		count int
		unit  lang.Unit
		want  string
	}{
		{"0", 0, lang.Unit{}, "none"},
		{"7", 2, lang.Unit{}, "3.5"},
		{"-10", 3, lang.Unit{}, "~-3.33"},
		{"0.001", 3, lang.Unit{}, "~0.000333"},
		{"10.499999", 3, lang.Unit{}, "~3.5"},
		{"4294967296", 3, gibibytes, "~1.33GiB"},
	} {
		total, _ := lang.ParseNumber(c.total)
		if got := Value(&lang.Constraint{Mean: true, Unit: c.unit}, lang.Tally{Total: total, Count: c.count}); got != c.want {
			t.Errorf("%s over %d is %s, want %s", c.total, c.count, got, c.want)
		}
	}
}

func TestGapOnEitherSideOfTheBound(t *testing.T) {
	for _, c := range []struct {
		value, bound int64
		want         string
	}{{110, 100, "10%"}, {-110, -100, "10%"}, {-5, 100, "105%"}, {-5, 0, "over 100%"}, {0, 0, "0%"}} {
		if got := Gap(lang.NewNumber(c.value, 0), lang.NewNumber(c.bound, 0)); got != c.want {
			t.Errorf("Gap(%d, %d) = %s, want %s", c.value, c.bound, got, c.want)
		}
	}
}
