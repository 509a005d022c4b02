package limits

import (
	"math"
	"math/big"

	"github.com/blm-lang/blmc/engine/internal/integer"
)

// sharpen works out the bound again in integers, where only rounding may keep it above the best
// selection. With large profits the margin exceeds one step, and no tie could be dropped without this.
func (s *solver) sharpen() {
	const blur = 0x1p-36 // the prices themselves are no more precise than this share of the profits
	if !s.goesOn() || s.exhausted || float64(s.bound-s.wanted()) > blur*s.magnitude {
		return
	}
	bound := s.exactBound(s.root, wholePrice{}, 0)
	if bound.Add(bound, big.NewInt(s.Settled)); bound.Cmp(big.NewInt(s.bound)) > 0 {
		bound.SetInt64(s.bound)
	}
	if bound.Cmp(big.NewInt(s.profit)) < 0 {
		bound.SetInt64(s.profit)
	}
	s.tighten(s.reachableInTree(bound.Int64()), 0)
}

// wholePrice is a node's prices on cost and on count, as integers.
type wholePrice struct{ cost, count int64 }

// gain sets z to a state's profit less its price.
func (p wholePrice) gain(z *big.Int, st state) *big.Int {
	var a, b big.Int
	z.Sub(big.NewInt(st.profit), a.Mul(big.NewInt(p.cost), big.NewInt(st.cost)))
	return z.Sub(z, b.Mul(big.NewInt(p.count), big.NewInt(int64(st.count))))
}

// exactBound bounds the profit of a subtree, less what the prices above it charge. It uses the
// nearest whole prices, which are the best ones wherever profits are a whole rate on cost, plus a fee.
func (s *solver) exactBound(n *node, above wholePrice, costPrice float64) *big.Int {
	const highest = 1 << 61
	whole := func(price float64) int64 { return int64(math.Round(min(max(price, -highest), highest))) }
	costPrice += n.markup.Cost
	price := wholePrice{max(whole(costPrice), above.cost), whole(float64(above.count) + n.markup.Count)}
	if fee, isKnown := s.feeOfTie(n, price.cost); isKnown && math.Abs(float64(fee)-float64(price.count)) <= s.tie {
		price.count = fee
	}
	limits := state{cost: -n.limit, count: -n.most}
	if price.count < above.count {
		limits.count = -n.min
	}
	var gain, best big.Int
	bound := wholePrice{price.cost - above.cost, price.count - above.count}.gain(new(big.Int), limits)
	bound.Add(bound, price.gain(&gain, n.fixed))
	for _, m := range n.menus {
		price.gain(&best, m.choices[0])
		for _, c := range m.choices[1:] {
			if price.gain(&gain, c).Cmp(&best) > 0 {
				best.Set(&gain)
			}
		}
		bound.Add(bound, &best)
	}
	for _, child := range n.children {
		bound.Add(bound, s.exactBound(child, price, costPrice))
	}
	return bound
}

// feeOfTie returns the price on count at which one of a node's tied elements gains just nothing.
func (s *solver) feeOfTie(n *node, costPrice int64) (fee int64, isKnown bool) {
	for _, m := range n.menus {
		first, last := m.choices[0], m.choices[len(m.choices)-1]
		if last.count-first.count == 1 && max(first.loss, last.loss) <= s.tie {
			added := state{cost: last.cost - first.cost, profit: last.profit - first.profit}
			gain := wholePrice{cost: costPrice}.gain(new(big.Int), added)
			return gain.Int64(), gain.BitLen() < 61
		}
	}
	return 0, false
}

// reachableInTree rounds a profit down to one that the choices which are left can add up to.
// Their common divisor can be far greater than that of all the elements.
func (s *solver) reachableInTree(profit int64) int64 {
	base, step := s.Settled, int64(0)
	s.root.walk(func(n *node) {
		base += n.fixed.profit
		for _, m := range n.menus {
			base += m.choices[0].profit
			for _, c := range m.choices[1:] {
				step = integer.GCD(step, c.profit-m.choices[0].profit)
			}
		}
	})
	step = max(step, 1)
	return base + integer.FloorDiv(profit-base, step)*step
}
