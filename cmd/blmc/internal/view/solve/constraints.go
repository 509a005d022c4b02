package solve

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/solve/picture"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// ConstraintBlock is the instances of one constraint block that a listing has room for.
// Its strings, like those of its rows, are safe for a terminal.
type ConstraintBlock struct {
	Rows    []ConstraintRow
	Rest    string // what is left out, as in "990 more of constraint.club, 12 of them tight"; or ""
	Lacking string // a sentence about the selected elements that lack the summed label; or ""
}

// ConstraintRow is a constraint with what it comes to.
type ConstraintRow struct {
	*lang.Constraint
	Tally                  lang.Tally
	Measure, Value, Bounds string
	Tight                  bool
	Passed                 string // such as "over by 3", for a soft bound; or ""
}

// Remark is what stands out about the row, if anything.
func (c ConstraintRow) Remark() string {
	if c.Tight {
		return "tight"
	}
	return c.Passed
}

// Constraints lists about so many of the model's constraints at most, and counts the blocks that it has no room for.
// Every block gets an equal share, and a block that is cut keeps its tight and passed instances first.
// Unless all is set, a hidden block is left out, and one that a picture shows has no rows.
func Constraints(
	r report.Result, pictures picture.Pictures, most int, all bool,
) (blocks []ConstraintBlock, leftOut int) {
	const fewestRows = 3
	var listed [][]int // the instances of each block
	instances := 0
	for _, block := range constraintBlocks(r.Model, all) {
		if all || !pictures.Shows(r.Model.Constraints[block[0]].Cell) {
			listed, instances = append(listed, block), instances+len(block)
		} else if note := lacking(r, block); note != "" {
			blocks = append(blocks, ConstraintBlock{Lacking: note})
		}
	}
	share := most
	if instances > most {
		share = max(fewestRows, most/len(listed))
	}
	for room := max(most, mostLines); len(listed) > 0 && room > 0; listed = listed[1:] {
		block := constraintBlock(r, listed[0], share)
		blocks, room = append(blocks, block), room-len(block.Rows)
	}
	return blocks, len(listed)
}

// constraintBlocks returns the indexes of the model's constraints, block by block.
func constraintBlocks(model *lang.Model, withHidden bool) (blocks [][]int) {
	previous := ""
	for i := range model.Constraints {
		c := &model.Constraints[i]
		if c.Hidden && !withHidden {
			continue
		}
		if name := report.BlockName(c); name != previous {
			blocks, previous = append(blocks, nil), name
		}
		blocks[len(blocks)-1] = append(blocks[len(blocks)-1], i)
	}
	byPeriod := measure.ByPeriod(model)
	for _, block := range blocks {
		slices.SortStableFunc(block, byPeriod)
	}
	return blocks
}

func constraintBlock(r report.Result, instances []int, room int) ConstraintBlock {
	isAtBound := func(reading measure.Reading) bool { return r.IsTight(reading) || reading.Passed() != nil }
	readings, atBound := make([]measure.Reading, len(instances)), 0
	for k, i := range instances {
		readings[k] = r.Measured.Read(measure.ConstraintOf(r.Model, i))
		if isAtBound(readings[k]) {
			atBound++
		}
	}
	if len(readings) == room+1 { // the last one takes no more room than a line that counts it
		room++
	}
	block := ConstraintBlock{Lacking: lacking(r, instances)}
	roomFor := map[bool]int{true: min(atBound, room), false: room - min(atBound, room)}
	tightLeftOut := 0
	for _, reading := range readings {
		if kind := isAtBound(reading); roomFor[kind] > 0 {
			roomFor[kind]--
			block.Rows = append(block.Rows, constraintRow(r, reading))
		} else if r.IsTight(reading) {
			tightLeftOut++
		}
	}
	if rest := len(readings) - len(block.Rows); rest > 0 {
		howMany := "none"
		if tightLeftOut > 0 {
			howMany = figure.Whole(tightLeftOut)
		}
		name := text.Visible(report.BlockName(&r.Model.Constraints[instances[0]]))
		block.Rest = fmt.Sprintf("%s more of %s, %s of them tight", figure.Whole(rest), name, howMany)
	}
	return block
}

