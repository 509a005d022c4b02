package selector

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/blm-lang/blmc/lang"
)

// A condition is true, false or, where it meets a null, neither. Rather than carry three
// values, each part is compiled to the question "is it true?" or "is it false?", which a
// null answers with no. `not` only swaps the question, and De Morgan's laws do the rest.

// condition is a part of a selector, compiled for one question.
type condition struct {
	holds func(row int) bool
	// candidates, if set, are the only rows that need be asked.
	candidates *candidates
	fallible   bool      // whether it may find a cell at fault
	ranks      *interval // if set, the part of a ranking in which it holds
}

func constant(answer bool) condition { return condition{holds: func(int) bool { return answer }} }

// What each kind of work counts for in [Environment.Spend].
const (
	stepsPerText      = 1
	stepsPerSearch    = 8
	stepsPerNumber    = 14
	stepsPerCandidate = 16
	stepsPerOperand   = 60
)

// binder compiles a selector against its rows and the values of its references.
type binder struct {
	*Selector
	rows         *Rows
	env          Environment
	failed       bool
	once, perRow int // the steps of work that the run will take: in all, and for each row
	faults       []*cellFaults
	review       *review // nil, but in [Selector.Review]
}

func (b *binder) disjunction(d *disjunction, want bool) condition {
	parts := make([]condition, len(d.Terms))
	for i, term := range d.Terms {
		parts[i] = b.conjunction(term, want)
	}
	return combine(parts, !want)
}

func (b *binder) conjunction(c *conjunction, want bool) condition {
	parts := make([]condition, len(c.Factors))
	for i, f := range c.Factors {
		if want := want == (len(f.Nots)%2 == 0); f.Nested != nil {
			parts[i] = b.disjunction(f.Nested, want)
		} else {
			parts[i] = b.test(f.Test, want)
		}
	}
	return combine(parts, want)
}

// combine holds where all of the parts do, or else where any does. It asks from left to
// right and stops early, so that one part can keep another from cells that it cannot read.
func combine(parts []condition, all bool) condition {
	if len(parts) == 1 {
		return parts[0]
	}
	whole := condition{holds: func(row int) bool {
		for i := range parts {
			if parts[i].holds(row) != all {
				return !all
			}
		}
		return all
	}}
	whole.fallible = slices.ContainsFunc(parts, func(part condition) bool { return part.fallible })
	if all {
		whole.candidates = fewestCandidates(parts)
	} else {
		whole.candidates = allCandidates(parts)
	}
	return whole
}

// term is an operand with its meaning: a column, or else a value.
type term struct {
	column *column
	value  Value
	span
}

func (b *binder) term(o *operand) term {
	b.once += stepsPerOperand
	token := o.Token
	t := term{span: spanOf(token)}
	found := true
	switch token.Type {
	case wordToken:
		t.column = b.rows.column(strings.Join(splitNames(token.Value), "."), b.locator.locate(t.span), b.env)
		found = t.column != nil
	case referenceToken:
		t.value, found = b.env.Reference(b.references[token.Pos.Offset])
	case textToken:
		t.value = Value{Kind: Text, Text: norm.NFC.String(unquote(token.Value))}
	case boolToken:
		t.value = Value{Kind: Bool, Bool: token.Value == "true"}
	default:
		t.value = b.number(token.Value, t.span)
	}
	b.failed = b.failed || !found
	return t
}

func (b *binder) number(written string, at span) Value {
	const maxExponent = 100
	n, err := lang.ParseNumber(written)
	if errors.Is(err, strconv.ErrRange) || n.Magnitude() > maxExponent || n.Magnitude() < -maxExponent {
		b.fail(&problem{lang.CodeLimitExceeded, "Number is too large or too small",
			"A number's exponent must lie within ±100.", at})
		return Value{}
	}
	var unit lang.Unit
	if err != nil {
		n, unit, err = b.rows.quantities.Parse(written)
		if err != nil {
			b.fail(syntaxProblem(at, fmt.Sprintf("%[1]s is not a number. "+
				"Write '%[1]s' for text or a date, and `%[1]s` for a name.", written)))
			return Value{}
		}
	}
	return Value{Kind: Number, Number: n, Unit: unit}
}

func (b *binder) fail(p *problem) condition {
	b.failed = true
	b.env.Report(b.locator.diagnose(p))
	return constant(false)
}

func (b *binder) test(t *test, want bool) condition {
	b.perRow += stepsPerText
	subject := b.term(t.Subject)
	if b.review != nil {
		return b.review.test(t, subject, want, b.testOf(t, subject, want))
	}
	return b.testOf(t, subject, want)
}

func (b *binder) testOf(t *test, subject term, want bool) condition {
	switch {
	case t.Has != nil:
		return b.has(subject, b.term(t.Has), want != t.Not)
	case t.IsNull:
		return b.isNull(subject, want != t.NotNull)
	case t.Like != nil:
		return b.like(subject, t, want != t.Not)
	case t.In != nil:
		var list []term
		for _, item := range t.In {
			list = flatten(list, b.term(item))
		}
		return b.in(subject, list, want != t.Not)
	}
	object := b.term(t.Object)
	switch t.Operator {
	case "=":
		return b.in(subject, []term{object}, want)
	case "!=", "<>":
		return b.in(subject, []term{object}, !want)
	}
	return b.compare(subject, object, ordering(t.Operator, want))
}

func flatten(list []term, t term) []term {
	if t.value.Kind != List {
		return append(list, t)
	}
	for _, item := range t.value.Items {
		list = flatten(list, term{value: item, span: t.span})
	}
	return list
}

func (b *binder) isNull(subject term, want bool) condition {
	c := subject.column
	if c == nil {
		return constant(subject.isNull() == want)
	}
	if c.Text == nil {
		return constant(!want)
	}
	codes := c.index().codes
	return b.guard(subject, condition{holds: func(row int) bool { return (codes[row] < 0) == want }})
}

func (t term) isNull() bool { return t.column == nil && t.value.Kind == Null }
