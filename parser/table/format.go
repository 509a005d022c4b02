package table

import (
	"bytes"
	"encoding/json"
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/blm-lang/blmc/internal/source/charset"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/delimited"
	"github.com/blm-lang/blmc/parser/table/internal/document"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
	"github.com/blm-lang/blmc/parser/table/internal/layout"
	"github.com/blm-lang/blmc/parser/table/internal/workbook"
)

// format is a kind of file, as a message names it.
type format string

const (
	delimitedText format = "delimited text"
	xlsx          format = "an xlsx workbook"
	jsonText      format = "JSON"
	junit         format = "a JUnit report"
)

// isDocument is true of the formats that name each value, and so have no header.
func (f format) isDocument() bool { return f == jsonText || f == junit }

// read detects a file's format and reads it. It returns nil after an error.
func (r *reader) read(data []byte) *Table {
	switch kind := otherFormat(data); {
	case int64(len(data)) > MaxSize:
		r.fail(grid.TooMuchText())
	case kind != "":
		r.fail(workbook.Unsupported(kind))
	case bytes.HasPrefix(data, []byte("version https://git-lfs")):
		r.fail(grid.BadTable("Table not downloaded",
			"The file is a Git LFS pointer. Run `git lfs pull` to fetch the table itself."))
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		r.format = xlsx
	default:
		r.decode(data)
	}
	if r.diagnostics.HasErrors() || !r.options.AnyFormat && !r.optionsSuitFormat() {
		return nil
	}
	switch r.format {
	case xlsx:
		r.openWorkbook(data)
	case delimitedText:
		r.openDelimited()
	default:
		return r.readDocument()
	}
	if r.diagnostics.HasErrors() {
		return nil
	}
	return r.readRows()
}

// otherFormat names a kind of file that people mistake for a table that can be read.
func otherFormat(data []byte) string {
	for _, known := range [...]struct{ start, kind string }{
		{"\xd0\xcf\x11\xe0", "an Excel 97-2003 workbook (.xls), or a workbook with a password"},
		{"\x1f\x8b", "compressed with gzip"},
		{"%PDF-", "a PDF document"},
		{"PAR1\x15", "a Parquet file"},
	} {
		if bytes.HasPrefix(data, []byte(known.start)) {
			return known.kind
		}
	}
	return ""
}

// encodingOf returns the encoding that is given, or that a test report shows, or else "".
func (r *reader) encodingOf(data []byte) string {
	if r.options.AnyFormat && utf8.Valid(data) && !bytes.Contains(data, []byte{0}) {
		return "" // Text in a code page is hardly ever valid UTF-8, unless it is ASCII.
	}
	if r.options.Encoding != "" || !startsLikeXML(string(data[:min(len(data), 1024)])) || utf8.Valid(data) {
		// Tools often convert XML to UTF-8 and leave its declaration as it was.
		return r.options.Encoding
	}
	declared := document.DeclaredEncoding(data)
	if declared != "" && !strings.HasPrefix(strings.ToLower(declared), "utf") {
		return declared
	}
	// A test's output goes into its report as it is, in any encoding, so only the tests' names are evidence.
	var tags []byte
	for _, tag := range document.NamingTags(string(data)) {
		tags = append(tags, data[tag[0]:tag[1]]...)
	}
	if names, _ := charset.Detect(tags); len(tags) > 0 && names.Encoding == charset.UTF8 {
		return charset.UTF8
	}
	return ""
}

// faultInNames returns the fault of a report's text only if it garbles a test's name, and moves it there.
func faultInNames(report string, fault *charset.Error) *charset.Error {
	for _, tag := range document.NamingTags(report) {
		if offset := strings.IndexRune(report[tag[0]:tag[1]], utf8.RuneError); offset >= 0 {
			return &charset.Error{Offset: tag[0] + offset, Problem: fault.Problem}
		}
	}
	return nil
}

