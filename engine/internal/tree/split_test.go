package tree

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/halt"
	"github.com/blm-lang/blmc/engine/internal/oracle"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// covers reports whether a selection of the instance belongs to a node.
func covers(n *node, in []bool) bool {
	posed := n.Pose(in)
	for g, count := range n.Counts(posed.In) {
		if count < n.Groups[g].Min || count > n.Groups[g].Cap {
			return false
		}
	}
	broken := slices.ContainsFunc(n.rows, func(row problem.Row) bool { return row.Excess(posed.In) > 0 })
	return !broken && posed.Cost <= n.Budget && slices.Equal(n.Answer(posed.In), in)
}

// splitDeeply splits the first node of a case and then its sides, by any split that applies.
func splitDeeply(t *testing.T, s *Solver, rng *rand.Rand, applied map[string]int) {
	by := func(weigh weigher) func(*node) ([]*node, error) {
		return func(n *node) ([]*node, error) { return s.splitByWeight(n, weigh) }
	}
	splits := []struct {
		name  string
		sides func(*node) ([]*node, error)
	}{
		{"odd", s.splitByOddElement}, {"count", by(countWeights)}, {"step", by(stepWeights)}, {"tier", by(tierWeights)},
		{"concave", by(concaveWeights)}, {"convex", by(convexWeights)},
		{"random", by(func(n *node, _ []float64) []int8 {
			weights := make([]int8, n.Len())
			for e := range weights {
				weights[e] = int8(rng.IntN(7) - 3)
			}
			return weights
		})},
	}
	for range 12 {
		n, split := s.nodes[rng.IntN(len(s.nodes))], splits[rng.IntN(len(splits))]
		if n.Len() == 0 {
			continue
		}
		if n.keys == nil {
			if err := s.rank(n); err != nil {
				t.Fatal(err)
			}
		}
		sides, err := split.sides(n)
		if err != nil {
			t.Fatal(err)
		}
		if slices.ContainsFunc(sides, func(side *node) bool { return side != nil }) {
			applied[split.name]++
			s.replace(n, sides...)
		}
	}
}

func TestSplitsKeepEverySelectionUnderATrueBound(t *testing.T) {
	applied, cases := map[string]int{}, oracle.Small(600)
	for seed := range uint64(1500) {
		cases = append(cases, oracle.Awkward(seed, 11, []int64{60, 1e4, 1e17}[seed%3]), oracle.NearTies(seed, 6))
	}
	for i, c := range cases {
		p, ok := c.Problem()
		if !ok {
			continue
		}
		s, _ := Open(context.Background(), p, Options{})
		if s == nil || len(s.nodes) == 0 {
			continue
		}
		splitDeeply(t, s, rand.New(rand.NewPCG(uint64(i), 0)), applied)
		optimum := int64(-1)
		c.Each(func(in []bool, profit int64) {
			optimum = max(optimum, profit)
			if !slices.ContainsFunc(s.nodes, func(n *node) bool { return n.bound >= profit && covers(n, in) }) {
				t.Fatalf("case %d: no node holds and bounds %v, with profit %d", i, in, profit)
			}
		})
		err := s.Run()
		if in, profit := s.Best(); err != nil || profit != optimum || c.Profit(in) != profit || s.Bound() != profit {
			t.Fatalf("case %d: %v, with profit %d and bound %d, want %d", i, err, profit, s.Bound(), optimum)
		}
	}
	for _, name := range []string{"odd", "count", "step", "tier", "concave", "convex", "random"} {
		if applied[name] < 50 {
			t.Errorf("the split %q applied only %d times", name, applied[name])
		}
	}
}

// These cases are large enough for the solve to split by itself. The oracle is a table over costs.
func TestAwkwardFamiliesAgreeWithAPlainTable(t *testing.T) {
	split := 0
	for seed := range uint64(80) {
		c := oracle.Awkward(seed, 100, 3000)
		c.Groups = []problem.Group{{Cap: 100}}
		best := make([]int64, c.Budget+1)
		for i := range c.Items {
			item := &c.Items[i]
			item.Group, item.Fate = 0, problem.Open
			for room := c.Budget; room >= item.Cost; room-- {
				best[room] = max(best[room], best[room-item.Cost]+item.Profit)
			}
		}
		split += min(1, mustSolve(t, c, nil, best[c.Budget]).splits)
		mustSolve(t, c, big.NewRat(1, 20_000), best[c.Budget])
	}
	if split < 15 {
		t.Errorf("only %d cases were split", split)
	}
}

// With groups there is no quick oracle at this size, so the solve is held to itself without splits.
func TestAwkwardTreesAgreeWithASearchThatNeverSplits(t *testing.T) {
	split := 0
	for seed := range uint64(200) {
		c := oracle.Awkward(seed, 110, 3000)
		p, ok := c.Problem()
		if !ok {
			continue
		}
		plain, _ := Open(context.Background(), p, Options{})
		if plain == nil {
			continue
		}
		plain.splits = mostSplits
		if err := plain.Run(); err != nil {
			t.Fatal(err)
		}
		split += min(1, mustSolve(t, c, nil, plain.Bound()).splits)
	}
	if split < 20 {
		t.Errorf("only %d cases were split", split)
	}
}

// Many of these need gigabytes without splits, so a memory limit shows that the splits work, and no clock has to.
func TestNearlyAllLargeAwkwardCasesAreProvenInLittleMemory(t *testing.T) {
	var unproven []uint64
	for seed := range uint64(40) {
		_, err := run(oracle.Awkward(seed, 1000, 1e6), Options{MemoryLimit: 24 << 20})
		if errors.Is(err, halt.ErrMemory) {
			unproven = append(unproven, seed)
		} else if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if len(unproven) > 4 {
		t.Errorf("seeds %v are unproven", unproven)
	}
}
