package engine

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/engine/internal/oracle"
	"github.com/blm-lang/blmc/engine/internal/search"
	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

func TestRulesAgreeWithBruteForce(t *testing.T) {
	outcomes := map[Status]int{}
	repeat(t, 30, func(t *rapid.T, seed uint64) {
		instance := drawRules(seed, int(seed%13))
		all := allSelections(instance)
		for _, options := range []Options{{}, {Method: Search}, {Epsilon: drawEpsilon(t)}, {Method: Search, Epsilon: drawEpsilon(t)}} {
			got, err := Solve(context.Background(), instance, options)
			err = errors.Join(err, judge(instance, got, all, options.Epsilon))
			if err != nil || got.Status == Stopped {
				t.Fatalf("seed %d, %+v: status %v: %v", seed, options, got.Status, err)
			}
			outcomes[got.Status]++
		}
	})
	if outcomes[Optimal] == 0 || outcomes[Approximate] == 0 || outcomes[Infeasible] == 0 {
		t.Errorf("the cases lack an outcome: %v", outcomes)
	}
}

func TestTopUnderRulesAgreesWithBruteForce(t *testing.T) {
	repeat(t, 20, func(t *rapid.T, seed uint64) {
		instance, n := drawRules(seed, int(seed%11)), []int{2, 5, 20, 300}[seed/11%4]
		if seed/44%3 == 0 {
			instance = drawFolding(seed, 1+int(seed%11), 30)
		}
		options := Options{Differ: []int{0, 0, 1, 2, 3}[seed%5], Epsilon: []float64{0, 0, 0, 0, 0, 0.02, 0.3}[seed%7]}
		mustRankAsBruteForce(t, instance, n, options)
	})
}

func mustRankAsBruteForce(t *rapid.T, instance Instance, n int, options Options) {
	best, _ := Solve(context.Background(), instance, options)
	got, status, err := Top(context.Background(), instance, best, n, options)
	left := allSelections(instance)
	if err != nil || (status == Infeasible) != (len(left) == 0) || status == Stopped || len(got) > n {
		t.Fatalf("%d selections, status %v, error %v", len(got), status, err)
	}
	for k, s := range got {
		if err := judge(instance, s, left, options.Epsilon); err != nil && (options.Differ > 0 || options.Epsilon == 0) {
			t.Fatalf("%+v: selection %d: %v", options, k, err)
		}
		before := len(left)
		left = slices.DeleteFunc(left, func(other Solution) bool {
			return isSame(other, s) || instance.countLacking(instance.marks(s.Selected), other.Selected) < options.Differ
		})
		if len(left) == before {
			t.Fatalf("selection %d, %+v, is not allowed", k, s)
		}
	}
	if len(left) == 0 {
		return
	}
	if last := got[len(got)-1]; len(got) < n || instance.score(left[0]) > instance.signed(last.Bound) {
		t.Fatalf("%+v: a list of %d that ends in %+v leaves out %+v", options, len(got), last, left[0])
	}
}

func TestTopRefusesWhatIsNotTheBest(t *testing.T) {
	for _, constraints := range [][]Constraint{nil, {{Terms: []Term{{0, 2}, {1, -3}, {2, 1}}, Min: -3, Max: 2}}} {
		instance := Instance{Budget: 2, Elements: []Element{{Cost: 1, Profit: 5}, {Cost: 1, Profit: 3}, {Cost: 1, Profit: 1}}, Constraints: constraints}
		if list, _, err := Top(t.Context(), instance, Solution{Selected: []int{1}, Cost: 1, Profit: 3, Bound: 3}, 3, Options{}); err == nil {
			t.Errorf("got %+v and no error", list)
		}
	}
}

// The prices come from floating point, so nothing may rest on their being right.
func TestWrongPricesCostOnlyTime(t *testing.T) {
	distorted := 0
	repeat(t, 15, func(t *rapid.T, seed uint64) {
		instance, rng := drawRules(seed, 4+int(seed%8)), rand.New(rand.NewPCG(seed, 2))
		options := instance.searchOptions(Options{})
		options.Distort = func(prices []linear.Price) {
			for k, price := range prices {
				y := price.Value
				wrong := []float64{y * (1 + 1e-13*rng.NormFloat64()), y * rng.NormFloat64(), -y, 0, y + 1, y * 1e17, 1e300, 1e-320, math.Inf(1), math.NaN()}
				prices[k].Value = wrong[rng.IntN(1+int(seed%10))]
				distorted++
			}
		}
		got, status := instance.search(context.Background(), nil, options)
		want, score := search.None, search.None
		if all := allSelections(instance); len(all) > 0 {
			want = instance.score(all[0])
		}
		if len(got.Selections) > 0 && instance.Check(instance.solutionOf(got.Selections[0].Counts).Selected) == nil {
			score = got.Selections[0].Profit
		}
		if status != Optimal || score != want || got.Rest > want {
			t.Fatalf("seed %d: got %+v with status %v, want the score %d", seed, got, status, want)
		}
	})
	if distorted == 0 {
		t.Error("no price was distorted")
	}
}

