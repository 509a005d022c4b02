package packing

import (
	"maps"
	"math/rand/v2"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/search/searchtest"
)

func TestPackingMissesNothing(t *testing.T) {
	searchtest.Check(t, 400, func(rng *rand.Rand) bool {
		span := searchtest.Span(rng)
		shape := searchtest.Shape{
			Columns: 11, Long: rng.IntN(3), Short: rng.IntN(2), Conflicts: 6 + rng.IntN(25), Span: span, OnlyLimits: true,
		}
		c, want := searchtest.Collect(shape.Draw(rng), rng, span)
		c.State.Propagate()
		graph := New(c.State)
		if graph == nil {
			return false
		}
		graph.Search(c.State, c)
		if !maps.Equal(c.Found, want) {
			t.Fatalf("found %d selections of %d", len(c.Found), len(want))
		}
		return len(want) > 1
	})
}
