package elements

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/zclconf/go-cty/cty"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/fraction"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Scale is the units of amounts that are added up, such as the costs. A bound on their sum must fit it.
// The zero Scale is unknown.
type Scale struct {
	Unit lang.Unit // to print the amounts in

	set      *Set
	noun     string   // "cost", as in "another cost"
	accepted []*usage // one for each measure that occurs
	known    bool
	isCount  bool

	declared *usage            // the budget's unit argument, which plain costs are in; or nil
	factor   fraction.Fraction // from that unit to seconds, bytes or currency units
}

// inBaseUnit gives a plain amount the declared unit, and returns it in seconds, bytes or currency units.
func (s *Scale) inBaseUnit(a *amount) lang.Number {
	if s.declared != nil && a.unit.Dimension == lang.Plain {
		a.unit = s.declared.unit
		return a.number.Mul(s.factor).Settled()
	}
	return a.number.Settled()
}

// accept reports each usage that does not mix with an earlier one that was accepted, and returns whether all do.
func (s *Scale) accept(usages []*usage) bool {
	for _, u := range usages {
		if norm := s.clash(u); norm != nil {
			s.reportMix(u, norm, s.set.evaluator.Root())
			s.known = false
		} else if !slices.ContainsFunc(s.accepted, u.isLike) {
			s.accepted = append(s.accepted, u)
		}
	}
	return s.known
}

// clash returns an accepted usage that does not mix with another, or nil. It looks at them all,
// since $ mixes with both USD and CAD.
func (s *Scale) clash(other *usage) *usage {
	for _, u := range s.accepted {
		if !mixes(u.unit, other.unit) || u.differsInPeriod(other) {
			return u
		}
	}
	return nil
}

// Bound reads v, the value of a limit, a min or a max, in the scale's units. It also returns the
// unit that v is written in.
func (s *Scale) Bound(
	scope eval.Scope, expr hcl.Expression, v value.Value, argument string,
) (lang.Number, lang.Unit, bool) {
	a, ok := amountOf(scope, expr, v)
	if !ok || !s.known {
		return lang.Number{}, lang.Unit{}, false
	}
	if s.isCount && a.unit != (lang.Unit{}) {
		return lang.Number{}, lang.Unit{}, !scope.Reject(expr, value.Faultf(lang.CodeMixedUnits, "Mixed units",
			`The %s is %s, but the constraint counts. To bound an amount, say what is added up, as in sum = "cost".`,
			argument, describeUnit(a.unit)).Blame(v))
	}
	number := s.inBaseUnit(&a)
	bound := &usage{expr: expr, unit: a.unit, period: a.period, source: v, role: argument}
	if norm := s.clash(bound); norm != nil && number.Sign() != 0 {
		s.reportMix(bound, norm, scope)
		return lang.Number{}, lang.Unit{}, false
	}
	return number, a.unit, true
}

// CountScale returns the scale of a count, which is of plain numbers.
func (s *Set) CountScale() *Scale {
	return &Scale{set: s, noun: "count", known: true, isCount: true}
}

// ObjectiveScale returns the scale of what a solve seeks: the costs under minimize, and otherwise the profits.
func (s *Set) ObjectiveScale() *Scale {
	if s.Budget.Minimize {
		return &s.CostScale
	}
	return &s.profitScale
}

// Factor is the times of an at_least or at_most block.
type Factor struct {
	Expr  hcl.Expression // nil if it is not written
	Value value.Value
	Block configs.Decl
}

