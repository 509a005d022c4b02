package engine

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
)

// drawRules makes an instance that mixes every kind of rule. Most bounds are drawn around a hidden
// selection, so most instances are feasible, and some are only just not.
func drawRules(seed uint64, n int) Instance {
	rng := rand.New(rand.NewPCG(seed, 1))
	number := []func() int64{
		func() int64 { return rng.Int64N(4) },
		func() int64 { return rng.Int64N(30) },
		func() int64 { return 1 + rng.Int64N(1000) },
		func() int64 { return 1e14*(1+rng.Int64N(9)) + rng.Int64N(3) },
		func() int64 { return rng.Int64N(ceiling / int64(4*n+4)) },
	}[rng.IntN(5)]
	often := func() float64 { return []float64{0, 0, 0.15, 0.5}[rng.IntN(4)] }
	instance := Instance{Minimize: rng.IntN(4) == 0, Groups: make([]Group, 1+rng.IntN(2)*rng.IntN(1+n/2))}
	hidden, share, idle, losses, settled, tied := make([]bool, n), 0.2+0.6*rng.Float64(), often(), often(), often()/4, often()*2
	for i := range n {
		e := Element{Cost: number(), Profit: number(), Group: rng.IntN(len(instance.Groups))}
		switch hidden[i] = rng.Float64() < share; {
		case rng.Float64() < idle:
			e.Profit = 0
		case rng.Float64() < losses:
			e.Profit = -e.Profit
		case rng.Float64() < tied:
			e.Profit = e.Cost + 1
		}
		if rng.Float64() < settled {
			e.Required, e.Excluded = hidden[i], !hidden[i]
		}
		instance.Elements = append(instance.Elements, e)
	}
	for g := 1; g < len(instance.Groups); g++ {
		instance.Groups[g].Parent = rng.IntN(g)
	}
	for g, count := range instance.groupSizes(marked(hidden)) {
		instance.Groups[g].Cap = []int{NoCap, count, count + 1}[rng.IntN(3)]
		instance.Groups[g].Min = []int{0, 0, count, max(0, count-1)}[rng.IntN(4)]
	}
	instance.Budget, _ = instance.totals(marked(hidden), nil)
	instance.Budget += number() * int64(rng.IntN(3))
	for range rng.IntN(5) {
		instance.Constraints = append(instance.Constraints, drawSum(rng, hidden, number))
	}
	if rng.IntN(4) == 0 { // a target, which may be just out of reach, and at times no other aim
		target := Constraint{Max: NoMax}
		for i := range instance.Elements {
			target.Terms = append(target.Terms, Term{i, instance.Elements[i].Profit})
			instance.Elements[i].Profit *= int64(min(seed%3, 1))
		}
		target.Min = target.sum(once(hidden)) + number()*int64(rng.IntN(2))
		instance.Constraints = append(instance.Constraints, target)
	}
	for range rng.IntN(2) * rng.IntN(1+n) {
		instance.makeTwins(rng.IntN(n), rng.IntN(n))
	}
	for range rng.IntN(2) * rng.IntN(1+2*n) {
		link := drawLink(rng, n)
		if sum := link.sum(once(hidden)); sum <= link.Max || rng.IntN(4*n) == 0 {
			instance.Constraints = append(instance.Constraints, link)
		}
	}
	return instance
}

// makeTwins gives one element the numbers of another, as far as both have them.
func (instance Instance) makeTwins(a, b int) {
	instance.Elements[a].Cost, instance.Elements[a].Profit = instance.Elements[b].Cost, instance.Elements[b].Profit
	for _, c := range instance.Constraints {
		find := func(i int) int { return slices.IndexFunc(c.Terms, func(t Term) bool { return t.Element == i }) }
		if to, from := find(a), find(b); to >= 0 && from >= 0 {
			c.Terms[to].Weight = c.Terms[from].Weight
		}
	}
}

func drawSum(rng *rand.Rand, hidden []bool, number func() int64) Constraint {
	c, density := Constraint{Min: NoMin, Max: NoMax}, 0.3+rng.Float64()
	weight := []func() int64{func() int64 { return 1 }, number, func() int64 { return number() * int64(1-2*rng.IntN(2)) }}[rng.IntN(3)]
	for i := range hidden {
		if rng.Float64() < density {
			c.Terms = append(c.Terms, Term{i, weight()})
		}
	}
	slack := func() int64 { return []int64{0, 0, 0, 1, 1, magnitude(weight()), magnitude(weight()), -1}[rng.IntN(8)] }
	sides := 1 + rng.IntN(3)
	if sides&1 != 0 {
		c.Min = c.sum(once(hidden)) - slack()
	}
	if sides&2 != 0 {
		c.Max = c.sum(once(hidden)) + slack()
	}
	return c
}

func drawLink(rng *rand.Rand, n int) Constraint {
	c, kind := Constraint{Min: NoMin}, rng.IntN(3)
	for k, i := range rng.Perm(n)[:min(n, 2+kind/2*rng.IntN(3))] {
		c.Terms = append(c.Terms, Term{i, -1})
		if k == 0 || kind == 0 {
			c.Terms[k].Weight, c.Max = 1, int64(k)
		}
	}
	slices.SortFunc(c.Terms, func(a, b Term) int { return a.Element - b.Element })
	return c
}

// judge holds a solution against the selections that it was to be the best of.
func judge(instance Instance, got Solution, rivals []Solution, share float64) error {
	if len(rivals) == 0 {
		if got.Status == Infeasible || got.Missing {
			return nil
		}
		return fmt.Errorf("%+v, where nothing is feasible", got)
	}
	score, bound := instance.score(got), instance.signed(got.Bound)
	allowed := new(big.Rat)
	if share > 0 {
		allowed.Mul(epsilon.Exact(share), big.NewRat(magnitude(bound), 1))
	}
	switch {
	case got.Status == Infeasible || bound < instance.score(rivals[0]):
		return fmt.Errorf("%+v denies %+v", got, rivals[0])
	case got.Missing && got.Status > Approximate:
		return nil
	case !slices.ContainsFunc(rivals, func(s Solution) bool {
		return isSame(s, got) && s.Cost == got.Cost && s.Profit == got.Profit
	}):
		return fmt.Errorf("%+v is infeasible, has wrong totals or has a needless element", got)
	case (got.Status == Optimal) != (score == bound):
		return fmt.Errorf("%+v has the wrong status", got)
	case got.Status == Approximate && big.NewRat(bound-score, 1).Cmp(allowed) > 0:
		return fmt.Errorf("%+v misses the guarantee of %g", got, share)
	}
	return nil
}

func isSame(a, b Solution) bool {
	return slices.Equal(a.Selected, b.Selected) && slices.Equal(a.Counts, b.Counts)
}

// once holds one copy of each marked element.
func once(in []bool) amounts {
	held := make(amounts, len(in))
	for _, i := range marked(in) {
		held[i] = 1
	}
	return held
}
