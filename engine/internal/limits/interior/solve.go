package interior

import (
	"context"
	"math"
)

// Solve goes on until the bound is within about the precision of the least, or the context ends.
// It takes Mehrotra's steps: a trial towards the optimum, then one that corrects the trial.
func (p *Program) Solve(ctx context.Context, precision float64) {
	const mostSteps, finest = 100, 1e-13
	scale := p.start()
	least := math.Inf(1)
	for range mostSteps {
		bound, gap := p.measure()
		if bound < least {
			least = bound
			for g := range p.groups {
				p.groups[g].best = p.groups[g].markup
			}
		}
		// Each menu is seen less its least profit, so no profit is negative. A bound far below zero then shows
		// that nothing is feasible.
		if gap <= max(precision, finest*scale) || bound < -scale || ctx.Err() != nil {
			return
		}
		trial := p.direction(0)
		shrink := trial.gapAfter(gap) / gap
		step := p.direction(max(shrink*shrink*shrink, 1e-4) * gap / scale)
		if after := step.gapAfter(gap); math.IsNaN(after) || math.IsInf(after, 0) {
			return
		}
		// Stopping short of the boundary leaves room for the next step.
		caution := min(max(0.9, min(step.primal, step.dual)), 0.999)
		p.advance(caution*step.primal, caution*step.dual)
	}
}

// start adds the bounds as menus, and sets every share and slack well above zero.
// It returns the first gap between the two objectives.
func (p *Program) start() (gap float64) {
	uses, profits := make([]Vector, len(p.menus)), make([]float64, len(p.menus))
	all, profit := Vector{1, 1}, 1.0
	for i := range p.menus {
		for _, c := range p.choicesOf(&p.menus[i]) {
			uses[i] = Vector{max(uses[i].Cost, c.use.Cost), max(uses[i].Count, c.use.Count)}
			profits[i] = max(profits[i], c.profit)
		}
		all, profit = all.Plus(uses[i]), profit+profits[i]
	}
	typical := Vector{profit / all.Cost, profit / all.Count}
	for i := range p.menus {
		gap += p.spread(&p.menus[i], profits[i], 1+profits[i]+typical.Dot(uses[i])/2)
	}
	for g, group := range p.groups {
		for _, ends := range [2][2]Vector{
			{{Cost: group.Low.Cost}, {Cost: group.High.Cost}},
			{{Count: group.Low.Count}, {Count: group.High.Count}},
		} {
			p.AddMenu(g)
			p.AddChoice(ends[0], 0)
			p.AddChoice(ends[1], 0)
			bound := &p.menus[len(p.menus)-1]
			bound.isBound = true
			// A bound on many elements starts with more slack, but only by the fourth root of their number.
			// With slack in full proportion, a chain of groups takes many more steps.
			elements := typical.Dot(ends[1].Minus(ends[0])) / typical.Count
			gap += p.spread(bound, 0, 2*typical.Count*math.Sqrt(math.Sqrt(elements)))
		}
	}
	return gap
}

// spread shares a menu among its choices so that every share times its slack is the same. It returns its
// part of the gap.
func (p *Program) spread(m *menu, mostProfit, leastSlack float64) (gap float64) {
	choices, sum := p.choicesOf(m), 0.0
	for i := range choices {
		c := &choices[i]
		c.slack = leastSlack + mostProfit - c.profit
		sum += 1 / c.slack
	}
	m.scale = 1 / sum
	for i := range choices {
		choices[i].share = m.scale / choices[i].slack
	}
	return m.scale * float64(len(choices))
}

// measure finds the slopes for the next step. It returns the bound at the present prices,
// and the gap that is left between the two objectives.
func (p *Program) measure() (bound, gap float64) {
	for g := range p.groups {
		p.groups[g].contents.slope, p.groups[g].bounds.slope = matrix{}, matrix{}
	}
	for i := range p.menus {
		m := &p.menus[i]
		g, choices := &p.groups[m.group], p.choicesOf(m)
		price, side := g.price, &g.contents
		if m.isBound {
			price, side = g.markup.times(-1), &g.bounds
		}
		var centre Vector
		weight, worth := 0.0, math.Inf(-1)
		for j := range choices {
			c := &choices[j]
			// The centre and the spread around it are updated together, which cancels no digits.
			w, away := c.share/c.slack, c.use.Minus(centre)
			part := w / (weight + w)
			square := matrix{away.Cost * away.Cost, away.Cost * away.Count, away.Count * away.Count}
			side.slope = side.slope.plus(square.times(weight * part))
			centre, weight = centre.Plus(away.times(part)), weight+w
			if value := c.profit - price.Dot(c.use); value > worth {
				worth = value
			}
			gap += c.share * c.slack
			c.shareStep, c.slackStep = 0, 0
		}
		m.centre = centre
		m.weight = weight
		bound += worth
	}
	p.eliminate()
	return bound, gap
}

