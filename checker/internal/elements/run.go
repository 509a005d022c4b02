package elements

import (
	"slices"
	"strconv"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/fraction"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// run is how long an element lasts on the timeline, and what it takes in each of its periods.
type run struct {
	duration int32
	cell     cell          // that gave the duration
	phases   []value.Value // the rows or maps of its profile; nil without one
	columns  []*phased     // the names that have been read from the profile
}

// phased is what a profile says of one name.
type phased struct {
	folded  string
	amounts []amount // for each period of the run; nil if no period has the name
	total   *amount  // nil until it is asked for
	unsound bool
	// samples holds the first amount in each unit, so that a long profile is not gone through for each of its periods.
	samples []*amount
}

// noteUnits adds the units of an entry's amounts to a ledger.
func (p *phased) noteUnits(seen *ledger, set *Set, element int32) {
	b, _ := set.origin(int(element))
	for _, a := range p.samples {
		seen.note(b.block.Profile, a, element)
	}
}

func (p *phased) sample(a *amount) {
	isAlike := func(other *amount) bool { return measure(other.unit) == measure(a.unit) && other.period == a.period }
	if a.number.Sign() != 0 && !slices.ContainsFunc(p.samples, isAlike) {
		p.samples = append(p.samples, a)
	}
}

// sum returns the total over all periods, with the unit and the source of the first amount that is not 0. It takes nil.
func (p *phased) sum() *amount {
	if p == nil {
		return nil
	}
	if p.total == nil {
		var total amount
		var sum lang.Number
		for _, a := range p.amounts {
			if total.number.Sign() == 0 {
				total = a
			}
			sum = sum.Add(a.number.Settled())
		}
		total.number = fraction.Of(sum)
		p.total = &total
	}
	return p.total
}

// readRun evaluates duration and profile. The run is nil if both are null, which leaves the element off the timeline.
func (s *Set) readRun(scope eval.Scope, block *configs.Element) (*run, bool) {
	duration, profile := scope.Value(block.Duration), scope.Value(block.Profile)
	r := &run{cell: cellOf(duration)}
	if profile.Kind() != value.Null {
		if !s.checkProfile(scope, block.Profile, profile) {
			return nil, false
		}
		r.phases, r.duration = profile.Items(), int32(profile.Len())
	}
	if duration.Kind() == value.Null {
		if r.phases != nil {
			return r, true
		}
		// An empty cell is refused below, as the element would slip past every constraint by period.
		if r.cell.column == nil {
			return nil, true
		}
	}
	periods, fault := periodCount(duration, "duration", 1)
	if fault == nil && r.phases != nil && periods != r.duration {
		fault = duration.Invalid("The duration differs from the profile",
			"The duration is %d, and the profile has %s. A profile gives the duration, so leave this out.",
			periods, text.Count(len(r.phases), "period"))
	}
	r.duration = periods
	return r, !scope.Reject(block.Duration, fault)
}

// periodCount reads a duration or a lag.
func periodCount(v value.Value, argument string, lowest int) (int32, *value.Fault) {
	n, unit, fault := v.AsQuantity()
	if fault != nil {
		return 0, fault
	}
	number := n.Settled()
	whole, isWhole := number.Int64()
	switch {
	case unit != lang.Unit{}:
		return 0, v.Invalid("Invalid "+argument, "A %s counts periods of the timeline, so it has no unit, and this is %v.",
			argument, v)
	case number.Abs().Cmp(lang.NewNumber(maxPeriods, 0)) > 0:
		return 0, value.Faultf(lang.CodeLimitExceeded, "The "+argument+" is too long",
			"A %s may be at most %s periods, and this is %v.", argument, value.Thousands(maxPeriods), number).Blame(v)
	case !isWhole:
		return 0, v.Invalid("Invalid "+argument,
			"A %s is a whole number of periods, and this is %v. Round it up with ceil().", argument, number)
	case int(whole) < lowest:
		return 0, v.Invalid("Invalid "+argument, "A %s is at least %s, and this is %v.",
			argument, text.Count(lowest, "period"), number)
	}
	return int32(whole), nil
}

// checkProfile accepts a list of rows or maps, and notes the names that they have.
func (s *Set) checkProfile(scope eval.Scope, expr hcl.Expression, profile value.Value) bool {
	const wanted = "A profile is a list with a row or a map for each period of the run, as in [{ cost = 5 }, { cost = 3 }]"
	switch {
	case profile.Kind() != value.List:
		return !scope.Reject(expr, profile.Invalid("Invalid profile", "%s, and this is %v.", wanted, profile))
	case profile.Len() == 0:
		return !scope.Reject(expr, profile.Invalid("Invalid profile", "%s, and this one is empty.", wanted))
	case profile.Len() > maxPeriods:
		return !scope.Reject(expr, value.Exceeded("The profile is too long",
			"It may have at most %s periods.", value.Thousands(maxPeriods)))
	case !scope.Spend(profile.Len(), syntax.Range(expr.Range())):
		return false
	}
	for _, phase := range profile.Items() {
		if phase.Kind() != value.Map || phase.AsTable() != nil {
			return !scope.Reject(expr, phase.Invalid("Invalid profile", "%s, and this one holds %v.", wanted, phase))
		}
		s.noteProfileNames(phase)
	}
	return true
}

func (s *Set) noteProfileNames(phase value.Value) {
	if table, _ := phase.AsRow(); table != nil {
		if s.labels.profileTables[table] {
			return
		}
		s.labels.profileTables[table] = true
	}
	s.evaluator.Meter().Charge(phase.Len())
	for _, name := range phase.Keys() {
		folded := text.FoldName(name)
		if known, seen := s.labels.inProfiles[folded]; !seen || name < known {
			s.labels.inProfiles[folded] = name
		}
	}
}

// bar is the duration as the reason why no start fits.
func (r *run) bar(block *configs.Element) lang.Bar {
	expr := block.Duration
	if r.phases != nil && r.cell.column == nil {
		expr = block.Profile
	}
	return lang.Bar{Argument: "duration", Value: strconv.Itoa(int(r.duration)), Range: r.cell.rangeOr(expr)}
}

// phasedOf returns what the profile of an entry gives for a name, or nil if it does not have that name.
// A period that lacks the name, or has an empty cell, takes nothing.
func (b *Batch) phasedOf(entry int, folded string) *phased {
	r := b.runOf(entry)
	if r == nil || r.phases == nil {
		return nil
	}
	var p *phased
	for _, column := range r.columns {
		if column.folded == folded {
			p = column
		}
	}
	if p == nil {
		p = r.read(b.scopeOf(entry), b.block.Profile, folded)
		r.columns = append(r.columns, p)
	}
	if p.amounts == nil && !p.unsound {
		return nil
	}
	return p
}

func (r *run) read(scope eval.Scope, expr hcl.Expression, folded string) *phased {
	const stepsPerAmount = 4
	p := &phased{folded: folded}
	if !scope.Spend(stepsPerAmount*len(r.phases), syntax.Range(expr.Range())) {
		p.unsound = true
		return p
	}
	for i, phase := range r.phases {
		v, found := fieldOf(phase, folded)
		if !found {
			continue
		}
		if p.amounts == nil {
			p.amounts = make([]amount, len(r.phases))
		}
		if scope.Reject(expr, holdsObject(v)) {
			p.unsound = true
		} else if v.Kind() != value.Null {
			var ok bool
			p.amounts[i], ok = amountOf(scope, expr, v)
			p.unsound = p.unsound || !ok
			p.sample(&p.amounts[i])
		}
	}
	return p
}

// fieldOf looks in a row or a map for a name, which matches as that of a column does.
func fieldOf(phase value.Value, folded string) (value.Value, bool) {
	if v, found := phase.Get(folded); found {
		return v, true
	}
	if table, _ := phase.AsRow(); table == nil {
		for i, name := range phase.Keys() {
			if text.FoldName(name) == folded {
				return phase.At(i), true
			}
		}
	}
	return value.Value{}, false
}
