package meet

import (
	"maps"
	"math/rand/v2"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/search/searchtest"
)

func TestMeetingInTheMiddleMissesNothing(t *testing.T) {
	searchtest.Check(t, 400, func(rng *rand.Rand) bool {
		span := searchtest.Span(rng)
		shape := searchtest.Shape{Columns: 10, Wide: rng.IntN(3), Long: 1 + rng.IntN(7), Short: rng.IntN(5), Span: span}
		c, want := searchtest.Collect(shape.Draw(rng), rng, span)
		if !c.State.Propagate() {
			return false
		}
		plan := Prepare(c.State, searchtest.Bound(c.State, rng), c.Target)
		if plan == nil {
			return false
		}
		if !plan.Run(0, c.State, c) || !plan.Run(1, c.State, c) || !maps.Equal(c.Found, want) {
			t.Fatalf("found %d selections of %d", len(c.Found), len(want))
		}
		return len(want) > 1
	})
}