// eliminate adds each group's slope to its parent's, softened by the group's bounds as one spring
// is by another in series.
func (p *Program) eliminate() {
	for i := len(p.groups) - 1; i >= 0; i-- {
		g := &p.groups[i]
		inner, outer := g.contents.slope, g.bounds.slope
		sum := inner.plus(outer)
		over := 1 / (inner.determinant() + outer.determinant() + inner.cost*outer.count + inner.count*outer.cost)
		g.inverse = matrix{sum.count, -sum.both, sum.cost}.times(over)
		if g.parent >= 0 {
			parent := &p.groups[g.parent].contents
			parent.slope = parent.slope.plus(inner.times(outer.determinant() * over))
			parent.slope = parent.slope.plus(outer.times(inner.determinant() * over))
		}
	}
}

// stride is how far a direction can be followed, and how the gap changes along it.
type stride struct {
	primal, dual               float64
	byPrimal, byDual, together float64
}

func (s stride) gapAfter(gap float64) float64 {
	return gap + s.primal*s.byPrimal + s.dual*s.byDual + s.primal*s.dual*s.together
}

// direction finds the Newton step towards shares and slacks whose products are the target times
// their menu's scale. It corrects for the last direction, if there was one since measure.
func (p *Program) direction(target float64) stride {
	p.propose(target)
	p.balance()
	s := stride{primal: 1, dual: 1}
	for i := range p.menus {
		m := &p.menus[i]
		g, choices := &p.groups[m.group], p.choicesOf(m)
		step := g.priceStep
		if m.isBound {
			step = g.markupStep.times(-1)
		}
		for j := range choices {
			c := &choices[j]
			c.slackStep = m.shift + step.Dot(c.use.Minus(m.centre))
			c.shareStep -= c.share / c.slack * c.slackStep
			if c.share+s.primal*c.shareStep < 0 {
				s.primal = -c.share / c.shareStep
			}
			if c.slack+s.dual*c.slackStep < 0 {
				s.dual = -c.slack / c.slackStep
			}
			s.byPrimal += c.shareStep * c.slack
			s.byDual += c.share * c.slackStep
			s.together += c.shareStep * c.slackStep
		}
	}
	return s
}

// propose finds what the menus would use after a step at unchanged prices.
func (p *Program) propose(target float64) {
	for g := range p.groups {
		p.groups[g].contents.use, p.groups[g].bounds.use = Vector{}, Vector{}
	}
	for i := range p.menus {
		m := &p.menus[i]
		choices, side := p.choicesOf(m), &p.groups[m.group].contents
		if m.isBound {
			side = &p.groups[m.group].bounds
		}
		use, excess := m.centre, -1.0
		for j := range choices {
			c := &choices[j]
			wanted := (target*m.scale - c.shareStep*c.slackStep) / c.slack
			c.shareStep = wanted - c.share
			use, excess = use.Plus(c.use.Minus(m.centre).times(wanted)), excess+wanted
		}
		side.use, m.shift = side.use.Plus(use), excess/m.weight
	}
}

// balance finds the step in prices at which every group's contents and bounds agree.
func (p *Program) balance() {
	for i := len(p.groups) - 1; i > 0; i-- {
		g := &p.groups[i]
		step := g.inverse.apply(g.contents.use.Minus(g.bounds.use))
		parent := &p.groups[g.parent].contents
		parent.use = parent.use.Plus(g.bounds.use).Plus(g.bounds.slope.apply(step))
	}
	for i := range p.groups {
		g := &p.groups[i]
		var above Vector
		if g.parent >= 0 {
			above = p.groups[g.parent].priceStep
		}
		g.markupStep = g.inverse.apply(g.contents.use.Minus(g.bounds.use).Minus(g.contents.slope.apply(above)))
		g.priceStep = above.Plus(g.markupStep)
	}
}

func (p *Program) advance(primal, dual float64) {
	for i := range p.choices {
		c := &p.choices[i]
		c.share += primal * c.shareStep
		c.slack += dual * c.slackStep
	}
	for i := range p.groups {
		g := &p.groups[i]
		g.markup = g.markup.Plus(g.markupStep.times(dual))
		g.price = g.price.Plus(g.priceStep.times(dual))
	}
}
