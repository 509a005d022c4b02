package measure

import (
	"slices"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Selection is an answer with the totals from which any [Metric] is read, in the model's exact numbers.
// It remembers running totals as they are read, so it is not safe for concurrent use.
type Selection struct {
	lang.Selection
	Costs, Profits []lang.Number // for each group, with its subgroups

	model   *lang.Model
	answer  lower.Answer
	tallier *lang.Tallier
}

// Of adds up an answer.
func Of(model *lang.Model, answer lower.Answer) *Selection {
	entries, groups := len(model.Elements), len(model.Groups)
	s := &Selection{
		Costs:   make([]lang.Number, groups),
		Profits: make([]lang.Number, groups),
		model:   model,
		answer:  answer,
	}
	s.In = make([]bool, entries)
	if answer.Units != nil {
		s.Units = make([]lang.Number, entries)
	}
	add := func(g int, cost, profit lang.Number) {
		if g != lang.NoGroup {
			s.Costs[g], s.Profits[g] = s.Costs[g].Add(cost), s.Profits[g].Add(profit)
		}
	}
	for row := range Rows(model, answer) {
		s.In[row.Entry] = true
		if s.Units != nil {
			s.Units[row.Entry] = row.Units
		}
		add(int(row.Element.Group), row.Cost, row.Profit)
	}
	for g := groups - 1; g >= 0; g-- {
		add(model.Groups[g].Parent, s.Costs[g], s.Profits[g])
	}
	s.tallier = lang.NewTallier(s.Selection)
	return s
}

// Read returns what a metric comes to.
func (s *Selection) Read(m Metric) Reading {
	r := Reading{Metric: m}
	switch m.Kind {
	case Spending:
		r.Total = s.answer.Cost
		if m.Index != lang.NoGroup {
			r.Total = s.Costs[m.Index]
		}
	case Count:
		r.Total = Whole(len(s.answer.Selected))
		if m.Index != lang.NoGroup {
			r.Total = Whole(s.answer.Counts[m.Index])
		}
	case Constraint:
		r.Tally = s.tallier.Tally(&s.model.Constraints[m.Index])
	case Choice:
		r.Total = oneIf(s.In[m.Index])
	case Presence:
		r.Total = oneIf(s.RowOfElement(m.Index).Selected())
	case Link:
		r.Total = oneIf(!s.model.Links[m.Index].Holds(s.In))
	}
	return r
}

func oneIf(holds bool) lang.Number {
	if holds {
		return Whole(1)
	}
	return lang.Number{}
}

// Row returns the row of any entry, whether it is selected or not.
func (s *Selection) Row(entry int) Row {
	if place, selected := slices.BinarySearch(s.answer.Selected, entry); selected {
		return RowAt(s.model, s.answer, place)
	}
	return NewRow(s.model, entry, lang.Number{})
}

// RowOfElement returns the row of an entry's element: that of its selected option, or else of its first.
func (s *Selection) RowOfElement(entry int) Row {
	first, end := s.model.Entries(entry)
	return s.Row(first + max(0, slices.Index(s.In[first:end], true)))
}

// Full reports whether a group has a cap and has reached it.
func (s *Selection) Full(g int) bool { return s.Read(CountOf(s.model, g)).AtMax() }

// Reading is a metric with its value under one selection.
type Reading struct {
	Metric
	lang.Tally
}

// Broken returns the bound that the value is on the wrong side of, or nil if the rule holds.
// A soft bound is never broken: it is [Reading.Passed], at a price.
func (r Reading) Broken() *lang.Bound {
	if r.Penalty != nil {
		return nil
	}
	return r.Passed()
}

// Price returns the penalty for passing a soft bound, which is 0 if none is passed.
func (r Reading) Price() lang.Number {
	if r.Penalty == nil {
		return lang.Number{}
	}
	bounds := lang.Constraint{Min: r.Min, Max: r.Max}
	return bounds.Passed(r.Tally).Mul(r.Penalty.Price)
}

// Passed returns the bound, hard or soft, that the value is on the wrong side of, or nil.
// [Reading.Slack] of that bound says how far.
func (r Reading) Passed() *lang.Bound {
	switch {
	case r.Max != nil && r.Cmp(r.Max) > 0:
		return r.Max
	case r.Min != nil && r.Cmp(r.Min) < 0:
		return r.Min
	}
	return nil
}

// AtMax reports whether the value is exactly the most that is allowed.
func (r Reading) AtMax() bool { return r.Max != nil && r.Cmp(r.Max) == 0 }

// Slack returns the tally with the distance from a bound in place of its total. So its value is the room that is left.
func (r Reading) Slack(bound *lang.Bound) lang.Tally {
	slack := r.Tally
	slack.Total = r.Total.Sub(r.Threshold(bound)).Abs()
	return slack
}

// LeastSlack is the [Reading.Slack] of the nearer bound.
func (r Reading) LeastSlack() lang.Tally {
	if r.Min == nil || r.Max != nil && r.Slack(r.Max).Total.Cmp(r.Slack(r.Min).Total) < 0 {
		return r.Slack(r.Max)
	}
	return r.Slack(r.Min)
}

// Rule returns the side that is broken, or else the most that is allowed, if there is one.
func (r Reading) Rule() Rule {
	return Rule{r.Kind, r.Index, r.Max == nil || r.Min != nil && r.Passed() == r.Min}
}

// Argument returns the name that the broken bound has in the language.
func (r Reading) Argument() string { return r.Rule().Argument() }
