package lsp

import (
	"net/url"
	"os"
	"path/filepath"
	"sort"
	"strings"
	"unicode/utf16"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/blm-lang/blmc/lang"
)

// lines converts between the parser's offsets in a text and the protocol's
// positions, which count UTF-16 units and take a lone CR as a line end.
type lines struct {
	text   string
	starts []int
	marks  int // byte-order marks, which the client counts on the first line and the parser does not see
}

func newLines(buffer string) *lines {
	l := &lines{text: strings.TrimLeft(buffer, "\ufeff"), starts: []int{0}}
	l.marks = (len(buffer) - len(l.text)) / len("\ufeff")
	for i := range len(l.text) {
		if c := l.text[i]; c == '\n' || c == '\r' && !strings.HasPrefix(l.text[i:], "\r\n") {
			l.starts = append(l.starts, i+1)
		}
	}
	return l
}

func (l *lines) position(offset int) protocol.Position {
	offset = min(max(offset, 0), len(l.text))
	line := sort.SearchInts(l.starts, offset+1) - 1
	units := 0
	if line == 0 {
		units = l.marks
	}
	for _, r := range l.text[l.starts[line]:offset] {
		units += utf16.RuneLen(r)
	}
	return protocol.Position{Line: protocol.UInteger(line), Character: protocol.UInteger(units)}
}

// offset moves a position that lies past the end of its line, or of the text, back to that end.
func (l *lines) offset(p protocol.Position) int {
	if int(p.Line) >= len(l.starts) {
		return len(l.text)
	}
	start, units := l.starts[p.Line], int(p.Character)
	if p.Line == 0 {
		units -= l.marks
	}
	for i, r := range l.text[start:] {
		if units <= 0 || r == '\n' || r == '\r' {
			return start + i
		}
		units -= utf16.RuneLen(r)
	}
	return len(l.text)
}

func (l *lines) between(start, end int) protocol.Range {
	return protocol.Range{Start: l.position(start), End: l.position(end)}
}

func (l *lines) span(r lang.Range) protocol.Range { return l.between(r.Start.Byte, r.End.Byte) }

// replace returns the lines after an edit.
func (l *lines) replace(where protocol.Range, text string) *lines {
	start := l.offset(where.Start)
	end, marks := max(start, l.offset(where.End)), l.marks
	if where.Start.Line == 0 && where.End != where.Start {
		marks = min(marks, int(where.Start.Character))
	}
	return newLines(strings.Repeat("\ufeff", marks) + l.text[:start] + text + l.text[end:])
}

// pathOf returns the file that a URI names.
// A buffer that is not a file gets a directory of its own, which does not exist.
func pathOf(uri string) string {
	parsed, err := url.Parse(uri)
	if err != nil || parsed.Scheme != "file" {
		return filepath.Join(os.TempDir(), "blmc-"+url.QueryEscape(uri), "unsaved")
	}
	path := parsed.Path
	if filepath.Separator == '\\' {
		path = windowsPath(parsed)
	}
	return filepath.Clean(filepath.FromSlash(path))
}

// windowsPath returns a URI's path with forward slashes.
// The drive letter is a capital, as in the paths that a model loads.
func windowsPath(uri *url.URL) string {
	path := strings.TrimPrefix(uri.Path, "/")
	switch {
	case uri.Host != "" && uri.Host != "localhost":
		return "//" + uri.Host + "/" + path
	case len(path) > 1 && path[1] == ':':
		return strings.ToUpper(path[:1]) + path[1:]
	}
	return path
}

func uriOf(path string) string {
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	if share, remote := strings.CutPrefix(filepath.ToSlash(path), "//"); remote {
		uri.Host, uri.Path, _ = strings.Cut(share, "/")
	}
	return uri.String()
}
