package page

import (
	"slices"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/solve"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/solve/picture"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
)

type constraintSection struct {
	Count, Tight string
	Blocks       []constraintBlock
	LeftOut      string
}

type constraintBlock struct {
	Rows          []constraintRow
	Rest, Lacking string
}

type constraintRow struct {
	solve.ConstraintRow
	Kind, Name, About string
	Fill              string // the percentage of the bar, or "" where no bar would mean anything
	Floor             string // where on the bar the min lies, or ""
}

func newConstraintSection(r report.Result, pictures picture.Pictures, all bool) *constraintSection {
	const mostRows = 400
	blocks, leftOut := solve.Constraints(r, pictures, mostRows, all)
	if len(blocks) == 0 {
		return nil
	}
	count, tight := solve.CountConstraints(r, pictures, all)
	s := &constraintSection{Count: figure.Whole(count), Tight: figure.Whole(tight)}
	if leftOut > 0 {
		s.LeftOut = text.Count(leftOut, "more constraint block")
	}
	for _, block := range blocks {
		shown := constraintBlock{Rest: block.Rest, Lacking: block.Lacking}
		slices.SortFunc(block.Rows, func(a, b solve.ConstraintRow) int {
			return text.CompareNaturally(a.Address, b.Address)
		})
		for _, c := range block.Rows {
			row := constraintRow{ConstraintRow: c, About: view.VisibleLines(c.Description)}
			row.Kind, row.Name = addressTitle(c.Address)
			row.Fill, row.Floor = meter(c)
			shown.Rows = append(shown.Rows, row)
		}
		s.Blocks = append(s.Blocks, shown)
	}
	return s
}

// meter places the value and the min on a bar that runs from 0 to the max, or without a max to the value.
func meter(c solve.ConstraintRow) (fill, floor string) {
	end := c.Tally.Total
	if c.Max != nil {
		end = c.Tally.Threshold(c.Max)
	}
	hasBound := c.Min != nil || c.Max != nil
	if !hasBound || end.Sign() <= 0 || c.Tally.Total.Sign() < 0 {
		return "", ""
	}
	if c.Min != nil && c.Tally.Threshold(c.Min).Sign() > 0 {
		floor = figure.Percent(c.Tally.Threshold(c.Min), end).String()
	}
	return figure.Percent(c.Tally.Total, end).String(), floor
}

// penaltySection is there for any model with a soft bound, whether or not one is passed.
type penaltySection struct {
	Total, NetTitle, Net string
	Rows                 []breachRow
	LeftOut              string
}

type breachRow struct {
	solve.Breach
	Kind, Name, About string
}

func newPenaltySection(r report.Result, all bool) *penaltySection {
	const mostRows = 100
	if !r.HasPenalties() {
		return nil
	}
	objective := r.Objective()
	s := &penaltySection{
		Total:    figure.Cost(objective.Unit, objective.Penalty),
		NetTitle: r.NetTitle(),
		Net:      figure.Cost(objective.Unit, objective.Value),
	}
	breaches, rest := solve.Breaches(r, report.Limit(mostRows, all), all)
	for _, breach := range breaches {
		row := breachRow{Breach: breach, About: view.VisibleLines(breach.Description)}
		row.Kind, row.Name = addressTitle(breach.Address)
		s.Rows = append(s.Rows, row)
	}
	if rest > 0 {
		s.LeftOut = text.Count(rest, "cheaper one")
	}
	return s
}