// These are too large for brute force, and large enough for cuts, trials and both forms of the simplex.
func TestSearchAgreesWithTheTreeDP(t *testing.T) {
	repeat(t, 2, func(t *rapid.T, seed uint64) {
		instance := instanceOf(oracle.Draw(seed, 15+int(seed%40), []int64{5, 40, 200}[seed%3]))
		want, _ := Solve(context.Background(), instance, Options{})
		got, err := Solve(context.Background(), instance, Options{Method: Search})
		if err != nil || got.Status != want.Status || got.Profit != want.Profit || got.Method != Search {
			t.Fatalf("seed %d: got %+v, %v; want %+v", seed, got, err, want)
		}
	})
}

func TestRulesHoldUnderEveryLimit(t *testing.T) {
	outcomes := map[Status]int{}
	missing := 0
	repeat(t, 10, func(t *rapid.T, seed uint64) {
		instance := drawRules(seed, 11)
		ctx, cancel := context.WithCancel(context.Background())
		defer cancel()
		options, reports, last := Options{Method: Search}, seed/2%3, [2]int64{NoMin, NoMax}
		if seed%2 == 0 {
			options.MemoryLimit = 1 + int64(seed%20000)
		} else if reports == 0 {
			cancel()
		}
		options.Progress = func(value, bound int64) {
			now := [2]int64{instance.signed(value), instance.signed(bound)}
			if now[0] < last[0] || now[1] > last[1] || now[0] > now[1] {
				t.Fatalf("seed %d: progress went from %v to %v", seed, last, now)
			}
			last, reports = now, reports-1
			if reports == 0 && seed%2 == 1 {
				cancel()
			}
		}
		got, err := Solve(ctx, instance, options)
		err = errors.Join(err, judge(instance, got, allSelections(instance), 0))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		outcomes[got.Status]++
		if got.Missing {
			missing++
		}
	})
	if outcomes[Stopped] == 0 || outcomes[OutOfMemory] == 0 || missing == 0 {
		t.Errorf("the cases lack an outcome: %v, and %d without a selection", outcomes, missing)
	}
}

func TestProgressOnlyGoesForward(t *testing.T) {
	repeat(t, 5, func(t *rapid.T, seed uint64) {
		instance := instanceOf(oracle.Draw(seed, 40, 1000))
		start, _ := Solve(context.Background(), instance, Options{Epsilon: 0.1})
		best, least := NoMin, NoMax
		_, err := Solve(context.Background(), instance, Options{Start: start.Selected, Epsilon: 0.02, Progress: func(profit, bound int64) {
			if profit < best || bound > least {
				t.Fatalf("seed %d: from %d and %d to %d and %d", seed, best, least, profit, bound)
			}
			best, least = profit, bound
		}})
		if err != nil {
			t.Fatal(err)
		}
	})
}

func TestALongChainOfRequirements(t *testing.T) {
	const n = 100_000
	instance := Instance{Budget: n, Elements: make([]Element, n)}
	for i := range n {
		instance.Elements[i].Cost = 1
		if i > 0 {
			instance.Constraints = append(instance.Constraints, Constraint{Terms: []Term{{i - 1, -1}, {i, 1}}, Min: NoMin})
		}
	}
	instance.Elements[n/2].Profit = 7
	got, err := Solve(t.Context(), instance, Options{Start: everything(n)})
	if err != nil || got.Status != Optimal || got.Profit != 7 || len(got.Selected) != n/2+1 {
		t.Errorf("status %v, profit %d, %d selected, error %v", got.Status, got.Profit, len(got.Selected), err)
	}
}

// On a large problem the search starts again from what its best selection leaves undecided.
func TestSearchAgreesWithTheTreeDPOnThousandsOfElements(t *testing.T) {
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 3))
		instance := Instance{Budget: 400_000, Groups: []Group{{Cap: NoCap}, {Cap: 300}, {Min: 500, Cap: NoCap}}}
		for range 4000 {
			instance.Elements = append(instance.Elements, Element{Cost: 1 + rng.Int64N(1000), Profit: rng.Int64N(100_000), Group: rng.IntN(3)})
		}
		var profits [2][]int64
		for k, method := range []Method{Auto, Search} {
			best, _ := Solve(t.Context(), instance, Options{Method: method})
			list, status, err := Top(t.Context(), instance, best, 4, Options{Method: method})
			if err != nil || status != Optimal {
				t.Fatalf("seed %d: status %v, error %v", seed, status, err)
			}
			for _, s := range list {
				profits[k] = append(profits[k], s.Profit)
			}
		}
		if !slices.Equal(profits[0], profits[1]) {
			t.Errorf("seed %d: the tree DP lists %v, and the search %v", seed, profits[0], profits[1])
		}
	}
}
