package scaffold

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
)

// timeScale says how to read the costs. The zero value reads them as they are written.
type timeScale struct {
	unit                     string // of plain numbers
	trackerSeconds           bool   // plain numbers are seconds, but people think of them in hours
	hoursPerDay, daysPerWeek float64
}

const (
	workingDay, workingWeek = 8, 5

	estimateWords = "estimate estimated estimation effort aufwand work remaining spent"
	// trackerEstimates are the columns that Jira and GitLab export in seconds.
	trackerEstimates = "original estimate,remaining estimate,σ original estimate,σ remaining estimate," +
		"time estimate,timetracking original estimate seconds,time stats time estimate"
)

func (d *draft) chooseTime() lang.Diagnostics {
	r := d.request
	d.time = timeScale{hoursPerDay: r.HoursPerDay, daysPerWeek: r.DaysPerWeek}
	switch {
	case r.Unit != "" && r.Unit != None:
		d.time.unit = r.Unit
	case d.cost == nil || d.cost.scale != nil || r.Unit == None || d.isTestReport():
	case d.holdsTrackerSeconds():
		d.time.trackerSeconds = true
		d.note("%q is read as seconds, which is how Jira exports it. If it is not, pass --unit.", d.Cost.Column)
	case d.cost.unit.Dimension == lang.Plain:
		d.takeUnitFromName()
	}
	plain, _ := quantity.ParseUnit(d.time.unit)
	hasUnitOfTime := plain.Dimension == lang.Duration || d.time.trackerSeconds
	isTime := d.cost != nil && (d.cost.unit.Dimension == lang.Duration || hasUnitOfTime)
	if isTime && !d.isTestReport() && r.HoursPerDay == 0 && r.DaysPerWeek == 0 {
		d.guessWorkingTime()
	}
	return nil
}

// takeUnitFromName reads the unit in a name such as "Estimate (days)", where the limit has a unit and so needs one.
func (d *draft) takeUnitFromName() {
	_, limit, err := quantity.Parse(d.request.Limit)
	if err != nil || limit.Dimension != lang.Duration && limit.Dimension != lang.Size {
		return
	}
	for _, word := range d.cost.name.words {
		if unit, _ := quantity.ParseUnit(word); unit.Dimension == limit.Dimension {
			d.time.unit = word
			d.note("The costs are read as %s, from the name of their column. If they are not, pass --unit.", word)
			return
		}
	}
}

// holdsTrackerSeconds knows Jira's columns by their names, and by holding whole minutes.
func (d *draft) holdsTrackerSeconds() bool {
	return among(trackerEstimates, d.cost.name.core) &&
		d.cost.everyWhole(func(n int64) bool { return n%60 == 0 }) &&
		!d.cost.everyWhole(func(n int64) bool { return n < 1800 })
}

// guessWorkingTime decides how long a day is. Days are working days in an estimate, whose limit may be in days even
// if no cost is. They also are where they mix with other units, and no cell has more than a working day or week holds.
func (d *draft) guessWorkingTime() {
	part := regexp.MustCompile(`([\d.,]+)\s*([a-z])`)
	seen, overflows := map[string]bool{}, false
	cells, _ := d.cost.Dictionary()
	for _, cell := range append([]string{d.request.Limit, "1" + d.time.unit}, cells...) {
		larger := ""
		for _, match := range part.FindAllStringSubmatch(strings.ToLower(cell), -1) {
			count, _ := strconv.ParseFloat(strings.ReplaceAll(match[1], ",", "."), 64)
			if most, found := map[string]float64{"dh": workingDay, "wd": workingWeek}[larger+match[2]]; found {
				overflows = overflows || count > most
			}
			seen[match[2]], larger = true, match[2]
		}
	}
	mixed := len(seen) > 1 || slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, ":") })
	switch {
	case !seen["d"] && !seen["w"] && !d.cost.name.has(estimateWords):
	case mixed && (overflows || d.cost.name.has("runtime elapsed uptime wall")):
		d.time.hoursPerDay, d.time.daysPerWeek = 24, 7
		d.note("A day counts as 24 hours, and a week as 7 days. For working days, pass --hours-per-day.")
	case mixed || d.cost.name.has(estimateWords):
		d.time.hoursPerDay, d.time.daysPerWeek = workingDay, workingWeek
		d.note("A day counts as 8 working hours, and a week as 5 days. " +
			"Change that with --hours-per-day and --days-per-week.")
	}
}
