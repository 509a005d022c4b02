package picture

import (
	"cmp"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// mostColumns is the most values that a name may have and still run across a grid. Periods may be any number.
const mostColumns = 40

// Grid is some blocks of groups or constraints, with a column for each value of one of their names.
type Grid struct {
	Title   string // such as "Load by day and ward"
	Across  string // that name
	Down    string // the other name, where there is just one block
	Columns []string
	Blocks  []Block
}

// Block is the instances of a group or constraint block. A group with both a cap and a limit makes two.
type Block struct {
	Name        string // its address without the first word, or its measure where the grid's title names it
	Description string
	Measure     string // such as "count" or "sum of memory"
	Cumulative  bool
	Unit        string       // of the amounts in its cells, or ""
	SharedMin   *lang.Number // the min of every cell, in a block of several lines; or nil
	Lines       []Line
	Rest        int // the lines that are left out
}

// Line is the instances that differ only in their column.
type Line struct {
	Name  string  // their values for the other names; "" where the block has no other
	Cells []*Cell // for each column, or nil where there is no such instance
}

// Cell is what one instance comes to, in its block's unit.
type Cell struct {
	Use      lang.Number
	Min, Max *lang.Number // nil where there is none
	State    State
}

// State says how a cell stands to its bounds.
type State int

// The states, from the least remarkable to the most.
const (
	Slack  State = iota
	Tight        // exactly at a bound
	Passed       // beyond a soft bound
)

// repeatedBlock is the instances of a block that has a by.
type repeatedBlock struct {
	address   string
	isGroup   bool
	cells     []*lang.Cell
	instances []int // indexes into the model's groups or constraints
}

// name is the block's address without its first word.
func (b *repeatedBlock) name() string {
	_, name, _ := strings.Cut(b.address, ".")
	return name
}

// repeatedBlocks lists the constraint blocks, and then the group blocks, that may have a picture.
func repeatedBlocks(model *lang.Model, withHidden bool) (blocks []*repeatedBlock) {
	byAddress := map[string]*repeatedBlock{}
	add := func(cell *lang.Cell, instance int, isGroup bool) {
		if cell == nil || len(cell.By) != 2 && periodAmong(model, cell) < 0 {
			return
		}
		block := byAddress[cell.Block]
		if block == nil {
			block = &repeatedBlock{address: cell.Block, isGroup: isGroup}
			byAddress[cell.Block], blocks = block, append(blocks, block)
		}
		block.cells, block.instances = append(block.cells, cell), append(block.instances, instance)
	}
	for i := range model.Constraints {
		if c := &model.Constraints[i]; withHidden || !c.Hidden {
			add(c.Cell, i, false)
		}
	}
	for g := range model.Groups {
		add(model.Groups[g].Cell, g, true)
	}
	return blocks
}

// periodAmong returns the place of the timeline's name among a cell's names, or -1.
func periodAmong(model *lang.Model, cell *lang.Cell) int {
	if model.Timeline == nil {
		return -1
	}
	return slices.IndexFunc(cell.By, func(by lang.Label) bool { return by.Name == model.Timeline.Name })
}

// gridLayout places blocks in grids until its room is used up.
type gridLayout struct {
	report.Result
	room    int            // how many more lines may be drawn
	periods map[string]int // the column of each
}

func newGridLayout(r report.Result, room int) *gridLayout {
	layout := &gridLayout{Result: r, room: room}
	if r.Model.Timeline != nil {
		layout.periods = placesOf(r.Model.Timeline.Periods)
	}
	return layout
}

// gridOf returns the grid of one block, if it fits. One that is by period leaves its columns to the roadmap.
func (l *gridLayout) gridOf(block *repeatedBlock) (grid Grid, byPeriod, ok bool) {
	if l.room <= 0 {
		return Grid{}, false, false
	}
	across, columns := periodAmong(l.Model, block.cells[0]), l.periods
	byPeriod = across >= 0
	if !byPeriod {
		var names []string
		across, names = l.shorterName(block)
		if len(names) > mostColumns {
			return Grid{}, false, false
		}
		acrossName, downName := block.cells[0].By[across].Name, otherName(block.cells[0], across)
		title := text.Heading(block.name() + " by " + downName + " and " + acrossName)
		grid = Grid{Title: title, Columns: visible(names)}
		grid.Across, grid.Down = text.Visible(acrossName), text.Visible(downName)
		columns = placesOf(names)
	}
	lineNames := make([]string, len(block.cells))
	for i, cell := range block.cells {
		if _, known := columns[cell.By[across].Value]; !known { // a label that only shares the timeline's name
			return Grid{}, false, false
		}
		lineNames[i] = otherValues(cell, across)
	}
	// A long block leaves room for a few lines of each that follows.
	shown, rest := report.FirstOf(l.inOrder(otherName(block.cells[0], across), lineNames), max(1, l.room-l.room/4))
	lines := placesOf(shown)
	for _, kind := range l.kindsOf(block) {
		drawn, scale := l.emptyBlock(block, kind)
		for _, name := range shown {
			drawn.Lines = append(drawn.Lines, Line{text.Visible(name), make([]*Cell, len(columns))})
		}
		for i, cell := range block.cells {
			if line, isShown := lines[lineNames[i]]; isShown {
				drawn.Lines[line].Cells[columns[cell.By[across].Value]] = l.cellOf(kind, block.instances[i], scale)
			}
		}
		drawn.Rest, drawn.SharedMin = rest, sharedMin(drawn.Lines)
		if !byPeriod {
			drawn.Name = drawn.Measure
		}
		grid.Blocks = append(grid.Blocks, drawn)
		l.room -= len(shown)
	}
	return grid, byPeriod, true
}

func sharedMin(lines []Line) (shared *lang.Number) {
	if len(lines) < 2 {
		return nil
	}
	for _, line := range lines {
		for _, cell := range line.Cells {
			switch {
			case cell == nil:
			case cell.Min == nil || shared != nil && cell.Min.Cmp(*shared) != 0:
				return nil
			default:
				shared = cell.Min
			}
		}
	}
	return shared
}

// shorterName returns which of a block's two names has fewer values, and those in their order.
func (l *gridLayout) shorterName(block *repeatedBlock) (place int, values []string) {
	for candidate, by := range block.cells[0].By {
		var all []string
		for _, cell := range block.cells {
			all = append(all, cell.By[candidate].Value)
		}
		if distinct := l.inOrder(by.Name, all); candidate == 0 || len(distinct) < len(values) {
			place, values = candidate, distinct
		}
	}
	return place, values
}

// inOrder returns the distinct values of a name. Those of an option keep the order of its list, so that
// Monday precedes Friday. Any others are sorted as a person would.
func (l *gridLayout) inOrder(name string, values []string) []string {
	values = slices.Compact(slices.Sorted(slices.Values(values)))
	listed := listedKeys(l.Model, name)
	if len(listed) < len(values) || slices.IsSorted(listed) { // the order of a map or a table says nothing
		listed = nil
	}
	places := placesOf(listed)
	slices.SortFunc(values, func(a, b string) int { return cmp.Or(places[a]-places[b], text.CompareNaturally(a, b)) })
	return values
}

// listedKeys returns the keys of an option in the order of the entries of the element that has the most.
func listedKeys(model *lang.Model, name string) (longest []string) {
	for first, end := 0, 0; first < len(model.Elements); first = end {
		_, end = model.Entries(first)
		option := model.Elements[first].Option
		if option == nil || end-first <= len(longest) {
			continue
		}
		place := slices.IndexFunc(option.Keys, func(key lang.Label) bool { return key.Name == name })
		if place < 0 {
			continue
		}
		var keys []string
		seen := map[string]bool{}
		for _, entry := range model.Elements[first:end] {
			if key := entry.Option.Keys[place].Value; !seen[key] {
				seen[key], keys = true, append(keys, key)
			}
		}
		if len(keys) > len(longest) {
			longest = keys
		}
	}
	return longest
}

// otherName returns the name that runs down a grid, if there is just one.
func otherName(cell *lang.Cell, across int) string {
	if len(cell.By) != 2 {
		return ""
	}
	return cell.By[1-across].Name
}

func otherValues(cell *lang.Cell, across int) string {
	var values []string
	for place, by := range cell.By {
		if place != across {
			values = append(values, by.Value)
		}
	}
	return strings.Join(values, text.KeySeparator)
}

func placesOf(names []string) map[string]int {
	places := make(map[string]int, len(names))
	for i, name := range names {
		places[name] = i
	}
	return places
}

// kindsOf returns what is drawn of a block. For groups that is their spending, their count or both.
func (l *gridLayout) kindsOf(block *repeatedBlock) (kinds []measure.Kind) {
	if !block.isGroup {
		return []measure.Kind{measure.Constraint}
	}
	hasLimit, hasCountBound := false, false
	for _, g := range block.instances {
		group := &l.Model.Groups[g]
		hasLimit = hasLimit || group.Limit != nil
		hasCountBound = hasCountBound || group.Cap != lang.NoCap || group.Min > 0
	}
	if hasLimit {
		kinds = append(kinds, measure.Spending)
	}
	if hasCountBound || !hasLimit {
		kinds = append(kinds, measure.Count)
	}
	return kinds
}

// emptyBlock returns a block without lines, and how many seconds or bytes its unit has.
func (l *gridLayout) emptyBlock(block *repeatedBlock, kind measure.Kind) (drawn Block, scale lang.Number) {
	drawn = Block{Name: text.Visible(block.name()), Measure: "count"}
	var unit lang.Unit
	var description func(instance int) string
	if block.isGroup {
		description = func(g int) string { return l.Model.Groups[g].Description }
		if kind == measure.Spending {
			drawn.Measure, unit = "cost", l.Model.Budget.Unit
		}
	} else {
		description = func(i int) string { return l.Model.Constraints[i].Description }
		c := &l.Model.Constraints[block.instances[0]]
		drawn.Measure, unit = figure.Measure(c), c.Unit
		hasPrevious := func(i int) bool { return l.Model.Constraints[i].Previous != nil }
		drawn.Cumulative = slices.ContainsFunc(block.instances, hasPrevious)
	}
	first := description(block.instances[0])
	if !slices.ContainsFunc(block.instances, func(i int) bool { return description(i) != first }) {
		drawn.Description = text.Visible(first)
	}
	drawn.Unit = text.Visible(unit.Symbol)
	return drawn, figure.Scale(unit)
}

func (l *gridLayout) cellOf(kind measure.Kind, instance int, scale lang.Number) *Cell {
	var reading measure.Reading
	isMean := false
	switch kind {
	case measure.Spending:
		reading = l.Measured.Read(measure.SpendingOf(l.Model, instance))
	case measure.Count:
		reading = l.Measured.Read(measure.CountOf(l.Model, instance))
	default:
		reading = l.Measured.Read(measure.ConstraintOf(l.Model, instance))
		isMean = l.Model.Constraints[instance].Mean
	}
	if isMean && reading.Count == 0 {
		return nil
	}
	side := func(bound *lang.Bound) *lang.Number {
		switch {
		case bound == nil:
			return nil
		case isMean:
			return new(bound.Value.Div(scale))
		}
		return new(reading.Threshold(bound).Div(scale))
	}
	cell := &Cell{Use: reading.Value().Div(scale), Min: side(reading.Min), Max: side(reading.Max)}
	switch {
	case reading.Passed() != nil:
		cell.State = Passed
	case l.IsTight(reading) && cell.Use.Sign() != 0: // a period in which nothing may happen needs no remark
		cell.State = Tight
	}
	return cell
}
