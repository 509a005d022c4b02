package constraints

import (
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/fraction"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// setBounds takes the values of min and max. One that is null is left open.
func (d *draft) setBounds(least, most value.Value) bool {
	var minOK, maxOK bool
	d.own.Min, minOK = d.bound(d.block.Min, least, "min")
	d.own.Max, maxOK = d.bound(d.block.Max, most, "max")
	d.least = least
	return minOK && maxOK
}

// checkOrder refuses a min that is above the max, where both are numbers or both are shares.
func (d *draft) checkOrder() bool {
	least, most := d.own.Min, d.own.Max
	if least == nil || most == nil || least.Other != nil || most.Other != nil {
		return true
	}
	if least.Share != most.Share || least.Value.Cmp(most.Value) <= 0 {
		return true
	}
	fault := value.Faultf(lang.CodeInvalidCap, "The min is above the max",
		"Nothing is both at least %s and at most %s. Lower the min or raise the max.",
		d.own.Format(least), d.own.Format(most))
	fault.Related = []lang.Related{{Message: "the max", Range: most.Range}}
	d.Scope.ReportFault(fault.Blame(d.least).At(least.Range))
	return false
}

// printIn has amounts print in the unit that their bound is written in, as the budget's limit does.
func (d *draft) printIn(unit lang.Unit, bound lang.Number) {
	if unit.Dimension == lang.Plain || bound.Sign() == 0 {
		return
	}
	if d.own.Amounts.Name != "cost" || d.own.Unit == (lang.Unit{}) {
		d.own.Unit = unit
	}
}

func (d *draft) bound(expr hcl.Expression, v value.Value, argument string) (*lang.Bound, bool) {
	if v.Kind() == value.Null {
		return nil, true
	}
	bound := &lang.Bound{Range: syntax.Range(expr.Range())}
	var fault *value.Fault
	switch digits, isShare := percentage(v); {
	case isShare:
		bound.Share = true
		bound.Value, fault = d.share(digits, v)
	case d.own.counts:
		bound.Value, fault = count(v, argument, d.own.CountUnits)
	default:
		number, unit, ok := d.own.scale.Bound(d.Scope, expr, v, argument)
		if !ok {
			return nil, false
		}
		d.printIn(unit, number)
		bound.Value = number
	}
	if d.Scope.Reject(expr, fault) {
		return nil, false
	}
	return bound, true
}

// percentage returns what comes before the sign in a text such as "20%".
func percentage(v value.Value) (digits string, ok bool) {
	if v.Kind() != value.String {
		return "", false
	}
	written, _ := v.AsString()
	digits, ok = strings.CutSuffix(strings.TrimSpace(written), "%")
	return strings.TrimSpace(digits), ok
}

// share returns a percentage as a fraction of 1.
func (d *draft) share(digits string, v value.Value) (lang.Number, *value.Fault) {
	if column, _ := v.Source(); column != nil { // no share reaches a thousand, so a comma in a cell is a decimal mark
		digits = strings.Replace(digits, ",", ".", 1)
	}
	percent, err := lang.ParseNumber(digits)
	var fault *value.Fault
	switch {
	case err != nil || percent.Sign() < 0 || percent.Cmp(lang.NewNumber(100, 0)) > 0:
		fault = v.Invalid("Invalid share",
			`A share is a number from 0 to 100 and a percent sign, as in "12.5%%", and this is %v.`, v)
	case d.own.Mean:
		fault = v.Invalid("A mean cannot have a share as its bound",
			"A percentage is a share of the whole selection's count or sum. "+
				"Bound a mean with a number in the label's own units, such as %v or %v.", percent, percent.Shift(-2))
	case d.Known && !d.Narrowed:
		fault = v.Invalid("A share needs members, where or by",
			"This constraint holds every element, so its share of the whole selection is always 100%%. "+
				"Say which elements the share is for. "+
				"For a part of the budget, compute the amount, as in 0.2 * var.limit.")
	default:
		fault = value.CheckNumber(fraction.Of(percent))
	}
	return fraction.Of(percent).Settled().Shift(-2), fault
}

// count reads a bound on a count. One on units need not be whole, as a step may be a fraction.
func count(v value.Value, argument string, ofUnits bool) (lang.Number, *value.Fault) {
	amount, unit, fault := v.AsQuantity()
	if fault != nil {
		return lang.Number{}, fault
	}
	number, advice := amount.Settled(), ""
	switch {
	case unit != lang.Unit{}:
		advice = ` To bound an amount, say what is added up, as in sum = "cost".`
	case number.Sign() < 0:
	case !ofUnits && number.Decimal().Decimals() > 0:
		advice = eval.RoundingAdvice(argument) + ` For a share, write a percentage such as "20%".`
	default:
		return number, nil
	}
	if ofUnits {
		return number, value.Faultf(lang.CodeInvalidCap, "Invalid "+argument,
			"The constraint counts units, so its %s is a plain number of at least 0, and this is %s.%s",
			argument, unit.Format(number), advice).Blame(v)
	}
	return number, value.Faultf(lang.CodeInvalidCap, "Invalid "+argument,
		"Without sum or mean a constraint counts elements, so its %s is a whole number of at least 0, and this is %s.%s",
		argument, unit.Format(number), advice).Blame(v)
}
