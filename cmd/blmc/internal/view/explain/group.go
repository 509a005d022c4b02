package explain

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

func (t teller) group(a whatif.GroupAnswer) {
	group, count := &t.Model.Groups[a.Group], t.Answer.Counts[a.Group]
	onlyLimit := a.Limit != nil && group.Cap == lang.NoCap
	switch {
	case onlyLimit:
		t.lead(group.Address, fmt.Sprintf("has %s selected, and %s.", text.Count(count, "element"), t.spent(a.Limit)))
	case group.Cap == lang.NoCap:
		t.lead(group.Address, fmt.Sprintf("has no cap, and %s selected.", text.Count(count, "element")))
	case t.Measured.Full(a.Group):
		t.lead(group.Address, fmt.Sprintf("is full, with %s selected.", text.Count(count, "element")))
	default:
		t.lead(group.Address, fmt.Sprintf("uses %s of its %s.", figure.Whole(count), text.Count(group.Cap, "place")))
	}
	facts := text.Count(report.Size(t.Model, group.Members, true), "element")
	if bounds := t.GroupBounds(group); bounds != "" {
		facts += ", " + bounds
	}
	if group.Description != "" {
		facts += ": " + group.Description
	}
	t.aside(group.Range, facts)
	switch {
	case onlyLimit: // a cap that the model does not have is beside the point
		a.Places = slices.DeleteFunc(slices.Clone(a.Places), func(p whatif.Place) bool { return p.Move == whatif.LowerCap })
	case group.Cap == lang.NoCap:
		t.say("With no cap, one more place is worth nothing.")
	}
	t.places(group.Bounds, a.Places)
	if a.Limit != nil {
		if !onlyLimit {
			t.say("It " + t.spent(a.Limit) + ".")
		}
		t.worth(*a.Limit, "the limit")
	}
}

func (t teller) spent(limit *whatif.BoundAnswer) string {
	if limit.AtMax() {
		return "spends all of its limit of " + t.FormatCost(limit.Max.Value)
	}
	return fmt.Sprintf("spends %s of its limit of %s, with %s left",
		t.FormatCost(limit.Total), t.FormatCost(limit.Max.Value), t.FormatCost(limit.Slack(limit.Max).Total))
}

func (t teller) places(bounds lang.Bounds, places []whatif.Place) {
	for _, place := range places {
		subject, nothing := moveName(bounds, place), t.losesNothing()
		if place.Move == whatif.RaiseCap || place.Move == whatif.LowerMin {
			nothing = t.gainsNothing()
		}
		switch {
		case place.Conflict != nil:
			t.conflict(subject+" is not feasible", place.Conflict, "such selection")
		case place.Obstacle != nil:
			t.say(subject + " is not feasible: " + t.obstacle(place.Obstacle, "selection") + ".")
		default:
			t.say(subject + " " + t.result(place.Outcome, nothing) + ".")
		}
		t.changes(place.Outcome)
	}
}

func moveName(before lang.Bounds, place whatif.Place) string {
	switch {
	case place.Move == whatif.RaiseCap:
		return "One more place (cap " + figure.Whole(place.Cap) + ")"
	case place.Move == whatif.RaiseMin:
		return "Raising the minimum to " + figure.Whole(place.Min)
	case place.Move == whatif.LowerMin:
		return "Lowering the minimum to " + figure.Whole(place.Min)
	case place.Min < before.Min:
		return "One fewer place (cap and minimum " + figure.Whole(place.Cap) + ")"
	default:
		return "One fewer place (cap " + figure.Whole(place.Cap) + ")"
	}
}
