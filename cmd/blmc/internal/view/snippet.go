package view

import (
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// tab is what a tab is shown as, so that markers line up whatever the terminal's tab stops.
const tab = "    "

// snippets shows the source lines of one diagnostic.
type snippets struct {
	w       *terminal.Writer
	sources project.Sources
	gutter  int // the width of a line number
}

// marker is the underline of a range.
type marker struct {
	style   terminal.Style
	glyph   string
	message string
}

// sourceLine is one line, split where a range begins and ends.
type sourceLine struct {
	number                int
	before, marked, after string
}

func (s snippets) show(r lang.Range, m marker) {
	if r.Filename == "" {
		if m.message != "" {
			s.w.Println(s.margin("", "="), " ", m.message)
		}
		return
	}
	lines := s.lines(r)
	heading := text.Visible(Position(s.sources.Rebase(r)))
	if s.sources.Block != nil {
		if block := s.sources.Block(r); block != "" {
			heading += s.w.Paint(terminal.Faint, ", in "+text.Visible(block))
		}
	}
	if len(lines) == 0 && m.message != "" {
		heading += ": " + s.w.Paint(m.style, m.message)
	}
	s.w.Println(terminal.Spaces(s.gutter), s.w.Paint(terminal.Accent, "-->"), " ", heading)
	for i, line := range lines {
		if i > 0 && line.number > lines[i-1].number+1 {
			s.w.Println(s.margin("", ":"))
		}
		s.line(line, m, i == len(lines)-1)
	}
}

func (s snippets) margin(number, bar string) string {
	return s.w.Paint(terminal.Accent, terminal.Spaces(s.gutter-len(number))+number+" "+bar)
}

func (s snippets) line(line sourceLine, m marker, last bool) {
	room := max(s.w.Width-s.gutter-len(" | "), 20)
	before, marked, after := fit(line, room)
	if code := before + s.w.Paint(terminal.Strong, marked) + after; code != "" {
		s.w.Println(s.margin(strconv.Itoa(line.number), "|"), " ", code)
	} else {
		s.w.Println(s.margin(strconv.Itoa(line.number), "|"))
	}
	if marked == "" && !last {
		return
	}
	indent, length := terminal.Width(before), max(1, terminal.Width(marked))
	underline := strings.Repeat(m.glyph, length)
	below := last && m.message != ""
	if below && indent+length+1+terminal.Width(m.message) <= room {
		underline, below = underline+" "+m.message, false
	}
	s.w.Println(s.margin("", "|"), " ", terminal.Spaces(indent), s.w.Paint(m.style, underline))
	if below {
		indent = max(0, min(indent, room-terminal.Width(m.message)))
		for _, part := range terminal.Wrap(m.message, room) {
			s.w.Println(s.margin("", "|"), " ", terminal.Spaces(indent), s.w.Paint(m.style, part))
		}
	}
}

// lines returns the lines that a range touches: of many, the first two and the last.
func (s snippets) lines(r lang.Range) []sourceLine {
	if s.sources.Text == nil || r.Sheet != "" || r.Start.Line == 0 {
		return nil
	}
	source, ok := s.sources.Text(r.Filename)
	if !ok || source == "" || r.Start.Byte < 0 || r.Start.Byte > len(source) {
		return nil
	}
	start, end := r.Start.Byte, min(max(r.End.Byte, r.Start.Byte), len(source))
	end = start + len(strings.TrimRight(source[start:end], "\r\n"))
	var lines []sourceLine
	for number, from := r.Start.Line, strings.LastIndexAny(source[:start], "\r\n")+1; ; number++ {
		to := len(source)
		if length := strings.IndexAny(source[from:], "\r\n"); length >= 0 {
			to = from + length
		}
		first, last := max(start, from), min(end, to)
		if len(lines) > 0 { // the indentation of a later line is no part of the fault
			first = last - len(strings.TrimLeft(source[first:last], " \t"))
		}
		line := sourceLine{number, source[from:first], source[first:last], source[last:to]}
		if len(lines) < 3 {
			lines = append(lines, line)
		} else {
			lines[2] = line
		}
		if to >= end {
			return lines
		}
		from = to + 1
		if strings.HasPrefix(source[to:], "\r\n") {
			from++
		}
	}
}

// fit makes a line visible and cuts it to a width, around the start of its marked part.
func fit(line sourceLine, width int) (before, marked, after string) {
	// No more bytes than this can show, so a line of megabytes costs no more than a short one.
	most := 16 * width
	before = visible(tail(line.before, most))
	marked = visible(head(line.marked, most))
	after = visible(head(strings.TrimRight(line.after, " \t"), most))
	beforeWidth, afterWidth := terminal.Width(before), terminal.Width(after)
	markedWidth := terminal.Width(marked)
	if beforeWidth+markedWidth+afterWidth <= width {
		return before, marked, after
	}
	// The marked part leaves a quarter of the line to what precedes it, and an ellipsis to what follows.
	ellipsisAfter := min(afterWidth, 1)
	marked = terminal.Cut(marked, width-min(beforeWidth, width/4)-ellipsisAfter)
	// What precedes it gets two thirds of the rest, or all that what follows does not need.
	spare := width - terminal.Width(marked)
	before = terminal.CutStart(before, max(spare-afterWidth, spare-spare/3-ellipsisAfter, min(beforeWidth, 1)))
	if terminal.Width(marked) < markedWidth {
		return before, marked, ""
	}
	return before, marked, terminal.Cut(after, spare-terminal.Width(before))
}

func visible(source string) string { return text.Visible(strings.ReplaceAll(source, "\t", tab)) }

func head(s string, most int) string {
	if len(s) <= most {
		return s
	}
	return strings.ToValidUTF8(s[:most], "") + terminal.Ellipsis
}

func tail(s string, most int) string {
	if len(s) <= most {
		return s
	}
	return terminal.Ellipsis + strings.ToValidUTF8(s[len(s)-most:], "")
}
