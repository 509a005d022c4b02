package limits

import (
	"context"
	"math"
	"slices"
)

// Minimize finds the cheapest selection whose profit reaches the target, given any lower bound
// on its cost. It asks of one budget after
// another whether it is enough. Its error is the context's or [halt.ErrMemory], and comes with a true
// bound and perhaps a selection.
func (p Problem) Minimize(ctx context.Context, target, bound int64, options Options) (Result, error) {
	cheapest, _ := p.cheapest()
	if cheapest == nil {
		return Result{}, nil
	}
	least, profit := p.Totals(cheapest)
	if profit >= target {
		return Result{cheapest, least}, nil
	}
	var best []bool
	least = max(least, bound)
	budget := p.Groups[0].Limit
	budgets := bracket{low: least, high: budget + 1, untried: least}
	asker := asker{Problem: p, target: target, memoryLimit: options.MemoryLimit, widest: 64}
	for {
		s := asker.ask(ctx, budget)
		switch {
		case s.profit >= target:
			best = s.best
			budgets.high, _ = p.Totals(best)
		case s.bound < target:
			budgets.low, budgets.untried = budget+1, max(budgets.untried, budget+1)
		default:
			budgets.untried = budget + 1
		}
		tolerance := int64(0)
		if best != nil {
			tolerance = options.Tolerance(budgets.high)
			options.Progress(budgets.high, budgets.low)
		}
		if budgets.high-budgets.low <= tolerance {
			return Result{best, budgets.low}, nil
		}
		if !s.look() {
			return Result{best, budgets.low}, s.err
		}
		if budgets.high-budgets.untried <= budgets.untried-budgets.low {
			asker.widest, budgets.untried = min(asker.widest*growth*growth, widest), budgets.low
		}
		budget = budgets.next(float64(budget) + s.shortfall())
		// The costs of the cheapest selections may lie far apart. So after a budget has only just failed,
		// the next one is the budget whose failure would end the solve.
		if best == nil || s.bound < target && s.passes > 0 {
			budget = budgets.high - 1 - tolerance
		}
	}
}

// asker asks whether a budget is enough. It leaves a hard question open while there are easier ones.
type asker struct {
	Problem
	target      int64
	memoryLimit int64
	widest      int
	template    *solver // holds the whole tables of the small groups, which serve every budget
}

// ask returns a solver that has reached the target, or bounded the profit below it, or given up.
func (a *asker) ask(ctx context.Context, budget int64) *solver {
	p := a.Problem
	p.Groups = slices.Clone(p.Groups)
	p.Groups[0].Limit = budget
	options := Options{
		Tolerance: func(int64) int64 { return 0 }, Progress: func(_, _ int64) {}, MemoryLimit: a.memoryLimit,
	}
	s := newSolver(ctx, p, options)
	s.target, s.hasTarget = a.target, true
	if a.template != nil {
		s.adopt(a.template)
		s.price()
	} else {
		s.open()
	}
	s.run(a.widest)
	if a.template == nil && s.passes > 0 && s.err == nil {
		options.MemoryLimit /= 3
		t := newSolver(ctx, a.Problem, options)
		t.simplify(t.root)
		t.chargeAll()
		t.tabulateSmallGroups(math.MaxFloat64)
		if t.recount() {
			a.template = t
			a.memoryLimit -= min(t.held, options.MemoryLimit)
		}
	}
	return s
}

// adopt takes a copy of the tree of a solver that differs only in having a larger budget.
func (s *solver) adopt(template *solver) {
	root := template.root.clone()
	root.limit, root.most = min(root.limit, s.root.limit), min(root.most, s.root.most)
	s.root, s.links = root, slices.Clone(template.links)
}

func (n *node) clone() *node {
	c := *n
	c.menus, c.children = slices.Clone(n.menus), slices.Clone(n.children)
	for i, m := range c.menus {
		c.menus[i].choices = slices.Clone(m.choices)
	}
	for i, child := range c.children {
		c.children[i] = child.clone()
	}
	return &c
}

// shortfall estimates by how much the budget would have to rise for the bound to reach the target.
func (s *solver) shortfall() float64 {
	if s.root.markup.Cost == 0 {
		return math.NaN()
	}
	return (float64(s.target-s.reference) - s.excess) / s.root.markup.Cost
}

// bracket holds the least cost: it is at least low, and a selection costs high.
type bracket struct {
	low, high int64
	untried   int64    // above every budget that was left open at the present width
	widths    [2]int64 // before each of the last two steps
}

// next returns a budget to try, near the estimate if that is in the bracket and has been serving well.
func (b *bracket) next(estimate float64) int64 {
	width := b.high - b.untried
	isSlow := b.widths[0] > 0 && width > b.widths[0]/2
	b.widths = [2]int64{b.widths[1], width}
	share := (estimate - float64(b.untried)) / float64(width)
	if isSlow || !(share > -0.5 && share < 1.5) {
		return b.untried + (width-1)/2
	}
	// The budget to try is moved a little towards the farther end of the range, so that this end moves too.
	const aside = 1.0 / 64
	share = min(max(share, 0), 1)*(1-2*aside) + aside
	return b.untried + min(int64(share*float64(width)), width-1)
}

// Totals returns the cost and the profit of a selection, with Settled.
func (p Problem) Totals(in []bool) (cost, profit int64) {
	profit = p.Settled
	for e, element := range p.Elements {
		if in[e] {
			cost, profit = cost+element.Cost, profit+element.Profit
		}
	}
	return cost, profit
}
