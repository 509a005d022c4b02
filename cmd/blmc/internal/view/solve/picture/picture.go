// Package picture lays out the pictures of a plan, for every format to draw: the roadmap, with a bar for each
// element across the periods and the loads under it, and a grid of use against bound for each block by two names.
// Its strings are safe for a terminal.
package picture

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Pictures are all those of one result.
type Pictures struct {
	Roadmap *Roadmap // nil without a timeline
	Grids   []Grid   // each has one block, which is not by period

	drawn map[string]bool // the addresses of the blocks that are in a picture
}

// Roadmap is the selected elements across the periods. Its grid has the blocks that are by period.
type Roadmap struct {
	Grid
	Lanes []Lane
	Rest  string // what is left out of the lanes, as in "900 smaller projects"; or ""
}

// Lane is the bars of the elements that have the same block and options, by their start.
type Lane struct {
	Name string // "" where there is nothing to tell apart, or lanes would not help
	Bars []Bar
}

// Bar is an element with the periods in which it runs.
type Bar struct {
	measure.Row
	Span measure.Span
}

// Room says how much a format can show.
type Room struct {
	Bars, Lines int
	Hidden      bool // hidden elements and constraints are shown too
}

// Of lays out a result, which must have a selection.
func Of(r report.Result, room Room) Pictures {
	p := Pictures{drawn: map[string]bool{}}
	layout := newGridLayout(r, room.Lines)
	if r.Model.Timeline != nil {
		p.Roadmap = newRoadmap(r, room)
	}
	for _, block := range repeatedBlocks(r.Model, room.Hidden) {
		grid, byPeriod, ok := layout.gridOf(block)
		switch {
		case !ok:
			continue
		case byPeriod:
			p.Roadmap.Blocks = append(p.Roadmap.Blocks, grid.Blocks...)
		default:
			p.Grids = append(p.Grids, grid)
		}
		p.drawn[block.address] = true
	}
	if p.Roadmap != nil && len(p.Roadmap.Lanes)+len(p.Roadmap.Blocks) == 0 {
		p.Roadmap = nil
	}
	return p
}

// Shows reports whether the block of a group or a constraint is in a picture, so that a list need not repeat it.
func (p Pictures) Shows(cell *lang.Cell) bool { return cell != nil && p.drawn[cell.Block] }

func newRoadmap(r report.Result, room Room) *Roadmap {
	timeline := r.Model.Timeline
	roadmap := &Roadmap{}
	roadmap.Grid = Grid{Title: "Roadmap", Across: text.Visible(timeline.Name), Columns: visible(timeline.Periods)}
	var bars []Bar
	for row := range r.Listed(room.Hidden) {
		if span, onTimeline := row.Span(); onTimeline {
			bars = append(bars, Bar{row, span})
		}
	}
	if rest := len(bars) - room.Bars; rest > 1 {
		roadmap.Rest = figure.Whole(rest) + " smaller " + report.PluralNoun(r.Model)
		roadmap.Blocks = []Block{running(bars, len(timeline.Periods))}
		bars = largest(bars, room.Bars, r.Objective().Goal)
	}
	slices.SortFunc(bars, func(a, b Bar) int {
		if byTime := cmp.Or(a.Span.First-b.Span.First, a.Span.Last-b.Span.Last); byTime != 0 {
			return byTime
		}
		return text.CompareNaturally(a.Address(), b.Address())
	})
	roadmap.Lanes = lanesOf(bars)
	return roadmap
}

// largest returns the bars that add most to the objective. The earliest would show only one corner of the plan.
func largest(bars []Bar, most int, goal measure.Goal) []Bar {
	slices.SortStableFunc(bars, func(a, b Bar) int {
		if goal.Minimize {
			return b.Cost.Cmp(a.Cost)
		}
		return b.Profit.Cmp(a.Profit)
	})
	return bars[:most]
}

// running counts the elements in each period, which stands in for the bars that are left out.
func running(bars []Bar, periods int) Block {
	change := make([]int, periods+1)
	for _, bar := range bars {
		change[bar.Span.First]++
		change[bar.Span.Last+1]--
	}
	line := Line{Cells: make([]*Cell, periods)}
	count := 0
	for period := range periods {
		count += change[period]
		line.Cells[period] = &Cell{Use: measure.Whole(count)}
	}
	return Block{Name: "running", Measure: "count", Lines: []Line{line}}
}

// lanesOf parts the bars by their options, unless most lanes would then hold only one. The instances of
// different blocks are parted too, since their keys may be the same.
func lanesOf(bars []Bar) []Lane {
	if len(bars) == 0 {
		return nil
	}
	firstBlock := bars[0].Element.Address.Name
	hasSeveralBlocks := slices.ContainsFunc(bars, func(bar Bar) bool { return bar.Element.Address.Name != firstBlock })
	byName := map[string][]Bar{}
	for _, bar := range bars {
		name := laneName(report.ChoiceOf(bar.Row).Options)
		if address := bar.Element.Address; hasSeveralBlocks && address.Keyed {
			name = strings.TrimSuffix(text.Visible(address.Name)+": "+name, ": ")
		}
		byName[name] = append(byName[name], bar)
	}
	const fewLanes = 4
	if len(byName) > max(fewLanes, len(bars)/2) {
		return []Lane{{Bars: bars}}
	}
	var lanes []Lane
	for _, name := range slices.SortedFunc(maps.Keys(byName), text.CompareNaturally) {
		lanes = append(lanes, Lane{name, byName[name]})
	}
	return lanes
}

// laneName is just the key of a lone option, such as a person's name, unless that is a bare number.
func laneName(options []lang.Label) string {
	if len(options) == 1 && strings.ContainsFunc(options[0].Value, unicode.IsLetter) {
		return text.Visible(options[0].Value)
	}
	return report.Choice{Options: options}.String()
}

func visible(names []string) []string {
	shown := make([]string, len(names))
	for i, name := range names {
		shown[i] = text.Visible(name)
	}
	return shown
}
