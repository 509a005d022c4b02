package eval

import (
	"cmp"
	"fmt"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/fraction"
	"github.com/blm-lang/blmc/checker/internal/selector"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// setCalendar evaluates the budget's hours_per_day and days_per_week. It runs before any table
// is read or any other local is evaluated, since the two decide what a duration means there.
func (e *Evaluator) setCalendar() {
	budget := e.config.Budget
	if budget == nil || budget.HoursPerDay == nil && budget.DaysPerWeek == nil {
		return
	}
	for _, r := range e.readsOf(budget.HoursPerDay, budget.DaysPerWeek) {
		e.resolve(r.target)
		if q := &e.quantities; e.anyTable || q.Days != nil || q.Weeks != nil {
			e.Root().ReportFault(value.Faultf(lang.CodeInvalidValue, "Working time depends on what it defines",
				"hours_per_day and days_per_week decide how tables and durations are read, so they cannot come from a table, "+
					"or from a value that holds days or weeks. Use a number or a variable.").At(r.at))
			e.calendarUnknown = true
			return
		}
	}
	hours, hoursOK := e.workingTime(budget.HoursPerDay, "hours_per_day", 24)
	days, daysOK := e.workingTime(budget.DaysPerWeek, "days_per_week", 7)
	e.calendarUnknown = !hoursOK || !daysOK
	if e.calendarUnknown || hours.Sign() == 0 && days.Sign() == 0 {
		return
	}
	// One of the two says whether the model counts working time or the clock's, and so what the other is.
	usualHours, usualDays := 8, 5
	if hours.Cmp(fraction.Int(24)) == 0 || days.Cmp(fraction.Int(7)) == 0 {
		usualHours, usualDays = 24, 7
	}
	if hours.Sign() == 0 {
		hours = fraction.Int(usualHours)
	}
	if days.Sign() == 0 {
		days = fraction.Int(usualDays)
	}
	day := hours.Mul(fraction.Int(3600))
	e.quantities = value.Quantities{Meter: e.meter}
	e.quantities.Parser.Calendar = lang.Calendar{
		Day:  e.seconds(day, budget.HoursPerDay),
		Week: e.seconds(day.Mul(days), cmp.Or(budget.DaysPerWeek, budget.HoursPerDay)),
	}
}

// workingTime evaluates one of the two arguments. It is 0 if it is null.
func (e *Evaluator) workingTime(expr hcl.Expression, argument string, most int) (fraction.Fraction, bool) {
	v := e.Root().Value(expr)
	if v.Kind() == value.Null {
		return fraction.Int(0), true
	}
	n, fault := v.AsNumber()
	if fault != nil || n.Cmp(fraction.Int(1)) < 0 || n.Cmp(fraction.Int(most)) > 0 {
		fault = v.Invalid("Invalid "+argument, "%s is a plain number from 1 to %d, and this is %v.", argument, most, v)
	}
	return n, !e.Root().Reject(expr, fault)
}

func (e *Evaluator) seconds(length fraction.Fraction, expr hcl.Expression) int64 {
	seconds, whole := length.Settled().Int64()
	if !whole && !e.calendarUnknown {
		e.calendarUnknown = e.Root().Reject(expr, value.Faultf(lang.CodeInvalidValue, "Invalid working time",
			"A day and a week must each be a whole number of seconds, and this makes one %v.", length.Settled()))
	}
	return seconds
}

// CalendarKnown reports whether the lengths of days and weeks are known. If not, no cost is.
func (e *Evaluator) CalendarKnown() bool { return !e.calendarUnknown }

// mixedDurations warns where the answer depends on how long a day or a week is, and the budget does not say.
func (e *Evaluator) mixedDurations() lang.Diagnostics {
	q := &e.quantities
	long, short := cmp.Or(q.Days, q.Weeks), q.Hours
	switch {
	case long == nil || e.calendarUnknown || q.Parser.Calendar != lang.Calendar{}:
		return nil
	case short != nil:
	case q.Weeks != nil && q.Days != nil:
		long, short = q.Weeks, q.Days
		// Minutes count only beside days from the same expression. A limit of "1d" over jobs in minutes means the clock's day.
	case q.Minutes != nil && q.Minutes.At == long.At:
		short = q.Minutes
	default:
		return nil
	}
	written := func(s *value.Sighting) string {
		spelling, _ := s.Value.AsString()
		return text.Quote(spelling)
	}
	d := lang.Diagnostic{
		Severity: lang.Warning, Code: lang.CodeWorkingDays, Summary: "Days or weeks are mixed with shorter units",
		Range:  long.Place(),
		Detail: fmt.Sprintf("The model has both %s and %s. %s", written(long), written(short), selector.CalendarAdvice),
	}
	if short.Place() == long.Place() {
		d.Detail = fmt.Sprintf("The model has %s. %s", written(long), selector.CalendarAdvice)
	} else {
		d.Related = append(d.Related, lang.Related{Message: "the shorter unit", Range: short.Place()})
	}
	if long.At != long.Place() {
		d.Related = append(d.Related, lang.Related{Message: "read by this expression", Range: long.At})
	}
	return lang.Diagnostics{d}
}
