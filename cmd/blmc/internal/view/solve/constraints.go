package solve

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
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
}

// Constraints lists about so many of the model's constraints at most, and counts the blocks that it has no room for.
// Every block gets an equal share, and a block that is cut keeps its tight instances first.
func Constraints(r report.Result, most int) (blocks []ConstraintBlock, blocksLeftOut int) {
	const fewestRows = 3
	all := r.Model.Constraints
	var starts []int
	for i := range all {
		if i == 0 || report.BlockName(&all[i]) != report.BlockName(&all[i-1]) {
			starts = append(starts, i)
		}
	}
	share := most
	if len(all) > most {
		share = max(fewestRows, most/len(starts))
	}
	starts = append(starts, len(all))
	for b, room := 0, max(most, mostLines); b < len(starts)-1 && room > 0; b++ {
		blocks = append(blocks, constraintBlock(r, starts[b], starts[b+1], share))
		room -= len(blocks[b].Rows)
	}
	return blocks, len(starts) - 1 - len(blocks)
}

func constraintBlock(r report.Result, start, end, room int) ConstraintBlock {
	readings, tight := make([]measure.Reading, end-start), 0
	for i := range readings {
		readings[i] = r.Measured.Read(measure.ConstraintOf(r.Model, start+i))
		if r.IsTight(readings[i]) {
			tight++
		}
	}
	if len(readings) == room+1 { // the last one takes no more room than a line that counts it
		room++
	}
	block := ConstraintBlock{Lacking: lacking(r, r.Model.Constraints[start:end])}
	roomFor := map[bool]int{true: min(tight, room), false: room - min(tight, room)}
	for _, reading := range readings {
		if isTight := r.IsTight(reading); roomFor[isTight] > 0 {
			roomFor[isTight]--
			c := &r.Model.Constraints[reading.Index]
			block.Rows = append(block.Rows,
				ConstraintRow{c, reading.Tally, figure.Measure(c), figure.Value(c, reading.Tally), figure.ConstraintBounds(c), isTight})
		}
	}
	if rest := len(readings) - len(block.Rows); rest > 0 {
		howMany := "none"
		if tight > room {
			howMany = figure.Whole(tight - room)
		}
		block.Rest = fmt.Sprintf("%s more of %s, %s of them tight", figure.Whole(rest), text.Visible(report.BlockName(&r.Model.Constraints[start])), howMany)
	}
	return block
}

// TightConstraints counts the constraints that are exactly at a bound.
func TightConstraints(r report.Result) (count int) {
	for i := range r.Model.Constraints {
		if r.IsTight(r.Measured.Read(measure.ConstraintOf(r.Model, i))) {
			count++
		}
	}
	return count
}

// lacking counts each selected element once, however many of a block's instances hold it.
func lacking(r report.Result, instances []lang.Constraint) string {
	var labels []string
	elements := map[int32]bool{}
	for _, c := range instances {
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
	return text.Visible(fmt.Sprintf(format, report.BlockName(&instances[0]), text.Count(len(elements), "selected element"), strings.Join(labels, " or ")))
}

func constraintTable(w *terminal.Writer, r report.Result, all bool) {
	const mostRows = 40
	blocks, leftOut := Constraints(r, report.Limit(mostRows, all))
	if len(blocks) == 0 {
		return
	}
	table := terminal.Table{Columns: []terminal.Column{{Name: true}, {}, {Right: true}, {}, {Optional: true}, {Elastic: true}}}
	table.Add(terminal.Text(terminal.Strong, "Constraints"), view.Faint("Measure"), view.Faint("Value"), view.Faint("Bounds"))
	var notes []string
	cut := leftOut > 0
	for _, block := range blocks {
		for _, row := range block.Rows {
			bounds := view.Plain(row.Bounds)
			if row.Tight {
				bounds = append(bounds, terminal.Span{Style: terminal.Caution, Text: " tight"})
			}
			table.Add(terminal.Text(terminal.Accent, text.Visible(row.Address)), view.Plain(row.Measure), view.Plain(row.Value), bounds,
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
	table.Print(w)
	if cut {
		w.Println(w.Paint(terminal.Faint, view.UseAll))
	}
	for _, note := range notes {
		w.Paragraph("", note)
	}
	w.Println()
}
