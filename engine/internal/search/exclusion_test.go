package search

import (
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/meet"
	"github.com/blm-lang/blmc/engine/internal/search/packing"
	"github.com/blm-lang/blmc/engine/internal/search/parts"
	"github.com/blm-lang/blmc/engine/internal/search/simplex"
)

// Each part that rules selections out is held to brute force here, on problems smaller than those
// that the search would use it for.

// shape says what a random problem holds.
type shape struct {
	columns, long, short, conflicts int
	knapsacks                       int // over columns of their own
	span                            int64
	wide                            int  // how many columns have several copies
	onlyLimits                      bool // no minimum and no negative weight
}

func (sh shape) draw(rng *rand.Rand) *linear.Problem {
	n := sh.columns
	profit, hidden, upper := make([]int64, n), make([]int64, n), slices.Repeat([]int64{1}, n)
	for _, j := range rng.Perm(n)[:sh.wide] {
		upper[j] = 2 + rng.Int64N(4)
	}
	for j := range n {
		profit[j], hidden[j] = rng.Int64N(sh.span+1)-sh.span/5, rng.Int64N(upper[j]+2)%(upper[j]+1)
	}
	var rows []linear.Row
	for k := range sh.long + sh.short + sh.knapsacks {
		row, sum := linear.Row{Min: -linear.Infinity, Max: linear.Infinity}, int64(0)
		length, span, signed := n, sh.span, !sh.onlyLimits && rng.IntN(3) == 0
		own := k - sh.long - sh.short
		if k >= sh.long && own < 0 {
			length, span, signed = 2+rng.IntN(3), 1+rng.Int64N(2), !sh.onlyLimits
		}
		for _, j := range rng.Perm(n)[:length] {
			if own >= 0 && j%sh.knapsacks != own {
				continue
			}
			weight := 1 + rng.Int64N(span)
			if signed && rng.IntN(2) == 0 {
				weight = -weight
			}
			row.Terms = append(row.Terms, linear.Entry{Index: int32(j), Weight: weight})
			sum += weight * hidden[j]
		}
		row.Max = sum + rng.Int64N(span)
		if !sh.onlyLimits && rng.IntN(4) == 0 {
			row.Min = sum - rng.Int64N(span)
		}
		rows = append(rows, row)
	}
	for range sh.conflicts {
		pair := rng.Perm(n)
		rows = append(rows, linear.Row{Terms: []linear.Entry{{Index: int32(pair[0]), Weight: 1}, {Index: int32(pair[1]), Weight: 1}}, Min: -linear.Infinity, Max: 1})
	}
	return linear.New(profit, upper, make([]bool, n), rows)
}

func allows(row linear.Row, in []int64) bool {
	var sum int64
	for _, term := range row.Terms {
		sum += term.Weight * in[term.Index]
	}
	return sum >= row.Min && sum <= row.Max
}

// eachSelection is brute force. The slice is reused.
func eachSelection(p *linear.Problem, visit func(in []int64, profit int64)) {
	in := make([]int64, len(p.Profit))
	for profit := p.Settled; ; {
		if !slices.ContainsFunc(p.Rows, func(row linear.Row) bool { return !allows(row, in) }) {
			visit(in, profit)
		}
		j := 0
		for ; j < len(in) && in[j] == p.Upper[j]; j++ {
			in[j], profit = 0, profit-in[j]*p.Profit[j]
		}
		if j == len(in) {
			return
		}
		in[j], profit = in[j]+1, profit+p.Profit[j]
	}
}

// selections maps each that reaches the target, in the first problem's columns, to its profit.
func selections(p *linear.Problem, target int64) (all map[string]int64, best int64) {
	all, best = map[string]int64{}, None
	if p != nil {
		eachSelection(p, func(in []int64, profit int64) {
			best = max(best, profit)
			if profit >= target {
				all[fmt.Sprint(p.Answer(in))] = profit
			}
		})
	}
	return all, best
}

// checkMany checks a property on several problems for each of rapid's cases. The property reports
// whether the problem put it to the test, which enough of them must.
func checkMany(t *testing.T, times int, property func(t *rapid.T, rng *rand.Rand) bool) {
	tried, tested := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), uint64(tried)))
		for range times {
			tried++
			if property(t, rng) {
				tested++
			}
		}
	})
	if tested < tried/10 {
		t.Errorf("only %d of %d problems tested anything", tested, tried)
	}
}

func never() bool { return false }

func drawSpan(rng *rand.Rand) int64 { return []int64{3, 12, 1000, 1e15}[rng.IntN(4)] }

