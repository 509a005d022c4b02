package selector

import (
	"errors"
	"fmt"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// faultKind is a way in which a cell can fail a comparison.
type faultKind int

const (
	notANumber faultKind = iota
	notABoolean
	mixedUnits
	unusable
	ambiguousDate
	notADate
	noDate // only a warning
)

// cellFaults gathers the cells that one operand could not use, for one short report.
type cellFaults struct {
	term
	kind   faultKind
	reason error // of the first
	rows   []int // the first few
	count  int
}

func (b *binder) watch(t term, kind faultKind) *cellFaults {
	faults := &cellFaults{term: t, kind: kind}
	b.faults = append(b.faults, faults)
	return faults
}

func (f *cellFaults) add(row int, reason error) {
	const shown = 3
	if reason == nil || errors.Is(reason, errNull) {
		return
	}
	f.count++
	if f.count == 1 {
		f.reason = reason
	}
	if f.count <= shown {
		f.rows = append(f.rows, row)
	}
}

// guard keeps a cell such as #DIV/0! from being taken for text.
func (b *binder) guard(t term, inner condition) condition {
	c := t.column
	if c == nil || c.Err == nil || !c.index().hasErrors {
		return inner
	}
	faults := b.watch(t, unusable)
	return condition{fallible: true, holds: func(row int) bool {
		err := c.Err(row)
		faults.add(row, err)
		return err == nil && inner.holds(row)
	}}
}

// reportCells reports the first fault of each kind in each column, and returns whether there was no error.
func (b *binder) reportCells() (ok bool) {
	type subject struct {
		column *column
		kind   faultKind
	}
	ok = true
	reported := map[subject]bool{}
	for _, f := range b.faults {
		if f.count > 0 && !reported[subject{f.column, f.kind}] {
			reported[subject{f.column, f.kind}] = true
			b.env.Report(f.diagnostic(b.locator))
			ok = ok && f.kind == noDate
		}
	}
	return ok
}

func (f *cellFaults) diagnostic(l *locator) lang.Diagnostic {
	p := &problem{lang.CodeInvalidValue, "Invalid comparison", f.reason.Error(), f.span}
	if f.kind == mixedUnits {
		p.code, p.summary = lang.CodeMixedUnits, "Selector compares different units"
	}
	d := l.diagnose(p)
	if f.column == nil {
		return d
	}
	first := f.column.Range(f.rows[0])
	if f.kind == mixedUnits { // more likely the selector's fault than the cell's
		message := fmt.Sprintf("the %s that it is compared with", f.column.word)
		d.Related = []lang.Related{{Message: message, Range: first}}
		return d
	}
	d.Summary = fmt.Sprintf("Value of %q %s", f.column.word,
		[...]string{notANumber: "is not a number", notABoolean: "is not a boolean", unusable: "cannot be read",
			ambiguousDate: "could be more than one date", notADate: "is not a date", noDate: "is not a date"}[f.kind])
	word := l.text[f.start:f.end]
	switch f.kind {
	case ambiguousDate:
		d.Detail = fmt.Sprintf(`%s could be read in more than one order, and the other values do not settle which. `+
			`In the table block, set date_order = "dmy" for day first, "mdy" for month first or "ymd" for year first. `+
			`In a label, write the year first, as in 2025-12-31.`,
			text.Quote(f.column.Text(f.rows[0])))
	case notADate:
		d.Detail = fmt.Sprintf("%s is compared with a date. "+
			"Write it as one, such as 2025-12-31, and check the table's date_order if it has one.",
			text.Quote(f.column.Text(f.rows[0])))
	case noDate:
		cell := f.column.Text(f.rows[0])
		d.Severity, d.Code = lang.Warning, lang.CodeNotADate
		d.Detail = fmt.Sprintf("%s counts as later than every date. "+
			"To say what you mean, test for it before the date: %s != %s and ..., or %[2]s = %[3]s or ...",
			text.Quote(cell), word, literal(text.Shorten(cell)))
	default:
		d.Detail = f.reason.Error() + " Correct the value, or empty it to leave it out of the comparison."
	}
	if f.count > 1 {
		d.Detail += fmt.Sprintf(" In all, %s have this fault.", text.Count(f.count, "value"))
	}
	d.Range, d.Related = first, []lang.Related{{Message: "compared here", Range: d.Range}}
	for _, row := range f.rows[1:] {
		if at := f.column.Range(row); at != first {
			d.Related = append(d.Related, lang.Related{Message: "the same fault", Range: at})
		}
	}
	return d
}
