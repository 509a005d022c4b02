package elements

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/fraction"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text/rate"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// pricing evaluates the limit, the costs and the profits, and notes their units.
type pricing struct {
	set *Set

	limit          *usage // nil if it is zero or unknown
	costs, profits ledger
	// A ledger takes the amounts of one expression in a row, so the other costs of a block have their own.
	fixedCosts, profileCosts ledger
	goalKnown                bool // the budget's minimize and unlimited could be evaluated
	unlimited                bool // the budget says so
}

// amount is a cost, a profit or a bound as it was written.
type amount struct {
	number fraction.Fraction
	unit   lang.Unit
	period string // such as "month", if it is a rate
	source value.Value
}

// newPricing evaluates the budget, which is nil after an error.
func newPricing(set *Set, budget *configs.Budget) *pricing {
	p := &pricing{set: set}
	set.CostScale, set.profitScale = Scale{set: set, noun: "cost"}, Scale{set: set, noun: "profit", known: true}
	set.Budget.Cap = lang.NoCap
	if budget == nil {
		return p
	}
	scope, scale := set.evaluator.Root(), &set.CostScale
	set.Budget.Range, set.Budget.LimitRange = budget.DeclRange, syntax.Range(budget.Limit.Range())
	set.Budget.Bounds, set.Known.Bounds = scope.Bounds(budget.Min, budget.Cap)
	var minimizeOK, unlimitedOK bool
	set.Budget.Minimize, minimizeOK = scope.Truth(budget.Minimize)
	p.unlimited, unlimitedOK = scope.Truth(budget.Unlimited)
	p.goalKnown = minimizeOK && unlimitedOK

	written, _, ok := scope.Text(budget.Unit)
	set.plainUnit, scale.known = strings.TrimSpace(written), ok && !budget.Broken && scope.CalendarKnown()
	if set.plainUnit != "" {
		unit, factor := scope.Quantities().Parser.ParseUnit(set.plainUnit)
		if unit.Dimension == lang.Duration {
			scope.Quantities().Note(unit.Symbol, value.OfString(set.plainUnit), func() lang.Range {
				return syntax.Range(budget.Unit.Range())
			})
		}
		scale.declared, scale.factor = &usage{unit: unit, expr: budget.Unit, role: "budget's unit"}, fraction.Of(factor)
	}
	limit, given, ok := p.limitOf(scope, budget)
	set.Budget.Limit, set.Budget.Unlimited = scale.inBaseUnit(&limit), !given
	set.Known.Limit = ok && p.goalKnown
	if limit.number.Sign() != 0 {
		p.limit = &usage{
			unit: limit.unit, period: limit.period, expr: budget.Limit, source: limit.source, count: 1, role: "limit",
		}
	}
	return p
}

// amountOf reads v, the value of an expression, as a number or a quantity. It is zero if it is not ok.
func amountOf(scope eval.Scope, expr hcl.Expression, v value.Value) (amount, bool) {
	a, fault := readAmount(scope.Quantities(), expr, v)
	if scope.Reject(expr, fault) {
		return amount{}, false
	}
	return a, true
}

// readAmount also takes a rate, such as "$3/mo".
func readAmount(quantities *value.Quantities, expr hcl.Expression, v value.Value) (amount, *value.Fault) {
	figure, period := v, ""
	if v.Kind() == value.String {
		written, _ := v.AsString()
		written, period = rate.Cut(strings.TrimSpace(written))
		if column, _ := v.Source(); period != "" && column == nil { // a column takes the period off by itself
			figure = value.OfString(written)
		}
	}
	number, unit, fault := quantities.Read(figure, func() lang.Range { return syntax.Range(expr.Range()) })
	return amount{number, unit, period, v}, fault
}

// notNegative reports an amount below zero, and then makes it zero.
func notNegative(scope eval.Scope, expr hcl.Expression, a *amount, code lang.Code, argument, advice string) bool {
	if a.number.Sign() >= 0 {
		return true
	}
	scope.Reject(expr, negative(code, argument, a.unit.Format(a.number.Settled()), advice).Blame(a.source))
	*a = amount{}
	return false
}

func negative(code lang.Code, argument, written, advice string) *value.Fault {
	return value.Faultf(code, "Negative "+argument, "A %s must be 0 or more, and this is %s.%s", argument, written, advice)
}

// isLeftOut reports whether an argument is the parser's stand-in for one that the budget may make optional.
func isLeftOut(expr hcl.Expression, block configs.Decl) bool {
	literal, isLiteral := expr.(*hclsyntax.LiteralValueExpr)
	return isLiteral && literal.Val.IsNull() && syntax.Range(literal.SrcRange) == block.DeclRange
}

