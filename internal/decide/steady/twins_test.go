package steady

import (
	"slices"
	"testing"

	"github.com/blm-lang/blmc/engine"
)

func TestOnlyTrueTwinsAreSwappedBack(t *testing.T) {
	same := engine.Element{Cost: 1, Profit: 1}
	instance := engine.Instance{
		Elements:    []engine.Element{same, same, same, same},
		Constraints: []engine.Constraint{{Terms: []engine.Term{{Element: 0, Weight: 5}}, Min: engine.NoMin, Max: 4}},
	}
	if got := keepTwins(instance, []int{2, 3}, []int{0, 1}); !slices.Equal(got, []int{1, 3}) {
		t.Errorf("got %v: element 1 is a twin of 2 and 3, but element 0 breaks the constraint", got)
	}
}
