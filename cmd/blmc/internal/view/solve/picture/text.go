package picture

import (
	"math"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
)

// Widths in a terminal's columns.
const (
	pipedWidth    = 132 // where there is no terminal to fit
	labelGap      = 2
	longestLabel  = 56
	readableLabel = 32 // the cells take more than they need only from what a label has beyond this
	shortestLabel = 20
	longestName   = 20 // of a column
	longestKey    = 14 // of an element that has a description too
)

// Text draws the pictures, each followed by an empty line. Unless all is set, they say where it shows more.
func (p Pictures) Text(w *terminal.Writer, all bool) {
	if roadmap := p.Roadmap; roadmap != nil {
		s := newSheet(w, roadmap.Title, roadmap.Grid, roadmap.labelWidth(), true)
		s.headings()
		s.bars(roadmap)
		if len(roadmap.Lanes) > 0 && len(roadmap.Blocks) > 0 {
			w.Println()
		}
		s.blocks()
		s.legend(all)
	}
	for _, grid := range p.Grids {
		w.Println(w.Paint(terminal.Strong, grid.Title))
		s := newSheet(w, "", grid, 0, false)
		// Unlike periods, these columns cannot be merged. Those that do not fit go below the others.
		for s.first = 0; s.first < len(grid.Columns); s.first += s.count {
			if s.first > 0 {
				w.Println()
			}
			s.headings()
			s.blocks()
		}
		s.legend(all)
	}
}

// sheet draws a grid as labels with columns of one width beside them.
type sheet struct {
	Grid
	w     *terminal.Writer
	title string // stands beside the headings

	labelWidth, cellWidth int
	run                   int  // how many of the grid's columns share one of the sheet's
	first, count          int  // the grid's columns that are being drawn
	sparks                bool // the cells are too narrow for figures

	// What has been drawn, which the legend explains.
	marked       map[State]bool
	rounded, cut bool
}

// newSheet gives the cells the room that their figures need, and the labels the rest.
func newSheet(w *terminal.Writer, title string, grid Grid, labelWidth int, mayMerge bool) *sheet {
	s := &sheet{Grid: grid, w: w, title: title, run: 1, count: len(grid.Columns), marked: map[State]bool{}}
	room := pipedWidth - labelGap
	if w.Interactive {
		room = w.Width - labelGap
	}
	wanted := min(max(labelWidth, terminal.Width(title), s.widestLabel(), shortestLabel/2), longestLabel)
	beside := func(label int) int { return max(1, room-min(wanted, label)) }
	least := s.leastCellWidth()
	if !mayMerge { // nor can a reader tell a column by its neighbours
		least = max(least, min(widest(s.Columns), longestName)+1)
	}
	switch {
	case least*s.count <= beside(shortestLabel):
		s.cellWidth = s.cellWidthWithin(max(least, beside(readableLabel)/s.count))
	case !mayMerge:
		s.cellWidth = s.cellWidthWithin(max(least, beside(readableLabel)))
		s.count = max(1, beside(readableLabel)/s.cellWidth)
	case s.count <= beside(shortestLabel):
		s.sparks, s.cellWidth = true, max(1, beside(readableLabel)/s.count)
	default:
		s.sparks, s.cellWidth = true, 1
		s.run = (s.count-1)/beside(readableLabel) + 1
	}
	s.labelWidth = max(min(wanted, room-s.cellWidth*s.slots()), shortestLabel/2)
	return s
}

// slots returns how many cells a line of the sheet has.
func (s *sheet) slots() int { return (min(s.count, len(s.Columns)-s.first)-1)/s.run + 1 }

func (s *sheet) widestLabel() (width int) {
	for _, block := range s.Blocks {
		for _, line := range block.Lines {
			label := lineLabel(block, line)
			if block.IsOneLine() && block.Cumulative {
				label += " " + cumulative
			}
			width = max(width, terminal.Width(label))
		}
	}
	return width
}

// leastCellWidth returns the width that the most compact figures need, with a gap.
func (s *sheet) leastCellWidth() int {
	const narrowest, mostWithFigures = 3, 64
	if len(s.Columns) > mostWithFigures {
		return math.MaxInt32
	}
	width := narrowest
	for _, block := range s.Blocks {
		for _, line := range block.Lines {
			forms := formsOf(block, line)
			width = max(width, forms[len(forms)-1].width())
		}
	}
	return width
}

// cellWidthWithin returns the width of the fullest figures that fit a limit, with a wider gap if that fits too.
func (s *sheet) cellWidthWithin(limit int) int {
	width := min(widest(s.Columns), longestName) + 1
	for _, block := range s.Blocks {
		for _, line := range block.Lines {
			width = max(width, fullestForm(block, line, limit).width())
		}
	}
	return min(width+1, limit)
}

func widest(texts []string) (width int) {
	for _, text := range texts {
		width = max(width, terminal.Width(text))
	}
	return width
}

