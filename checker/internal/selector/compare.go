package selector

import (
	"errors"
	"fmt"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/boolean"
	"github.com/blm-lang/blmc/internal/text/date"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
)

// relation is the outcomes of a comparison that answer yes.
type relation struct{ less, equal, greater bool }

func ordering(operator string, want bool) relation {
	return relation{
		less:    strings.Contains(operator, "<") == want,
		equal:   strings.Contains(operator, "=") == want,
		greater: strings.Contains(operator, ">") == want,
	}
}

func (r relation) accepts(order int) bool {
	return order < 0 && r.less || order == 0 && r.equal || order > 0 && r.greater
}

func (r relation) isOrdering() bool { return r.less != r.greater }

// amount is a number or a quantity.
type amount struct {
	number lang.Number
	unit   lang.Unit
}

// comparable follows the rule for costs: zero fits any unit, and plain numbers mix with money.
func (a amount) comparable(b amount) bool {
	moneyOrPlain := func(u lang.Unit) bool { return u.Dimension == lang.Plain || u.Dimension == lang.Money }
	if a.unit.Dimension != b.unit.Dimension && moneyOrPlain(a.unit) && moneyOrPlain(b.unit) {
		return true
	}
	return a.unit == b.unit || a.number.Sign() == 0 || b.number.Sign() == 0 || quantity.SameMeasure(a.unit, b.unit)
}

func (a amount) describe() string {
	switch a.unit.Dimension {
	case lang.Duration:
		return "a duration"
	case lang.Size:
		return "a size"
	case lang.Money:
		return "money in " + a.unit.Symbol
	}
	return "a plain number"
}

func (b *binder) amount(v Value) (amount, error) {
	if v.Kind == Number {
		return amount{v.Number, v.Unit}, nil
	}
	number, unit, err := b.rows.quantities.Parse(strings.TrimSpace(v.Text))
	return amount{number, unit}, err
}

// isNumeric reports whether a term makes any comparison with it numeric.
func (t term) isNumeric() bool {
	return t.value.Kind == Number || t.column != nil && t.column.Text == nil
}

// compare is numeric where a side is a number, and where text that reads as one is ordered.
// Otherwise it compares text, without regard to case.
func (b *binder) compare(left, right term, r relation) condition {
	if !b.single(left) || !b.single(right) || left.isNull() || right.isNull() {
		return constant(false)
	}
	if left.column == nil && right.column != nil {
		left, right = right, left
		r.less, r.greater = r.greater, r.less
	}
	readsAsNumber := func(t term) bool {
		_, err := b.amount(t.value)
		return t.column == nil && err == nil
	}
	switch {
	case left.value.Kind == Bool:
		return b.compareBool(right, left, r)
	case right.value.Kind == Bool:
		return b.compareBool(left, right, r)
	case !left.isNumeric() && right.isDate(r):
		return b.guard(left, b.compareDates(left, right, r))
	case left.isNumeric(), right.isNumeric(), r.isOrdering() && (readsAsNumber(left) || readsAsNumber(right)):
		b.checkTwins(left, right)
		return b.compareAmounts(left, right, r)
	case b.isMeantAsDate(left.column, right, r):
		return b.compareWithOddDate(left, right, r)
	case left.column == nil && r.isOrdering() && left.isDate(r) && date.HasForm(right.value.Text):
		return b.failAsDate(right, "The other side is a date")
	}
	texts := compareTexts(left, right, r)
	switch c := left.column; {
	case right.column != nil:
		b.perRow += 2 * stepsPerNumber
		texts = b.compareColumnsAsDates(left, right, r, texts)
	case c != nil && b.worthRanking(c):
		texts = b.rankedTexts(c, fold(right.value.Text), r, texts)
	}
	return b.guard(left, b.guard(right, texts))
}

func (b *binder) single(t term) bool {
	if t.value.Kind == List {
		b.fail(&problem{lang.CodeInvalidValue, "List where one value is needed", "A list can only follow in, as in: " +
			"team in var.teams. To test for several values with has or like, join the tests with or.", t.span})
	}
	several := t.column != nil && t.column.Several
	if several {
		b.fail(&problem{lang.CodeInvalidValue, "Several values where one is needed", fmt.Sprintf(
			"A row may have several values for %s. To look for one of them, write %s has 'value'.",
			text.Quote(t.column.word), b.written(t.span)), t.span})
	}
	return t.value.Kind != List && !several
}

// written returns a part of the selector's text.
func (b *binder) written(at span) string { return b.locator.text[at.start:at.end] }

// reader returns a term's amount in a row. The error is errNull, or says what is wrong with the cell.
type reader func(row int) (amount, error)

var errNull = errors.New("null")

