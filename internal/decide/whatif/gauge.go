package whatif

import (
	"context"
	"math/big"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/lang"
)

// gauge measures what a rule bounds, in whole numbers, so that its bound can be moved to any value.
//
// A selection's level is the sum of its terms in over, divided by the sum of those in under if
// the rule is a mean or a share. For a min the sign is turned, so a lower level is always tighter.
type gauge struct {
	measure.Rule
	over, under []engine.Term // under is nil, or has the same elements as over
	decimals    int           // a level is the model's number times 10 to this power
}

// sumBits is how many bits the engine allows the weights of a row, together.
const sumBits = 62

func (s *Solver) gaugeOf(rule measure.Rule) gauge {
	switch rule.Kind {
	case measure.Spending:
		return gauge{Rule: rule, over: rule.Terms(s.program), decimals: s.program.CostDecimals}
	case measure.Count:
		return gauge{Rule: rule, over: rule.Terms(s.program)}
	}
	c, g := &s.program.Model.Constraints[rule.Index], gauge{Rule: rule}
	if !rule.Bound(s.program.Model).Share {
		g.over, g.decimals = s.scaled(c, c.Members, rule.IsMin)
		for k := 0; c.Mean && k < len(g.over); k++ {
			g.under = append(g.under, engine.Term{Element: g.over[k].Element, Weight: 1})
		}
		return g
	}
	g.under, _ = s.scaled(c, indexes.All(len(s.program.Model.Elements)), rule.IsMin)
	for i := range g.under {
		g.over = append(g.over, engine.Term{Element: i})
	}
	for _, i := range c.Members {
		g.over[i] = g.under[i]
	}
	return g
}

// scaled makes a constraint's amounts whole. Where digits must go, they go as they do in lowering.
func (s *Solver) scaled(c *lang.Constraint, elements []int32, isMin bool) (terms []engine.Term, decimals int) {
	const mostDecimals = 9
	for _, i := range elements {
		decimals = max(decimals, min(c.Amount(int(i)).Decimals(), mostDecimals))
	}
	// In the scale of the costs or the profits, the engine recognises a limit or a target.
	if c.Amounts != nil && c.Amounts.Name == "cost" {
		decimals = s.program.CostDecimals
	} else if c.Amounts != nil && c.Amounts.Name == "profit" {
		decimals = s.program.ProfitDecimals
	}
	rounding := lang.Up
	if isMin {
		rounding = lang.Down
	}
	for ; ; decimals-- {
		terms = terms[:0]
		room := int64(1) << sumBits
		for _, i := range elements {
			weight, fits := c.Amount(int(i)).Shift(decimals).Round(0, rounding).Int64()
			if !fits || weight >= room || weight <= -room {
				break
			}
			terms, room = append(terms, engine.Term{Element: int(i), Weight: weight}), room-max(weight, -weight)
		}
		if len(terms) == len(elements) {
			return terms, decimals
		}
	}
}

func (g gauge) isRatio() bool { return g.under != nil }

func (g gauge) signed(n int64) int64 {
	if g.IsMin {
		return -n
	}
	return n
}

// read returns the two sums of a level. The second is 1 unless the rule is a mean or a share.
func (g gauge) read(instance engine.Instance, selected []int) (over, under int64) {
	chosen := marks(instance, selected)
	if !g.isRatio() {
		return g.signed(measure.Sum(g.over, chosen)), 1
	}
	return g.signed(measure.Sum(g.over, chosen)), measure.Sum(g.under, chosen)
}

// level converts one of the model's numbers.
func (g gauge) level(value lang.Number) *big.Rat {
	if g.IsMin {
		value = value.Neg()
	}
	level, _ := new(big.Rat).SetString(value.Shift(g.decimals).String())
	return level
}

// number converts a level back, with at most so many decimals.
func (g gauge) number(level *big.Rat, decimals int, rounding lang.Rounding) lang.Number {
	over, _ := lang.ParseNumber(level.Num().String())
	under, _ := lang.ParseNumber(level.Denom().String())
	value := over.Shift(-g.decimals).Quo(under, decimals, rounding)
	if g.IsMin {
		return value.Neg()
	}
	return value
}

