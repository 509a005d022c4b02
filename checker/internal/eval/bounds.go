package eval

import (
	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/fraction"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/lang"
)

// Bounds evaluates the min and cap of a group or budget. One that is not ok is left unbounded.
func (s Scope) Bounds(minimum, maximum hcl.Expression) (bounds lang.Bounds, ok bool) {
	bounds.Cap = lang.NoCap
	least, leastOK := s.count(minimum, "min", 0, "")
	most, mostOK := s.count(maximum, "cap", 1, " To keep elements out altogether, set excluded = true on them.")
	if least.Kind() == value.Number {
		bounds.Min, _ = least.AsInt()
		bounds.MinRange = rangeOf(minimum)
	}
	if most.Kind() == value.Number {
		bounds.Cap, _ = most.AsInt()
		bounds.CapRange = rangeOf(maximum)
	}
	if bounds.Cap != lang.NoCap && bounds.Min > bounds.Cap {
		fault := value.Faultf(lang.CodeInvalidCap, "The min is above the cap",
			"No selection has at least %d elements and at most %d. Lower the min or raise the cap.",
			bounds.Min, bounds.Cap).Blame(least)
		fault.Related = []lang.Related{{Message: "the cap", Range: bounds.CapRange}}
		s.ReportFault(fault.At(bounds.MinRange))
		bounds.Min = 0
		return bounds, false
	}
	return bounds, leastOK && mostOK
}

// count evaluates a number of elements. The result is a whole Number, or else null.
func (s Scope) count(expr hcl.Expression, argument string, lowest int, adviceForZero string) (value.Value, bool) {
	v := s.Value(expr)
	if v.Kind() == value.Null {
		return v, true
	}
	v, fault := v.ToNumber()
	if s.Reject(expr, fault) {
		return value.Value{}, false
	}
	v = v.Settled()
	n, unfit := v.AsInt()
	switch amount := v.Number(); {
	case unfit != nil && amount.IsWhole() && amount.Sign() > 0:
		fault = value.Faultf(lang.CodeOutOfRange, "The "+argument+" is too large", "%v does not fit in 62 bits.", amount)
	case unfit != nil || n < lowest:
		advice := ""
		switch {
		case amount.Sign() == 0:
			advice = adviceForZero
		case argument == "cap" && amount.Cmp(fraction.Int(1)) < 0 && amount.Sign() > 0:
			advice = ` For a share of the selection, write a constraint with a max such as "20%".`
		case amount.Sign() > 0:
			advice = RoundingAdvice(argument)
		}
		fault = value.Faultf(lang.CodeInvalidCap, "Invalid "+argument,
			"A %s counts elements, so it is a whole number of at least %d, and this is %v.%s",
			argument, lowest, amount.Settled(), advice)
	default:
		return v, true
	}
	return value.Value{}, !s.Reject(expr, fault.Blame(v))
}

// RoundingAdvice says how to make a bound on a count whole without changing what it allows.
func RoundingAdvice(argument string) string {
	if argument == "min" {
		return " Round it up with ceil(), which allows the same selections."
	}
	return " Round it down with floor(), which allows the same selections."
}
