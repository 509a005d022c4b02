package groups

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/checker/internal/elements"
	"github.com/blm-lang/blmc/checker/internal/laminar"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/buckets"
	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// calendar says in which periods the entries of a constraint run.
type calendar struct {
	set   *elements.Set
	label *elements.Label // of the timeline's name
	// byCode gives the period that each of the label's values names, or NoPeriod.
	byCode []int32
}

func newCalendar(set *elements.Set, label *elements.Label) *calendar {
	c := &calendar{set: set, label: label, byCode: make([]int32, len(label.Values))}
	for code, name := range label.Values {
		period, found := set.Timeline.Find(name)
		if c.byCode[code] = period; !found {
			c.byCode[code] = NoPeriod
		}
	}
	return c
}

// span returns the periods of the timeline in which an entry runs. One that is not on the timeline,
// but has a label of its name, counts in the period that the label names.
func (c *calendar) span(entry int32) (first, end int32) {
	if e := &c.set.Elements[entry]; e.IsOnTimeline() {
		return e.Option.Start, min(e.Option.Start+e.Option.Duration, int32(len(c.set.Timeline.Periods)))
	}
	if code := c.label.Codes[entry]; code != elements.NoValue && c.byCode[code] != NoPeriod {
		return c.byCode[code], c.byCode[code] + 1
	}
	return 0, 0
}

// byPeriod divides each slot into one for every period, with the entries that run in it.
func (c *Chooser) byPeriod(s *splitting, slots []slot) ([]slot, bool) {
	f, at := c.filler, s.periodAt()
	by, timeline := s.names[at], f.set.Timeline
	calendar := newCalendar(f.set, by.label)
	periods, ok := c.periodsOf(s, by)
	if !ok || !c.checkRuns(s, calendar, slots, len(periods)) {
		return nil, false
	}
	finer := make([]slot, 0, len(slots)*len(periods))
	for _, whole := range slots {
		var running [sides]buckets.Lists[int32]
		for side, entries := range whole.entries {
			if len(entries) > 0 {
				running[side] = calendar.fill(entries)
			}
		}
		for i, period := range periods {
			name := lang.Label{Name: by.name, Value: timeline.Periods[period]}
			next := slot{values: slices.Insert(slices.Clip(whole.values), at, name), period: period, continues: i > 0}
			for side, entries := range whole.entries {
				if len(entries) > 0 {
					next.entries[side] = slices.Clip(running[side].Of(int(period)))
				}
			}
			finer = append(finer, next)
		}
	}
	return finer, c.checkListedPeriods(s, calendar, slots, periods)
}

func (c *calendar) fill(entries []int32) buckets.Lists[int32] {
	return buckets.Fill(len(c.set.Timeline.Periods), func(add func(int, int32)) {
		for _, entry := range entries {
			for period, end := c.span(entry); period < end; period++ {
				add(int(period), entry)
			}
		}
	})
}

// periodsOf returns the periods that get an instance, ascending: those in values, or else all.
func (c *Chooser) periodsOf(s *splitting, by byName) ([]int32, bool) {
	timeline := c.filler.set.Timeline
	if !by.listsValues {
		return indexes.All(len(timeline.Periods)), true
	}
	var periods []int32
	for _, name := range by.values {
		period, found := timeline.Find(name)
		if !found {
			return nil, !c.top.scope.Reject(s.block.Values, timeline.Unknown(name))
		}
		periods = append(periods, period)
	}
	slices.Sort(periods)
	return slices.Compact(periods), true
}

// checkRuns refuses a label that names no period, and more instances or entries than the limits
// allow, before any is made.
func (c *Chooser) checkRuns(s *splitting, calendar *calendar, slots []slot, periods int) bool {
	f, size := c.filler, 0
	for _, slot := range slots {
		size += len(f.set.Timeline.Periods) - periods // those that values leaves out are gone through too
		for _, entries := range slot.entries {
			for _, entry := range entries {
				first, end := calendar.span(entry)
				size += int(end - first)
				if code := calendar.label.Codes[entry]; first == end && code != elements.NoValue {
					fault := f.set.Timeline.Unknown(calendar.label.Values[code])
					f.Root().ReportFault(fault.At(calendar.label.Range(int(entry))))
					return false
				}
			}
		}
	}
	if !f.allowance.addGroups(len(slots)*(periods-1), s.block) {
		return false
	}
	if f.allowance.members+size > f.allowance.membersLimit {
		f.allowance.refuse(s.block, "Too many periods times elements", fmt.Sprintf(
			"A constraint by period holds each option once for every period that it runs in, which here makes %s. "+
				"The constraints of this model may hold %s in all. Use longer periods, or allow fewer starts.",
			value.Thousands(size), value.Thousands(f.allowance.membersLimit)))
	}
	return !f.allowance.exceeded
}

// checkListedPeriods reports the constraint's own entries that run in a period which its values leave out.
func (c *Chooser) checkListedPeriods(s *splitting, calendar *calendar, slots []slot, listed []int32) bool {
	names := c.filler.set.Timeline.Periods
	if len(listed) == len(names) {
		return true
	}
	var strays []stray
	for _, slot := range slots {
		running := calendar.fill(slot.entries[Own])
		for period, name := range names {
			if _, isListed := slices.BinarySearch(listed, int32(period)); !isListed && len(running.Of(period)) > 0 {
				strays = append(strays, stray{name, running.Of(period)})
			}
		}
	}
	if len(strays) > 0 {
		c.filler.reportUnexpected(strays, s.names[s.periodAt()], s.block)
	}
	return len(strays) == 0
}

// checkShortRuns refuses a group by period with an element that runs longer than one, since it
// would be in several groups.
func (f *filler) checkShortRuns(s *splitting, members []int32) bool {
	if s.periodAt() < 0 {
		return true
	}
	at := slices.IndexFunc(members, func(entry int32) bool {
		option := f.set.Elements[entry].Option
		return option != nil && option.Duration > 1
	})
	if at < 0 {
		return true
	}
	e := &f.set.Elements[members[at]]
	f.Report(lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeNotLaminar, Range: syntax.Range(s.block.By.Range()),
		Summary: fmt.Sprintf("Group %q is by period, and %s runs longer than one", s.block.Name, e),
		Detail: fmt.Sprintf("It runs for %s, so it would be in several of these groups, and groups cannot overlap. %s",
			text.Count(int(e.Option.Duration), "period"), laminar.AsConstraintByPeriod(s.block, f.set.Config())),
		Related: []lang.Related{{Message: e.String() + " is declared here", Range: e.Range()}},
	})
	return false
}
