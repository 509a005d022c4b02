package whatif

import (
	"math"
	"math/big"
	"slices"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// drawPuzzle draws every rule around a hidden selection. So that is feasible, unless the puzzle is wild.
func drawPuzzle(t *rapid.T, wild bool) puzzle {
	p, plain := puzzle{groups: []bounds{{}}}, !wild && rapid.IntRange(0, 3).Draw(t, "plain") == 3
	for g := range rapid.IntRange(0, 3).Draw(t, "groups") {
		p.groups = append(p.groups, bounds{parent: rapid.IntRange(0, g).Draw(t, "parent")})
	}
	grain, base := rapid.SampledFrom([]int64{10, 100}).Draw(t, "grain"), int64(0)
	span := rapid.SampledFrom([]int64{9, 2, 200}).Draw(t, "span")
	if rapid.IntRange(0, 3).Draw(t, "long numbers") == 3 {
		grain, base, span = 1, 999_999_999_999_990, 3
	}
	value := func(signed bool) int64 {
		v := base + grain*rapid.Int64Range(0, span).Draw(t, "value")
		if signed && rapid.IntRange(0, 3).Draw(t, "negative") == 3 {
			return -v
		}
		return v
	}
	room := func() int64 {
		if wild {
			return rapid.Int64Range(-2, 2).Draw(t, "room")
		}
		return rapid.Int64Range(0, 2).Draw(t, "room")
	}
	losses := !plain && rapid.Bool().Draw(t, "losses")
	var hidden []int
	for i := range rapid.SampledFrom([]int{7, 8, 6, 5, 3, 1, 0}).Draw(t, "elements") {
		it := item{cost: value(false), profit: value(losses), group: rapid.IntRange(0, len(p.groups)-1).Draw(t, "group")}
		in, fixed := rapid.Bool().Draw(t, "hidden"), rapid.IntRange(0, 7).Draw(t, "fixed") == 5
		it.required, it.excluded = fixed && in, fixed && !in
		if in {
			hidden = append(hidden, i)
		}
		p.items = append(p.items, it)
	}
	counts, costs := p.byGroup(hidden)
	p.limit = max(0, costs[0]+grain*room()+rapid.Int64Range(0, grain-1).Draw(t, "change"))
	for g, count := range counts {
		b := &p.groups[g]
		b.cap = lang.NoCap
		if rapid.Bool().Draw(t, "capped") {
			b.cap = max(1, count+int(room()))
		}
		if rapid.Bool().Draw(t, "bounded below") {
			b.min = max(0, count-int(room()))
		}
		if !plain && g > 0 && rapid.Bool().Draw(t, "limited") {
			b.limit = new(max(0, costs[g]+grain*room()))
		}
	}
	if plain || len(p.items) < 2 {
		return p
	}
	p.minimize = rapid.IntRange(0, 2).Draw(t, "minimize") == 2
	p.unlimited = p.minimize && rapid.Bool().Draw(t, "unlimited")
	for range rapid.SampledFrom([]int{1, 2, 3, 0}).Draw(t, "constraints") {
		p.drawSum(t, hidden, func() int64 { return value(true) }, room)
	}
	for range rapid.IntRange(0, 4).Draw(t, "links") {
		order := rapid.Permutation(everyIndex(len(p.items))).Draw(t, "linked")
		link := lang.Link{Kind: lang.LinkKind(rapid.IntRange(0, 2).Draw(t, "kind")), Element: order[0], Others: order[1:2], Locate: func(int) lang.Range { return lang.Range{} }}
		if link.Kind == lang.RequiresAny {
			link.Others = slices.Sorted(slices.Values(order[1:min(3, len(order))]))
		}
		if wild || linkHolds(link, hidden) {
			p.links = append(p.links, link)
		}
	}
	return p
}

func everyIndex(n int) (all []int32) {
	for i := range int32(n) {
		all = append(all, i)
	}
	return all
}

func (p *puzzle) drawSum(t *rapid.T, hidden []int, value, room func() int64) {
	s := quota{name: rapid.SampledFrom([]string{"label", "", "cost", "profit"}).Draw(t, "measure")}
	for i := range int32(len(p.items)) {
		s.amounts = append(s.amounts, value())
		if rapid.IntRange(0, 3).Draw(t, "member") < 3 {
			s.members = append(s.members, i)
		}
	}
	form := rapid.IntRange(0, 2).Draw(t, "form")
	s.mean, s.share = form == 1 && s.name != "", form == 2
	over, under := p.measure(s, hidden)
	low, high := big.NewInt(0), big.NewInt(0)
	if under != 0 {
		level := big.NewRat(over, under)
		low.Div(level.Num(), level.Denom())
		high.Neg(high.Div(new(big.Int).Neg(level.Num()), level.Denom()))
	}
	step := int64(7)
	if s.name == "" && !s.share {
		step = 100
	}
	sides := rapid.IntRange(0, 2).Draw(t, "sides")
	if sides != 0 {
		s.min = big.NewRat(low.Int64()-step*room(), 1)
	}
	if sides != 1 {
		s.max = big.NewRat(high.Int64()+step*room(), 1)
	}
	inRange := func(bound *big.Rat) bool {
		return bound == nil || !s.share || math.Abs(float64(bound.Num().Int64())) <= 100
	}
	if inRange(s.min) && inRange(s.max) && (!s.share || under >= 0 || p.holdsSum(s, hidden, true) && p.holdsSum(s, hidden, false)) {
		p.sums = append(p.sums, s)
	}
}

func (p puzzle) program() *lower.Program {
	model := &lang.Model{Links: p.links, Budget: lang.Budget{
		Limit: decimal(p.limit), Bounds: lang.Bounds{Min: p.groups[0].min, Cap: p.groups[0].cap}, Minimize: p.minimize, Unlimited: p.unlimited,
	}}
	for _, b := range p.groups[1:] {
		model.Groups = append(model.Groups, lang.Group{Address: "group.g", Parent: b.parent - 1, Bounds: lang.Bounds{Min: b.min, Cap: b.cap}})
		if b.limit != nil {
			model.Groups[len(model.Groups)-1].Limit = &lang.Bound{Value: decimal(*b.limit)}
		}
	}
	var total lang.Number
	for i, it := range p.items {
		model.Elements = append(model.Elements, lang.Element{
			Origin: nowhere{},
			Cost:   decimal(it.cost), Profit: decimal(it.profit), Group: int32(it.group - 1), Required: it.required, Excluded: it.excluded,
		})
		for g := it.group; g != 0; g = p.groups[g].parent {
			model.Groups[g-1].Members = append(model.Groups[g-1].Members, int32(i))
		}
		total = total.Add(decimal(it.cost))
	}
	if p.unlimited {
		model.Budget.Limit = total
	}
	for _, s := range p.sums {
		model.Constraints = append(model.Constraints, p.constraint(s))
	}
	program, _ := lower.Lower(model)
	return program
}

func (p puzzle) constraint(s quota) lang.Constraint {
	bound := func(value *big.Rat) *lang.Bound {
		if value == nil {
			return nil
		}
		return &lang.Bound{Value: decimal(value.Num().Int64()), Share: s.share}
	}
	c := lang.Constraint{Address: "constraint.c", Members: s.members, Mean: s.mean, Min: bound(s.min), Max: bound(s.max)}
	if s.name != "" {
		c.Amounts = &lang.Amounts{Name: s.name}
		for i := range p.items {
			c.Amounts.Values = append(c.Amounts.Values, decimal(p.amount(s, i)))
		}
	}
	return c
}

// nowhere is the origin of an element that has no source.
type nowhere struct{ lang.Origin }

func (nowhere) Range(int) lang.Range { return lang.Range{} }
