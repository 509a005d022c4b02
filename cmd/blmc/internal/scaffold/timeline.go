package scaffold

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/blm-lang/blmc/internal/text/date"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// choosePeriods names the periods, as the due column does if it can.
func (d *draft) choosePeriods() lang.Diagnostics {
	if !d.isRoadmap() {
		return nil
	}
	r := &d.roadmap
	names := d.dueNames()
	r.kind = d.chooseKind(names)
	d.Period = r.kind.name
	start, diagnostics := d.givenStart()
	switch {
	case diagnostics != nil:
		return diagnostics
	case r.due != nil && r.due.holdsDates():
		diagnostics = d.datePeriods(start)
	case len(names) > 0:
		d.continueNames(names, start)
	case r.due != nil && d.Due.Reason == Given:
		return problem(r.due.HeaderRange(), fmt.Sprintf("Cannot read the column %q as due dates", r.due.Name()),
			"It holds "+sample(r.due.Column)+". "+
				"Its cells must be dates, or periods that are spelled alike, such as Q1 and Q2.")
	default:
		if r.due != nil && d.distinct(r.due.Column) > 0 {
			d.note("%q is not used, since its cells are neither dates nor periods that are spelled alike.",
				r.due.Name())
		}
		r.due, d.Due = nil, Choice{}
		d.namePeriods(start)
	}
	d.noteRoadmap()
	return diagnostics
}

// dueNames reads the cells of the due column as periods. It returns nil unless most of them are spelled alike.
func (d *draft) dueNames() []periodName {
	due := d.roadmap.due
	if due == nil || due.holdsDates() {
		return nil
	}
	cells := d.keptCells(due.Column)
	var best []periodName
	byLayout := map[string][]periodName{}
	for _, cell := range cells[:min(len(cells), 2*MaxPeriods)] {
		if name, ok := parsePeriodName(cell); ok {
			byLayout[name.layout] = append(byLayout[name.layout], name)
			if len(byLayout[name.layout]) > len(best) {
				best = byLayout[name.layout]
			}
		}
	}
	if 2*len(best) < len(cells) {
		return nil
	}
	slices.SortFunc(best, func(a, b periodName) int { return a.index - b.index })
	return best
}

// keptCells returns a column's different cells in the rows that are kept.
func (d *draft) keptCells(column *table.Column) (cells []string) {
	values, codes := column.Dictionary()
	seen := make([]bool, len(values))
	for _, row := range d.kept {
		if code := codes[row]; code >= 0 && !seen[code] {
			seen[code] = true
			cells = append(cells, values[code])
		}
	}
	return cells
}

// chooseKind takes the kind of period from the flag, the due column or the durations, and otherwise plans in quarters.
func (d *draft) chooseKind(dues []periodName) periodKind {
	if kind, found := kindAmong(d.request.Period); found {
		return kind
	}
	if len(dues) > 0 {
		if kind, found := dues[0].kind(); found {
			return kind
		}
		if kind, found := kindAmong(d.roadmap.due.name.words...); found {
			return kind
		}
	}
	if s := d.roadmap.duration; s != nil {
		_, longest := s.span()
		kind, found := kindAmong(append([]string{unitInCells(s)}, s.name.words...)...)
		if found && !s.isMeasured() && longest.Cmp(lang.NewNumber(int64(d.request.Periods), 0)) <= 0 {
			return kind
		}
	}
	return periodKinds()[0]
}

