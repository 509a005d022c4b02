package selector

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Twins are texts such as 1.1 and 1.10: one number, but two releases or two lines of an outline.

// spellings holds the cells of a column that are short decimals, by their text without trailing zeros.
// For each spelling it has the first row.
type spellings map[string][]int

func (b *binder) spellings(c *column) spellings {
	const mostValues = 10_000 // a column with more holds measurements
	if c.spelled != nil {
		return c.spelled
	}
	b.once += c.count * stepsPerText
	c.spelled = spellings{}
	for row := 0; row < c.count && len(c.spelled) < mostValues; row++ {
		cell := c.Text(row)
		short, ok := withoutZeros(cell)
		if ok && !slices.ContainsFunc(c.spelled[short], func(seen int) bool { return c.Text(seen) == cell }) {
			c.spelled[short] = append(c.spelled[short], row)
		}
	}
	return c.spelled
}

// withoutZeros returns 1.1 for both 1.1 and 1.10. It refuses any other form, and a whole number such as 2.0.
func withoutZeros(written string) (string, bool) {
	const mostDecimals = 3
	whole, decimals, _ := strings.Cut(written, ".")
	kept := strings.TrimRight(decimals, "0")
	if kept == "" || len(decimals) > mostDecimals || !isDigits(whole) || !isDigits(decimals) {
		return "", false
	}
	return written[:len(whole)+1+len(kept)], true
}

func isDigits(s string) bool { return strings.Trim(s, "0123456789") == "" }

// checkTwins warns where a numeric comparison takes a cell for the value, though the two are likely
// different names. Prices are written 1.50 too, so either the column has both spellings, or its name tells.
func (b *binder) checkTwins(subject, value term) {
	c := subject.column
	if c == nil || c.Text == nil || value.column != nil {
		return
	}
	written := value.value.Text
	if written == "" {
		written = b.written(value.span)
	}
	short, ok := withoutZeros(written)
	if !ok {
		return
	}
	rows := b.spellings(c)[short]
	twin := slices.IndexFunc(rows, func(row int) bool { return c.Text(row) != written })
	if twin < 0 || len(rows) == 1 && !namesVersions(c.word) {
		return
	}
	cell := c.Text(rows[twin])
	summary := fmt.Sprintf("%s and %s count as one value", written, cell)
	d := b.warning(lang.CodeSimilarLabels, value.span, summary, fmt.Sprintf(
		"They are compared as numbers. If they are names, as versions are, "+
			"list the ones you mean as text: %s in (%s). "+
			"If they are numbers, spell them alike.", b.written(subject.span), literal(written)))
	d.Related = []lang.Related{{Message: "this is taken for " + written, Range: c.Range(rows[twin])}}
	b.env.Report(d)
}

func namesVersions(column string) bool {
	name := text.Fold(column)
	return slices.ContainsFunc([]string{"version", "release", "milestone", "wbs", "outline"}, func(word string) bool {
		return strings.Contains(name, word) && !strings.Contains(name, "con"+word) // a conversion is a rate
	})
}
