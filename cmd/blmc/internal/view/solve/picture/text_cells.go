package picture

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// form is one way to print the figures of a line.
type form struct {
	uses    []string    // for each column, with its mark
	bounds  []boundForm // those that the uses leave out
	rounded bool
}

// boundForm is the min or the max of each column.
type boundForm struct {
	name    string
	amounts []string
}

// formsOf returns the ways to print a line, from the fullest to the most compact.
func formsOf(block Block, line Line) (forms []form) {
	full := func(n lang.Number) (string, bool) { return Figure(n), true } // it marks its own rounding
	if !slices.ContainsFunc(line.Cells, func(c *Cell) bool { return c != nil && c.Max == nil }) {
		forms = append(forms, formOf(block, line, full, true))
	}
	compact := func(longest int) form {
		return formOf(block, line, func(n lang.Number) (string, bool) { return Compact(n, longest) }, false)
	}
	return append(forms, formOf(block, line, full, false), compact(5), compact(4))
}

// fullestForm returns the first form that fits a width, or else the most compact.
func fullestForm(block Block, line Line, width int) form {
	forms := formsOf(block, line)
	for _, f := range forms {
		if f.width() <= width {
			return f
		}
	}
	return forms[len(forms)-1]
}

// formOf prints a line. As a fraction, each use has its max after a slash.
func formOf(block Block, line Line, format func(lang.Number) (printed string, exact bool), fraction bool) form {
	f := form{uses: make([]string, len(line.Cells))}
	amount := func(n *lang.Number) string {
		if n == nil {
			return ""
		}
		printed, exact := format(*n)
		f.rounded = f.rounded || !exact
		return printed
	}
	mins, maxes := make([]string, len(line.Cells)), make([]string, len(line.Cells))
	for column, cell := range line.Cells {
		if cell == nil {
			continue
		}
		f.uses[column] = amount(&cell.Use)
		if block.SharedMin == nil {
			mins[column] = amount(cell.Min)
		}
		if fraction {
			f.uses[column] += "/" + amount(cell.Max)
		} else {
			maxes[column] = amount(cell.Max)
		}
		f.uses[column] += cell.State.mark()
	}
	for _, bound := range []boundForm{{"min", mins}, {"max", maxes}} {
		if widest(bound.amounts) > 0 {
			f.bounds = append(f.bounds, bound)
		}
	}
	return f
}

// width returns that of the widest figure, with a gap.
func (f form) width() int {
	width := widest(f.uses)
	for _, bound := range f.bounds {
		width = max(width, widest(bound.amounts))
	}
	return width + 1
}

// mark tells the states apart where there is no colour.
func (s State) mark() string { return [...]string{Slack: "", Tight: "*", Passed: "!"}[s] }

func (s State) style() terminal.Style {
	return [...]terminal.Style{Slack: terminal.Plain, Tight: terminal.Caution, Passed: terminal.Bad}[s]
}

func lineLabel(block Block, line Line) string {
	if block.IsOneLine() {
		return block.Label()
	}
	return "  " + line.Name
}

func (s *sheet) blocks() {
	for _, block := range s.Blocks {
		if !block.IsOneLine() {
			about := terminal.Cut("  "+block.About(), s.w.Width-terminal.Width(block.Label()))
			s.row(terminal.Cell{{Style: terminal.Accent, Text: block.Label()}, {Style: terminal.Faint, Text: about}})
		}
		for _, line := range block.Lines {
			label := s.label(terminal.Plain, lineLabel(block, line))
			if block.IsOneLine() {
				label = s.labelWithAbout(block)
			}
			if s.sparks {
				s.spark(label, line)
			} else {
				s.figures(label, line, fullestForm(block, line, s.cellWidth))
			}
		}
		if block.Rest > 0 {
			s.row(terminal.Text(terminal.Faint, "  "+report.More(block.Rest, "line")))
			s.cut = true
		}
	}
}

// labelWithAbout follows a block's name with its description, or that it is cumulative, as far as there is room.
func (s *sheet) labelWithAbout(block Block) terminal.Cell {
	const fewestLetters = 8
	label, about := s.label(terminal.Accent, block.Label()), block.Description
	if block.Cumulative {
		about = strings.TrimSuffix(cumulative+", "+about, ", ")
	}
	if room := s.labelWidth - label.Width() - 1; about != "" && room >= min(fewestLetters, terminal.Width(about)) {
		label = append(label, terminal.Span{Style: terminal.Faint, Text: " " + terminal.Cut(about, room)})
	}
	return label
}

// figures writes a line in one of its forms, with a further line for each bound that is not in its cells.
func (s *sheet) figures(label terminal.Cell, line Line, chosen form) {
	s.rounded = s.rounded || chosen.rounded
	end := s.first + s.slots()
	var uses []terminal.Span
	for column := s.first; column < end; column++ {
		use := terminal.Span{Text: padded(chosen.uses[column], s.cellWidth)}
		if cell := line.Cells[column]; cell != nil {
			use.Style, s.marked[cell.State] = cell.State.style(), true
		}
		uses = append(uses, use)
	}
	s.row(label, uses...)
	for _, bound := range chosen.bounds {
		var amounts strings.Builder
		for _, amount := range bound.amounts[s.first:end] {
			amounts.WriteString(padded(amount, s.cellWidth))
		}
		name := terminal.Spaces(s.labelWidth-len(bound.name)) + bound.name
		s.row(terminal.Text(terminal.Faint, name), terminal.Span{Style: terminal.Faint, Text: amounts.String()})
	}
}

// spark draws how full each cell is, with the most remarkable figures under it.
func (s *sheet) spark(label terminal.Cell, line Line) {
	glyphs, states := line.Spark(s.run)
	var spans []terminal.Span
	for i, glyph := range glyphs {
		span := terminal.Span{Style: terminal.Accent, Text: strings.Repeat(glyph, s.cellWidth)}
		if states[i] != Slack {
			span.Style = states[i].style()
		}
		if last := len(spans) - 1; last >= 0 && spans[last].Style == span.Style {
			spans[last].Text += span.Text
		} else {
			spans = append(spans, span)
		}
		s.marked[Passed] = s.marked[Passed] || states[i] == Passed
	}
	s.row(label, spans...)
	room := max(s.w.Width-s.labelWidth-labelGap, s.slots()*s.cellWidth)
	for _, words := range terminal.Wrap(line.Summary(s.Columns), room) {
		s.row(nil, terminal.Span{Style: terminal.Faint, Text: words})
	}
}

// legend explains what was drawn, and ends the picture.
func (s *sheet) legend(all bool) {
	var legend []string
	if s.run > 1 {
		legend = append(legend, "Each column is "+text.Count(s.run, "period")+".")
	}
	drewSparks := s.sparks && len(s.Blocks) > 0
	if drewSparks {
		legend = append(legend, "A full block is at the max, or without one at the peak.")
	}
	if s.marked[Tight] {
		legend = append(legend, "* is exactly at a bound.")
	}
	if s.marked[Passed] {
		legend = append(legend, "! is past a soft bound.")
	}
	if s.rounded {
		legend = append(legend, "Some figures are rounded.")
	}
	if !all && (s.cut || s.rounded || drewSparks) {
		legend = append(legend, view.UseAll)
	}
	for len(legend) > 0 { // each line has as many whole sentences as fit
		count := 1
		for count < len(legend) && terminal.Width(strings.Join(legend[:count+1], " ")) <= s.w.Width {
			count++
		}
		s.w.Println(s.w.Paint(terminal.Faint, strings.Join(legend[:count], " ")))
		legend = legend[count:]
	}
	s.w.Println()
}