// givenStart returns the first day of the period that --start names, or the zero time.
func (d *draft) givenStart() (time.Time, lang.Diagnostics) {
	given := d.request.Start
	if given == "" {
		return time.Time{}, nil
	}
	day, err := date.Read(given)
	start := day.Midnight()
	switch name, isName := parsePeriodName(given); {
	case isName && name.hasYear():
		start = time.Date(name.index/4, time.Month(name.index%4*3+1), 1, 0, 0, 0, 0, time.UTC)
	case isName && name.isYear():
		start = time.Date(name.index, time.January, 1, 0, 0, 0, 0, time.UTC)
	case err != nil:
		return time.Time{}, misuse(fmt.Sprintf("Invalid value %q for --start", given),
			"Give a day such as 2027-01-04, or 2027-Q1.")
	}
	if d.roadmap.kind.name == "sprint" { // sprints start on any day
		return start, nil
	}
	return d.roadmap.kind.startOf(start), nil
}

// namePeriods names the periods by the calendar from a start, or else by their numbers.
func (d *draft) namePeriods(start time.Time) {
	kind := d.roadmap.kind
	for i := range d.request.Periods {
		name := kind.dated(kind.after(start, i))
		if start.IsZero() || name == "" {
			name = kind.numbered(i+1, d.request.Periods)
		}
		d.Periods = append(d.Periods, name)
	}
}

// datePeriods lays the periods on the calendar, so that each due date falls in one.
func (d *draft) datePeriods(start time.Time) lang.Diagnostics {
	r := &d.roadmap
	all, _ := d.whole.Column(r.due.Name()) // the rows that are left out show the order of day and month too
	order, _ := date.ParseOrder(d.request.DateOrder)
	reader := date.NewColumn(order, d.whole.Len(), all.Text)
	var days []time.Time
	for _, cell := range d.keptCells(r.due.Column) {
		switch day, err := reader.Read(cell); {
		case errors.Is(err, date.ErrAmbiguous):
			return d.ask(Question{
				Text: fmt.Sprintf("Which comes first in the dates of %q?", r.due.Name()),
				Why:  cell + " can be read in more than one way.",
				Answers: []Answer{
					{Flag{flagDateOrder, "dmy"}, "the day"},
					{Flag{flagDateOrder, "mdy"}, "the month"},
					{Flag{flagDateOrder, "ymd"}, "the year"},
				},
				at: r.due.HeaderRange(),
			})
		case err != nil:
			d.roadmap.otherDues = append(d.roadmap.otherDues, cell)
		default:
			days = append(days, day.Midnight())
		}
	}
	slices.SortFunc(days, time.Time.Compare)
	if start.IsZero() {
		start = d.guessStart(days)
		d.note("The plan starts on %s. For another day, pass --start.", start.Format(time.DateOnly))
	}
	d.namePeriods(start)
	for i := range d.request.Periods {
		r.ends = append(r.ends, r.kind.after(start, i+1).AddDate(0, 0, -1))
	}
	return nil
}

// guessStart starts the plan now, unless most of the due dates, which are in order, would then be before it
// or all after it.
func (d *draft) guessStart(days []time.Time) time.Time {
	kind := d.roadmap.kind
	now := kind.nearest(d.request.Today)
	if len(days) > 0 && (days[len(days)/2].Before(now) || !days[0].Before(kind.after(now, d.request.Periods))) {
		return kind.startOf(days[0])
	}
	return now
}

// continueNames spells the periods as the due column does. The names are in order.
func (d *draft) continueNames(names []periodName, start time.Time) {
	earliest, latest := names[0], names[len(names)-1]
	first := 1
	switch isDated := earliest.hasYear() || earliest.isYear(); {
	case isDated && !start.IsZero():
		first = earliest.indexOf(start)
	case isDated:
		first = earliest.indexOf(d.roadmap.kind.nearest(d.request.Today))
	}
	// Unless the start is given, the plan takes in the earliest of the names, and as many others as it can.
	if start.IsZero() {
		first = min(max(first, latest.index-d.request.Periods+1), earliest.index)
	}
	for i := range d.request.Periods {
		d.Periods = append(d.Periods, earliest.at(first+i))
	}
	d.roadmap.otherDues = matching(d.keptCells(d.roadmap.due.Column), func(cell string) bool {
		return !slices.Contains(d.Periods, cell)
	})
}
