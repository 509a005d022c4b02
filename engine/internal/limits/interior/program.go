// Package interior prices a tree with limits on both cost and count. It solves the linear
// relaxation by a primal-dual interior-point method, in floating point. Any prices give a true
// bound, so an inexact result costs its caller only time.
//
// A menu is a set of choices of which exactly one is taken, or in the relaxation a blend. What a
// group passes to its parent is a blend too, of its lower and upper bound, so a bound is one more
// menu. Each step then solves a system that has the shape of the tree, in linear time.
package interior

import "math"

// Vector is a cost and a count, or a price on each.
type Vector struct{ Cost, Count float64 }

// Plus returns v + w.
func (v Vector) Plus(w Vector) Vector { return Vector{v.Cost + w.Cost, v.Count + w.Count} }

// Minus returns v − w.
func (v Vector) Minus(w Vector) Vector { return Vector{v.Cost - w.Cost, v.Count - w.Count} }

// Dot returns the inner product.
func (v Vector) Dot(w Vector) float64 { return v.Cost*w.Cost + v.Count*w.Count }

func (v Vector) times(k float64) Vector { return Vector{v.Cost * k, v.Count * k} }

// matrix is symmetric, with no negative eigenvalue. It says how fast a use falls as its prices rise.
type matrix struct{ cost, both, count float64 }

func (a matrix) plus(b matrix) matrix {
	return matrix{a.cost + b.cost, a.both + b.both, a.count + b.count}
}

func (a matrix) times(k float64) matrix { return matrix{a.cost * k, a.both * k, a.count * k} }

func (a matrix) apply(v Vector) Vector {
	return Vector{a.cost*v.Cost + a.both*v.Count, a.both*v.Cost + a.count*v.Count}
}

func (a matrix) determinant() float64 { return max(0, a.cost*a.count-a.both*a.both) }

// Program is a relaxation to solve. The zero value is an empty one.
type Program struct {
	groups  []group
	menus   []menu
	choices []choice
}

type group struct {
	Bounds
	parent int
	markup Vector // its prices less its parent's
	best   Vector // the markup at the least bound so far
	price  Vector
	// The contents and the bounds each propose a use, which changes linearly with the prices.
	contents, bounds      response
	inverse               matrix // of the sum of their slopes
	markupStep, priceStep Vector
}

type response struct {
	use   Vector
	slope matrix
}

type menu struct {
	start, end int32
	group      int32
	isBound    bool
	scale      float64 // of its profits, which sets how far its shares are kept from zero
	centre     Vector  // the mean use of its choices, each weighted by share over slack
	weight     float64 // the sum of those weights
	shift      float64 // the step in every slack at unchanged prices
}

type choice struct {
	use                  Vector
	profit               float64
	share, slack         float64 // the slack is how far it falls short of the menu's worth
	shareStep, slackStep float64
}

// Reserve makes room for so many groups, menus and choices.
func (p *Program) Reserve(groups, menus, choices int) {
	p.groups = make([]group, 0, groups)
	p.menus = make([]menu, 0, menus+2*groups)
	p.choices = make([]choice, 0, choices+4*groups)
}

// AddGroup adds a group after its parent, which is -1 for the root, and returns its index.
func (p *Program) AddGroup(parent int) int {
	p.groups = append(p.groups, group{parent: parent})
	return len(p.groups) - 1
}

// Bounds are the least and the most that a group may use. Low is below High in both cost and count.
type Bounds struct{ Low, High Vector }

// SetBounds must be called for every group.
func (p *Program) SetBounds(group int, bounds Bounds) { p.groups[group].Bounds = bounds }

// AddMenu starts a menu in a group. Menus are numbered from zero.
func (p *Program) AddMenu(group int) {
	at := int32(len(p.choices))
	p.menus = append(p.menus, menu{start: at, end: at, group: int32(group)})
}

// AddChoice adds to the last menu. Neither the use nor the profit may be negative.
func (p *Program) AddChoice(use Vector, profit float64) {
	p.choices = append(p.choices, choice{use: use, profit: profit})
	p.menus[len(p.menus)-1].end++
}

// Markup returns how far a group's prices exceed its parent's.
func (p *Program) Markup(group int) Vector { return p.groups[group].best }

// Use returns what a menu uses in the solution.
func (p *Program) Use(menu int) Vector {
	var use Vector
	for _, c := range p.choicesOf(&p.menus[menu]) {
		use = use.Plus(c.use.times(c.share))
	}
	return use
}

// SecondSlack returns how far a menu's second best choice falls short in the solution.
func (p *Program) SecondSlack(menu int) float64 {
	first, second := math.Inf(1), math.Inf(1)
	for _, c := range p.choicesOf(&p.menus[menu]) {
		first, second = min(first, c.slack), min(second, max(first, c.slack))
	}
	return second
}

func (p *Program) choicesOf(m *menu) []choice { return p.choices[m.start:m.end] }
