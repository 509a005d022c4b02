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
		// One element has all of the total, and the other the rest of the units.
		amounts := &lang.Amounts{Values: []lang.Number{total, {}}}
		mean := &lang.Constraint{Mean: true, Unit: c.unit, Members: []int32{0, 1}, Amounts: amounts}
		selection := lang.Selection{
			In:    []bool{c.count > 0, c.count > 0},
			Units: []lang.Number{lang.NewNumber(1, 0), lang.NewNumber(int64(c.count-1), 0)},
		}
		if got := Value(mean, lang.NewTallier(selection).Tally(mean)); got != c.want {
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
