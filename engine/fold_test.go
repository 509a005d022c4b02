package engine

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
	"github.com/blm-lang/blmc/engine/internal/oracle"
)

// drawFolding makes an instance that is a tree in disguise. Some bounds of a random tree are written
// as rows or as conflicts, some groups get limits, and it may have losses or ask for the least cost.
func drawFolding(seed uint64, n int, span int64) Instance {
	rng := rand.New(rand.NewPCG(seed, 1))
	instance := instanceOf(oracle.Draw(seed, n, span))
	losses, limits, disguises := float64(rng.IntN(3))/4, float64(rng.IntN(3))/2, float64(rng.IntN(3))/2
	for i := range instance.Elements {
		if rng.Float64() < losses {
			instance.Elements[i].Profit *= -1
		}
	}
	for g, members := range membersOf(instance) {
		if rng.Float64() < limits {
			instance.Constraints = append(instance.Constraints, drawLimit(rng, instance, members))
		}
		if group := &instance.Groups[g]; rng.Float64() < disguises {
			instance.Constraints = append(instance.Constraints, disguised(rng, *group, members)...)
			group.Min, group.Cap = 0, NoCap
		}
	}
	instance.Minimize = rng.IntN(3) == 0
	if instance.Minimize && rng.IntN(5) > 0 {
		target := Constraint{Max: NoMax}
		for i, e := range instance.Elements {
			target.Terms = append(target.Terms, Term{i, e.Profit})
			target.Min += max(e.Profit, 0)
		}
		target.Min = int64(float64(target.Min) * rng.Float64() / 2)
		if target.Min > 0 {
			instance.Constraints = append(instance.Constraints, target)
		}
	}
	rng.Shuffle(len(instance.Constraints), func(i, j int) {
		instance.Constraints[i], instance.Constraints[j] = instance.Constraints[j], instance.Constraints[i]
	})
	return instance
}

func membersOf(instance Instance) [][]int {
	members := make([][]int, len(instance.Groups))
	for i, e := range instance.Elements {
		for g := e.Group; g > 0; g = instance.Groups[g].Parent {
			members[g] = append(members[g], i)
		}
		members[0] = append(members[0], i)
	}
	return members
}

// drawLimit limits the members' cost, perhaps in a multiple or with the signs turned.
func drawLimit(rng *rand.Rand, instance Instance, members []int) Constraint {
	factor := []int64{1, 1, 3, -1}[rng.IntN(4)]
	row, total := Constraint{Min: NoMin, Max: NoMax}, int64(0)
	for _, i := range members {
		row.Terms, total = append(row.Terms, Term{i, factor * instance.Elements[i].Cost}), total+factor*instance.Elements[i].Cost
	}
	if limit := int64(float64(total) * (0.25 + 0.75*rng.Float64())); factor > 0 {
		row.Max = limit
	} else {
		row.Min = limit
	}
	return row
}

// disguised writes a group's bounds as constraints.
func disguised(rng *rand.Rand, group Group, members []int) (rows []Constraint) {
	if group.Cap == 1 && group.Min == 0 && len(members) <= 20 {
		for k, a := range members {
			for _, b := range members[:k] {
				rows = append(rows, Constraint{[]Term{{b, 1}, {a, 1}}, NoMin, 1})
			}
		}
		return rows
	}
	weight := 1 + rng.Int64N(3)
	row := Constraint{Min: weight*int64(group.Min) - rng.Int64N(weight), Max: weight*int64(group.Cap) + rng.Int64N(weight)}
	for _, i := range members {
		row.Terms = append(row.Terms, Term{i, weight})
	}
	return []Constraint{row}
}

// bestScoreByTrial tries every selection. It returns NoMin if none is feasible.
func bestScoreByTrial(instance Instance) int64 {
	best := NoMin
	var selected []int
	for mask := range 1 << len(instance.Elements) {
		selected = selected[:0]
		for i := range instance.Elements {
			if mask>>i&1 == 1 {
				selected = append(selected, i)
			}
		}
		if score := instance.score(instance.solution(selected)); score > best && instance.check(selected, nil) == nil {
			best = score
		}
	}
	return best
}

// mustScore solves an instance, and holds the answer and all progress against the best score.
func mustScore(t fataler, instance Instance, options Options, best int64) Solution {
	options.Progress = func(value, bound int64) {
		if instance.signed(value) > best || instance.signed(bound) < best {
			t.Fatalf("%+v: progress of %d with bound %d; the best score is %d", instance, value, bound, best)
		}
	}
	got, err := Solve(context.Background(), instance, options)
	if err != nil || (got.Status == Infeasible) != (best == NoMin) {
		t.Fatalf("%+v: got %+v, %v; the best score is %d", instance, got, err, best)
	}
	if best == NoMin {
		return got
	}
	bound := instance.signed(got.Bound)
	allowed := new(big.Rat)
	if options.Epsilon > 0 {
		allowed.Mul(big.NewRat(magnitude(bound), 1), epsilon.Exact(options.Epsilon))
	}
	if got.Status > Approximate || bound < best || big.NewRat(bound-instance.score(got), 1).Cmp(allowed) > 0 {
		t.Fatalf("%+v at ε = %v: got %+v; the best score is %d", instance, options.Epsilon, got, best)
	}
	return got
}

func drawSmallFolding(t *rapid.T) Instance {
	span := rapid.SampledFrom([]int64{3, 30, 1000, 1e15, 1e17}).Draw(t, "span")
	return drawFolding(rapid.Uint64().Draw(t, "seed"), rapid.IntRange(0, 11).Draw(t, "n"), span)
}

func TestFoldedTreesAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 30 {
			instance := drawSmallFolding(t)
			best := bestScoreByTrial(instance)
			if _, isTree := instance.encoded().Settle().AsTree(); !isTree && instance.Minimize {
				continue // a target whose weights are equal may be taken for a group, which others then cross
			} else if !isTree {
				t.Fatalf("%+v does not fold", instance)
			}
			if magnitude(best) < 1000 { // the textbook table of a plain tree has a column for every profit
				if _, err := Solve(context.Background(), instance, Options{Method: Reference, MemoryLimit: 1 << 20}); !errors.Is(err, ErrTooLarge) {
					mustScore(t, instance, Options{Method: Reference}, best)
				}
			}
			for _, epsilon := range []float64{0, 0.02, 0.6} {
				if got := mustScore(t, instance, Options{Epsilon: epsilon}, best); got.Method != Auto {
					t.Fatalf("%+v went to method %v", instance, got.Method)
				}
			}
		}
	})
}

func TestLargerFoldedTreesAgreeWithTheReferenceMethod(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		instance := drawFolding(rapid.Uint64().Draw(t, "seed"), rapid.IntRange(20, 60).Draw(t, "n"), 40)
		reference, err := Solve(context.Background(), instance, Options{Method: Reference})
		if errors.Is(err, ErrNotTree) && instance.Minimize {
			return
		}
		best := instance.score(reference)
		if err != nil {
			t.Fatal(err)
		} else if reference.Status == Infeasible {
			best = NoMin
		}
		mustScore(t, instance, Options{}, best)
		mustScore(t, instance, Options{Epsilon: 0.01}, best)
	})
}

// Rows of any kind may or may not fold, but must mean the same if they do.
func TestFoldingKeepsTheMeaningOfRows(t *testing.T) {
	folds := 0
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 2))
		for range 100 {
			instance := drawFolding(rng.Uint64(), 2+rng.IntN(6), 3)
			for range 1 + rng.IntN(5) {
				instance.Constraints = append(instance.Constraints, drawAnyRow(rng, instance))
			}
			if _, isTree := instance.encoded().Settle().AsTree(); isTree {
				if mustScore(t, instance, Options{}, bestScoreByTrial(instance)).Status != Infeasible {
					folds++
				}
			}
		}
	})
	if folds < 100 {
		t.Errorf("only %d instances folded", folds)
	}
}

func drawAnyRow(rng *rand.Rand, instance Instance) Constraint {
	members := rng.Perm(len(instance.Elements))
	members = members[:rng.IntN(len(members)+1)]
	kind := rng.IntN(6)
	if kind < 3 {
		members = members[:min(len(members), 2)]
	}
	slices.Sort(members)
	switch kind {
	case 3:
		return drawLimit(rng, instance, members)
	case 4:
		return disguised(rng, Group{Min: rng.IntN(2), Cap: 2 + rng.IntN(3)}, members)[0]
	}
	row := Constraint{Min: NoMin, Max: 1}
	for _, i := range members {
		row.Terms = append(row.Terms, Term{i, 1})
		if kind == 5 {
			row.Terms[len(row.Terms)-1].Weight, row.Min = rng.Int64N(5)-2, rng.Int64N(5)-3
		}
	}
	return row
}

// Costs and profits of 15 digits that differ by a few units are beyond what the prices can tell apart.
func TestFoldedTreesTellNearTiesApart(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 3))
		const unit = 1e14
		near := func(units int) int64 { return unit*int64(units) + rng.Int64N(int64(3*units+1)) }
		instance := Instance{Budget: near(3 + rng.IntN(8)), Groups: []Group{{0, 0, NoCap}, {0, rng.IntN(2), NoCap}, {1, 0, 3}, {0, 0, NoCap}}}
		for range 12 {
			size := 1 + rng.IntN(2)
			instance.Elements = append(instance.Elements, Element{Cost: near(size), Profit: near(size), Group: rng.IntN(4)})
		}
		for _, members := range membersOf(instance)[1:] {
			row := Constraint{Min: NoMin, Max: near(2 + rng.IntN(4))}
			for _, i := range members {
				row.Terms = append(row.Terms, Term{i, instance.Elements[i].Cost})
			}
			instance.Constraints = append(instance.Constraints, row)
		}
		if got := mustScore(t, instance, Options{}, bestScoreByTrial(instance)); got.Method != Auto {
			t.Fatalf("%+v went to method %v", instance, got.Method)
		}
	})
}

// Each group pays its own rate on cost, so that very many selections tie, at profits beyond floating point.
func TestLimitsProveTiesOfLargeProfits(t *testing.T) {
	const groups, limit, rate = 3, 21_000, 100_000_000_001
	instance := Instance{Budget: 50_000, Elements: []Element{{Cost: 900, Profit: 1}}, Constraints: make([]Constraint, groups)}
	for i := range int64(300) {
		cost, row := 10+(37*i*i+7919*i)%997, &instance.Constraints[i%groups]
		*row = Constraint{append(row.Terms, Term{len(instance.Elements), cost}), NoMin, limit}
		instance.Elements = append(instance.Elements, Element{Cost: cost, Profit: cost * rate * (3 + i%groups)})
	}
	// Without an exact bound, the tables outgrow this memory.
	mustScore(t, instance, Options{MemoryLimit: 1 << 20}, rate*(5*limit+4*limit+3*(50_000-2*limit)))
}