func (b *binder) reader(t, other term) reader {
	if t.column != nil {
		return t.column.amount
	}
	a, err := b.amount(t.value)
	if err != nil {
		b.fail(&problem{lang.CodeInvalidValue, "Text is compared with a number",
			fmt.Sprintf("%q is not a number or a quantity. %s", t.value.Text, err), t.span})
		return func(int) (amount, error) { return a, errNull }
	}
	if a.unit.Dimension == lang.Plain && other.column != nil && other.column.PlainUnit != "" {
		unit, scale := b.rows.quantities.ParseUnit(other.column.PlainUnit)
		a = amount{a.number.Mul(scale), unit}
	}
	return func(int) (amount, error) { return a, nil }
}

func (b *binder) compareAmounts(left, right term, r relation) condition {
	readLeft, readRight := b.reader(left, right), b.reader(right, left)
	leftFaults, rightFaults := b.watch(left, notANumber), b.watch(right, notANumber)
	mixed := b.watch(term{column: left.column, span: right.span}, mixedUnits)
	oneByOne := condition{fallible: true, holds: func(row int) bool {
		x, errLeft := readLeft(row)
		y, errRight := readRight(row)
		if errLeft != nil || errRight != nil {
			leftFaults.add(row, errLeft)
			rightFaults.add(row, errRight)
			return false
		}
		if !x.comparable(y) {
			mixed.add(row, unitsError{x, y})
			return false
		}
		return r.accepts(x.number.Cmp(y.number))
	}}
	if c := left.column; c != nil && right.column == nil {
		if bound, err := readRight(0); err == nil {
			b.checkCalendar(c, bound, right.span)
			if ranking := b.numberRanking(c, bound); ranking != nil {
				return b.ranked(ranking.equal(c.parsed.against(bound.number)), r, oneByOne)
			}
		}
	}
	b.perRow += stepsPerNumber
	return oneByOne
}

func (b *binder) rankedTexts(c *column, bound string, r relation, oneByOne condition) condition {
	folded := term{column: c}.folded()
	if c.byText == nil {
		c.byText = b.rank(c, func(row int) error {
			if folded(row) == "" {
				return errNull
			}
			return nil
		}, func(x, y int32) int { return strings.Compare(folded(int(x)), folded(int(y))) })
	}
	against := func(row int32) int { return strings.Compare(folded(int(row)), bound) }
	return b.ranked(c.byText.equal(against), r, oneByOne)
}

type unitsError struct{ cell, other amount }

func (e unitsError) Error() string {
	return fmt.Sprintf("The selector compares %s with %s. "+
		"Write the value with a unit of the kind that the cells have, or with none if they have none.",
		e.cell.describe(), e.other.describe())
}

// compareTexts compares two labels as numbers where both are, so that start < due holds for 9 and 10.
func compareTexts(left, right term, r relation) condition {
	leftText, rightText := left.folded(), right.folded()
	return condition{holds: func(row int) bool {
		x, y := leftText(row), rightText(row)
		if left.column != nil && x == "" || right.column != nil && y == "" {
			return false
		}
		if r.isOrdering() && left.column != nil && right.column != nil {
			m, errLeft := left.column.amount(row)
			n, errRight := right.column.amount(row)
			if errLeft == nil && errRight == nil && m.comparable(n) {
				return r.accepts(m.number.Cmp(n.number))
			}
		}
		return r.accepts(strings.Compare(x, y))
	}}
}

func (t term) folded() func(row int) string {
	if t.column == nil {
		folded := fold(t.value.Text)
		return func(int) string { return folded }
	}
	x := t.column.index()
	return func(row int) string {
		if code := x.codes[row]; code >= 0 {
			return x.folded[code]
		}
		return ""
	}
}

// fold trims too, as labels are trimmed.
func fold(s string) string { return text.Fold(strings.TrimSpace(s)) }

//nolint:revive,staticcheck // a sentence for the user
var errNotBool = errors.New("Only true, false, yes, no and the like can be compared with a boolean.")

func (b *binder) compareBool(subject, truth term, r relation) condition {
	switch {
	case r.isOrdering() || subject.isNumeric():
		return b.fail(&problem{lang.CodeInvalidValue, "Invalid comparison with a boolean",
			"A boolean can only be compared with a label, a column or another boolean, using = or !=.", truth.span})
	case subject.value.Kind == Bool:
		return constant((subject.value.Bool == truth.value.Bool) == r.equal)
	}
	folded, faults := subject.folded(), b.watch(subject, notABoolean)
	return condition{fallible: true, holds: func(row int) bool {
		cell := folded(row)
		value, known := boolean.Parse(cell)
		if !known && cell != "" {
			faults.add(row, errNotBool)
		}
		return known && (value == truth.value.Bool) == r.equal
	}}
}