// atMost returns the row that keeps the signed sum of over at or below a number.
func (g gauge) atMost(most int64) engine.Constraint {
	if g.IsMin {
		return engine.Constraint{Terms: g.over, Min: -most, Max: engine.NoMax}
	}
	return engine.Constraint{Terms: g.over, Min: engine.NoMin, Max: most}
}

// probe is a question to the engine: what is the best selection whose level is at most, or below, this one?
type probe struct {
	level *big.Rat
	below bool
}

// try puts a probe to a variant that lacks the gauge's rule.
func (s *Solver) try(ctx context.Context, g gauge, v variant, p probe) (engine.Solution, error) {
	var most int64
	if p.below {
		most = -1
	}
	free := v
	switch {
	case g.Rule == measure.BudgetLimit():
		v.instance.Budget = p.level.Num().Int64() + most
	case !g.isRatio():
		v.instance = withRows(v.instance, g.atMost(p.level.Num().Int64()+most))
	default:
		v.instance = withRows(v.instance, g.ratioRow(p.level, most))
	}
	if v.instance.Budget < 0 {
		return engine.Solution{Status: engine.Infeasible}, nil
	}
	v.known = s.bestIfFeasible(v.instance)
	solution, err := s.solveOne(ctx, v, 1)
	if err != nil || !g.isRatio() || !s.improves(solution) {
		return solution, err
	}
	over, under := g.read(v.instance, solution.Selected)
	if excess(p.level, over, under).Cmp(big.NewInt(most)) <= 0 {
		return solution, nil
	}
	return s.tryAround(ctx, g, free, p, over, under)
}

// excess is at most 0 where over/under is at most a level p/q: it is q·over − p·under.
func excess(level *big.Rat, over, under int64) *big.Int {
	product := new(big.Int).Mul(level.Denom(), big.NewInt(over))
	return product.Sub(product, new(big.Int).Mul(level.Num(), big.NewInt(under)))
}

// ratioRow keeps the excess at or below 0 or −1. Where the weights are too large for the engine,
// they lose their last bits and round down. The row then allows a few selections too many, and never too few.
func (g gauge) ratioRow(level *big.Rat, most int64) engine.Constraint {
	weights, total := make([]*big.Int, len(g.over)), new(big.Int)
	for k, term := range g.over {
		weights[k] = excess(level, g.signed(term.Weight), g.under[k].Weight)
		total.Add(total, new(big.Int).Abs(weights[k]))
	}
	var lostBits uint
	if total.BitLen() > sumBits {
		lostBits = uint(total.BitLen() - sumBits + 1)
	}
	row := engine.Constraint{Min: engine.NoMin, Max: most}
	for k, weight := range weights {
		if weight.Sign() != 0 {
			row.Terms = append(row.Terms, engine.Term{Element: g.over[k].Element, Weight: weight.Rsh(weight, lostBits).Int64()})
		}
	}
	return row
}

// tryAround repeats a probe without the selections that have these two sums, which only lost bits have let in.
// One that truly passes has a smaller excess: so it has less over, or else an under that has moved the right way.
func (s *Solver) tryAround(ctx context.Context, g gauge, v variant, p probe, over, under int64) (engine.Solution, error) {
	opposite, moved := g, engine.Constraint{Terms: g.under, Min: under + 1, Max: engine.NoMax}
	opposite.IsMin = !g.IsMin
	if p.level.Sign() < 0 {
		moved.Min, moved.Max = engine.NoMin, under-1
	}
	less, rest := v, v
	less.instance, rest.instance = withRows(v.instance, g.atMost(over-1)), withRows(v.instance, opposite.atMost(-over), moved)
	first, err := s.try(ctx, g, less, p)
	if err != nil {
		return first, err
	}
	second, err := s.try(ctx, g, rest, p)
	return s.either(first, second), err
}
