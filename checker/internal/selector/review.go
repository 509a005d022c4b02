package selector

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/units"
	"github.com/blm-lang/blmc/lang"
)

// Review warns of the rows that a table's where has likely dropped or kept by mistake.
// It takes the result of [Selector.Filter].
//
// It runs the selector again over the dropped rows, this time as a reader would who does
// not know SQL: to them, a blank status is not 'Done'. Any row that then matches is reported.
func (s *Selector) Review(rows *Rows, matches []int32, env Environment) {
	r := &review{}
	r.binder = &binder{Selector: s, rows: rows, env: env, review: r}
	r.disjunction(s.root, true)
	if len(r.negations) == 0 {
		return
	}
	var blank []int32
	for row := range int32(rows.count) {
		if len(matches) > 0 && matches[0] == row {
			matches = matches[1:]
		} else if slices.ContainsFunc(r.negations, func(n negation) bool { return n.subject.column.isNull(int(row)) }) {
			blank = append(blank, row)
		}
	}
	r.negations = nil
	surprising, _ := r.filter(blank)
	for _, n := range r.negations {
		isFilled := func(row int32) bool { return !n.subject.column.isNull(int(row)) }
		r.reportBlanks(n, slices.DeleteFunc(slices.Clone(surprising), isFilled))
	}
}

type review struct {
	*binder
	negations []negation
}

// negation is a test that a blank cell fails only because it is null: a != 'x', or a = 'x' under not.
type negation struct {
	span
	subject  term
	underNot bool
}

// test makes a negation hold for blank cells.
func (r *review) test(t *test, subject term, want bool, strict condition) condition {
	c, negative := subject.column, t.Not || t.Operator == "!=" || t.Operator == "<>"
	if t.IsNull || negative != want || c == nil || c.Text == nil {
		return strict
	}
	whole := span{subject.start, spanOf(t.Tokens[len(t.Tokens)-1]).end}
	r.negations = append(r.negations, negation{whole, subject, !want})
	return condition{fallible: strict.fallible, holds: func(row int) bool { return c.isNull(row) || strict.holds(row) }}
}

func (r *review) reportBlanks(n negation, rows []int32) {
	const shown = 3
	if len(rows) == 0 {
		return
	}
	test, word := r.written(n.span), r.written(n.subject.span)
	keep, drop := fmt.Sprintf("(%s or %s is null)", test, word), fmt.Sprintf("(%s and %s is not null)", test, word)
	if n.underNot {
		keep, drop = drop, keep
	}
	summary := fmt.Sprintf("The where drops %s with a blank %s",
		text.Count(len(rows), "row"), text.Shorten(n.subject.column.word))
	d := r.warning(lang.CodeBlankCells, n.span, summary,
		fmt.Sprintf("As in SQL, a blank cell neither equals nor differs from anything. "+
			"To keep such rows, replace this test with:\n\n  %s\n\n"+
			"To drop them without this warning, replace it with:\n\n  %s", keep, drop))
	for _, row := range rows[:min(len(rows), shown)] {
		at := n.subject.column.Range(int(row))
		d.Related = append(d.Related, lang.Related{Message: "this row is dropped", Range: at})
	}
	r.env.Report(d)
}

func (b *binder) warning(code lang.Code, at span, summary, detail string) lang.Diagnostic {
	return lang.Diagnostic{
		Severity: lang.Warning, Code: code, Summary: summary, Detail: detail, Range: b.locator.locate(at),
	}
}

// checkSpelling warns of a value that no cell has, where one has it but for spaces and
// punctuation: 'To-Do' for "To Do". Like checkPiece, it does nothing on a nil review.
func (r *review) checkSpelling(c *column, value term) {
	if r != nil {
		r.checkAmong(c, value, c.index().folded)
	}
}

