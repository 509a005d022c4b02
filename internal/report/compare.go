package report

import (
	"cmp"
	"maps"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Comparison is a model beside its scenarios.
type Comparison struct {
	Scenarios []Scenario // the model as it stands comes first
	// Elements are all those of the scenarios that have a selection, by address. The hidden ones are among them.
	Elements []Compared
	Status   engine.Status // of the solve that proved least
	Stop     decide.Stop
}

// Scenario is one column of a comparison.
type Scenario struct {
	Result
	Name, Description string
}

// Presence says under how many of the scenarios that have a selection an element is selected.
type Presence int

// The presences.
const (
	Never Presence = iota
	Sometimes
	Always
)

// Compared is what becomes of one element under each scenario.
type Compared struct {
	Address string
	Element *lang.Element // from the first scenario that has it
	// Rows has a row for each scenario, which is the zero row where the element is not selected.
	Rows     []measure.Row
	Presence Presence
}

// NewComparison takes the results of [decide.Compare].
func NewComparison(results []decide.Result) Comparison {
	var c Comparison
	for _, result := range results {
		scenario := Scenario{Result: Result{Result: result}, Name: cmp.Or(result.Settings.Scenario, configs.BaseScenario)}
		for _, declared := range result.Model.Scenarios {
			if declared.Name == scenario.Name {
				scenario.Description = declared.Description
			}
		}
		c.Scenarios = append(c.Scenarios, scenario)
		c.Status = batch.Weakest(c.Status, result.Answer.Status)
		c.Stop = cmp.Or(c.Stop, result.Stop)
	}
	c.Elements = compareElements(results)
	return c
}

// compareElements matches elements by address, since a scenario's variables may add some or take some away.
func compareElements(results []decide.Result) []Compared {
	byAddress := map[string]*Compared{}
	solved := 0
	for column, result := range results {
		if !result.HasSelection() {
			continue
		}
		solved++
		for entry := 0; entry < len(result.Model.Elements); _, entry = result.Model.Entries(entry) {
			row := result.Measured.RowOfElement(entry)
			address := row.Address()
			if byAddress[address] == nil {
				byAddress[address] = &Compared{Address: address, Element: row.Element, Rows: make([]measure.Row, len(results))}
			}
			if row.Selected() {
				byAddress[address].Rows[column] = row
			}
		}
	}
	var elements []Compared
	for _, address := range slices.Sorted(maps.Keys(byAddress)) {
		element := *byAddress[address]
		switch selected := len(element.selectedRows()); {
		case selected == solved:
			element.Presence = Always
		case selected > 0:
			element.Presence = Sometimes
		}
		elements = append(elements, element)
	}
	return elements
}

func (e Compared) selectedRows() []measure.Row {
	return slices.DeleteFunc(slices.Clone(e.Rows), func(row measure.Row) bool { return !row.Selected() })
}

// Steady returns the element's one choice, if it has the same options and units wherever it is selected.
func (e Compared) Steady() (choice Choice, isSteady bool) {
	rows := e.selectedRows()
	if len(rows) == 0 {
		return Choice{}, true
	}
	return ChoiceOf(rows[0]), !slices.ContainsFunc(rows, func(row measure.Row) bool { return !isSameChoice(row, rows[0]) })
}

// Differs reports whether a scenario adds, drops or moves the element, or gives it other units.
func (e Compared) Differs(scenario int) bool { return !isSameChoice(e.Rows[0], e.Rows[scenario]) }

func isSameChoice(a, b measure.Row) bool {
	if !a.Selected() || !b.Selected() {
		return a.Selected() == b.Selected()
	}
	return a.Units.Cmp(b.Units) == 0 && slices.Equal(a.Options(), b.Options())
}

// Base returns the model as it stands.
func (c Comparison) Base() Scenario { return c.Scenarios[0] }

// Changes counts the elements in which a scenario differs from the base. Both must have a selection.
func (c Comparison) Changes(scenario int, all bool) (changes int) {
	for _, e := range c.Elements {
		if e.Differs(scenario) && (all || !e.Element.Hidden) {
			changes++
		}
	}
	return changes
}

// With returns the elements that have a presence. The hidden ones need all.
func (c Comparison) With(presence Presence, all bool) []Compared {
	return slices.DeleteFunc(slices.Clone(c.Elements), func(e Compared) bool {
		return e.Presence != presence || e.Element.Hidden && !all
	})
}

// IsComparable reports whether a scenario and the base both have a selection, and measure it by the same goal.
func (c Comparison) IsComparable(scenario int) bool {
	base, other := c.Base(), c.Scenarios[scenario]
	return base.HasSelection() && other.HasSelection() && base.Objective().Goal == other.Objective().Goal
}

// change returns by how much a scenario's objective exceeds the base's, and that as a percentage, if it is worth giving.
func (c Comparison) change(scenario int) (difference lang.Number, percent string) {
	from, to := c.Base().Objective().Value, c.Scenarios[scenario].Objective().Value
	difference = to.Sub(from)
	if from.Sign() <= 0 {
		return difference, ""
	}
	if share := difference.Abs().Shift(2).Quo(from, 1, lang.Nearest); share.Sign() > 0 {
		percent = figure.Number(share) + "%"
	}
	return difference, percent
}

// Difference gives a scenario's objective against the base's, as in "-3,500 (-17.1%)".
func (c Comparison) Difference(scenario int) string {
	difference, percent := c.change(scenario)
	sign := [...]string{"-", "", "+"}[difference.Sign()+1]
	amount := sign + figure.Cost(c.Base().Objective().Unit, difference.Abs())
	if percent == "" {
		return amount
	}
	return amount + " (" + sign + percent + ")"
}

// Answered says in a sentence for each of the first few scenarios what it comes to.
func (c Comparison) Answered() string {
	const mostScenarios = 5
	sentences := "As it stands, " + c.Base().outcome("") + "."
	for i := 1; i < min(len(c.Scenarios), 1+mostScenarios); i++ {
		scenario := c.Scenarios[i]
		sentences += " Under " + text.Visible(scenario.Name) + ", "
		if !c.IsComparable(i) {
			sentences += scenario.outcome("") + "."
			continue
		}
		difference, percent := c.change(i)
		size := cmp.Or(percent, figure.Cost(scenario.Objective().Unit, difference.Abs()))
		sentences += scenario.outcome("it") + [...]string{", or " + size + " less.", " too.", ", or " + size + " more."}[difference.Sign()+1]
	}
	return sentences
}

// outcome words the scenario's objective. A pronoun, if one is given, stands for the objective's name.
func (s Scenario) outcome(pronoun string) string {
	switch {
	case s.IsInfeasible():
		return "no selection meets the rules"
	case !s.HasSelection():
		return "no selection was found in time"
	}
	objective := s.Objective()
	subject := cmp.Or(pronoun, "the "+objective.Noun()+s.CountingPenalties())
	if batch.CutShort(s.Answer.Status) {
		return subject + " is so far " + figure.Cost(objective.Unit, objective.Value)
	}
	return subject + " is " + figure.Cost(objective.Unit, objective.Value)
}
