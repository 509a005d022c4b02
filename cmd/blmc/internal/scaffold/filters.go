package scaffold

import (
	"context"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// filter leaves out rows that are nothing to choose from, before anything is guessed.
type filter struct {
	selector string
	what     string // the rows that it drops, as in "skipped tests"
	drops    func(row int) bool
}

func (d *draft) filterRows(ctx context.Context) lang.Diagnostics {
	filters := slices.Concat(d.testFilters(), d.tickFilters())
	if d.request.Where != "" {
		given, diagnostics := d.givenFilter(ctx)
		if diagnostics != nil {
			return diagnostics
		}
		filters = append(filters, given)
	}
	rows := make([]int32, d.whole.Len())
	for row := range rows {
		rows[row] = int32(row)
	}
	for _, f := range filters {
		before := len(rows)
		rows = slices.DeleteFunc(rows, func(row int32) bool { return f.drops(int(row)) })
		if len(rows) == 0 {
			return problem(lang.Range{}, "No row is left", "The table holds nothing but "+f.what+".")
		}
		if len(rows) < before {
			d.note("Left out %s: %s.", f.what, text.Count(before-len(rows), "row"))
		}
	}
	d.table, d.filters = d.whole, filters
	if len(rows) < d.whole.Len() {
		d.table = d.whole.Filter(rows)
	}
	return nil
}

// testFilters leaves out the tests that did not run, and Go's subtests, whose time is part of their parent's.
func (d *draft) testFilters() (filters []filter) {
	if !d.isTestReport() {
		return nil
	}
	// Every report has these columns.
	status, _ := d.whole.Column("status")
	name, _ := d.whole.Column("name")
	if d.request.Status == "" && len(d.request.Finished) == 0 {
		filters = append(filters, filter{"status != 'skipped'", "skipped tests", func(row int) bool {
			return status.Text(row) == "skipped"
		}})
	}
	names, _ := name.Dictionary()
	names = slices.Sorted(slices.Values(names))
	isOrphan := func(test string) bool {
		parent, _, _ := strings.Cut(test, "/")
		_, found := slices.BinarySearch(names, parent)
		return !found
	}
	hasSubtests := slices.ContainsFunc(names, func(test string) bool { return strings.Contains(test, "/") })
	if hasSubtests && !slices.ContainsFunc(names, isOrphan) {
		const what = "subtests, which their parents' times cover"
		filters = append(filters, filter{"name not like '%/%'", what, func(row int) bool {
			return strings.Contains(name.Text(row), "/")
		}})
	}
	return filters
}

// tickFilters leaves out a board's archived cards, and a project plan's summary rows, which add up the rows below them.
func (d *draft) tickFilters() (filters []filter) {
	for _, column := range d.whole.Columns() {
		dropped := map[string]string{"archived": "archived rows", "summary": "summaries of other rows"}
		what := dropped[strings.TrimPrefix(phrase(column.Name()), "is ")]
		if what == "" || d.request.Status == None || d.isTaken(column) || !hasSomeTicks(column) {
			continue
		}
		var c conditions
		c.addUnticked(column)
		filters = append(filters, filter{c.pass[0], what, func(row int) bool { return isTicked(column.Text(row)) }})
	}
	return filters
}

// givenFilter has the checker run the user's selector, in a model that holds nothing else.
func (d *draft) givenFilter(ctx context.Context) (filter, lang.Diagnostics) {
	const probeName = "where.blm.hcl"
	from := absolute(d.request.From)
	directory := filepath.Dir(from)
	if wildcard := strings.IndexAny(from, "*?["); wildcard >= 0 {
		directory = filepath.Dir(from[:wildcard+1])
	}
	probe := filepath.Join(directory, probeName)
	// The files are laid over the disk, since a link may lead out of their directory.
	var files []File
	for _, file := range d.files {
		files = append(files, File{file.Name, file.Data})
	}
	checked := check(ctx, append(files, File{probe, d.whereProbe(relative(probe, from))}))
	if checked.Model == nil {
		failures := outsideModel(checked.Errors(), probeName)
		for i := range failures {
			failures[i].Summary = "In --where: " + failures[i].Summary
			failures[i].Range = checked.Sources.Rebase(failures[i].Range)
			failures[i].Related = nil
		}
		return filter{}, failures
	}
	kept := map[string]bool{}
	for i := range checked.Model.Elements {
		kept[checked.Model.Elements[i].Address.Key] = true
	}
	keyOf := func(row int) string { return strconv.Itoa(row + 1) }
	if key, err := d.whole.Column(d.whole.Key()); err == nil {
		keyOf = key.Text
	}
	return filter{d.request.Where, "rows that fail --where", func(row int) bool { return !kept[keyOf(row)] }}, nil
}

// conditions are the two sides of some tests on a row, as selectors.
type conditions struct{ pass, fail []string }

func (c *conditions) add(column, pass, fail string) {
	c.pass = append(c.pass, selectorName(column)+pass)
	c.fail = append(c.fail, selectorName(column)+fail)
}

// addNoneOf passes the rows whose cell is none of some texts. If an empty cell can reach it, that passes too.
func (c *conditions) addNoneOf(column string, texts []string, orEmpty bool) {
	quoted := make([]string, len(texts))
	for i, s := range texts {
		quoted[i] = "'" + strings.ReplaceAll(s, "'", "''") + "'"
	}
	switch list := strings.Join(quoted, ", "); len(texts) {
	case 0:
		return
	case 1:
		c.add(column, " != "+list, " = "+list)
	default:
		c.add(column, " not in ("+list+")", " in ("+list+")")
	}
	if orEmpty {
		c.passEmpty(column)
	}
}

func (c *conditions) addUnticked(column *table.Column) {
	c.add(column.Name(), " = false", " = true")
	if hasEmptyCell(column) {
		c.passEmpty(column.Name())
	}
}

// passEmpty lets an empty cell pass the last test.
func (c *conditions) passEmpty(column string) {
	last := &c.pass[len(c.pass)-1]
	*last = "(" + selectorName(column) + " is null or " + *last + ")"
}

// allOf joins the filters and some more selectors. The user's own may hold an or, and so gets parentheses.
func (d *draft) allOf(more ...string) string {
	var all []string
	for _, f := range d.filters {
		mayHoldOr := f.selector == d.request.Where && slices.Contains(wordsOf(strings.ToLower(f.selector)), "or")
		if mayHoldOr && len(d.filters)+len(more) > 1 {
			f.selector = "(" + f.selector + ")"
		}
		all = append(all, f.selector)
	}
	return strings.Join(append(all, more...), " and ")
}
