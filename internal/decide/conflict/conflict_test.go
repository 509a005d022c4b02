package conflict

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
)

// Package whatif checks conflicts against brute force. These tests are about large ones.

// linked returns a model of elements that each cost 1, of which the first is required.
func linked(n int, limit int64, requires func(i int) []int) *lang.Model {
	model := &lang.Model{Budget: lang.Budget{Limit: lang.NewNumber(limit, 0), Bounds: lang.Bounds{Cap: lang.NoCap}}}
	for i := range n {
		model.Elements = append(model.Elements, lang.Element{Origin: nowhere{}, Cost: measure.Whole(1), Group: lang.NoGroup, Required: i == 0})
		for _, other := range requires(i) {
			if other < n {
				model.Links = append(model.Links, lang.Link{Element: int32(i), Others: []int32{int32(other)}, Locate: nowhere{}.Range})
			}
		}
	}
	return model
}

// nowhere is the origin of an element that has no source.
type nowhere struct{ lang.Origin }

func (nowhere) Range(int) lang.Range { return lang.Range{} }

// mustBeATree checks that the links lead from the first element to just one more than the limit affords, each by one way.
func mustBeATree(t *testing.T, model *lang.Model, found Conflict) {
	t.Helper()
	limit, _ := model.Budget.Limit.Int64()
	want := []measure.Rule{measure.BudgetLimit(), {Kind: measure.Choice, IsMin: true}}
	if !found.Minimal || len(found.Rules) != 2+int(limit) || !slices.Equal([]measure.Rule{found.Rules[0].Rule, found.Rules[1].Rule}, want) {
		t.Fatalf("%d rules, minimal: %t", len(found.Rules), found.Minimal)
	}
	next := map[int32][]int32{}
	for _, r := range found.Rules[2:] {
		link := model.Links[r.Index]
		next[link.Element] = append(next[link.Element], link.Others[0])
	}
	queue, seen := []int32{0}, map[int32]bool{}
	for k := 0; k < len(queue); k++ {
		if !seen[queue[k]] {
			seen[queue[k]], queue = true, append(queue, next[queue[k]]...)
		}
	}
	if len(seen) != 1+int(limit) {
		t.Errorf("the links reach %d elements", len(seen))
	}
}

func TestALongChainTakesFewSolves(t *testing.T) {
	model := linked(100_001, 30_000, func(i int) []int { return []int{i + 1} })
	found, err := Find(t.Context(), model, engine.Options{})
	if err != nil || found.Solves > 40 {
		t.Fatalf("%d solves, error %v", found.Solves, err)
	}
	mustBeATree(t, model, found)
}

func TestAFewOfManyLinksTakeFewSolves(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	model := linked(50_000, 40, func(i int) []int { return []int{i + 1 + random.IntN(500), i + 501 + random.IntN(500)} })
	found, err := Find(t.Context(), model, engine.Options{})
	if err != nil || found.Solves > 150 {
		t.Fatalf("%d solves, error %v", found.Solves, err)
	}
	mustBeATree(t, model, found)
}

func TestWithNoTimeItKeepsEveryRuleThatMayMatter(t *testing.T) {
	model := linked(20, 3, func(i int) []int { return []int{i + 2} })
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	found, err := Find(ctx, model, engine.Options{})
	if want := 2 + 9; err != nil || found.Minimal || len(found.Rules) != want { // nothing asks for the odd elements
		t.Errorf("got %+v, %v", found, err)
	}
}
