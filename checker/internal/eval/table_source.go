package eval

import (
	"bytes"
	"maps"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/internal/source/memory"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/date"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// tableSource is which file a table block reads, and how.
type tableSource struct {
	path      string
	isGiven   bool // the path comes from the user, in place of the block's own
	options   table.Options
	dateOrder date.Order
}

func (e *Evaluator) tableSource(block *configs.Table) (tableSource, bool) {
	a := tableArguments{scope: e.Root(), ranges: map[string]lang.Range{}}
	source := tableSource{dateOrder: a.dateOrder(block.DateOrder), options: table.Options{
		KeyColumns:   a.key(block.Key),
		Sheet:        a.text("sheet", block.Sheet),
		Delimiter:    a.text("delimiter", block.Delimiter),
		Decimal:      a.text("decimal", block.Decimal),
		Encoding:     a.text("encoding", block.Encoding),
		Rows:         a.text("rows", block.Rows),
		HeaderRow:    a.row("header_row", block.HeaderRow),
		LastRow:      a.row("last_row", block.LastRow),
		Totals:       a.truth("totals", block.Totals),
		TimeFormat:   a.text("time_format", block.TimeFormat),
		ReadAsNumber: e.readsAsNumber,
		Calendar:     e.quantities.Parser.Calendar,
		Ranges:       a.ranges,
	}}
	if hidden := a.truth("hidden_rows", block.HiddenRows); hidden != nil {
		source.options.SkipHidden = !*hidden
	}
	source.path, source.isGiven = e.givenTables[block.Name]
	if source.isGiven {
		a.ranges["path"] = e.tableFlag(block.Name)
		source.options.AnyFormat = true
	} else {
		source.path = a.text("path", block.Path)
	}
	return source, !a.failed
}

// replaceTables takes note of the files that are given for tables, and reports those for which there is no table.
func (e *Evaluator) replaceTables(files map[string]string) {
	e.givenTables = files
	for _, label := range slices.Sorted(maps.Keys(files)) {
		if e.declarations[name{configs.KindTable, label}] != nil || e.config.Missed.Mentions(label) {
			continue
		}
		advice := e.suggester.Suggest(label, "It declares", func() []string { return e.names(configs.KindTable) })
		e.Report(lang.Diagnostic{
			Severity: lang.Error, Code: lang.CodeUnknownReference, Range: e.tableFlag(label),
			Summary: "Unknown table", Detail: "The model declares no table named " + text.Quote(label) + "." + advice,
		})
	}
}

func (e *Evaluator) tableFlag(label string) lang.Range {
	return e.AddText("<--table "+label+">", label+"="+e.givenTables[label])
}

// tableArguments evaluates the arguments of a table block. One that is absent or null gives the zero value.
type tableArguments struct {
	scope  Scope
	ranges map[string]lang.Range // of those that are given
	failed bool
}

func (a *tableArguments) text(name string, expr hcl.Expression) string {
	text, given, known := a.scope.Text(expr)
	a.failed = a.failed || !known
	if known && text == "" && (given || name == "path") {
		a.note(name, expr, value.Faultf(lang.CodeInvalidValue, "Empty argument", "A table's %s cannot be empty.", name))
	} else if given {
		a.note(name, expr, nil)
	}
	return text
}

// key evaluates the name of one column, or a list of them.
func (a *tableArguments) key(expr hcl.Expression) []string {
	v := a.scope.Value(expr)
	if v.Kind() == value.Null {
		return nil
	}
	items := []value.Value{v}
	if v.IsSequence() {
		items = v.Items()
	}
	names, fault := keyNames(items)
	a.note("key", expr, fault)
	return names
}

func keyNames(items []value.Value) (names []string, fault *value.Fault) {
	empty := value.Faultf(lang.CodeInvalidValue, "Empty argument", "A table's key cannot be empty.")
	if len(items) == 0 {
		return nil, empty
	}
	listed := map[string]bool{}
	for _, item := range items {
		name, fault := item.AsKey()
		switch {
		case fault != nil:
			return nil, fault
		case name == "":
			return nil, empty
		case listed[text.FoldName(name)]:
			return nil, item.Invalid("Column listed twice", "The key lists the column %s twice.", text.Quote(name))
		}
		listed[text.FoldName(name)] = true
		names = append(names, name)
	}
	return names, nil
}

func (a *tableArguments) row(name string, expr hcl.Expression) int {
	v := a.scope.Value(expr)
	if v.Kind() == value.Null {
		return 0
	}
	row, fault := v.AsInt()
	if fault == nil && row < 1 {
		fault = v.Invalid("Invalid "+name, "Rows are counted from 1, and this is %d.", row)
	}
	a.note(name, expr, fault)
	return row
}

func (a *tableArguments) truth(name string, expr hcl.Expression) *bool {
	v := a.scope.Value(expr)
	if v.Kind() == value.Null {
		return nil
	}
	truth, fault := v.AsBool()
	a.note(name, expr, fault)
	return &truth
}

func (a *tableArguments) dateOrder(expr hcl.Expression) date.Order {
	written := a.text("date_order", expr)
	order, known := date.ParseOrder(written)
	if written != "" && !known {
		a.note("date_order", expr, value.Faultf(lang.CodeInvalidValue, "Invalid date_order",
			`It is "dmy" for 31/12/2025, "mdy" for 12/31/2025 or "ymd" for 25/12/31, and this is %s.`,
			text.Quote(written)))
	}
	return order
}

func (a *tableArguments) note(name string, expr hcl.Expression, fault *value.Fault) {
	a.ranges[name] = rangeOf(expr)
	a.failed = a.scope.Reject(expr, fault) || a.failed
}

// readTable returns nil after an error.
func (e *Evaluator) readTable(source tableSource, block *configs.Table) *table.Table {
	at := source.options.Ranges["path"]
	files, allNew, ok := e.tableFiles(source, at)
	if !ok {
		return nil
	}
	if memory.Capacity() > 0 && !memory.Fits(bytesToRead(files)) {
		e.Root().ReportFault(value.MemoryFault().At(at))
		return nil
	}
	whole := e.config.Filename(e.config.From(at, source.path))
	if source.isGiven && len(files) == 1 {
		whole = files[0].Name
	} else if source.isGiven {
		whole = source.path
	}
	data, diagnostics := table.ReadAll(whole, files, source.options)
	read := fileset.TableFiles{Keyed: data.Key() != ""}
	for _, file := range files {
		read.Filenames = append(read.Filenames, file.Name)
	}
	e.config.NoteTable(block.Name, read)
	for filename, text := range data.Sources() {
		e.config.AddSource(filename, text)
	}
	if !e.reportAll(diagnostics) {
		return nil
	}
	if allNew {
		e.meter.Allow(value.StepsPerRow * data.Len())
	}
	return data
}

// bytesToRead estimates the memory that text files take as a table: their text, and something for each cell and row.
func bytesToRead(files []table.File) (total int64) {
	const perCell, perRow = 8, 50
	for _, file := range files {
		count := func(c byte) int64 { return int64(bytes.Count(file.Data, []byte{c})) }
		total += int64(len(file.Data)) + perCell*max(count(','), count(';'), count('\t'), count('|')) +
			perRow*count('\n')
	}
	return total
}

// tableFiles reads the files that a path or a pattern names. The search counts as work,
// and so does each reading of a file but the first.
func (e *Evaluator) tableFiles(source tableSource, at lang.Range) (files []table.File, allNew, ok bool) {
	const stepsPerEntry, stepsPerOpening = 20, 1000
	glob, read := e.config.Glob, e.readNamed
	if source.isGiven {
		glob, read = fileset.GlobGiven, e.config.ReadGiven
	}
	matches, diagnostics := glob(source.path, at)
	if !e.reportUnreadTable(diagnostics) || !e.Spend(stepsPerEntry*matches.Entries, at) {
		return nil, false, false
	}
	size, allNew := int64(0), true
	for _, name := range matches.Names {
		filename, content, diagnostics := read(name, table.MaxSize, at)
		if !e.reportUnreadTable(diagnostics) {
			return nil, false, false
		}
		size += int64(len(content))
		if size > table.MaxSize {
			e.Report(lang.Diagnostic{
				Severity: lang.Error, Code: lang.CodeLimitExceeded, Range: at,
				Summary: "Table too large", Detail: "The files of a table may hold at most 2 GiB together.",
			})
			return nil, false, false
		}
		isFirst := e.noteReading(filename, len(content))
		if !isFirst && !e.Spend(stepsPerOpening+len(content)/4, at) {
			return nil, false, false
		}
		files, allNew = append(files, table.File{Name: filename, Data: content}), allNew && isFirst
	}
	return files, allNew, true
}

// readNamed is [fileset.Set.ReadGiven] for a file that the model names.
func (e *Evaluator) readNamed(name string, limit int64, at lang.Range) (string, []byte, lang.Diagnostics) {
	content, diagnostics := e.config.ReadFile(name, limit, at)
	return e.config.Filename(name), content, diagnostics
}

// reportUnreadTable is reportAll, with one code for all that keeps a table from being read.
func (e *Evaluator) reportUnreadTable(diagnostics lang.Diagnostics) bool {
	for i, d := range diagnostics {
		if d.Code == lang.CodeUnreadableFile {
			diagnostics[i].Code = lang.CodeBadTable
		}
	}
	return e.reportAll(diagnostics)
}
