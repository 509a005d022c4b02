package whatif

import (
	"cmp"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
)

// AxisKind says what a frontier varies.
type AxisKind int

// The kinds of axis.
const (
	BudgetAxis   AxisKind = iota // the budget's limit
	TargetAxis                   // one bound of a constraint, in one instance or alike in several
	VariableAxis                 // a variable, with all that depends on it
	ChangesAxis                  // how many changes from the lock file are allowed
)

// Axis is what a frontier varies.
type Axis struct {
	Kind AxisKind
	Name string // such as "budget", constraint.dev, var.funding or "changes"
	// Rules are the bounds that move together, for the budget or a target.
	Rules   []measure.Rule
	Unit    lang.Unit
	Share   bool         // the values are fractions, which are written as percentages
	Ratio   bool         // the values are means or shares
	Whole   bool         // only whole values mean anything
	Current *lang.Number // the model's own value, or nil if it has none
}

// IsMin reports whether a lower value allows more.
func (a Axis) IsMin() bool { return len(a.Rules) > 0 && a.Rules[0].IsMin }

// HasCorners reports whether [AllSteps] can be asked of the axis.
func (a Axis) HasCorners() bool { return a.Kind != VariableAxis && (!a.Ratio || len(a.Rules) == 1) }

// AxisOfBudget returns the axis of the budget's limit.
func AxisOfBudget(model *lang.Model) Axis {
	axis := Axis{Name: "budget", Rules: []measure.Rule{measure.BudgetLimit()}, Unit: model.Budget.Unit}
	if !model.Budget.Unlimited {
		axis.Current = &model.Budget.Limit
	}
	return axis
}

// AxisOfTarget returns the axis of the min or the max of some instances of one constraint block.
// It returns false unless they all have that bound, with the same value.
func AxisOfTarget(model *lang.Model, constraints []int, isMin bool) (Axis, bool) {
	c := &model.Constraints[constraints[0]]
	axis := Axis{Kind: TargetAxis, Name: c.Address, Unit: c.Unit}
	if len(constraints) > 1 {
		axis.Name, _, _ = strings.Cut(c.Address, "[")
	}
	var first *lang.Bound
	for _, i := range constraints {
		rule := measure.Rule{Kind: measure.Constraint, Index: i, IsMin: isMin}
		bound := rule.Bound(model)
		first = cmp.Or(first, bound)
		if bound == nil || bound.Share != first.Share || bound.Value.Cmp(first.Value) != 0 {
			return Axis{}, false
		}
		axis.Rules = append(axis.Rules, rule)
	}
	axis.Share, axis.Current = first.Share, &first.Value
	axis.Ratio = first.Share || c.Mean
	axis.Whole = c.Amounts == nil && !c.CountUnits && !first.Share && first.Other == nil
	return axis, true
}

// DefaultTarget returns the axis of the block that is most likely what a least-cost model pays for, if there is one.
// That is a min on the profit, or else on another sum, a count or a mean. A
// single constraint comes before a repeated one.
func DefaultTarget(model *lang.Model) (target Axis, ok bool) {
	rank := func(axis Axis) (rank int) {
		switch c := &model.Constraints[axis.Rules[0].Index]; {
		case c.Mean:
			rank = 6
		case c.Amounts == nil:
			rank = 4
		case c.Amounts.Name != "profit":
			rank = 2
		}
		return rank + min(len(axis.Rules)-1, 1)
	}
	for _, block := range ConstraintBlocks(model) {
		axis, isTarget := AxisOfTarget(model, block, true)
		c := &model.Constraints[block[0]]
		if !isTarget || axis.Share || c.Hidden || c.Min.Other != nil {
			continue
		}
		if !ok || rank(axis) < rank(target) {
			target, ok = axis, true
		}
	}
	return target, ok
}

// ConstraintBlocks lists the instances of each constraint block.
func ConstraintBlocks(model *lang.Model) (blocks [][]int) {
	for i := range model.Constraints {
		if i == 0 || model.Constraints[i].Range != model.Constraints[i-1].Range {
			blocks = append(blocks, nil)
		}
		blocks[len(blocks)-1] = append(blocks[len(blocks)-1], i)
	}
	return blocks
}

// Span is the values that a frontier is asked for.
type Span struct {
	From, To *lang.Number // nil for the default
	Steps    int          // how many values, both ends included, or AllSteps
}

// The special numbers of steps.
const (
	// DefaultSteps is odd, so that the default range has the current value as its middle point.
	DefaultSteps = 21
	// AllSteps asks for every corner of the staircase.
	AllSteps = -1
)

// Values returns the evenly spaced values of a span. An end that is not given is that of the usual range, or
// if the other end lies beyond that, as far again.
func (a Axis) Values(span Span, usual [2]lang.Number) []lang.Number {
	low, high := *cmp.Or(span.From, &usual[0]), *cmp.Or(span.To, &usual[1])
	switch {
	case low.Cmp(high) >= 0 && span.To == nil:
		high = low.Add(low.Abs())
	case low.Cmp(high) > 0:
		low = high.Sub(high.Abs())
	}
	values := Spread(low.Decimal(), high.Decimal(), span.Steps)
	for i := 0; a.Whole && i < len(values); i++ {
		rounding := lang.Down
		if a.IsMin() {
			rounding = lang.Up
		}
		values[i] = values[i].Round(0, rounding)
	}
	return slices.CompactFunc(values, func(a, b lang.Number) bool { return a.Cmp(b) == 0 })
}

// Around returns the range from 0 to twice a value, which may be negative.
func Around(value lang.Number) [2]lang.Number {
	if value.Sign() < 0 {
		return [2]lang.Number{value.Add(value), {}}
	}
	return [2]lang.Number{{}, value.Add(value)}
}

// pointsAt returns a point for each value, none of them solved yet, and one for
// the current value if it lies among them.
func (a Axis) pointsAt(values []lang.Number) []Point {
	unsolvedAt := func(value lang.Number) Point { return Point{At: value, Answer: unanswered().Answer, Skipped: true} }
	points := make([]Point, len(values))
	for i, value := range values {
		points[i] = unsolvedAt(value)
	}
	if a.Current == nil {
		return points
	}
	at, asked := slices.BinarySearchFunc(values, *a.Current, lang.Number.Cmp)
	if !asked && at > 0 && at < len(points) {
		points = slices.Insert(points, at, unsolvedAt(*a.Current))
		points[at].Added = true
	}
	if asked || at > 0 && at < len(values) {
		points[at].Current = true
	}
	return points
}