func TestPresolveKeepsWhatItPromises(t *testing.T) {
	checkMany(t, 10, func(t *rapid.T, rng *rand.Rand) bool {
		p := shape{columns: 7, wide: rng.IntN(3), long: rng.IntN(2), short: rng.IntN(9), conflicts: rng.IntN(2) * rng.IntN(12), span: drawSpan(rng)}.draw(rng)
		want, optimum := selections(p, None)
		s := linear.NewState(p)
		var whole, part *linear.Problem
		if s.Propagate() {
			whole, part = s.Presolve(true, never), s.Presolve(false, never)
		}
		if whole != nil {
			whole = whole.MergeConflicts()
		}
		if got, _ := selections(whole, None); !maps.Equal(got, want) {
			t.Fatalf("%d selections became %d", len(want), len(got))
		}
		got, best := selections(part, None)
		for selection, profit := range got {
			if was, found := want[selection]; !found || was != profit {
				t.Fatalf("%s with profit %d is new", selection, profit)
			}
		}
		if best != optimum {
			t.Fatalf("the optimum %d became %d", optimum, best)
		}
		return len(got) < len(want)
	})
}

func TestNoCutLosesASelection(t *testing.T) {
	checkMany(t, 20, func(t *rapid.T, rng *rand.Rand) bool {
		p := shape{columns: 7, wide: rng.IntN(2), short: 2 + rng.IntN(6), conflicts: rng.IntN(8), span: 5}.draw(rng)
		s, point, denominator := linear.NewState(p), make([]float64, 7), float64(2+rng.IntN(6))
		if !s.Propagate() {
			return false
		}
		for j := range point {
			point[j] = float64(rng.IntN(3)) / 2
		}
		var multiples []linear.Price
		for i := range p.Rows {
			multiples = append(multiples, linear.Price{Row: int32(i), Value: float64(rng.IntN(2)*(rng.IntN(9)-4)) / denominator})
		}
		cut, found := s.Cut(multiples, point)
		eachSelection(p, func(in []int64, _ int64) {
			if found && !allows(cut, in) {
				t.Fatalf("%+v cuts off %v", cut, in)
			}
		})
		return found
	})
}

// collector wants every selection that reaches a target.
type collector struct {
	state  *linear.State
	target int64
	found  map[string]int64
}

func (c *collector) Wanted() int64 { return c.target }
func (c *collector) Halted() bool  { return false }

func (c *collector) Offer() {
	if c.state.Taken >= c.target {
		c.found[fmt.Sprint(c.state.Selection())] = c.state.Taken
	}
}

// collect sets a target a little below the optimum, and returns what reaches it.
func collect(p *linear.Problem, rng *rand.Rand, span int64) (*collector, map[string]int64) {
	_, optimum := selections(p, linear.Infinity)
	c := &collector{linear.NewState(p), max(optimum, -span) - rng.Int64N(2)*rng.Int64N(span), map[string]int64{}}
	want, _ := selections(p, c.target)
	return c, want
}

func TestMeetingInTheMiddleMissesNothing(t *testing.T) {
	checkMany(t, 4, func(t *rapid.T, rng *rand.Rand) bool {
		span := drawSpan(rng)
		p := shape{columns: 10, wide: rng.IntN(3), long: 1 + rng.IntN(7), short: rng.IntN(5), span: span}.draw(rng)
		c, want := collect(p, rng, span)
		if !c.state.Propagate() {
			return false
		}
		lp, bound := simplex.NewSparse(c.state), linear.NewBound(p)
		lp.Solve(c.state, math.Inf(-1), []int64{0, stride, stride}[rng.IntN(3)]) // any prices will do
		bound.Compute(c.state, lp.Prices(nil))
		plan := meet.Prepare(c.state, bound, c.target)
		if plan == nil {
			return false
		}
		if !plan.Run(0, c.state, c) || !plan.Run(1, c.state, c) || !maps.Equal(c.found, want) {
			t.Fatalf("found %d selections of %d", len(c.found), len(want))
		}
		return len(want) > 1
	})
}

func TestRewritingByPartsMissesNothing(t *testing.T) {
	checkMany(t, 8, func(t *rapid.T, rng *rand.Rand) bool {
		span := drawSpan(rng)
		p := shape{columns: 9, wide: rng.IntN(2), knapsacks: 2 + rng.IntN(2), long: rng.IntN(3), short: rng.IntN(4), span: span}.draw(rng)
		c, want := collect(p, rng, span)
		_, optimum := selections(p, linear.Infinity)
		if !c.state.Propagate() {
			return false
		}
		lp, bound := simplex.NewSparse(c.state), linear.NewBound(p)
		lp.Solve(c.state, math.Inf(-1), []int64{0, stride, stride}[rng.IntN(3)]) // any prices will do
		bound.Compute(c.state, lp.Prices(nil))
		split := parts.Find(c.state, bound, c)
		if split == nil {
			return false
		}
		if split.Bound() < optimum {
			t.Fatalf("the bound %d is below the optimum %d", split.Bound(), optimum)
		}
		for _, all := range []bool{false, true} {
			r, ok := split.Rewrite(c.target, all, c)
			if !ok || r != nil && len(r.Profit) > 11 {
				return false
			}
			got, best := rewrittenSelections(t, p, r, c.target)
			if all && !maps.Equal(got, want) || len(want) > 0 && best != optimum {
				t.Fatalf("%d selections up to %d became %d up to %d", len(want), optimum, len(got), best)
			}
		}
		return split.Lost > 0
	})
}