// decode sets the source and the format of a text file.
func (r *reader) decode(data []byte) {
	encoding := r.encodingOf(data)
	decoded, known, err := charset.Decode(data, encoding)
	if !known {
		r.badArgument("encoding", fmt.Sprintf(`%q is not a known encoding. `+
			`Some that are: "utf-8", "utf-16", "windows-1252", "windows-1250", "windows-1251", "macintosh", `+
			`"shift_jis" and "gbk".`, encoding))
		return
	}
	if int64(len(decoded.UTF8)) > MaxSize {
		r.fail(grid.TooMuchText())
		return
	}
	r.source = delimited.Tidy(decoded.UTF8)
	r.format = r.formatOfText()
	isGuess := encoding == "" && decoded.Encoding == charset.Windows1252
	if err != nil && r.format == junit && (!isGuess || decoded.UTF8[err.Offset] == 0) {
		err = faultInNames(r.source, err)
	}
	if err != nil {
		fault := grid.BadTable("Table in an unknown encoding", "The file "+err.Problem+
			`. Save it as UTF-8, or name its encoding in the table block, as in encoding = "windows-1250".`)
		fault.Range = grid.At(r.source, err.Offset)
		r.fail(fault)
		return
	}
	if fence := strings.TrimLeft(r.source, " \r\n"); strings.HasPrefix(fence, "```") {
		fault := grid.BadTable("Markdown around a table",
			"Delete this line and the one that closes it at the end of the file.")
		fault.Range = grid.At(r.source, len(r.source)-len(fence))
		r.fail(fault)
	}
	if offset := charset.LooksCentralEuropean(decoded); offset >= 0 && encoding == "" {
		r.warn(lang.CodeTableGuess, grid.At(r.source, offset), "Table may be in another encoding",
			`The file is not UTF-8, and is read as Windows-1252. This word suggests Czech, Slovak, `+
				`Slovene or Croatian text, whose letters would be garbled. `+
				`Set encoding = "windows-1250" if it is, and encoding = "windows-1252" if not.`)
	}
}

const space = " \t\r\n"

func startsLikeXML(text string) bool {
	const enough = 16
	text = strings.TrimLeft(text, space)
	text = strings.ToLower(text[:min(len(text), enough)])
	starts := []string{"<?xml", "<!--", "<!doctype", "<html", "<table", "<testsuite", "<testcase"}
	return slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(text, start) })
}

// formatOfText goes by how the text starts. A title such as "[Draft] Plans" is no JSON.
func (r *reader) formatOfText() format {
	text := strings.TrimLeft(r.source, space)
	if startsLikeXML(text) {
		return junit
	}
	if text == "" || r.options.Delimiter != "" && !r.options.AnyFormat {
		return delimitedText
	}
	rest := strings.TrimLeft(text[1:], space)
	opening := text[:1] + rest[:min(1, len(rest))]
	switch extension := strings.ToLower(path.Ext(r.name)); {
	case opening == `{"`, opening == "[{",
		(extension == ".json" || isJSONLines(r.name)) && strings.ContainsAny(text[:1], "[{/"),
		strings.ContainsAny(text[:1], "[{") && json.Valid([]byte(text)):
		return jsonText
	}
	return delimitedText
}

func isJSONLines(filename string) bool {
	extension := strings.ToLower(path.Ext(filename))
	return extension == ".jsonl" || extension == ".ndjson"
}

// optionsSuitFormat reports the arguments that would have no effect, although the rows depend on them.
func (r *reader) optionsSuitFormat() bool {
	for _, argument := range [...]struct {
		name, only string
		misplaced  bool
	}{
		{"sheet", "Only an xlsx workbook has sheets", r.options.Sheet != "" && r.format != xlsx},
		{"rows", "This is a path into a JSON file", r.options.Rows != "" && r.format != jsonText},
		{"header_row", "Only a spreadsheet has a header", r.options.HeaderRow != 0 && r.format.isDocument()},
		{"last_row", "Only a spreadsheet has numbered rows", r.options.LastRow != 0 && r.format.isDocument()},
		{"totals", "Test cases have no totals", r.options.Totals != nil && *r.options.Totals && r.format == junit},
	} {
		if argument.misplaced {
			r.badArgument(argument.name,
				fmt.Sprintf("%s, and %s is %s. Remove the argument.", argument.only, r.name, r.format))
		}
	}
	return !r.diagnostics.HasErrors()
}

func (r *reader) openDelimited() {
	declared, _ := delimited.Declared(r.source)
	if declared != 0 && r.options.HeaderRow == 1 {
		r.options.HeaderRow++ // Excel hides the sep= line, and shows the next as row 1
	}
	r.delimiter, _ = delimiterNamed(r.options.Delimiter)
	if r.delimiter == 0 {
		r.delimiter = declared
	}
	if r.delimiter == 0 {
		r.delimiter = layout.Delimiter(r.source, r.given())
	}
	if r.delimiter == ',' {
		r.usualMark = point
	}
	r.sheet = delimited.New(r.source, r.delimiter)
}

// delimiterNamed reads the delimiter argument. It gives 0 for none.
func delimiterNamed(name string) (delimiter byte, valid bool) {
	switch strings.ToLower(name) {
	case "":
		return 0, true
	case "tab", `\t`:
		return '\t', true
	case "comma":
		return ',', true
	case "semicolon":
		return ';', true
	}
	return name[0], len(name) == 1 && delimited.IsDelimiter(name[0])
}
