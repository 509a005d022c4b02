package solve

import (
	"encoding/csv"
	"slices"
	"strconv"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/report/labels"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// printedCost heads the last column, which has "6 weeks" where the cost is 3628800.
const printedCost = "printed_cost"

// CSV lists every element with its labels, and whether and how it is selected. Hidden elements need all.
// The key comes first, where a spreadsheet's lookup functions want it.
func CSV(w *terminal.Writer, r report.Report, all bool) {
	table, choices := labels.Collect(r.Model), report.ChoiceColumnsOf(r.Model, all)
	header := []string{"key", "address", "selected", "cost", "profit", "description", "group"}
	choiceHeadings := choiceHeaders(choices, header)
	header = append(header, choiceHeadings...)
	var others []*runnerUp
	if r.HasRanking() {
		for k, answer := range r.Ranking.Selections[1:] {
			for _, name := range append([]string{"selected"}, choiceHeadings...) {
				header = append(header, name+"_"+strconv.Itoa(k+2))
			}
			others = append(others, &runnerUp{model: r.Model, answer: answer})
		}
	}
	header, shown := withLabelHeaders(header, table.Columns)
	header = append(header, printedCost)
	if !allASCII(r.Model, table) {
		w.Printf(view.ByteOrderMark)
	}
	out := csv.NewWriter(w)
	_ = out.Write(header) // w keeps the first error
	values := make([]string, len(table.Columns))
	var cells []string
	for row := range r.Elements(all) {
		e := row.Element
		cells = append(cells[:0], view.CSVCell(report.ShortName(e)), row.Address(), strconv.FormatBool(row.Selected()),
			row.Cost.String(), row.Profit.String(), view.CSVCell(e.Description()), groupAddress(r.Model, row))
		cells = appendChoice(cells, choices, row)
		for _, other := range others {
			otherRow := other.rowOf(row.Entry)
			cells = appendChoice(append(cells, strconv.FormatBool(otherRow.Selected())), choices, otherRow)
		}
		table.Fill(values, row)
		for _, column := range shown {
			cells = append(cells, view.CSVCell(values[column]))
		}
		cells = append(cells, view.CSVCell(r.FormatCost(row.Cost)))
		_ = out.Write(cells)
	}
	out.Flush()
}

// choiceHeaders names a column for each option, and those for the end and the units.
// An option whose name is taken gets a prefix.
func choiceHeaders(choices report.ChoiceColumns, taken []string) []string {
	names := slices.Clone(choices.Names)
	var last []string
	if choices.Timeline != "" {
		names, last = append(names, choices.Timeline), append(last, "end")
	}
	if choices.Units {
		last = append(last, "units")
	}
	for i, name := range names {
		if slices.Contains(slices.Concat(taken, last, []string{printedCost}), text.Fold(name)) {
			name = "option_" + name
		}
		names[i] = view.CSVCell(name)
	}
	return append(names, last...)
}

// appendChoice adds the cells under [choiceHeaders].
func appendChoice(cells []string, choices report.ChoiceColumns, row measure.Row) []string {
	choice := report.ChoiceOf(row)
	for _, name := range choices.Names {
		cells = append(cells, view.CSVCell(choice.Key(name)))
	}
	if choices.Timeline != "" {
		span, _ := row.Span()
		cells = append(cells, view.CSVCell(span.Start), view.CSVCell(span.End))
	}
	switch {
	case choices.Units && row.HasUnits():
		cells = append(cells, row.Units.String())
	case choices.Units:
		cells = append(cells, "")
	}
	return cells
}

// runnerUp reads another selection along with the elements, in their order.
type runnerUp struct {
	model  *lang.Model
	answer lower.Answer
	place  int // in answer.Selected, of the first entry that has not been passed
}

// rowOf returns the row of an entry's element, which must not come before the last one asked for.
func (u *runnerUp) rowOf(entry int) measure.Row {
	first, end := u.model.Entries(entry)
	selected := u.answer.Selected
	for u.place < len(selected) && selected[u.place] < first {
		u.place++
	}
	if u.place < len(selected) && selected[u.place] < end {
		return measure.RowAt(u.model, u.answer, u.place)
	}
	return measure.NewRow(u.model, first, lang.Number{})
}

// withLabelHeaders appends a heading for each label, and returns which labels those are. One whose
// name is taken is left out if it only repeats that column, and otherwise gets a prefix.
func withLabelHeaders(header []string, columns []labels.Column) (all []string, shown []int) {
	taken := map[string]bool{printedCost: true}
	for _, name := range header {
		taken[name] = true
	}
	for i, column := range columns {
		name := column.Name
		repeats := map[string]bool{
			"key": column.IsKey, "cost": column.IsCost, "profit": column.IsProfit, "description": column.IsDescription,
		}
		if repeats[text.Fold(name)] || column.IsOption {
			continue
		}
		for taken[text.Fold(name)] {
			name = "label_" + name
		}
		taken[text.Fold(name)] = true
		header, shown = append(header, view.CSVCell(name)), append(shown, i)
	}
	return header, shown
}

// groupAddress is that of the innermost group. An element that is not selected has one only if all its options agree.
func groupAddress(model *lang.Model, row measure.Row) string {
	group := row.Element.Group
	first, end := model.Entries(row.Entry)
	isElsewhere := func(e lang.Element) bool { return e.Group != group }
	if group == lang.NoGroup || !row.Selected() && slices.ContainsFunc(model.Elements[first:end], isElsewhere) {
		return ""
	}
	return model.Groups[group].Address
}

func allASCII(model *lang.Model, table *labels.Table) bool {
	inGroup := func(g lang.Group) bool { return labels.BeyondASCII(g.Address) }
	inElement := func(e lang.Element) bool {
		return slices.ContainsFunc([]string{e.Address.Name, e.Address.Key, e.Description()}, labels.BeyondASCII)
	}
	inUnit := labels.BeyondASCII(model.Budget.Unit.Format(lang.NewNumber(1, -6))) // as in € or µs
	inPeriod := model.Timeline != nil && slices.ContainsFunc(model.Timeline.Periods, labels.BeyondASCII)
	if table.BeyondASCII || inUnit || inPeriod {
		return false
	}
	return !slices.ContainsFunc(model.Groups, inGroup) && !slices.ContainsFunc(model.Elements, inElement)
}
