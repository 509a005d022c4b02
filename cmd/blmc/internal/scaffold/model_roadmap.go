package scaffold

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

func (w *writer) timeline() {
	r := &w.roadmap
	periods := list(w.Periods)
	switch {
	case r.ends != nil:
		w.printf("locals {\n# The last day of each %s.\nends = {\n", w.Period)
		for i, name := range w.Periods {
			w.printf("%s = %q\n", literal(name), r.ends[i].Format(time.DateOnly))
		}
		w.printf("}\n}\n\n")
		periods = "keys(local.ends)"
	case len(r.otherDues) > 0:
		w.printf("locals {\nperiods = %s\n}\n\n", periods)
		periods = "local.periods"
	}
	w.printf("timeline %q {\nperiods = %s\n}\n\n", w.Period, periods)
	w.printf("variable \"wait\" {\ndescription = \"The share of a profit that is lost with each %s of waiting\"\n",
		w.Period)
	w.printf("default = %s\n}\n\n", waitingLoss(len(w.Periods)))
}

// waitingLoss is a round share that leaves most of a profit even in the last period.
// Without any, nothing would keep the plan from putting off its best work.
func waitingLoss(periods int) string {
	const mostLost = 0.3
	for _, share := range []float64{0.05, 0.02, 0.01, 0.005, 0.001} {
		if share*float64(periods) <= mostLost {
			return decimal(share)
		}
	}
	return "0.0005"
}

// list spells a list of texts, on several lines if it is long.
func list(texts []string) string {
	const perLine = 6
	if len(texts) <= perLine {
		return "[" + literals(texts) + "]"
	}
	var lines strings.Builder
	for line := range slices.Chunk(texts, perLine) {
		lines.WriteString(literals(line) + ",\n")
	}
	return "[\n" + lines.String() + "]"
}

// discounted makes a profit shrink with each period that its element waits.
func (w *writer) discounted(profit string) string {
	if !w.isRoadmap() {
		return profit
	}
	if strings.Contains(profit, " ? ") || w.reversedFrom != nil {
		profit = "(" + profit + ")"
	}
	return fmt.Sprintf("%s * (1 - var.wait * option.%s.index)", profit, w.Period)
}

// schedule writes the arguments that put the element on the timeline.
func (w *writer) schedule() {
	r := &w.roadmap
	w.printf("\nduration = %s\n", w.durationExpression())
	if r.due == nil {
		return
	}
	switch cell := cellOf("each.value", r.due.Name()); {
	case r.ends != nil && len(r.otherDues) > 0:
		w.printf("deadline = try(periodof(%s, local.ends), null)\n", cell)
	case r.ends != nil:
		w.printf("deadline = periodof(%s, local.ends)\n", cell)
	case len(r.otherDues) > 0:
		w.printf("deadline = contains(local.periods, tostring(%s)) ? %[1]s : null\n", cell)
	default:
		w.printf("deadline = %s\n", cell)
	}
}

// durationExpression gives the whole periods that a row runs, at least one.
func (w *writer) durationExpression() string {
	s := w.roadmap.duration
	if s == nil {
		return "1"
	}
	cell := cellOf("each.value", s.Name())
	periods := w.inPeriods(cell)
	if periods != cell || !s.everyWhole(func(int64) bool { return true }) {
		periods = "ceil(" + periods + ")"
	}
	if !s.every(func(n lang.Number) bool { return n.Sign() > 0 }) {
		periods = "max(1, " + periods + ")"
	}
	switch {
	case periods == cell && s.empty > 0 && s.words == 0:
		return "coalesce(" + cell + ", 1)"
	case periods == cell && s.words > 0:
		return "try(ceil(" + cell + "), 1)"
	case s.empty > 0 || s.words > 0 && unitInCells(s) == "":
		return "try(" + periods + ", 1)"
	}
	return periods
}

// inPeriods converts a cell of the durations from its own unit. Without one it counts periods already.
func (w *writer) inPeriods(cell string) string {
	s, weeks := w.roadmap.duration, w.roadmap.kind.inWeeks()
	if s.isMeasured() {
		return fmt.Sprintf("quantity(%s) / quantity(\"%sw\")", cell, hundredths(weeks, math.Ceil))
	}
	if unitInCells(s) != "" {
		cell = `split(" ", ` + cell + ")[0]"
	}
	days := cmp.Or(w.time.daysPerWeek, workingWeek)
	own := weeks
	if kind, found := kindAmong(append([]string{unitInCells(s)}, s.name.words...)...); found {
		own = kind.inWeeks()
	} else if s.name.has("day") {
		own = 1 / days
	} else if s.name.has("hour") {
		own = 1 / days / cmp.Or(w.time.hoursPerDay, workingDay)
	}
	// The ratio is rounded so that 13 weeks are 3 months, and not a little more.
	switch {
	case own < weeks:
		return cell + " / " + hundredths(weeks/own, math.Ceil)
	case own > weeks:
		return cell + " * " + hundredths(own/weeks, math.Floor)
	}
	return cell
}

// hundredths spells a ratio with two decimals. One that has no more than those stays as it is.
func hundredths(ratio float64, round func(float64) float64) string {
	const noise = 1e-6
	if nearest := math.Round(100 * ratio); math.Abs(nearest-100*ratio) < noise {
		return decimal(nearest / 100)
	}
	return decimal(round(100*ratio) / 100)
}

// capacities writes what may run in each period: in all, for each team, or both.
// It writes nothing for the first check, from which the capacities are set.
func (w *writer) capacities() {
	if w.limit == "" {
		return
	}
	teams := w.roadmap.teams
	if len(teams) == 0 || w.LimitGiven {
		w.printf("\nvariable \"capacity\" {\ndescription = \"What fits in one %s\"\n", w.Period)
		w.printf("default = %s # all rows together cost %s\n}\n", w.limit, w.total)
		w.capacity("capacity", literal(w.Period), "max = var.capacity")
	}
	if len(teams) == 0 {
		return
	}
	w.printf("\nvariable \"team_capacity\" {\ndescription = \"What fits in one %s, for each team\"\n", w.Period)
	w.printf("type = map(any)\n\n") // without a type, --var would take a map for text
	if w.LimitGiven {
		w.printf("# Any team may use all of the capacity, until you put its own here.\ndefault = {\n")
	} else {
		w.printf("# These are placeholders. All rows together cost %s.\ndefault = {\n", w.total)
	}
	for _, team := range teams {
		if w.LimitGiven {
			team.capacity = w.limit
		}
		w.printf("%s = %s\n", mapKey(team.name), team.capacity)
	}
	w.printf("}\n}\n")
	label := text.FoldName(w.Team.Column) // each.value spells a name as by does
	w.capacity("team", list([]string{w.Period, label}), "max = var.team_capacity["+cellOf("each.value", label)+"]")
}

func (w *writer) capacity(name, by, bound string) {
	w.printf("\nconstraint %q {\nby = %s\n", name, by)
	if w.cost != nil {
		w.printf("sum = \"cost\"\n")
	}
	if w.cost != nil && w.roadmap.duration != nil {
		w.printf("timing = \"spread\" # a cost falls evenly on the %ss of its run\n", w.Period)
	}
	w.printf("%s\n}\n", bound)
}