// rewrittenSelections is selections for a rewritten problem, each of which it holds to the first problem's rows.
func rewrittenSelections(t *rapid.T, p *linear.Problem, r *parts.Rewritten, target int64) (all map[string]int64, best int64) {
	all, best = map[string]int64{}, None
	if r == nil {
		return all, best
	}
	eachSelection(r.Problem, func(in []int64, profit int64) {
		in, best = r.Selection(in), max(best, profit)
		if slices.ContainsFunc(p.Rows, func(row linear.Row) bool { return !allows(row, in) }) {
			t.Fatalf("%v breaks a row", in)
		}
		if profit >= target {
			all[fmt.Sprint(in)] = profit
		}
	})
	return all, best
}

func TestPackingMissesNothing(t *testing.T) {
	checkMany(t, 4, func(t *rapid.T, rng *rand.Rand) bool {
		span := drawSpan(rng)
		p := shape{columns: 11, long: rng.IntN(3), short: rng.IntN(2), conflicts: 6 + rng.IntN(25), span: span, onlyLimits: true}.draw(rng)
		c, want := collect(p, rng, span)
		c.state.Propagate()
		graph := packing.New(c.state)
		if graph == nil {
			return false
		}
		graph.Search(c.state, c)
		if !maps.Equal(c.found, want) {
			t.Fatalf("found %d selections of %d", len(c.found), len(want))
		}
		return len(want) > 1
	})
}

// A broken simplex would only make the search slow, so no test of answers would notice it. A point
// within the rows whose profit equals the bound proves that the point and the prices are both the best.
func TestBothFormsOfTheSimplexReachTheBound(t *testing.T) {
	checkMany(t, 2, func(t *rapid.T, rng *rand.Rand) bool {
		n := 10 + rng.IntN(150)
		p := shape{columns: n, wide: rng.IntN(n), long: rng.IntN(5), short: rng.IntN(n), span: 1000}.draw(rng)
		search := &search{ctx: context.Background(), pool: newPool(Options{}), least: None}
		tree := search.newTree(p, None, unlimited)
		s, sparse := tree.state, simplex.NewSparse(tree.state)
		if !s.Propagate() || sparse.Solve(s, math.Inf(-1), unlimited) != simplex.Solved {
			t.Fatal("a problem with a selection was not solved")
		}
		forms, steps := []simplex.Relaxation{sparse.Copy(nil), sparse.Tableau(s)}, 0
		for alive := true; alive && len(s.Open()) > 0; steps++ {
			for _, lp := range forms {
				alive = tree.relax(lp)
				if alive {
					mustBeTheBest(t, tree, lp)
				}
			}
			j := s.Open()[rng.IntN(len(s.Open()))]
			half := s.Ranges[j].Halves()[rng.IntN(2)]
			alive = alive && s.Decide(linear.Decision{Variable: j, Min: half.Low, Max: half.High})
		}
		return steps > 3
	})
}

func mustBeTheBest(t *rapid.T, tree *tree, lp simplex.Relaxation) {
	s, profit := tree.state, float64(tree.state.Taken)
	lp.Point(tree.point)
	for _, j := range s.Open() {
		low, high := float64(s.Ranges[j].Low), float64(s.Ranges[j].High)
		profit += (tree.point[j] - low) * float64(s.Profit[j])
		if tree.point[j] < low-1e-6 || tree.point[j] > high+1e-6 {
			t.Fatalf("%T: column %d is %g", lp, j, tree.point[j])
		}
	}
	for i, row := range s.Rows {
		sum := float64(s.Sums[i].Taken)
		for _, term := range row.Terms {
			if s.IsOpen(term.Index) {
				sum += (tree.point[term.Index] - float64(s.Ranges[term.Index].Low)) * float64(term.Weight)
			}
		}
		if sum < float64(row.Min)-1e-3 || sum > float64(row.Max)+1e-3 {
			t.Fatalf("%T: row %d sums to %g, outside %d to %d", lp, i, sum, row.Min, row.Max)
		}
	}
	if bound := tree.bound.Room(0); math.Abs(bound-profit) > 0.05*float64(s.Step) {
		t.Fatalf("%T: the point has profit %g, and the bound is %g", lp, profit, bound)
	}
}