// reportMissing reports an argument that is left out though the condition for that does not hold. It returns false.
func reportMissing(scope eval.Scope, block configs.Decl, argument, condition string) bool {
	scope.Report(lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeInvalidBlock, Range: block.DeclRange,
		Summary: fmt.Sprintf("Missing required argument %q", argument),
		Detail:  fmt.Sprintf("The %s may be left out only where %s, and here it is not.", argument, condition),
	})
	return false
}

// limitOf evaluates the budget's limit, which may be null or left out only under minimize or unlimited.
func (p *pricing) limitOf(scope eval.Scope, budget *configs.Budget) (limit amount, given, ok bool) {
	v := scope.Value(budget.Limit)
	switch isOptional := p.set.Budget.Minimize || p.unlimited || !p.goalKnown; {
	case v.Kind() == value.Null && isOptional:
		return amount{}, false, true
	case isLeftOut(budget.Limit, budget.Decl):
		return amount{}, true, reportMissing(scope, budget.Decl, "limit", "the budget's minimize or unlimited is true")
	case p.unlimited:
		fault := v.Invalid("An unlimited budget has a limit", "Remove the limit, or remove unlimited.")
		fault.Related = []lang.Related{{Message: "unlimited is set here", Range: syntax.Range(budget.Unlimited.Range())}}
		return amount{}, true, !scope.Reject(budget.Limit, fault)
	}
	limit, ok = amountOf(scope, budget.Limit, v)
	ok = ok && notNegative(scope, budget.Limit, &limit, lang.CodeInvalidValue, "limit", "")
	return limit, true, ok
}

// costOf evaluates the cost argument, where no profile stands in for it.
func (p *pricing) costOf(scope eval.Scope, block *configs.Element) (amount, bool) {
	switch {
	case !isLeftOut(block.Cost, block.Decl):
	case p.unlimited || !p.goalKnown:
		return amount{}, p.goalKnown
	case block.Profile != nil:
		return amount{}, reportMissing(scope, block.Decl, "cost", "the cost is in the profile, or the budget is unlimited")
	default:
		return amount{}, reportMissing(scope, block.Decl, "cost", "the budget's unlimited is true")
	}
	cost, ok := amountOf(scope, block.Cost, scope.Value(block.Cost))
	ok = ok && notNegative(scope, block.Cost, &cost, lang.CodeNegativeCost, "cost", "")
	return cost, ok
}

func (p *pricing) profitOf(scope eval.Scope, block *configs.Element) (amount, bool) {
	v := scope.Value(block.Profit)
	if v.Kind() == value.Null && (p.set.Budget.Minimize || !p.goalKnown) {
		return amount{}, p.goalKnown
	}
	if isLeftOut(block.Profit, block.Decl) {
		return amount{}, reportMissing(scope, block.Decl, "profit", "the budget's minimize is true")
	}
	profit, ok := amountOf(scope, block.Profit, v)
	if block.AllowNegativeProfit != nil {
		allowed, known := scope.Truth(block.AllowNegativeProfit)
		if allowed || !known {
			return profit, ok && known
		}
	}
	ok = ok && notNegative(scope, block.Profit, &profit, lang.CodeNegativeProfit, "profit",
		" If it is a real loss, set allow_negative_profit = true in the element's block.")
	return profit, ok
}

// measuresTime reports whether the budget's unit, or else its limit, is a duration.
func (p *pricing) measuresTime() bool {
	norm := cmp.Or(p.set.CostScale.declared, p.limit)
	return norm != nil && norm.unit.Dimension == lang.Duration
}

// priceCost sets the cost of an instance.
func (p *pricing) priceCost(scope eval.Scope, b *Batch, instance int) {
	index, known := b.indexes[instance], &p.set.Known
	var cost amount
	ok, total := true, p.profileCost(scope, b, instance)
	switch {
	case total != nil && isLeftOut(b.block.Cost, b.block.Decl):
		p.set.Elements[index].Cost = total.number.Settled()
		b.costCells.record(instance, cellOf(total.source))
		return
	case b.isNone(instance) && isLeftOut(b.block.Cost, b.block.Decl):
	case b.describes(instance, b.block.Cost):
		cost, ok = p.costOf(scope, b.block)
	}
	column, _ := cost.source.Source()
	isPlainSeconds := column != nil && column.InSeconds() && cost.unit.Dimension == lang.Plain
	if isPlainSeconds && p.measuresTime() {
		cost.unit = lang.Unit{Dimension: lang.Duration, Symbol: "s"}
	}
	p.set.Elements[index].Cost, known.Costs = p.set.CostScale.inBaseUnit(&cost), known.Costs && ok
	b.costCells.record(instance, cellOf(cost.source))
	if cost.number.Sign() != 0 {
		p.costs.note(b.block.Cost, &cost, index)
	}
}

