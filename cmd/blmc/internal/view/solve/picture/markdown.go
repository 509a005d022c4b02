package picture

import (
	"cmp"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/document"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
)

// Markdown returns the pictures as blocks of a document, each under a heading.
func (p Pictures) Markdown() (blocks []document.Block) {
	if roadmap := p.Roadmap; roadmap != nil {
		m := newMarkdownTable(roadmap.Grid)
		m.addBars(roadmap)
		m.addBlocks()
		blocks = append(blocks, document.Heading(roadmap.Title), m.table)
		if m.run > 0 && len(roadmap.Blocks) > 0 {
			blocks = append(blocks, document.Note("A full block is at the max, or without one at the peak."))
		}
	}
	for _, grid := range p.Grids {
		m := &markdownTable{Grid: grid, table: tableWithColumns(grid)}
		m.addBlocks()
		blocks = append(blocks, document.Heading(grid.Title), m.table)
	}
	return blocks
}

// markdownTable has a column for each of a grid's. Past a few, it has one column with a strip of characters.
type markdownTable struct {
	Grid
	table *document.Table
	run   int // how many periods each character of a strip stands for; 0 where there are no strips
}

func newMarkdownTable(grid Grid) *markdownTable {
	const mostPeriods, longestStrip = 13, 60
	periods := len(grid.Columns)
	if periods <= mostPeriods {
		return &markdownTable{Grid: grid, table: tableWithColumns(grid)}
	}
	heading := grid.Columns[0] + " to " + grid.Columns[periods-1]
	table := document.NewTable(document.Names(text.Heading(grid.Across)), document.Words(heading), document.Words(""))
	return &markdownTable{Grid: grid, table: table, run: (periods-1)/longestStrip + 1}
}

func tableWithColumns(grid Grid) *document.Table {
	table := document.NewTable(document.Names(text.Heading(cmp.Or(grid.Down, grid.Across))))
	for _, name := range grid.Columns {
		table.Columns = append(table.Columns, document.Words(name))
	}
	return table
}

func (m *markdownTable) addBars(roadmap *Roadmap) {
	for _, lane := range roadmap.Lanes {
		if lane.Name != "" {
			m.table.Add(document.Styled(terminal.Strong, lane.Name))
		}
		for _, bar := range lane.Bars {
			label := document.Join(" ", document.Code(bar.key()), document.Plain(bar.Element.Description()))
			m.table.Add(append([]document.Cell{label}, m.barCells(bar)...)...)
		}
	}
	if roadmap.Rest != "" {
		m.table.Add(document.Plain("And " + roadmap.Rest))
	}
}

func (m *markdownTable) barCells(bar Bar) (cells []document.Cell) {
	if m.run > 0 {
		from, to := bar.Span.First/m.run, bar.Span.Last/m.run+1
		after := (len(m.Columns)-1)/m.run + 1 - to
		strip := strings.Repeat("·", from) + strings.Repeat("█", to-from) + strings.Repeat("·", after)
		return []document.Cell{document.Code(strip), document.Plain(report.ChoiceOf(bar.Row).Periods)}
	}
	for period := range m.Columns {
		drawn := "·" // which also keeps the column of a period in which nothing runs
		if period >= bar.Span.First && period <= bar.Span.Last {
			drawn = "████"
		}
		if period == bar.Span.Last && bar.Span.Overrun > 0 {
			drawn += "▶"
		}
		cells = append(cells, document.Plain(drawn))
	}
	return cells
}

func (m *markdownTable) addBlocks() {
	for _, block := range m.Blocks {
		name := document.Join(" ", document.Styled(terminal.Strong, block.Label()), document.Plain(block.About()))
		if !block.IsOneLine() {
			m.table.Add(name)
		}
		for _, line := range block.Lines {
			if !block.IsOneLine() {
				name = document.Plain(line.Name)
			}
			m.table.Add(append([]document.Cell{name}, m.lineCells(line)...)...)
		}
		if block.Rest > 0 {
			m.table.Add(document.Plain("And " + text.Count(block.Rest, "more line")))
		}
	}
}

func (m *markdownTable) lineCells(line Line) (cells []document.Cell) {
	if m.run > 0 {
		glyphs, _ := line.Spark(m.run)
		return []document.Cell{document.Code(strings.Join(glyphs, "")), document.Plain(line.Summary(m.Columns))}
	}
	for _, cell := range line.Cells {
		switch {
		case cell == nil:
			cells = append(cells, nil)
		case cell.State == Passed:
			cells = append(cells, document.Styled(terminal.Bad, cell.Words()+", passed"))
		default:
			cells = append(cells, document.Styled(cell.State.style(), cell.Words()))
		}
	}
	return cells
}
