// Package table reads CSV, TSV and xlsx files as people save them, and JSON and JUnit XML as programs write them,
// into columns.
//
// Whatever is detected rests on evidence in the file, and has an option that settles it. A guess that changes
// the rows gives a warning. Where two readings give different numbers, the table asks.
package table

import (
	"cmp"
	"strings"

	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// MaxSize is the most bytes that a table may hold, unpacked.
const MaxSize = grid.MaxSize

// Options are the arguments of a table block. Whatever is left zero is detected.
type Options struct {
	Key, Sheet, Delimiter, Decimal, Encoding string
	// KeyColumns takes the place of Key where several columns name a row together. Their cells are joined with " / ".
	KeyColumns []string
	// HeaderRow and LastRow are lines of a text file or rows of a sheet, from 1.
	HeaderRow, LastRow int
	// Rows is the path to the rows in a JSON file, such as "data.items".
	Rows string
	// TimeFormat is "h:mm" or "m:ss", and says what a time in two parts means. Without it such a cell is refused.
	TimeFormat string
	// ReadAsNumber reports whether the caller reads a column as numbers. If it does not, cells such as 1,2 and 1.1
	// may be lists or versions, and are no evidence of another column's decimal mark. Nil means that it is not known.
	ReadAsNumber func(column string) bool
	// Totals says whether the table has a totals row.
	Totals *bool
	// SkipHidden leaves out a workbook's hidden rows.
	SkipHidden bool
	// AnyFormat says that the options may have been written for a file of another format. Those that
	// do not suit this one are then ignored, where they would be errors.
	AnyFormat bool
	// Calendar says how long the days and weeks in durations are.
	Calendar lang.Calendar
	// Ranges holds where the arguments are written, by their names in the block ("path", "header_row").
	// A fault of the file as a whole is reported at "path".
	Ranges map[string]lang.Range
}

// File is a file's name, which goes into ranges, and its bytes.
type File struct {
	Name string
	Data []byte
}

// Read makes a table of a file's bytes. The filename goes into ranges.
// The table is never nil: after an error it has no rows or columns, but still has its Source.
func Read(filename string, data []byte, options Options) (*Table, lang.Diagnostics) {
	return ReadAll(filename, []File{{filename, data}}, options)
}

// ReadAll is [Read] for files of one format, whose rows it puts one after another. Their columns are
// matched by name, and are empty where a file lacks them. Messages call the whole by the given name.
func ReadAll(name string, files []File, options Options) (*Table, lang.Diagnostics) {
	if len(options.KeyColumns) > 0 {
		options.Key = options.KeyColumns[0] // One of them is enough to show where the header is.
	}
	r := reader{file: &file{name: name, options: options, parsers: newParsers(options.Calendar),
		sources: map[string]string{}}}
	r.checkOptions()
	t := r.readFiles(files)
	if r.diagnostics.HasErrors() {
		return &Table{file: r.file}, r.diagnostics
	}
	if t.format.isDocument() {
		t.tidyDocuments()
	}
	if t.Len() == 0 {
		r.warn(lang.CodeEmptyTable, r.argument("path"), "Table has no rows", name+" "+t.whyEmpty())
	}
	return t, r.diagnostics
}

func (r *reader) readFiles(files []File) *Table {
	if len(files) == 0 {
		r.fail(grid.BadTable("Empty table", r.name+" names no files."))
	}
	if r.diagnostics.HasErrors() {
		return nil
	}
	var parts []*Table
	failures, cells := 0, 0
	for i, given := range files {
		part := reader{file: new(*r.file), inPattern: given.Name != r.name}
		part.name = given.Name
		part.document, part.sheets = nil, nil
		t := part.read(given.Data)
		if i == 0 {
			r.document, r.sheets = part.document, part.sheets
		}
		if part.diagnostics.HasErrors() {
			failures++
		} else {
			cells += t.Len() * len(t.columns)
			parts = append(parts, part.withoutTotals(t))
		}
		if part.source != "" {
			r.sources[part.name] = part.source
		}
		r.diagnostics = append(r.diagnostics, part.diagnostics...)
		if cells > grid.MaxCells {
			r.fail(grid.TooManyCells())
		}
		if failures == faultsShown || cells > grid.MaxCells {
			break
		}
	}
	switch {
	case r.diagnostics.HasErrors():
		return nil
	case len(parts) == 1:
		return parts[0]
	}
	return r.join(parts)
}

func (f *file) whyEmpty() string {
	switch f.format {
	case junit:
		return "has no test cases. Check that the runner found its tests."
	case jsonText:
		return "has nothing in its list or object. Check that the export is complete."
	}
	return "has column names, but no rows under them. Check that the export is complete, and that header_row, " +
		"if set, is right."
}

// reader is the state of reading one file, or of joining several.
type reader struct {
	*file
	sheet       grid.Sheet // of a spreadsheet
	inPattern   bool       // the path argument does not name the file
	diagnostics lang.Diagnostics
}

func (r *reader) checkOptions() {
	if r.options.HeaderRow < 0 {
		r.badArgument("header_row", "Rows are counted from 1.")
	}
	if last := r.options.LastRow; last != 0 && last < max(r.options.HeaderRow, 1) {
		r.badArgument("last_row", "Rows are counted from 1, and the last row cannot be above the header.")
	}
	if _, valid := delimiterNamed(r.options.Delimiter); !valid {
		r.badArgument("delimiter",
			`A delimiter is one ASCII character other than a quote or a line end, such as ",", ";" or "\t".`)
	}
	times, valid := timeFormatNamed(r.options.TimeFormat)
	if !valid {
		r.badArgument("time_format",
			`It is "h:mm" if 3:30 means three and a half hours, or "m:ss" if it means minutes.`)
	}
	r.parsers.times = times
	switch strings.ToLower(r.options.Decimal) {
	case "":
	case ".", "point", "dot":
		r.declaredMark = point
	case ",", "comma":
		r.declaredMark = comma
	default:
		r.badArgument("decimal", `The decimal mark is "." or ",".`)
	}
}

func (r *reader) fail(fault *grid.Fault) {
	d := lang.Diagnostic{
		Severity: lang.Error, Code: fault.Code, Summary: fault.Summary, Detail: fault.Detail,
		Range: r.argument("path"),
	}
	if fault.Range != (lang.Range{}) {
		d.Range, d.Related = fault.Range, r.readBy("path")
		d.Range.Filename = r.name
	} else if r.inPattern && !strings.Contains(d.Detail, r.name) {
		d.Detail = "In " + r.name + ": " + d.Detail
	}
	r.diagnostics = append(r.diagnostics, d)
}

// warn reports a warning, at the path argument or at a place in the table, which then leads back to that argument.
func (r *reader) warn(code lang.Code, at lang.Range, summary, detail string) {
	d := lang.Diagnostic{Severity: lang.Warning, Code: code, Summary: summary, Detail: detail, Range: at}
	if at != r.argument("path") {
		d.Range.Filename, d.Related = cmp.Or(at.Filename, r.name), r.readBy("path")
	}
	r.diagnostics = append(r.diagnostics, d)
}

func (r *reader) badArgument(name, detail string) {
	r.diagnostics = append(r.diagnostics, lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeInvalidValue, Summary: "Invalid " + name + " for a table", Detail: detail,
		Range: r.argument(name),
	})
}

// argument returns where an argument is written, or the next best place.
func (f *file) argument(name string) lang.Range {
	return cmp.Or(f.options.Ranges[name], f.options.Ranges["path"], syntax.TopOf(f.name))
}

// readBy leads from a fault in the file back to an argument of the table block.
func (f *file) readBy(name string) []lang.Related {
	at, written := f.options.Ranges[name]
	if !written {
		return nil
	}
	return []lang.Related{{Message: "the table's " + name + " is set here", Range: at}}
}
