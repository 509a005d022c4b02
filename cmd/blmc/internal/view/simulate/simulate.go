// Package simulate shows how a selection fares under wrong estimates.
package simulate

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/document"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/decide/simulate"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// How much is shown without --all. The elements that are in doubt get the most room.
const (
	mostRules      = 12
	mostBorderline = 40
	mostFirm       = 15
)

// Document describes a simulation for people.
func Document(s report.Simulation, all bool) document.Document {
	d := document.Document{Kind: "Simulation", Name: s.ModelName()}
	summary := s.Summary
	if summary.Runs > 0 {
		d.Add(document.Paragraph(strings.TrimSpace(s.Answered() + " " + s.SafeLimit())))
	}
	if verdict, sentence := s.Caveat(); verdict != "" {
		d.Add(document.Verdict{Lead: verdict + ".", Rest: sentence})
	}
	if summary.Runs == 0 {
		return d
	}
	d.Add(percentiles(s))
	if len(summary.Rules) > 0 {
		d.Headline = "The selection holds in " + report.Often(summary.Fits, summary.Runs) + " of the runs"
		addRules(&d, s, all)
	}
	addElements(&d, s, all)
	d.Add(document.Paragraph(s.Method()))
	return d
}

func percentiles(s report.Simulation) *document.Table {
	table := document.NewTable(document.Words("The selection"), document.Numbers("As planned"),
		document.Numbers("10th percentile"), document.Numbers("Median"), document.Numbers("90th percentile"))
	add := func(name string, unit lang.Unit, planned lang.Number, p simulate.Percentiles) {
		cells := []document.Cell{document.Plain(name), document.Plain(figure.Cost(unit, planned))}
		for _, value := range []lang.Number{p.Low, p.Median, p.High} {
			shown := s.Estimate(unit, value)
			if value.Cmp(planned) == 0 { // An amount that is not in doubt keeps all its digits.
				shown = figure.Cost(unit, value)
			}
			cells = append(cells, document.Plain(shown))
		}
		table.Add(cells...)
	}
	objective := s.Objective()
	if s.HasCosts() {
		add("Cost", s.Model.Budget.Unit, s.Answer.Cost, s.Summary.Cost)
	}
	if s.HasProfits() {
		add(objective.ProfitTitle(), lang.Unit{}, s.Answer.Profit, s.Summary.Profit)
	}
	if s.HasPenalties() {
		add(objective.Title()+s.CountingPenalties(), objective.Unit, objective.Value, s.Summary.Objective)
	}
	return table
}

// addRules lists the rules that some run breaks, the most often broken first.
func addRules(d *document.Document, s report.Simulation, all bool) {
	runs := s.Summary.Runs
	rules := slices.DeleteFunc(slices.Clone(s.Summary.Rules), func(rule simulate.RuleCount) bool {
		c := s.ConstraintOf(rule)
		return !all && c != nil && c.Hidden
	})
	slices.SortStableFunc(rules, func(a, b simulate.RuleCount) int { return cmp.Compare(a.Met, b.Met) })
	shown, rest := report.FirstOf(rules, report.Limit(mostRules, all))
	if len(shown) == 0 {
		return
	}
	table := document.NewTable(document.Names("Rule"), document.Words("Bound"), document.Numbers("Met"),
		document.Words(""), document.Sources("Source"))
	for _, rule := range shown {
		bounds := ""
		if c := s.ConstraintOf(rule); c == nil {
			bounds = "limit " + s.FormatCost(rule.Max.Value)
		} else if bounds = figure.ConstraintBounds(c); c.Penalty != nil {
			bounds += ", soft"
		}
		table.Add(document.Code(rule.Address), document.Plain(bounds), document.Plain(report.Often(rule.Met, runs)),
			document.Bar(float64(rule.Met)/float64(runs)), document.Faint(s.Sources.Where(cmp.Or(rule.Max, rule.Min).Range)))
	}
	d.Add(document.Heading("How often it meets each rule"), table)
	if rest > 0 {
		least := report.Often(rules[len(shown)].Met, runs)
		d.Add(document.Note(fmt.Sprintf("It meets %s in %s of the runs or more. %s", text.Count(rest, "more rule"), least, view.UseAll)))
	}
}

// addElements sorts the elements into three lists, by how often they are selected when each run is solved again.
func addElements(d *document.Document, s report.Simulation, all bool) {
	summary := s.Summary
	if summary.Infeasible > 0 {
		sentence := fmt.Sprintf("In %s of %s, no selection at all meets the rules.", figure.Whole(summary.Infeasible), text.Count(summary.Runs, "run"))
		if summary.Solved > 0 {
			sentence += " The shares below are of the others."
		}
		d.Add(document.Paragraph(sentence))
	}
	if summary.Solved > 0 {
		d.Add(document.Paragraph("Each run is also solved again, to see which elements it would select."))
	}
	shares := slices.DeleteFunc(s.Shares(), func(share report.ElementShare) bool { return share.Hidden() && !all })
	slices.SortStableFunc(shares, func(a, b report.ElementShare) int {
		return cmp.Or(cmp.Compare(b.Runs, a.Runs), text.CompareNaturally(a.Address(), b.Address()))
	})
	for _, list := range []struct {
		firmness report.Firmness
		heading  string
		most     int
	}{
		{report.NearlyAlways, "Nearly always selected", mostFirm},
		{report.Borderline, "Borderline", mostBorderline},
		{report.NearlyNever, "Nearly never selected", mostFirm},
	} {
		members := slices.DeleteFunc(slices.Clone(shares), func(share report.ElementShare) bool { return share.Firmness != list.firmness })
		if len(members) == 0 {
			continue
		}
		shown, rest := report.FirstOf(members, report.Limit(list.most, all))
		d.Add(document.Heading(fmt.Sprintf("%s (%s)", list.heading, figure.Whole(len(members)))), elementTable(s, shown))
		if rest > 0 {
			d.Add(document.Note(report.More(rest, "element") + ". " + view.UseAll))
		}
	}
}

func elementTable(s report.Simulation, shares []report.ElementShare) *document.Table {
	table := document.NewTable(document.Names("Element"), document.Numbers("Selected"), document.Words(""),
		document.Words("Now"), document.Descriptions("Description"))
	for _, share := range shares {
		now := document.Faint("out")
		if share.Selected() {
			now = document.Styled(terminal.Good, "in")
		}
		table.Add(document.Code(share.Address()), document.Plain(report.Often(share.Runs, s.Summary.Solved)),
			document.Bar(float64(share.Runs)/float64(s.Summary.Solved)), now, document.Plain(share.Element.Description()))
	}
	return table
}

// CSV writes a row for each element.
func CSV(w *terminal.Writer, s report.Simulation, all bool) {
	rows := [][]string{{"address", "key", "share", "list", "selected", "description"}}
	for _, share := range s.Shares() {
		if e := share.Element; all || !share.Hidden() {
			rows = append(rows, []string{
				share.Address(), e.WrittenKey(), report.Fraction(share.Runs, s.Summary.Solved).String(),
				string(share.Firmness), strconv.FormatBool(share.Selected()), e.Description(),
			})
		}
	}
	view.CSV(w, rows)
}
