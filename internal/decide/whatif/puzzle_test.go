package whatif

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
)

// puzzle is a small model in hundredths, with a brute-force solver that shares nothing with the product.
type puzzle struct {
	limit               int64
	minimize, unlimited bool
	items               []item
	groups              []bounds // the first is the budget block's
	sums                []quota
	links               []lang.Link
	// lifted holds the rules that do not count. Where only is set, no others count.
	lifted, only []measure.Rule
}

type item struct {
	cost, profit       int64
	group              int
	required, excluded bool
}

type bounds struct {
	parent, min, cap int
	limit            *int64
}

// quota is a constraint. Its bounds are in hundredths too, so a share of 20% is 20.
type quota struct {
	members     []int32
	name        string  // "" for a count
	amounts     []int64 // for a label
	mean, share bool
	min, max    *big.Rat
}

// none is in place of the score or cost of a selection that does not exist.
const none = math.MinInt64

func decimal(hundredths int64) lang.Number { return lang.NewNumber(hundredths, -2) }

func hundredths(n lang.Number) *big.Rat {
	r, _ := new(big.Rat).SetString(n.Shift(2).String())
	return r
}

func (p puzzle) amount(s quota, i int) int64 {
	switch s.name {
	case "":
		return 100
	case "cost":
		return p.items[i].cost
	case "profit":
		return p.items[i].profit
	}
	return s.amounts[i]
}

// measure returns the two numbers whose quotient a constraint bounds.
func (p puzzle) measure(s quota, selected []int) (over, under int64) {
	var total, whole, count int64
	for _, i := range selected {
		amount := p.amount(s, i)
		whole += amount
		if slices.Contains(s.members, int32(i)) {
			total, count = total+amount, count+1
		}
	}
	switch {
	case s.share:
		return 100 * total, whole
	case s.mean:
		return total, count
	}
	return total, 1
}

func (p puzzle) holdsSum(s quota, selected []int, isMin bool) bool {
	bound, wrongSide := s.max, 1
	if isMin {
		bound, wrongSide = s.min, -1
	}
	if bound == nil {
		return true
	}
	over, under := p.measure(s, selected)
	if bound.IsInt() { // which is far quicker, and cannot overflow in a puzzle
		return cmp.Compare(over, under*bound.Num().Int64()) != wrongSide
	}
	return big.NewRat(over, 1).Cmp(new(big.Rat).Mul(big.NewRat(under, 1), bound)) != wrongSide
}

func linkHolds(link lang.Link, selected []int) bool {
	others := slices.ContainsFunc(link.Others, func(i int32) bool { return slices.Contains(selected, int(i)) })
	if !slices.Contains(selected, int(link.Element)) {
		return true
	}
	return link.Kind == lang.Conflicts && !others || link.Kind != lang.Conflicts && others
}

func (p puzzle) clone() puzzle {
	p.items, p.groups, p.sums, p.lifted = slices.Clone(p.items), slices.Clone(p.groups), slices.Clone(p.sums), slices.Clone(p.lifted)
	return p
}

func (p puzzle) without(rules ...measure.Rule) puzzle {
	p.lifted = slices.Concat(p.lifted, rules)
	return p
}

func (p puzzle) forcing(i int, in bool) puzzle {
	p = p.clone()
	p.items[i].required, p.items[i].excluded = in, !in
	return p
}

// with moves a bound to one of the model's numbers.
func (p puzzle) with(r measure.Rule, to lang.Number) puzzle {
	p, bound := p.clone(), hundredths(to)
	whole := new(big.Int).Div(bound.Num(), bound.Denom()).Int64()
	switch {
	case r == measure.BudgetLimit():
		p.limit = whole
	case r.Kind == measure.Spending:
		p.groups[r.Index+1].limit = &whole
	case r.Kind == measure.Count && r.IsMin:
		p.groups[r.Index+1].min = int(whole / 100)
	case r.Kind == measure.Count:
		p.groups[r.Index+1].cap = int(whole / 100)
	case r.IsMin:
		p.sums[r.Index].min = bound
	default:
		p.sums[r.Index].max = bound
	}
	return p
}

func (p puzzle) byGroup(selected []int) (counts []int, costs []int64) {
	counts, costs = make([]int, len(p.groups)), make([]int64, len(p.groups))
	for _, i := range selected {
		for g := p.items[i].group; ; g = p.groups[g].parent {
			counts[g], costs[g] = counts[g]+1, costs[g]+p.items[i].cost
			if g == 0 {
				break
			}
		}
	}
	return counts, costs
}

// broken lists the rules that count and that a selection breaks.
func (p puzzle) broken(selected []int) (rules []measure.Rule) {
	check := func(holds bool, kind measure.Kind, index int, isMin bool) {
		r := measure.Rule{Kind: kind, Index: index, IsMin: isMin}
		if !holds && !slices.Contains(p.lifted, r) && (p.only == nil || slices.Contains(p.only, r)) {
			rules = append(rules, r)
		}
	}
	counts, costs := p.byGroup(selected)
	check(p.unlimited || costs[0] <= p.limit, measure.Spending, lang.NoGroup, false)
	for g, b := range p.groups {
		check(b.limit == nil || costs[g] <= *b.limit, measure.Spending, g-1, false)
		check(counts[g] >= b.min, measure.Count, g-1, true)
		check(b.cap == lang.NoCap || counts[g] <= b.cap, measure.Count, g-1, false)
	}
	for k, s := range p.sums {
		check(p.holdsSum(s, selected, true), measure.Constraint, k, true)
		check(p.holdsSum(s, selected, false), measure.Constraint, k, false)
	}
	for k, link := range p.links {
		check(linkHolds(link, selected), measure.Link, k, false)
	}
	for i, it := range p.items {
		check(!it.required || slices.Contains(selected, i), measure.Choice, i, true)
		check(!it.excluded || !slices.Contains(selected, i), measure.Choice, i, false)
	}
	return rules
}

func (p puzzle) totals(selected []int) (cost, profit, score int64) {
	for _, i := range selected {
		cost, profit = cost+p.items[i].cost, profit+p.items[i].profit
	}
	if p.minimize {
		return cost, profit, -cost
	}
	return cost, profit, profit
}

// each visits every feasible selection.
func (p puzzle) each(visit func(selected []int, cost, profit, score int64)) {
	var selected []int
	for mask := range 1 << len(p.items) {
		selected = selected[:0]
		for i := range p.items {
			if mask>>i&1 == 1 {
				selected = append(selected, i)
			}
		}
		if p.broken(selected) == nil {
			cost, profit, score := p.totals(selected)
			visit(selected, cost, profit, score)
		}
	}
}

// optimum returns the best score.
func (p puzzle) optimum() int64 {
	best := int64(none)
	p.each(func(_ []int, _, _, score int64) { best = max(best, score) })
	return best
}

// tightest returns the tightest value of a bound, in hundredths, at which some selection scores above a floor. It is nil if there is none.
func (p puzzle) tightest(r measure.Rule, floor int64) (tightest *big.Rat) {
	p.without(r).each(func(selected []int, _, _, score int64) {
		counts, costs := p.byGroup(selected)
		over, under := int64(0), int64(1)
		switch r.Kind {
		case measure.Spending:
			over = costs[r.Index+1]
		case measure.Count:
			over = 100 * int64(counts[r.Index+1])
		default:
			over, under = p.measure(p.sums[r.Index], selected)
		}
		if score <= floor || under <= 0 {
			return
		}
		if value := big.NewRat(over, under); tightest == nil || value.Cmp(tightest) > 0 == r.IsMin {
			tightest = value
		}
	})
	return tightest
}
