package page

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/solve/picture"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// What the page draws of a large plan.
const (
	mostBars       = 120
	mostLoads      = 200
	mostFigured    = 13  // periods whose loads are given as figures; more are drawn as a histogram
	mostSteps      = 400 // of a histogram
	mostTickLabels = 7
)

// chartTable is a roadmap or a grid. Its rows share one track, on which everything is placed by percentages.
type chartTable struct {
	Heading, Lead          string
	Down                   string // heads the names of the rows
	Columns                int
	Spacing                string // of the lines down the track
	Ticks                  []tick
	Lanes                  []lane
	Rest                   string
	Blocks                 []loadBlock
	Histograms             bool
	HasRequired, HasPassed bool // for the legend
	// The headings of the columns beside the bars, or "" for one that is not shown.
	CostTitle, ProfitTitle string
}

type tick struct {
	Width      string
	Head, Name string // such as 2027 and Q1; among neighbours, a Head is given only where it changes
	Minor      bool   // is left out on a phone
}

type lane struct {
	Name string
	Bars []bar
}

type bar struct {
	Left, Width        string
	Title, Key, Choice string
	Periods            string
	Cost, Profit       string
	Required, Overrun  bool
}

type loadBlock struct {
	Name, About string
	IsOneLine   bool
	Lines       []loadLine
	Rest        string
}

type loadLine struct {
	Name      string
	Cells     []loadCell
	Histogram *histogram // in place of the cells
}

type loadCell struct {
	Class, Fill, Use, Bounds, Caption string
}

// histogram holds outlines in a box that is Width wide and 100 high.
type histogram struct {
	Width                        int
	Slack, Tight, Passed, Bounds string
	Summary                      string
}

func percent(part, whole int) string {
	return strconv.FormatFloat(100*float64(part)/float64(whole), 'f', 3, 64)
}

func newRoadmapTable(r report.Result, roadmap *picture.Roadmap) *chartTable {
	if roadmap == nil {
		return nil
	}
	t := newChartTable(roadmap.Grid, len(roadmap.Columns) > mostFigured)
	t.Rest = roadmap.Rest
	first, last := roadmap.Columns[0], roadmap.Columns[t.Columns-1]
	t.Lead = fmt.Sprintf("What runs when, from %s to %s.", first, last)
	if len(roadmap.Blocks) > 0 {
		t.Lead += " Under it is what the plan uses in each period, against what there is."
	}
	if r.HasCosts() && len(roadmap.Lanes) > 0 {
		t.CostTitle = "Cost"
	}
	if r.HasProfits() && len(roadmap.Lanes) > 0 {
		t.ProfitTitle = r.Objective().ProfitTitle()
	}
	if len(roadmap.Lanes) > 0 {
		t.Down = elementHeading(r.Model)
	}
	for _, drawn := range roadmap.Lanes {
		shown := lane{Name: drawn.Name}
		for _, b := range drawn.Bars {
			shown.Bars = append(shown.Bars, newBar(r, b, t.Columns, drawn.Name != ""))
			t.HasRequired = t.HasRequired || b.Element.IsRequired()
		}
		t.Lanes = append(t.Lanes, shown)
	}
	return t
}

// newBar places an element on the track. In a lane, its options go without saying.
func newBar(r report.Result, b picture.Bar, columns int, inLane bool) bar {
	choice := report.ChoiceOf(b.Row)
	drawn := bar{
		Left:     percent(b.Span.First, columns),
		Width:    percent(b.Span.Last-b.Span.First+1, columns),
		Title:    title(b.Element),
		Periods:  text.Visible(choice.Periods),
		Cost:     r.FormatCost(b.Cost),
		Profit:   figure.Number(b.Profit),
		Required: b.Element.IsRequired(),
		Overrun:  b.Span.Overrun > 0,
	}
	if b.Element.Description() != "" && b.Element.Address.Keyed {
		drawn.Key = text.Visible(b.Element.Address.Key)
	}
	if inLane {
		choice.Options = nil
	}
	drawn.Choice = report.Choice{Options: choice.Options, Units: choice.Units}.String()
	return drawn
}

func newGridTables(grids []picture.Grid) (tables []*chartTable) {
	for _, grid := range grids {
		t := newChartTable(grid, false)
		t.Lead = "What the selection uses, against what there is."
		tables = append(tables, t)
	}
	return tables
}

