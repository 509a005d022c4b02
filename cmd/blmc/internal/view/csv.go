package view

import (
	"encoding/csv"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/report/labels"
	"github.com/blm-lang/blmc/lang"
)

// ByteOrderMark begins a CSV file that is not all ASCII. Without it, Excel reads the file in the system's code page.
const ByteOrderMark = "\uFEFF"

// CSV writes rows, the heading first, so that a spreadsheet opens them as they are.
func CSV(w *terminal.Writer, rows [][]string) {
	beyondASCII := func(row []string) bool { return slices.ContainsFunc(row, labels.BeyondASCII) }
	if slices.ContainsFunc(rows, beyondASCII) {
		w.Printf(ByteOrderMark)
	}
	out := csv.NewWriter(w)
	var cells []string
	for _, row := range rows {
		cells = cells[:0]
		for _, value := range row {
			cells = append(cells, CSVCell(value))
		}
		_ = out.Write(cells) // w keeps the first error
	}
	out.Flush()
}

// CSVCell keeps a spreadsheet from taking users' text for a formula, by the apostrophe that marks text there.
// A plain number with a sign is no formula.
func CSVCell(value string) string {
	value = VisibleLines(value)
	if value == "" || beginsNoFormula(value[0]) {
		return value
	}
	first, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(value, unicode.IsSpace))
	if !strings.ContainsRune("=+-@＝＋－＠", first) {
		return value
	}
	if _, err := lang.ParseNumber(value); err == nil {
		return value
	}
	return "'" + value
}

// beginsNoFormula is a quick test that passes most cells by their first byte.
func beginsNoFormula(first byte) bool {
	return first >= '0' && first <= '9' || first >= 'A' && first <= 'z'
}