func (r *review) checkPiece(c *column, value term) {
	if r != nil && len(r.withPiece(c.index(), fold(value.value.Text))) == 0 {
		r.checkAmong(c, value, slices.Sorted(maps.Keys(c.index().pieces)))
	}
}

func (r *review) checkAmong(c *column, value term, folded []string) {
	const mostValues = 1000 // a column with more is free text or keys
	given := fold(value.value.Text)
	isAffordable := len(folded) <= mostValues && r.env.Spend(len(folded), r.locator.whole)
	if !isAffordable || slices.Contains(folded, given) || lettersOf(given) == "" {
		return
	}
	isAlike := func(cell string) bool { return len(cell) <= 2*len(given) && lettersOf(cell) == lettersOf(given) }
	if i := slices.IndexFunc(folded, isAlike); i >= 0 {
		meant := folded[i]
		if code, whole := c.index().codeOf[meant]; whole {
			meant = c.Text(int(c.index().rowsOf(code)[0]))
		}
		r.env.Report(r.warning(lang.CodeSimilarLabels, value.span, "No row has this value",
			fmt.Sprintf("No %s is %s. Did you mean %s?",
				c.word, literal(text.Shorten(value.value.Text)), literal(text.Shorten(meant)))))
	}
}

// lettersOf drops the marks that join words. It keeps those between digits, since 1.10 is not 11.0.
func lettersOf(s string) string {
	var out strings.Builder
	previous := ' '
	for _, r := range s {
		if !strings.ContainsRune(" -_.'’", r) || unicode.IsDigit(previous) {
			out.WriteRune(r)
		}
		previous = r
	}
	return out.String()
}

// CalendarAdvice says how to settle the lengths of days and weeks.
const CalendarAdvice = "A day is read as 24 hours and a week as 7 days. " +
	"If this is working time, set hours_per_day = 8 and days_per_week = 5 " +
	"in the budget block, or your own figures. If it is not, set hours_per_day = 24."

// checkCalendar warns where days are compared with hours, or weeks with either, and the budget does not say
// how long they are.
func (b *binder) checkCalendar(c *column, bound amount, at span) {
	own := calendarUnit(bound)
	if own == "" || b.rows.quantities.Calendar != (lang.Calendar{}) {
		return
	}
	if strings.Trim(b.unitsOfTime(c), own+" ") != "" {
		b.env.Report(b.warning(lang.CodeWorkingDays, at, "Days or weeks are compared with other units of time",
			fmt.Sprintf("This value and some of %s differ in their units. %s", text.Quote(c.word), CalendarAdvice)))
	}
}

// calendarUnit returns "w", "d" or "h" for an amount that starts with one of those, and otherwise "".
func calendarUnit(a amount) string {
	if a.unit.Dimension != lang.Duration || a.number.Sign() == 0 {
		return ""
	}
	if unit, _ := units.Duration(a.unit.Symbol); slices.Contains([]string{"w", "d", "h"}, unit.Symbol) {
		return unit.Symbol
	}
	return ""
}

// unitsOfTime returns a space, and each calendarUnit that occurs in a column.
func (b *binder) unitsOfTime(c *column) string {
	if c.timeUnits != "" {
		return c.timeUnits
	}
	b.once += c.count * stepsPerNumber
	c.timeUnits = " "
	seen := map[string]bool{}
	for row := range c.count {
		if a, err := c.amount(row); err == nil && a.number.Sign() != 0 && !seen[a.unit.Symbol] {
			seen[a.unit.Symbol] = true
			c.timeUnits += calendarUnit(a)
		}
	}
	return c.timeUnits
}

// MinusAdvice explains a word such as value-cost that does not exist, though its first part does.
// It returns "" for any other word.
func MinusAdvice(word string, exists func(name string) bool) string {
	if text.MinusAdvice(word, exists) == "" {
		return ""
	}
	return " A hyphen is part of a name here, as selectors have no arithmetic. " +
		"Work the value out in a label or a column, and name that."
}