// row writes a label and the pieces of a line, with no spaces at its end.
func (s *sheet) row(label terminal.Cell, pieces ...terminal.Span) {
	gap := terminal.Span{Text: terminal.Spaces(s.labelWidth + labelGap - label.Width())}
	spans := slices.Concat(label, terminal.Cell{gap}, pieces)
	for len(spans) > 0 && strings.TrimSpace(spans[len(spans)-1].Text) == "" {
		spans = spans[:len(spans)-1]
	}
	var line strings.Builder
	for i, span := range spans {
		if i == len(spans)-1 {
			span.Text = strings.TrimRight(span.Text, " ")
		}
		line.WriteString(s.w.Paint(span.Style, span.Text))
	}
	s.w.Println(line.String())
}

func (s *sheet) label(style terminal.Style, words string) terminal.Cell {
	return terminal.Text(style, terminal.Cut(words, s.labelWidth))
}

func padded(words string, width int) string {
	return words + terminal.Spaces(width-terminal.Width(words))
}

// headings names the columns: all in full, or all under their common beginnings, or as many as have room.
func (s *sheet) headings() {
	names := s.Columns[s.first:min(s.first+s.count, len(s.Columns))]
	title := s.label(terminal.Strong, s.title)
	if s.step(names) > 1 && s.run == 1 {
		if heads, tails := SplitNames(names); tails != nil && s.step(tails) == 1 {
			s.row(title, s.ruler(heads, func(i int) bool { return i == 0 || heads[i] != heads[i-1] }))
			title, names = nil, tails
		}
	}
	step := s.step(names) * s.run
	s.row(title, s.ruler(names, func(i int) bool { return i%step == 0 }))
}

// step returns how many cells the longest of some names takes, with a gap.
func (s *sheet) step(names []string) int { return min(widest(names), longestName)/s.cellWidth + 1 }

// ruler writes some of the names, each where its cell begins, unless it would run into another or off the line.
func (s *sheet) ruler(names []string, wanted func(i int) bool) terminal.Span {
	var line string
	end := max(s.slots()*s.cellWidth, s.w.Width-s.labelWidth-labelGap)
	for i, name := range names {
		if !wanted(i) {
			continue
		}
		start, name := i/s.run*s.cellWidth, terminal.Cut(name, longestName)
		if line == "" || terminal.Width(line) < start && start+terminal.Width(name) <= end {
			line = padded(line, start) + name
		}
	}
	return terminal.Span{Style: terminal.Faint, Text: line}
}

// keyWidth is that of the keys which stand before descriptions.
func (r *Roadmap) keyWidth() (width int) {
	for _, lane := range r.Lanes {
		for _, bar := range lane.Bars {
			if bar.Element.Description() != "" {
				width = max(width, min(longestKey, terminal.Width(bar.key())))
			}
		}
	}
	return width
}

// key is an element's short name, with its units if it has any.
func (b Bar) key() string {
	key := text.Visible(report.ShortName(b.Element))
	if b.HasUnits() {
		key += " ×" + figure.Number(b.Units)
	}
	return key
}

// label gives an element's key and description, or only its description where the key would crowd that out.
func (b Bar) label(indent string, keyWidth, room int) terminal.Cell {
	room -= len(indent)
	description := text.Visible(b.Element.Description())
	switch {
	case description == "":
		return terminal.Text(terminal.Plain, indent+terminal.Cut(b.key(), room))
	case 3*keyWidth > room:
		return terminal.Text(terminal.Plain, indent+terminal.Cut(description, room))
	}
	return terminal.Cell{
		{Style: terminal.Faint, Text: indent + padded(terminal.Cut(b.key(), keyWidth), keyWidth+1)},
		{Text: terminal.Cut(description, room-keyWidth-1)},
	}
}

func (l Lane) indent() string {
	if l.Name == "" {
		return ""
	}
	return "  "
}

func (r *Roadmap) labelWidth() (width int) {
	keyWidth := r.keyWidth()
	for _, lane := range r.Lanes {
		for _, bar := range lane.Bars {
			width = max(width, bar.label(lane.indent(), keyWidth, longestLabel).Width())
		}
	}
	return width
}

// bars draws each element over dots that lead the eye to the headings.
func (s *sheet) bars(roadmap *Roadmap) {
	step, keyWidth := 1, roadmap.keyWidth()
	if s.cellWidth < 3 {
		step = s.step(s.Columns)
	}
	dots := func(from, to int) terminal.Span {
		var line strings.Builder
		for slot := from; slot < to; slot++ {
			dot := ""
			if slot%step == 0 {
				dot = "·"
			}
			line.WriteString(padded(dot, s.cellWidth))
		}
		return terminal.Span{Style: terminal.Faint, Text: line.String()}
	}
	for _, lane := range roadmap.Lanes {
		if lane.Name != "" {
			s.row(terminal.Text(terminal.Accent, lane.Name))
		}
		for _, bar := range lane.Bars {
			from, to := bar.Span.First/s.run, bar.Span.Last/s.run+1
			end := "▇"
			if bar.Span.Overrun > 0 {
				end = "▶"
			} else if s.cellWidth > 2 {
				end = " "
			}
			drawn := terminal.Span{Style: terminal.Accent, Text: strings.Repeat("▇", (to-from)*s.cellWidth-1) + end}
			s.row(bar.label(lane.indent(), keyWidth, s.labelWidth), dots(0, from), drawn, dots(to, s.slots()))
		}
	}
	if roadmap.Rest != "" {
		s.row(terminal.Text(terminal.Faint, terminal.Ellipsis+" "+roadmap.Rest))
		s.cut = true
	}
}