func constraintRow(r report.Result, reading measure.Reading) ConstraintRow {
	c := &r.Model.Constraints[reading.Index]
	row := ConstraintRow{
		Constraint: c,
		Tally:      reading.Tally,
		Measure:    figure.Measure(c),
		Value:      figure.BothSides(c, reading.Tally),
		Bounds:     figure.ConstraintBounds(c),
		Tight:      r.IsTight(reading),
	}
	if c.Penalty != nil {
		row.Bounds, row.Passed = "soft "+row.Bounds, figure.Passed(c, reading.Tally)
	}
	return row
}

// CountConstraints counts those that [Constraints] lists if it has room, and those that are exactly at a bound.
func CountConstraints(r report.Result, pictures picture.Pictures, all bool) (count, tight int) {
	for i := range r.Model.Constraints {
		if c := &r.Model.Constraints[i]; !all && (c.Hidden || pictures.Shows(c.Cell)) {
			continue
		}
		count++
		if r.IsTight(r.Measured.Read(measure.ConstraintOf(r.Model, i))) {
			tight++
		}
	}
	return count, tight
}

// lacking counts each selected element once, however many of a block's instances hold it.
func lacking(r report.Result, instances []int) string {
	var labels []string
	elements := map[int32]bool{}
	for _, i := range instances {
		c := &r.Model.Constraints[i]
		if c.Amounts == nil || c.Amounts.Missing == nil {
			continue
		}
		for _, e := range c.Members {
			if r.Measured.In[e] && c.Amounts.Missing[e] {
				elements[e] = true
				if !slices.Contains(labels, c.Amounts.Name) {
					labels = append(labels, c.Amounts.Name)
				}
			}
		}
	}
	if len(elements) == 0 {
		return ""
	}
	format := "%s: %s lack %s, and add 0."
	if len(elements) == 1 {
		format = "%s: %s lacks %s, and adds 0."
	}
	const mostNamed = 3
	lacked := strings.Join(labels, " or ")
	if len(labels) > mostNamed {
		lacked = fmt.Sprintf("some of its %d labels", len(labels))
	}
	name := report.BlockName(&r.Model.Constraints[instances[0]])
	return text.Visible(fmt.Sprintf(format, name, text.Count(len(elements), "selected element"), lacked))
}

func constraintTable(w *terminal.Writer, r report.Result, pictures picture.Pictures, all bool) {
	const mostRows = 40
	blocks, leftOut := Constraints(r, pictures, report.Limit(mostRows, all), all)
	if len(blocks) == 0 {
		return
	}
	table := terminal.Table{Columns: []terminal.Column{
		{Name: true}, {}, {Right: true}, {}, {Optional: true}, {Elastic: true},
	}}
	table.Add(terminal.Text(terminal.Strong, "Constraints"),
		view.Faint("Measure"), view.Faint("Value"), view.Faint("Bounds"))
	var notes []string
	cut := leftOut > 0
	for _, block := range blocks {
		for _, row := range block.Rows {
			bounds := view.Plain(row.Bounds)
			separator := " "
			if row.Passed != "" {
				separator = ", "
			}
			if remark := row.Remark(); remark != "" {
				bounds = append(bounds, terminal.Span{Style: terminal.Caution, Text: separator + remark})
			}
			table.Add(terminal.Text(terminal.Accent, text.Visible(row.Address)),
				view.Plain(row.Measure), view.Plain(row.Value), bounds,
				view.Faint(r.Sources.Where(row.Range)), view.Plain(text.Visible(row.Description)))
		}
		if block.Rest != "" {
			table.AddNote(terminal.Ellipsis + " " + block.Rest)
			cut = true
		}
		if block.Lacking != "" {
			notes = append(notes, block.Lacking)
		}
	}
	if leftOut > 0 {
		table.AddNote(report.More(leftOut, "constraint block"))
	}
	if slices.ContainsFunc(blocks, func(block ConstraintBlock) bool { return len(block.Rows) > 0 }) {
		table.Print(w)
	}
	if cut {
		w.Println(w.Paint(terminal.Faint, view.UseAll))
	}
	for _, note := range notes {
		w.Paragraph("", note)
	}
	w.Println()
}
