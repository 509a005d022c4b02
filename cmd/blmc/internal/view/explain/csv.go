package explain

import (
	"slices"
	"strconv"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
)

// CSV writes one row for each element of a ranking, and for any other subject one for each change that was tried.
func CSV(w *terminal.Writer, x report.Explanation, all bool) {
	if x.Ranking != nil {
		view.CSV(w, rankingRows(x, all))
		return
	}
	heading := []string{"address", "change", "to", "status", "objective", "gain", "gain_low", "gain_high"}
	sheet := changeSheet{x: x, all: all, rows: [][]string{append(heading, view.ChangeHeadings()...)}}
	switch {
	case x.Element != nil:
		sheet.element(*x.Element)
	case x.Group != nil:
		sheet.group(*x.Group)
	case x.Constraint != nil:
		sheet.bounds(*x.Constraint)
	case x.Budget != nil:
		sheet.loosening("budget", x.Budget.Loosening)
		sheet.places("budget", x.Budget.Places)
	}
	for _, group := range x.Groups {
		sheet.group(group)
	}
	for _, constraint := range x.Constraints {
		sheet.bounds(constraint)
	}
	view.CSV(w, sheet.rows)
}

func rankingRows(x report.Explanation, all bool) [][]string {
	flip := "flip_profit"
	if x.Model.Budget.Minimize {
		flip = "flip_cost"
	}
	rows := [][]string{{
		"rank", "address", "key", "selected", "choice", "cost", "profit",
		"status", "loss", "loss_low", "loss_high", flip, flip + "_low", flip + "_high", "description",
	}}
	for place, a := range visible(x.Ranking, all) {
		var choice string
		if a.Row.Selected() {
			choice = report.ChoiceOf(a.Row).String()
		}
		rows = append(rows, slices.Concat(
			[]string{strconv.Itoa(place + 1), a.Address(), a.Element.WrittenKey(), strconv.FormatBool(a.Selected), choice},
			[]string{a.Cost.String(), a.Profit.String(), report.StatusName(a.Other.Status)},
			figureCells(report.NullUnless(a.Other.Found(), a.Other.Gain.Neg())), figureCells(a.Flip),
			[]string{a.Element.Description()}))
	}
	return rows
}

// figureCells gives a figure, which may be nil, with the range that it is proven to lie in.
func figureCells(f *whatif.Figure) []string {
	if f == nil {
		return make([]string, 3)
	}
	return []string{f.Value.String(), f.Low.String(), f.High.String()}
}

type changeSheet struct {
	x    report.Explanation
	all  bool
	rows [][]string
}

func (s *changeSheet) add(address, change, to string, o whatif.Outcome) {
	var objective string
	if o.Found() {
		objective = o.Objective.String()
	}
	s.rows = append(s.rows, slices.Concat(
		[]string{address, change, to, report.StatusName(o.Status), objective},
		figureCells(report.NullUnless(o.Found(), o.Gain)), view.ChangeCells(o.Difference, s.all)))
}

func (s *changeSheet) element(a whatif.ElementAnswer) {
	other := "in"
	if a.Selected {
		other = "out"
	}
	s.add(s.x.Address, "selected", other, a.Other)
	if a.Freed != nil {
		s.add(s.x.Address, a.Other.Obstacle.Argument(), "false", *a.Freed)
	}
	for _, way := range a.Options {
		s.add(a.Address(), "option", way.Row.Element.Option.String()[1:], way.Outcome)
	}
	for _, way := range []*whatif.Way{a.More, a.Fewer} {
		if way != nil {
			s.add(a.Address(), "units", way.Row.Units.String(), way.Outcome)
		}
	}
}

func (s *changeSheet) group(a whatif.GroupAnswer) {
	s.places(s.x.Model.Groups[a.Group].Address, a.Places)
	if a.Limit != nil {
		s.bounds(*a.Limit)
	}
}

func (s *changeSheet) places(address string, places []whatif.Place) {
	for _, place := range places {
		if place.Move == whatif.RaiseCap || place.Move == whatif.LowerCap {
			s.add(address, "cap", strconv.Itoa(place.Cap), place.Outcome)
		} else {
			s.add(address, "min", strconv.Itoa(place.Min), place.Outcome)
		}
	}
}

func (s *changeSheet) bounds(a whatif.BoundAnswer) {
	s.add(a.Address, "dropped", "", a.Dropped)
	if a.Kept != nil {
		s.add(a.Address, "kept", "", *a.Kept)
	}
	for _, side := range a.Sides {
		s.loosening(a.Address, side)
	}
}

func (s *changeSheet) loosening(address string, l whatif.Loosening) {
	if l.Extra != nil {
		s.add(address, report.BoundName(s.x.Model, l.Rule), l.To.String(), l.Outcome)
	}
}