// Factor returns the number by which an amount in another scale is multiplied, to give one in this scale.
// For a count or a sum of plain numbers it carries the unit, as in times = "16GiB". Otherwise it is a plain number.
func (s *Scale) Factor(scope eval.Scope, other *Scale, times Factor) (lang.Number, bool) {
	if !s.known || !other.known {
		return lang.Number{}, false
	}
	if times.Value.Kind() == value.Null {
		times.Value = value.OfInt(1)
		header := times.Block.DeclRange
		times.Expr = hcl.StaticExpr(cty.NilVal,
			hcl.Range{Filename: header.Filename, Start: hcl.Pos(header.Start), End: hcl.Pos(header.End)})
	}
	a, ok := amountOf(scope, times.Expr, times.Value)
	if !ok {
		return lang.Number{}, false
	}
	if other.Unit == (lang.Unit{}) {
		if len(other.accepted) == 0 && !other.isCount && a.unit == (lang.Unit{}) { // its amounts are all 0, so any unit fits
			return a.number.Settled(), true
		}
		number, _, ok := s.Bound(scope, times.Expr, times.Value, "times of "+times.Block.Name)
		return number, ok
	}
	if a.unit != (lang.Unit{}) {
		return lang.Number{}, !scope.Reject(times.Expr, value.Faultf(lang.CodeMixedUnits, "Mixed units",
			"The sum that is multiplied is %s already, so times is a plain number.",
			describeUnit(other.Unit)).Blame(times.Value))
	}
	for _, u := range other.accepted {
		if norm := s.clash(u); norm != nil || s.isCount && !mixes(u.unit, lang.Unit{}) {
			return lang.Number{}, s.reportComparison(scope, u, norm, times.Block)
		}
	}
	return a.number.Settled(), true
}

// reportComparison reports that the other side of a constraint does not measure what its own side
// does. It returns false.
func (s *Scale) reportComparison(scope eval.Scope, other, own *usage, block configs.Decl) bool {
	otherIs, ownIs := describeUnit(other.unit), "a count"
	related := []lang.Related{{Message: "this is " + otherIs, Range: other.place()}}
	if own != nil {
		otherIs, ownIs, _ = contrast(other, own, s.noun)
		related = append(related, lang.Related{Message: "this is " + ownIs, Range: own.place()})
	}
	scope.Report(lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeMixedUnits, Summary: "Mixed units", Range: block.DeclRange, Related: related,
		Detail: fmt.Sprintf("The sum in %s is %s, but what it bounds is %s. Both sides must measure the same thing.",
			block.Name, otherIs, ownIs),
	})
	return false
}

// Limit evaluates the limit of a group, which is nil if it is null or not ok.
func (s *Scale) Limit(scope eval.Scope, expr hcl.Expression) (*lang.Bound, bool) {
	v := scope.Value(expr)
	if v.Kind() == value.Null {
		return nil, true
	}
	if written, _ := v.AsString(); strings.HasSuffix(written, "%") {
		scope.Reject(expr, v.Invalid("A limit is an amount",
			`For a share of what is spent, write a constraint on these elements with sum = "cost" and max = %q. `+
				"For a share of the budget, multiply its amount.", written))
		return nil, false
	}
	number, unit, ok := s.Bound(scope, expr, v, "limit")
	if number.Sign() < 0 {
		ok = !scope.Reject(expr, negative(lang.CodeInvalidValue, "limit", unit.Format(number), "").Blame(v))
	}
	if !ok {
		return nil, false
	}
	return &lang.Bound{Value: number, Range: syntax.Range(expr.Range())}, true
}

func (s *Scale) reportMix(odd, norm *usage, scope eval.Scope) {
	this, other := "This "+s.noun, "another "+s.noun
	if odd.role != "" {
		this, other = "The "+odd.role, withArticle(s.noun)
	}
	switch {
	case norm.role == odd.role && norm.role != "":
		other = "the budget's " + norm.role
	case norm.role != "":
		other = "the " + norm.role
	}
	repeats := ""
	if odd.count > 1 {
		repeats = fmt.Sprintf(" This happens %s in all.", text.Count(odd.count, "time"))
	}
	thisIs, otherIs, advice := contrast(odd, norm, s.noun)
	fault := value.Faultf(lang.CodeMixedUnits, "Mixed units", "%s is %s, but %s is %s. %s%s",
		this, thisIs, other, otherIs, advice, repeats).Blame(odd.source)
	fault.Related = []lang.Related{{Message: other + " is " + otherIs, Range: norm.place()}}
	if cellOf(odd.source).column == nil {
		fault.At(odd.place())
	}
	if odd.role != "" {
		scope.Reject(odd.expr, fault)
		return
	}
	scope.ReportFault(fault.At(syntax.Range(odd.expr.Range())))
}

func withArticle(noun string) string {
	if noun[0] == 'a' {
		return "an " + noun
	}
	return "a " + noun
}
