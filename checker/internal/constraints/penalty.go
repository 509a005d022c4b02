package constraints

import (
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// setPenalty evaluates penalty. It comes after the bounds, which decide the unit that the price is for.
func (m *maker) setPenalty(d *draft) bool {
	expr, scope := d.block.Penalty, d.Scope
	v := scope.Value(expr)
	if v.Kind() == value.Null {
		return true
	}
	if d.own.Mean {
		return !scope.Reject(expr, v.Invalid("A mean cannot have a penalty",
			"A penalty is the price of each 1 by which a count or a sum passes its bound. Bound a sum, or remove the penalty."))
	}
	price, unit, ok := m.set.ObjectiveScale().Bound(scope, expr, v, "penalty")
	if !ok {
		return false
	}
	if price.Sign() <= 0 {
		return !scope.Reject(expr, v.Invalid("Invalid penalty",
			"A penalty must be above 0, and this is %s. For a bound that cannot be passed, make it null. "+
				"To switch the constraint off, make its bounds null.", unit.Format(price)))
	}
	if printed := d.own.Unit; printed.Dimension == lang.Duration || printed.Dimension == lang.Size {
		_, size := scope.Quantities().Parser.ParseUnit(printed.Symbol)
		price = price.Div(size)
	}
	d.own.Penalty = &lang.Penalty{Price: price, Range: syntax.Range(expr.Range())}
	return true
}
