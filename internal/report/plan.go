package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/lockfile"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Misfit is one reason that the recorded selection is not feasible in today's model.
type Misfit struct {
	Message string
	Range   lang.Range // of the rule that it breaks, or nowhere
	Rule    *measure.Rule
}

// Misfits lists why the recorded selection no longer fits.
func (p Planned) Misfits() (list []Misfit) {
	if len(p.Gone) > 0 {
		const mostNamed = 3
		list = append(list, Misfit{Message: "The model no longer has " + text.List(p.Gone, mostNamed) + "."})
	}
	for _, row := range p.BadUnits {
		list = append(list, badUnits(row))
	}
	for _, r := range p.Broken {
		list = append(list, Misfit{p.breach(r), r.Rule().Bound(p.Model).Range, new(r.Rule())})
	}
	return list
}

// badUnits words why an element can no longer have its recorded units.
func badUnits(row measure.Row) Misfit {
	units := row.Element.Units
	rule, at := "it is now simply in or out", row.Element.Range()
	switch {
	case units == nil:
	case row.Units.Cmp(units.Max) > 0:
		rule, at = "the max is "+figure.Number(units.Max), units.MaxRange
	case row.Units.Cmp(units.Min) < 0:
		rule, at = "the min is "+figure.Number(units.Min), units.MinRange
	default:
		rule = "the step is " + figure.Number(units.Step)
	}
	message := fmt.Sprintf("It has %s of %s, but %s.", unitCount(row.Units), row.Address(), rule)
	return Misfit{Message: message, Range: at}
}

// breach words how the recorded selection breaks a rule.
func (p Planned) breach(r measure.Reading) string {
	switch bound := r.Broken(); {
	case bound == nil:
		if r.Index == lang.NoGroup {
			return "Its costs, once rounded up, are over the limit of " + p.FormatCost(r.Max.Value) + "."
		}
		return "It keeps to " + r.Address + " only by digits that are lost in rounding."
	case r.Kind == measure.Spending && r.Index != lang.NoGroup:
		return fmt.Sprintf("It now spends %s in %s, which is %s over its limit of %s.",
			p.FormatCost(r.Total), r.Address, p.FormatCost(r.Total.Sub(bound.Value)), p.FormatCost(bound.Value))
	case r.Kind == measure.Constraint:
		c := &p.Model.Constraints[r.Index]
		limit := figure.Bound(c, bound)
		if bound.Other != nil {
			limit = figure.Cost(c.Unit, r.Threshold(bound)) + " (" + limit + ")"
		}
		return fmt.Sprintf("Its %s is %s in %s, where the %s is %s.",
			figure.Measure(c), figure.Value(c, r.Tally), r.Address, r.Argument(), limit)
	case r.Kind == measure.Link:
		return p.brokenLink(&p.Model.Links[r.Index])
	case r.Kind == measure.Spending:
		return fmt.Sprintf("It now costs %s, which is %s over the limit of %s.",
			p.FormatCost(r.Total), p.FormatCost(r.Total.Sub(bound.Value)), p.FormatCost(bound.Value))
	case r.Kind == measure.Count:
		place, name := r.Address, "minimum"
		if r.Index == lang.NoGroup {
			place = "all"
		}
		if bound == r.Max {
			name = "cap"
		}
		return fmt.Sprintf("It has %s in %s, where the %s is %s.", ElementCount(r.Total), place, name, bound.Value)
	case bound == r.Min:
		return "It lacks " + r.Address + ", which is now required."
	default:
		return "It has " + r.Address + ", which is now excluded."
	}
}

func (p Planned) brokenLink(link *lang.Link) string {
	format := "It has %s, which requires %s, but lacks that."
	switch {
	case link.Kind == lang.After && p.wasRecorded(link.Others[0]):
		format = "It starts %s too early, as that comes after %s."
	case link.Kind == lang.After:
		format = "It has %s, which comes after %s, but lacks that."
	case link.Kind == lang.Conflicts:
		format = "It has both %s and %s, which conflict."
	case link.Kind == lang.RequiresAny && p.namesSeveral(link):
		format = "It has %s, which requires one of %s, but has none of them."
	}
	return fmt.Sprintf(format, &p.Model.Elements[link.Element], p.OthersOf(link))
}

// wasRecorded reports whether the record has an entry's element.
func (p Planned) wasRecorded(entry int32) bool {
	byAddress := func(recorded lockfile.Entry, address string) int { return strings.Compare(recorded.Address, address) }
	_, found := slices.BinarySearchFunc(p.Recorded.Selected, p.Model.Elements[entry].String(), byAddress)
	return found
}

func (p Planned) namesSeveral(link *lang.Link) bool {
	first, last := link.Others[0], link.Others[len(link.Others)-1]
	return p.Model.Elements[first].Address != p.Model.Elements[last].Address
}

// ElementCount words the value of a count.
func ElementCount(count lang.Number) string {
	whole, _ := count.Int64()
	return text.Count(int(whole), "element")
}

// Planned is a result beside the recorded selection.
type Planned struct {
	Result
	decide.Plan
	LockPath   string
	WithLabels bool // in JSON
}

// RecordedObjective returns what the recorded selection was worth, or 0 if there is none.
func (p Planned) RecordedObjective() lang.Number {
	switch lock := p.Recorded; {
	case lock == nil:
		return lang.Number{}
	case p.Objective().Minimize:
		return lock.Cost.Add(lock.Penalty)
	default:
		return lock.Profit.Sub(lock.Penalty)
	}
}

// ChoiceWords says how an element is or was selected, or for a move from what to what.
func (p Planned) ChoiceWords(change decide.Change) string {
	switch {
	case change.Now == nil:
		return p.recordedChoice(change.Before).String()
	case change.Moved || change.Resized:
		return Move(p.recordedChoice(change.Before), ChoiceOf(*change.Now))
	}
	return ChoiceOf(*change.Now).String()
}

// recordedChoice has only the start of a run, which is all that the lock file keeps.
func (p Planned) recordedChoice(entry *lockfile.Entry) (choice Choice) {
	for _, option := range entry.Options {
		if timeline := p.Model.Timeline; timeline != nil && option.Name == timeline.Name {
			choice.Start, choice.Periods = option.Value, option.Value
		} else {
			choice.Options = append(choice.Options, option)
		}
	}
	if entry.Units != nil {
		choice.Units = *entry.Units
	}
	return choice
}
