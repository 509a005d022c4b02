package measure

import (
	"slices"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Selection is an answer with the totals from which any [Metric] is read, in the model's exact numbers.
type Selection struct {
	In             []bool        // for each element, whether it is selected
	Costs, Profits []lang.Number // for each group, with its subgroups

	model  *lang.Model
	answer lower.Answer
}

// Of adds up an answer.
func Of(model *lang.Model, answer lower.Answer) *Selection {
	groups := len(model.Groups)
	s := &Selection{make([]bool, len(model.Elements)), make([]lang.Number, groups), make([]lang.Number, groups), model, answer}
	add := func(g int, cost, profit lang.Number) {
		if g != lang.NoGroup {
			s.Costs[g], s.Profits[g] = s.Costs[g].Add(cost), s.Profits[g].Add(profit)
		}
	}
	for _, i := range answer.Selected {
		e := &model.Elements[i]
		s.In[i] = true
		add(int(e.Group), e.Cost, e.Profit)
	}
	for g := groups - 1; g >= 0; g-- {
		add(model.Groups[g].Parent, s.Costs[g], s.Profits[g])
	}
	return s
}

// Read returns what a metric comes to.
func (s *Selection) Read(m Metric) Reading {
	r := Reading{Metric: m}
	switch whole := m.Index == lang.NoGroup; {
	case m.Kind == Spending && whole:
		r.Total = s.answer.Cost
	case m.Kind == Spending:
		r.Total = s.Costs[m.Index]
	case m.Kind == Count && whole:
		r.Total = Whole(len(s.answer.Selected))
	case m.Kind == Count:
		r.Total = Whole(s.answer.Counts[m.Index])
	case m.Kind == Constraint:
		r.Tally = s.model.Constraints[m.Index].Tally(s.In)
	case m.Kind == Choice && s.In[m.Index], m.Kind == Link && !s.model.Links[m.Index].Holds(s.In):
		r.Total = Whole(1)
	}
	return r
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
func (r Reading) Broken() *lang.Bound {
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
	return Rule{r.Kind, r.Index, r.Max == nil || r.Min != nil && r.Broken() == r.Min}
}

// Argument returns the name that the broken bound has in the language.
func (r Reading) Argument() string { return r.Rule().Argument() }