func newChartTable(grid picture.Grid, histograms bool) *chartTable {
	columns, step := len(grid.Columns), 1
	if histograms {
		step = max(2, columns/mostTickLabels)
	}
	t := &chartTable{
		Heading:    grid.Title,
		Down:       text.Heading(cmp.Or(grid.Down, grid.Across)),
		Columns:    columns,
		Spacing:    percent(step, columns),
		Ticks:      ticksOf(grid.Columns, step),
		Histograms: histograms,
	}
	for _, block := range grid.Blocks {
		shown := loadBlock{Name: text.Heading(block.Label()), About: block.About(), IsOneLine: block.IsOneLine()}
		if block.Rest > 0 {
			shown.Rest = text.Count(block.Rest, "more line")
		}
		for _, line := range block.Lines {
			drawn := loadLine{Name: line.Name}
			if histograms {
				drawn.Histogram = newHistogram(line, grid.Columns)
			} else {
				drawn.Cells = loadCells(line, grid.Columns, block.SharedMin == nil)
			}
			shown.Lines = append(shown.Lines, drawn)
			isPassed := func(cell *picture.Cell) bool { return cell != nil && cell.State == picture.Passed }
			t.HasPassed = t.HasPassed || slices.ContainsFunc(line.Cells, isPassed)
		}
		t.Blocks = append(t.Blocks, shown)
	}
	return t
}

// ticksOf names every so many columns. A phone has room for only every other one of a long timeline.
func ticksOf(columns []string, step int) (ticks []tick) {
	heads, tails := picture.SplitNames(columns)
	previousHead := ""
	for column := 0; column+step <= len(columns); column += step {
		t := tick{Width: percent(step, len(columns)), Name: columns[column]}
		t.Minor = step > 1 && (len(ticks)%2 == 1 || column+2*step > len(columns))
		if tails != nil {
			t.Name = tails[column]
			if step > 1 || heads[column] != previousHead {
				t.Head, previousHead = heads[column], heads[column]
			}
		}
		ticks = append(ticks, t)
	}
	return ticks
}

func loadCells(line picture.Line, columns []string, withMins bool) []loadCell {
	const lineLength, shortest = 44, 5 // the characters that a phone has room for in all cells, and in one
	room := max(shortest, lineLength/len(columns))
	compact := func(n lang.Number) string {
		printed, _ := picture.Compact(n, shortest) // the caption is exact
		return printed
	}
	format := picture.Figure
	for _, cell := range line.Cells {
		if cell != nil && len(picture.Figure(cell.Use)) > room {
			format = compact
		}
	}
	bound := func(lead string, amount *lang.Number) string {
		if amount == nil {
			return ""
		}
		return lead + format(*amount)
	}
	cells, top := make([]loadCell, len(columns)), line.Top()
	for column, cell := range line.Cells {
		if cell == nil {
			cells[column].Class = "none"
			continue
		}
		cells[column] = loadCell{
			Class:   stateClass(cell.State),
			Fill:    strconv.FormatFloat(100*cell.Share(top), 'f', 1, 64),
			Use:     format(cell.Use),
			Bounds:  bound("of ", cell.Max),
			Caption: columns[column] + ": " + cell.Words(),
		}
		if withMins {
			cells[column].Bounds = strings.TrimSpace(cells[column].Bounds + bound("\nmin ", cell.Min))
		}
	}
	return cells
}

func stateClass(state picture.State) string {
	return [...]string{picture.Slack: "slack", picture.Tight: "tight", picture.Passed: "passed"}[state]
}

// newHistogram draws the uses as columns, and the bounds as dashes across them.
func newHistogram(line picture.Line, columns []string) *histogram {
	run, top := (len(columns)-1)/mostSteps+1, line.Top()
	height := func(amount lang.Number) float64 { return 100 * max(0, amount.Float64()) / top }
	var byState [picture.Passed + 1]strings.Builder
	var bounds strings.Builder
	for step, column := range line.Fullest(run) {
		if column < 0 {
			continue
		}
		cell, left := line.Cells[column], step*run
		width := min(run, len(columns)-left)
		if cell.Use.Sign() > 0 {
			fmt.Fprintf(&byState[cell.State], "M%d 100v-%.1fh%dV100z", left, height(cell.Use), width)
		}
		for _, bound := range []*lang.Number{cell.Min, cell.Max} {
			if bound != nil {
				fmt.Fprintf(&bounds, "M%d %.1fh%d", left, 100-height(*bound), width)
			}
		}
	}
	return &histogram{
		Width:   len(columns),
		Slack:   byState[picture.Slack].String(),
		Tight:   byState[picture.Tight].String(),
		Passed:  byState[picture.Passed].String(),
		Bounds:  bounds.String(),
		Summary: line.Summary(columns),
	}
}
