package report

import (
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/text/jsonout"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// RowJSON is a selected element. Its cost and profit are those of all its units.
type RowJSON struct {
	Address string `json:"address"`
	amountsJSON
	sourceJSON
	Name        string          `json:"name"`
	Key         *string         `json:"key"`
	Description string          `json:"description"`
	*ChoiceJSON                 // nil for most rows, which saves looking at its members
	Hidden      bool            `json:"hidden,omitzero"`
	Labels      *jsonout.Object `json:"labels,omitzero"` // with --labels
}

// ChoiceJSON has the members that say how an element is selected, where they apply.
type ChoiceJSON struct {
	Options jsonout.Object `json:"options,omitzero"` // the start among them
	End     string         `json:"end,omitzero"`
	Overrun int            `json:"overrun,omitzero"` // how many periods it runs past the timeline
	Units   *lang.Number   `json:"units,omitzero"`
}

type amountsJSON struct {
	Cost   lang.Number `json:"cost"`
	Profit lang.Number `json:"profit"`
}

// sourceJSON is a block or a table row. All of it is left out where there is none.
type sourceJSON struct {
	File  string `json:"file,omitzero"`
	Sheet string `json:"sheet,omitzero"`
	Line  int    `json:"line,omitzero"`
}

func sourceOf(r lang.Range) sourceJSON { return sourceJSON{r.Filename, r.Sheet, r.Start.Line} }

// NewRowJSON returns the entry of a selected element.
func NewRowJSON(row measure.Row, withLabels bool) RowJSON {
	element := row.Element
	entry := RowJSON{
		Address:     row.Address(),
		amountsJSON: amountsJSON{row.Cost, row.Profit},
		sourceJSON:  sourceOf(element.Range()),
		Name:        element.Address.Name,
		Description: element.Description(),
		Hidden:      row.Hidden(),
	}
	if element.Address.Keyed {
		entry.Key = new(element.WrittenKey())
	}
	if element.Option != nil || row.HasUnits() {
		entry.ChoiceJSON = new(NewChoiceJSON(row))
	}
	if withLabels {
		entry.Labels = new(jsonout.Object(element.Origin.AppendLabels(nil, int(element.Instance))))
	}
	return entry
}

// NewChoiceJSON returns a row's options, end and units.
func NewChoiceJSON(row measure.Row) ChoiceJSON {
	choice := ChoiceJSON{Options: row.Options()}
	if span, onTimeline := row.Span(); onTimeline {
		choice.End, choice.Overrun = span.End, span.Overrun
	}
	if row.HasUnits() {
		choice.Units = new(row.Units)
	}
	return choice
}

// RowsJSON lists the selected elements of an answer.
func RowsJSON(model *lang.Model, answer lower.Answer, withLabels bool) jsonout.Stream[RowJSON] {
	return jsonout.Range(len(answer.Selected), func(place int) RowJSON {
		return NewRowJSON(measure.RowAt(model, answer, place), withLabels)
	}).OnTwoCores()
}

// DifferenceJSON has the addresses of the elements that change from one selection to another.
type DifferenceJSON struct {
	Add    jsonout.Stream[string] `json:"add"`
	Drop   jsonout.Stream[string] `json:"drop"`
	Update jsonout.Stream[string] `json:"update"` // kept, with another option or other units
}

// NewDifferenceJSON returns the members.
func NewDifferenceJSON(d measure.Difference) DifferenceJSON {
	return DifferenceJSON{
		Add:    jsonout.Each(d.Add, measure.Row.Address),
		Drop:   jsonout.Each(d.Drop, measure.Row.Address),
		Update: jsonout.Each(d.Update, func(u measure.Update) string { return u.After.Address() }),
	}
}
