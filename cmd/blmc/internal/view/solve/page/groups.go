package page

import (
	"cmp"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// What the page shows of a large tree.
const (
	mostGroups   = 2000
	mostSiblings = 200
	mostLevels   = 40
	mostUnfolded = 30 // a tree with more groups starts folded
	mostPips     = 12 // a larger cap is a bar rather than one mark for each place
)

type groupSection struct {
	Top             groupList
	Kind            string // of all the top groups, if they are of one
	Capped, Full    string // counts, or "" if no group has a cap
	Nested, Limited bool
}

type groupList struct {
	Rows    []*groupRow
	LeftOut string
}

type groupRow struct {
	group int
	Depth int

	Address, Kind, Name, Description string
	ProfitHeading                    string
	Use, Size, Cost, Profit          string
	State                            string // "full", "at minimum" and the like
	Full, Open                       bool
	Pips                             []bool
	Fill                             string // a percentage, where there is a cap and no pips
	Limit, Spent                     string // the limit and the percentage of it that is spent, where there is one
	AllSpent                         bool
	Inside                           groupList
}

func newGroupSection(r report.Result, all bool) groupSection {
	groups := r.Model.Groups
	children := make([][]int, len(groups)+1)
	s := groupSection{Limited: r.HasGroupLimits()}
	capped, full := 0, 0
	for g := range groups {
		children[groups[g].Parent+1] = append(children[groups[g].Parent+1], g)
		s.Nested = s.Nested || groups[g].Parent != lang.NoGroup
		if groups[g].Cap != lang.NoCap {
			capped++
		}
		if r.Measured.Full(g) {
			full++
		}
	}
	if capped > 0 {
		s.Capped, s.Full = figure.Whole(capped), figure.Whole(full)
	}

	// Breadth first, so that it is the deepest levels that are left out.
	root := &groupRow{group: lang.NoGroup, Depth: -1}
	for queue, room := []*groupRow{root}, mostGroups; len(queue) > 0; queue = queue[1:] {
		parent, siblings := queue[0], children[queue[0].group+1]
		if parent.Depth >= mostLevels {
			room = 0
		}
		slices.SortFunc(siblings, func(a, b int) int {
			return text.CompareNaturally(groups[a].Address, groups[b].Address)
		})
		shown, rest := report.FirstOf(siblings, min(room, mostSiblings))
		room -= len(shown)
		for _, g := range shown {
			row := newGroupRow(r, g)
			row.Size = figure.Whole(report.Size(r.Model, groups[g].Members, all))
			row.Depth, row.Open = parent.Depth+1, len(groups) <= mostUnfolded
			parent.Inside.Rows, queue = append(parent.Inside.Rows, row), append(queue, row)
		}
		if rest > 0 {
			parent.Inside.LeftOut = text.Count(rest, "more group")
		}
	}
	s.Top, s.Kind = root.Inside, takeCommonKind(root.Inside.Rows)
	return s
}

// takeCommonKind moves a kind that all rows share out of them, for the column's heading.
func takeCommonKind(rows []*groupRow) (kind string) {
	if len(rows) == 0 || slices.ContainsFunc(rows, func(row *groupRow) bool { return row.Kind != rows[0].Kind }) {
		return ""
	}
	for _, row := range rows {
		kind, row.Kind = row.Kind, ""
	}
	return kind
}

func newGroupRow(r report.Result, g int) *groupRow {
	group, count := &r.Model.Groups[g], r.Answer.Counts[g]
	row := &groupRow{
		group: g, Address: group.Address, Description: view.VisibleLines(group.Description),
		Use: figure.Whole(count), Full: r.Measured.Full(g),
		Cost: figure.Cost(r.Model.Budget.Unit, r.Measured.Costs[g]), Profit: figure.Number(r.Measured.Profits[g]),
		ProfitHeading: r.Objective().ProfitTitle(),
	}
	row.Kind, row.Name = addressTitle(view.OwnAddress(r.Model, g, "group."))
	if spending := r.Measured.Read(measure.SpendingOf(r.Model, g)); spending.Max != nil {
		row.Limit, row.AllSpent = figure.Cost(r.Model.Budget.Unit, spending.Max.Value), spending.AtMax()
		row.Spent = figure.Percent(spending.Total, spending.Max.Value).String()
	}
	switch {
	case group.Cap == lang.NoCap:
		row.State = "no cap"
	case group.Cap <= mostPips:
		for place := range group.Cap {
			row.Pips = append(row.Pips, place < count)
		}
	default:
		row.Fill = figure.Percent(lang.NewNumber(int64(count), 0), lang.NewNumber(int64(group.Cap), 0)).String()
	}
	if group.Cap != lang.NoCap {
		row.Use += " of " + figure.Whole(group.Cap)
	}
	switch {
	case group.Min == group.Cap:
		row.State = "exact"
	case row.Full:
		row.State = "full"
	case group.Min > 0:
		row.State = "min " + figure.Whole(group.Min)
	}
	return row
}

// addressTitle takes an address apart: for group.district["North"] the kind is "district" and the name "North".
func addressTitle(own string) (kind, name string) {
	reference, err := configs.ParseAddress(own)
	if err != nil || len(reference.Steps) == 0 {
		return "", text.Visible(own)
	}
	var names []string
	for _, step := range reference.Steps {
		if step.Keyed {
			kind = step.Name
		}
		names = append(names, cmp.Or(step.Key, step.Name))
	}
	if len(names) > 1 {
		kind = ""
	}
	return text.Visible(kind), text.Visible(strings.Join(names, " › "))
}
