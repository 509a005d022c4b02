package constraints

import (
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/groups"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// timing is how a single amount falls on a run of several periods.
type timing string

const (
	unsaid  timing = ""
	every   timing = "every"
	spread  timing = "spread"
	atStart timing = "start"
	atEnd   timing = "end"
)

// share returns the part of a single amount that falls in one period of a run, counted from 0.
// It reports false if the timing passes that period by.
func (t timing) share(amount lang.Amount, period, duration int32) (lang.Amount, bool) {
	switch {
	case t == atStart && period > 0, t == atEnd && period < duration-1:
		return lang.Amount{}, false
	case t == spread && duration > 1:
		periods := lang.NewNumber(int64(duration), 0)
		return lang.Amount{Each: amount.Each.Div(periods), Once: amount.Once.Div(periods)}, true
	}
	return amount, true
}

// readPeriodArguments evaluates timing and cumulative.
func (d *draft) readPeriodArguments() bool {
	block, scope := d.block, d.Scope
	word, isTimed, timingOK := scope.Text(block.Timing)
	cumulative, cumulativeOK := scope.Truth(block.Cumulative)
	words := []string{string(every), string(spread), string(atStart), string(atEnd)}
	switch {
	case !timingOK || !cumulativeOK:
		return false
	case isTimed && !slices.Contains(words, word):
		return !scope.Reject(block.Timing, value.Faultf(lang.CodeInvalidValue, "Invalid timing",
			`It is "every", "spread", "start" or "end", and this is %s.%s`, text.Quote(word), text.DidYouMean(word, words)))
	case d.Period != groups.NoPeriod || !d.Known:
	case isTimed:
		return d.refuseWithoutPeriods("timing", block.Timing)
	case cumulative:
		return d.refuseWithoutPeriods("cumulative", block.Cumulative)
	}
	d.timing, d.cumulative = timing(word), cumulative
	return true
}

func (d *draft) refuseWithoutPeriods(argument string, expr hcl.Expression) bool {
	d.Scope.Report(lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeInvalidBlock, Range: syntax.Range(expr.Range()),
		Summary: fmt.Sprintf("A constraint with %s must be by period", argument),
		Detail:  fmt.Sprintf("Put the name of the model's timeline in by, or remove %s.", argument),
	})
	return false
}

// placeInPeriod narrows a measure from the entries that run in its period to what they add there.
func (m *maker) placeInPeriod(d *draft, x *measure) bool {
	if d.Period == groups.NoPeriod {
		return true
	}
	members := make([]int32, 0, len(x.Members))
	parts := make([]lang.Amount, 0, len(x.Members))
	areWhole := true
	for _, entry := range x.Members {
		part, counts, ok := m.partOf(d, x, int(entry))
		if !ok {
			return false
		}
		if counts {
			members, parts = append(members, entry), append(parts, part)
			whole := x.Whole(int(entry))
			areWhole = areWhole && part.Each.Cmp(whole.Each) == 0 && part.Once.Cmp(whole.Once) == 0
		}
	}
	if len(members) < len(x.Members) {
		x.Members = members
	}
	if !areWhole {
		x.Parts = parts
	}
	return true
}

// partOf returns what an entry adds in the draft's period, and whether it counts there at all.
func (m *maker) partOf(d *draft, x *measure, entry int) (part lang.Amount, counts, ok bool) {
	e := &m.set.Elements[entry]
	single := x.Whole(entry)
	if !e.IsOnTimeline() {
		return single, true, true
	}
	period, duration := d.Period-e.Option.Start, e.Option.Duration
	var own lang.Number
	isPhased := false
	if x.summand != nil {
		own, single, isPhased = x.summand.InPeriod(entry, period)
	}
	// A count, like a mean, is of what runs in the period, unless the timing says otherwise.
	isSum := x.summand != nil && !x.Mean
	hasSingle := single.Each.Sign() != 0 || single.Once.Sign() != 0
	if d.timing == unsaid && isSum && hasSingle && duration > 1 {
		m.askForTiming(d, x, e)
		return lang.Amount{}, false, false
	}
	part, counts = d.timing.share(single, period, duration)
	part.Each = part.Each.Add(own)
	return part, counts || isPhased, true
}

// askForTiming speaks once for a block.
func (m *maker) askForTiming(d *draft, x *measure, e *lang.Element) {
	if m.askedForTiming == d.block {
		return
	}
	m.askedForTiming = d.block
	d.Scope.Report(lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeInvalidBlock, Range: d.block.DeclRange,
		Summary: fmt.Sprintf("Constraint %q needs a timing", d.block.Name),
		Detail: fmt.Sprintf("%s runs for %s, and has one amount of %s for the whole run. "+
			"Say how that falls on its periods:\n\n"+
			"  timing = \"every\"  # all of it in each, as with people\n"+
			"  timing = \"spread\" # an even part in each, as with money\n"+
			"  timing = \"start\"  # all of it in the first\n"+
			"  timing = \"end\"    # all of it in the last",
			e, text.Count(int(e.Option.Duration), "period"), text.Quote(x.Amounts.Name)),
		Related: []lang.Related{{Message: e.String() + " is declared here", Range: e.Range()}},
	})
}

// running is the bounds of a cumulative constraint, added up over the periods so far.
type running struct {
	min, max runningBound
	unit     lang.Unit
	isBroken bool // an earlier period is at fault
}

type runningBound struct {
	value lang.Number
	other *lang.Constraint // the other side of at_least or at_most in the period before
}

// add turns the bounds of a cumulative draft, which are those of its own period, into running totals.
// A bound that is null adds nothing, and leaves its period open.
func (r *running) add(d *draft) bool {
	if !d.cumulative {
		return d.checkOrder()
	}
	if d.own.Mean || d.own.HasShare() {
		return !d.Scope.Reject(d.block.Cumulative, value.Faultf(lang.CodeInvalidValue, "These bounds cannot add up",
			"cumulative adds up the bounds of the periods, so it takes a count or a sum, and neither a mean nor a share."))
	}
	r.unit = d.own.Unit
	r.min.add(d.own.Min)
	r.max.add(d.own.Max)
	return !r.isBroken && d.checkOrder()
}

func (r *runningBound) add(bound *lang.Bound) {
	if bound == nil {
		return
	}
	r.value = r.value.Add(bound.Value)
	bound.Value = r.value
	if bound.Other != nil {
		bound.Other.Previous, r.other = r.other, bound.Other
	}
}
