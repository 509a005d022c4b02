package figure

import (
	"testing"

	"github.com/blm-lang/blmc/lang"
)

func TestGapRoundsUp(t *testing.T) {
	for _, test := range []struct {
		profit, bound int64
		want          string
	}{
		{0, 0, "0%"}, {7, 7, "0%"}, {0, 7, "100%"}, {2, 3, "34%"}, {999, 1000, "0.1%"},
		{1<<61 - 1, 1 << 61, "0.000000000000000044%"},
	} {
		if got := Gap(lang.NewNumber(test.profit, 0), lang.NewNumber(test.bound, 0)); got != test.want {
			t.Errorf("%d of %d: %s, want %s", test.profit, test.bound, got, test.want)
		}
	}
}