// profileCost returns the total cost in an entry's profile, or nil if it has no such column.
// It leaves the cost of each period in the base unit.
func (p *pricing) profileCost(scope eval.Scope, b *Batch, entry int) *amount {
	costs := b.phasedOf(entry, "cost")
	if costs == nil || costs.total != nil {
		return costs.sum()
	}
	for i := range costs.amounts {
		cost := &costs.amounts[i]
		if !notNegative(scope, b.block.Profile, cost, lang.CodeNegativeCost, "cost", "") {
			costs.unsound = true
		}
		cost.number = fraction.Of(p.set.CostScale.inBaseUnit(cost))
		if cost.number.Sign() != 0 {
			p.profileCosts.note(b.block.Profile, cost, b.indexes[entry])
		}
	}
	p.set.Known.Costs = p.set.Known.Costs && !costs.unsound
	return costs.sum()
}

// priceFixedCost sets the fixed cost of an entry with units, and adds that of any other to its cost.
func (p *pricing) priceFixedCost(scope eval.Scope, b *Batch, entry int) {
	expr, element := b.block.FixedCost, &p.set.Elements[b.indexes[entry]]
	v := scope.Value(expr)
	if v.Kind() == value.Null {
		return
	}
	cost, ok := amountOf(scope, expr, v)
	ok = ok && notNegative(scope, expr, &cost, lang.CodeNegativeCost, "fixed cost", "")
	p.set.Known.Costs = p.set.Known.Costs && ok
	number := p.set.CostScale.inBaseUnit(&cost)
	if number.Sign() != 0 {
		p.fixedCosts.note(expr, &cost, b.indexes[entry])
	}
	if element.Units != nil {
		element.Units.FixedCost = number
		return
	}
	element.Cost = element.Cost.Add(number)
	if b.variants != nil {
		b.variants[entry].fixedCost = number
	}
}

// priceProfit sets the profit of an instance.
func (p *pricing) priceProfit(scope eval.Scope, b *Batch, instance int) {
	index, known := b.indexes[instance], &p.set.Known
	profit, ok := amount{}, true
	if b.describes(instance, b.block.Profit) && b.describes(instance, b.block.AllowNegativeProfit) {
		profit, ok = p.profitOf(scope, b.block)
	}
	p.set.Elements[index].Profit, known.Profits = profit.number.Settled(), known.Profits && ok
	b.profitCells.record(instance, cellOf(profit.source))
	if profit.number.Sign() != 0 {
		p.profits.note(b.block.Profit, &profit, index)
	}
}

// shortcut reads a cost or a profit that is just a column, as in cost = each.value.cost, without the evaluator.
// It takes only a cell like one that the evaluator has already passed: a positive number in the same unit.
type shortcut struct {
	expr   hcl.Expression
	column *table.Column // nil if the argument is anything else
	ledger *ledger
	cells  *trail
}

// take reports whether it has set the amount of an instance, whose place among the elements is index.
func (s *shortcut) take(amount *lang.Number, instance int, index int32) bool {
	if s.column == nil || len(*s.ledger) == 0 {
		return false
	}
	const mostDecimals, mostDigits = 9, 30 // within these, a number is neither rounded nor refused
	passed := &(*s.ledger)[len(*s.ledger)-1]
	if instance == 0 || passed.expr != s.expr || index < passed.element || passed.unit.Dimension == lang.Duration {
		return false
	}
	n, unit, err := s.column.Number(instance)
	if err != nil || unit != passed.unit || n.Sign() <= 0 || n.Decimals() > mostDecimals || n.Magnitude() > mostDigits {
		return false
	}
	*amount = n
	passed.count++
	s.cells.record(instance, cell{s.column, int32(instance)})
	return true
}

// finish checks that the units agree, and chooses the one that results are printed in.
func (p *pricing) finish() {
	set, known := p.set, &p.set.Known
	p.costs = slices.Concat(p.costs, p.profileCosts, p.fixedCosts)
	if !set.profitScale.accept(p.profits.byWeight()) {
		known.Profits = false
	}
	set.profitScale.Unit = p.profits.firstUnit()
	if !set.CostScale.known {
		known.Costs, known.Limit = false, false
		return
	}
	if !set.CostScale.accept(p.inOrderOfTrust()) {
		known.Costs, known.Limit = false, false
	}
	set.Budget.Unit = p.displayUnit()
	set.CostScale.Unit = set.Budget.Unit
	if set.Budget.Unlimited {
		set.Budget.LimitRange = set.Budget.Range
	}
}
