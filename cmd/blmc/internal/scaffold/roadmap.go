package scaffold

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// roadmap is the part of a draft that plans over time.
type roadmap struct {
	kind periodKind
	// ends holds the last day of each period, where the due dates need them.
	ends          []time.Time
	duration, due *survey
	// otherDues are the cells of due that are neither a date nor one of the periods.
	otherDues []string
	// The capacities are known only once the model has been checked for the first time.
	teams []teamCapacity
}

type teamCapacity struct{ name, capacity string }

func (d *draft) isRoadmap() bool { return d.request.Periods > 0 }

// takeColumn gives a part to the column that its flag names, or else to the first that passes a test.
func (d *draft) takeColumn(choice *Choice, flag, given string, test func(*survey) bool) (*survey, lang.Diagnostics) {
	column, diagnostics := d.named(flag, given)
	switch {
	case column != nil && column.Several():
		return nil, misuse("A row may have several values for "+text.Quote(column.Name()),
			"Name another column in --"+flag+".")
	case column != nil:
		*choice = Choice{column.Name(), Given}
		return d.surveyOf(column), nil
	case given != "":
		return nil, diagnostics
	}
	for _, s := range d.surveys {
		if !d.isTaken(s.Column) && !s.name.isForeign() && test(s) {
			*choice = Choice{s.Name(), ByName}
			return s, nil
		}
	}
	return nil, nil
}

// chooseSchedule finds the columns that only a plan over time has a use for.
func (d *draft) chooseSchedule() (diagnostics lang.Diagnostics) {
	if !d.isRoadmap() {
		return nil
	}
	r := &d.roadmap
	r.duration, diagnostics = d.takeColumn(&d.Duration, "duration", d.request.Duration, d.looksLikeDuration)
	if diagnostics != nil {
		return diagnostics
	}
	if s := r.duration; s != nil && s.amounts == 0 && unitInCells(s) == "" {
		return problem(s.HeaderRange(), fmt.Sprintf("Cannot read the column %q as durations", s.Name()),
			"It holds "+sample(s.Column)+". A duration is a number of periods, or a time such as 3 weeks.")
	}
	if r.due, diagnostics = d.takeColumn(&d.Due, "due", d.request.Due, looksLikeDue); diagnostics != nil {
		return diagnostics
	}
	_, diagnostics = d.takeColumn(&d.Team, "team", d.request.Team, func(s *survey) bool {
		const mostTeams = 50
		values, _ := s.Dictionary()
		isNamed := listed("team squad équipe equipo", s.name.head) && s.Kind() == table.Text
		return isNamed && len(values) > 1 && len(values) <= mostTeams
	})
	return diagnostics
}

// looksLikeDuration knows how long a row runs from how much work it is. Days and weeks may be either,
// and so count only beside another column for the cost.
func (d *draft) looksLikeDuration(s *survey) bool {
	isPlural := slices.Contains([]string{"quarters", "months", "sprints", "years", "periods", "weeks"}, s.name.head)
	isWork := s.name.has("person man fte effort")
	isNamed := listed("duration length dauer durée duración", s.name.head) || isPlural && !isWork
	if !isNamed || s.name.has(qualifiers) || s.amounts == s.zero && unitInCells(s) == "" {
		return false
	}
	if !s.isMeasured() && !s.name.has("week day hour") {
		return true
	}
	return d.request.Cost != "" || slices.ContainsFunc(d.surveys, func(other *survey) bool {
		evidence, _ := costEvidence(other)
		return other != s && evidence >= good && (other.mayBeAmounts() || other.hasKnownScale())
	})
}

// unitInCells returns the word in cells such as "3 months", which are no quantities since months vary. It may be "".
func unitInCells(s *survey) (unit string) {
	cells, _ := s.Dictionary()
	for _, cell := range cells {
		_, word, _ := strings.Cut(strings.ToLower(cell), " ")
		kind, found := kindAmong(word)
		if !found || !startsAsNumber(cell) || unit != "" && unit != kind.name {
			return ""
		}
		unit = kind.name
	}
	return unit
}

func looksLikeDue(s *survey) bool {
	isNamed := s.name.has("due duedate deadline fällig fälligkeit frist échéance vencimiento") ||
		among("target,target date,target end,target quarter,needed by", s.name.core)
	return isNamed && s.words+s.amounts > 0 && !holdsTicks(s.Column) && !s.name.has("reminder complete")
}

func (d *draft) noteRoadmap() {
	r := &d.roadmap
	if r.duration == nil {
		d.note("Each row takes one %s. If a column says how long, pass it to --duration.", r.kind.name)
	} else if others := matching(d.keptCells(r.duration.Column), r.isNoDuration); len(others) > 0 {
		d.note("A row whose %s is %s takes one %s.", r.duration.Name(), quotedList(others), r.kind.name)
	}
	if r.due != nil {
		d.note("A row is planned only if it can end by the %s of its %s. To ignore that, pass --due none.",
			r.kind.name, r.due.Name())
	}
	if len(d.roadmap.otherDues) > 0 {
		d.note("A %s that is not in the plan sets no deadline: %s.", r.due.Name(), quotedList(d.roadmap.otherDues))
	}
	if r.duration != nil && r.duration.isMeasured() && d.time.hoursPerDay == 0 && d.time.daysPerWeek == 0 {
		d.time.hoursPerDay, d.time.daysPerWeek = workingDay, workingWeek
		d.note("A week of %q has 5 working days. For calendar days, pass --days-per-week 7.", r.duration.Name())
	}
}

func (r *roadmap) isNoDuration(cell string) bool {
	return slices.Contains(r.duration.strays, cell) && unitInCells(r.duration) == ""
}
