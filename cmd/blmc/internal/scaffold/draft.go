package scaffold

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// Reason is why a column was given its part.
type Reason string

// The reasons, worded to follow the column's name.
const (
	Given         Reason = "as you asked"
	ByName        Reason = "guessed from its name"
	ByCells       Reason = "guessed from its cells"
	ByUnit        Reason = "guessed from the unit of its cells"
	ByScale       Reason = "guessed from its name; each word gets a number"
	BySum         Reason = "guessed since it adds up the columns beside it"
	ByElimination Reason = "guessed since no other column has amounts"
	ByFormat      Reason = "as in every file of this format"
	ByLinks       Reason = "guessed since the dependencies refer to it"
	ByKeys        Reason = "guessed from its name and the keys in it"
	Reversed      Reason = "guessed from its name, and read in reverse"
	AllDiffer     Reason = "guessed since its cells all differ"
	NoKey         Reason = "no column has a different value in each row, so rows go by number"
	ByNumber      Reason = "rows go by number, as you asked"
	NoProfit      Reason = "no column looks like one, so each row counts 1"
	EachOne       Reason = "each row counts 1, as you asked"
)

// Choice is the column that plays a part, or "" for none.
type Choice struct {
	Column string
	Reason Reason
}

// Guess is what a draft assumes about its table.
type Guess struct {
	Key, Cost, Profit   Choice
	Requires, Conflicts []Choice
	Status              Choice // tells which rows are finished
	Rows, LeftOut       int    // LeftOut of the Rows are not elements
	Limit               lang.Number
	LimitGiven          bool
	Unit                lang.Unit
	Sheet               string // of a workbook

	// A plan over time has periods of one kind, such as "quarter". Its limit is that of each period.
	Period              string
	Periods             []string
	Duration, Due, Team Choice

	// Notes are sentences on each guess that changes the rows or their numbers, and on each column
	// that looks as if it mattered but is not used. Each has the flag that settles it.
	Notes []string
}

// draft is a guess with what is needed to write it as a model.
type draft struct {
	Guess
	request Request

	// A draft that cannot go on has an error among its diagnostics, and perhaps a question that would help.
	diagnostics lang.Diagnostics
	question    *Question
	doubts      []Question

	files   []table.File
	whole   *table.Table // every row of the file
	table   *table.Table // the rows that pass the filters
	filters []filter
	// likelierPlace is where else in the file there is a table with costs, if this one shows none.
	likelierPlace *Flag
	surveys       []*survey // of the columns that have one value in a row

	cost, profit *survey // either is nil where each row counts 1
	magnitude    magnitude
	time         timeScale
	reversedFrom *lang.Number // if set, the profit is this less the cell
	status       status
	states       []state // of each row
	kept         []int32 // the rows that are ready
	links        links
	roadmap      roadmap
	explained    []*table.Column // those that are not used, for a reason that needs no further note
	description  string          // columns, or ""
	label        string

	// What follows is known only once the model has been checked for the first time.
	limit, total        string
	slack, hasNoProfits bool
}

// newDraft reads the table and guesses at it, up to the first error.
func newDraft(ctx context.Context, files []table.File, request Request) *draft {
	d := &draft{request: request, files: files}
	for _, step := range []func() lang.Diagnostics{
		d.read,
		func() lang.Diagnostics { return d.filterRows(ctx) },
		d.surveyColumns,
		d.findLinks,
		d.chooseStatus,
		d.chooseSchedule,
		d.chooseAmounts,
		d.chooseDirection,
		d.sortRows,
		d.chooseKey,
		d.resolveLinks,
		d.chooseMagnitude,
		d.chooseTime,
		d.choosePeriods,
		d.chooseTexts,
		d.noteUnused,
	} {
		d.diagnostics = append(d.diagnostics, step()...)
		if d.diagnostics.HasErrors() {
			break
		}
	}
	return d
}

