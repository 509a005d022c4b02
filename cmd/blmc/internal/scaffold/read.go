package scaffold

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
	"github.com/blm-lang/blmc/parser/table"
)

// readNamed reads a file, or those that match a pattern, as a model in the working directory
// would. They may be anywhere, since the user named them.
func readNamed(pattern string) ([]table.File, lang.Diagnostics) {
	allowed := pattern
	if wildcard := strings.IndexAny(pattern, "*?["); wildcard >= 0 {
		allowed = filepath.Dir(pattern[:wildcard+1])
	}
	set, _ := fileset.Open(".", []string{pattern, allowed}, nil)
	matches, diagnostics := set.Glob(filepath.ToSlash(pattern), lang.Range{})
	var files []table.File
	room := table.MaxSize
	for _, name := range matches.Names {
		data, problems := set.ReadFile(name, room, lang.Range{})
		if problems.HasErrors() {
			return nil, problems
		}
		files = append(files, table.File{Name: name, Data: data})
		room -= int64(len(data))
	}
	return files, diagnostics
}

// read settles the table's options, and reads it with them.
func (d *draft) read() lang.Diagnostics {
	options := &d.request.Table
	read := func(options table.Options) (*table.Table, lang.Diagnostics) {
		return table.ReadAll(filepath.ToSlash(d.request.From), d.files, options)
	}
	var diagnostics lang.Diagnostics
	d.whole, diagnostics = read(*options)
	if _, err := d.whole.Column(None); options.Key == None && err != nil {
		options.Key, d.Key.Reason = "", ByNumber
		d.whole, diagnostics = read(*options)
	}
	if places := d.otherPlaces(diagnostics); len(places) > 0 {
		if refusal := d.choosePlace(places, read); refusal != nil {
			return refusal
		}
		d.whole, diagnostics = read(*options)
	}
	if format := clockFormat(d.request.Unit); format != "" && slices.ContainsFunc(d.whole.Columns(), d.hasBareClocks) {
		options.TimeFormat = format
		d.whole, diagnostics = read(*options)
	}
	switch {
	case diagnostics.HasErrors():
	case d.whole.Len() > 0:
		d.Rows, d.Sheet = d.whole.Len(), d.whole.Range(0).Sheet
	case len(d.whole.Columns()) == 0:
		return problem(lang.Range{}, "The table has no rows", "There is nothing in "+d.request.From+" to guess from.")
	default:
		return problem(d.whole.Columns()[0].HeaderRange(), "The table has no rows",
			"There is nothing under the header to guess from. If this is not the header, pass --header-row.")
	}
	return diagnostics
}

// otherPlaces returns the flags for where else in the file the rows may be, if what was read
// is not a table with costs: the lists in a JSON document, or the sheets of a workbook.
func (d *draft) otherPlaces(diagnostics lang.Diagnostics) (places []Flag) {
	if d.request.Table.Rows == "" {
		for _, path := range d.whole.RowPaths() {
			places = append(places, Flag{flagRows, path})
		}
	}
	if sheets := d.whole.Sheets(); d.request.Table.Sheet == "" && len(sheets) > 1 {
		for _, sheet := range sheets[:min(len(sheets), 2*mostAnswers)] {
			places = append(places, Flag{flagSheet, sheet})
		}
	}
	if len(places) > 0 && !diagnostics.HasErrors() && d.promiseOf(d.whole) > 0 {
		return nil
	}
	return places
}

// promiseOf says how well a table suits the request: 0 without a column of costs, 1 with one, and 2 with profits too.
func (d *draft) promiseOf(rows *table.Table) int {
	has := func(given string, evidence func(*survey) (int, Reason)) bool {
		if given != "" && given != None {
			_, err := rows.Column(given)
			return err == nil
		}
		return slices.ContainsFunc(rows.Columns(), func(column *table.Column) bool {
			s := newSurvey(column, rows.Len())
			score, _ := evidence(s)
			return score >= good && (s.mayBeAmounts() || s.hasKnownScale())
		})
	}
	hasProfit := has(d.request.Profit, profitEvidence)
	switch {
	case !has(d.request.Cost, costEvidence) && (d.request.Cost != None || !hasProfit):
		return 0
	case !hasProfit:
		return 1
	}
	return 2
}

// choosePlace takes the place that holds the most promising table. If several are as good, it asks.
func (d *draft) choosePlace(places []Flag, read func(table.Options) (*table.Table, lang.Diagnostics)) lang.Diagnostics {
	type trial struct {
		Answer
		promise int
	}
	var trials []trial
	for _, place := range places {
		request := d.request
		request.set(place)
		rows, diagnostics := read(request.Table)
		if diagnostics.HasErrors() || rows.Len() == 0 {
			continue
		}
		var names []string
		for _, column := range rows.Columns() {
			names = append(names, text.ShortenTo(column.Name(), 16))
		}
		hint := fmt.Sprintf("%s, with %s", text.Count(rows.Len(), "row"), text.List(names, 3))
		trials = append(trials, trial{Answer{place, hint}, d.promiseOf(rows)})
	}
	slices.SortStableFunc(trials, func(a, b trial) int { return b.promise - a.promise })
	if len(trials) == 0 || trials[0].promise == 0 && d.whole.Len() > 0 {
		return nil // nothing is better than what was read
	}
	if isList(d.whole) {
		d.likelierPlace = &trials[0].Flag
		return nil
	}
	if len(trials) == 1 || trials[0].promise > trials[1].promise {
		d.request.set(trials[0].Flag)
		d.note("The rows are read as with %v.", trials[0].Flag)
		return nil
	}
	q := Question{Text: "Where in the file are the rows?", Why: "It holds several tables."}
	for _, t := range trials[:min(len(trials), mostAnswers)] {
		q.Answers = append(q.Answers, t.Answer)
	}
	return d.ask(q)
}

// isList tells a table that may be meant, with names and amounts, from a cover sheet or the wrapper of a
// page of results.
func isList(rows *table.Table) bool {
	var hasNames, hasAmounts bool
	for _, column := range rows.Columns() {
		s := newSurvey(column, rows.Len())
		values, _ := column.Dictionary()
		hasNames = hasNames || !column.Several() && s.Kind() == table.Text && len(values) == rows.Len()
		hasAmounts = hasAmounts || s.mayBeAmounts() && len(values) > 1
	}
	return hasNames && hasAmounts
}

// clockFormat returns the table's time_format under which 3:30 counts the given unit first, or "".
func clockFormat(unit string) string {
	parsed, seconds := quantity.ParseUnit(unit)
	if parsed.Dimension != lang.Duration {
		return ""
	}
	return map[string]string{"3600": "h:mm", "60": "m:ss"}[seconds.String()]
}

// hasBareClocks reports whether a column has cells such as 3:30, which may be hours or minutes.
func (d *draft) hasBareClocks(column *table.Column) bool {
	return isBareClock(newSurvey(column, d.whole.Len()).fault)
}