// sources leads from a range in the table to its text.
func (d *draft) sources() project.Sources {
	texts := maps.Collect(d.whole.Sources())
	return project.Sources{Text: func(name string) (string, bool) {
		source, found := texts[name]
		return source, found
	}}
}

// warnings returns what the reader has said of the table's layout.
func (d *draft) warnings() []project.Finding {
	isError := func(found lang.Diagnostic) bool { return found.Severity == lang.Error }
	return d.sources().Findings(withFlagAdvice(slices.DeleteFunc(slices.Clone(d.diagnostics), isError))...)
}

func problem(at lang.Range, summary, detail string) lang.Diagnostics {
	return lang.Diagnostics{{
		Severity: lang.Error, Code: lang.CodeBadTable, Summary: summary, Detail: detail, Range: at,
	}}
}

// misuse is the error of a flag that does not fit the table.
func misuse(summary, detail string) lang.Diagnostics {
	return lang.Diagnostics{{Severity: lang.Error, Code: lang.CodeUsage, Summary: summary, Detail: detail}}
}

func (d *draft) note(format string, arguments ...any) {
	d.Notes = append(d.Notes, fmt.Sprintf(format, arguments...))
}

func quotedList(texts []string) string {
	const most = 5
	return text.ListOf(texts, most, strconv.Quote)
}

// named returns the column that a flag names. It is nil if the flag is absent or says None.
func (d *draft) named(flag, name string) (*table.Column, lang.Diagnostics) {
	column, err := d.table.Column(name)
	switch {
	case name == "" || err != nil && name == None:
		return nil, nil
	case err != nil:
		return nil, lang.Diagnostics{{
			Severity: lang.Error, Code: lang.CodeUnknownReference,
			Summary: "Unknown column in --" + flag, Detail: err.Error(),
		}}
	}
	return column, nil
}

// isTaken reports whether a column has a part already, or is named by the flag for one.
func (d *draft) isTaken(column *table.Column) bool {
	r := &d.request
	names := []string{
		d.Cost.Column, d.Profit.Column, d.Status.Column, r.Cost, r.Profit, r.Status,
		d.Duration.Column, d.Due.Column, d.Team.Column, r.Duration, r.Due, r.Team,
	}
	isColumn := func(name string) bool { return name != "" && text.SameName(name, column.Name()) }
	return slices.ContainsFunc(names, isColumn) || d.links.has(column)
}

// chooseTexts finds a column to describe the elements, and one with few values to show how groups are made.
func (d *draft) chooseTexts() lang.Diagnostics {
	bestName, bestLabel := 0, -1
	for _, s := range d.surveys {
		if s.Kind() != table.Text || s.name.isForeign() || d.isTaken(s.Column) || d.isKey(s.Column) {
			continue
		}
		values := d.distinct(s.Column)
		isLabel := 3*values <= 2*len(d.kept)
		switch {
		case !isLabel && s.name.suggests(nameWords) > bestName && !d.hasFailedCell(s.Column):
			d.description, bestName = s.Name(), s.name.suggests(nameWords)
		case isLabel && values > 1 && s.name.suggests(groupWords) > bestLabel:
			d.label, bestLabel = s.Name(), s.name.suggests(groupWords)
		}
	}
	if d.isTestReport() && d.Key.Reason == ByFormat { // the key already holds the test's name
		d.description = ""
	}
	return nil
}

func (d *draft) isTestReport() bool {
	return slices.ContainsFunc(d.whole.Columns(), (*table.Column).InSeconds)
}

func (d *draft) hasFailedCell(column *table.Column) bool {
	return slices.ContainsFunc(d.kept, func(row int32) bool { return column.Err(int(row)) != nil })
}

// distinct counts a column's different values in the rows kept.
func (d *draft) distinct(column *table.Column) (count int) {
	values, codes := column.Dictionary()
	seen := make([]bool, len(values))
	for _, row := range d.kept {
		if code := codes[row]; code >= 0 && !seen[code] && column.Err(int(row)) == nil {
			seen[code] = true
			count++
		}
	}
	return count
}
