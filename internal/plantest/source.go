package plantest

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// writer writes a model's text, one argument to a line.
type writer struct {
	strings.Builder
	m *Model
}

func (w *writer) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

// Write puts the model in a directory, as main.blm.hcl.
func (m *Model) Write(dir string) error {
	return os.WriteFile(filepath.Join(dir, "main.blm.hcl"), []byte(m.Source()), 0o600)
}

// Source returns the model's text.
func (m *Model) Source() string {
	w := &writer{m: m}
	w.line("budget {")
	if m.Minimize {
		w.line("  minimize = true")
	} else if m.Limit == nil {
		w.line("  unlimited = true")
	}
	w.bounds(m.Min, m.Cap, m.Limit)
	w.line("}")
	if m.Periods > 0 {
		w.line("timeline %q {\n  periods = %s\n  overrun = %t\n}", Period, list(m.values(Period), strconv.Quote), m.Overrun)
	}
	for i := range m.Elements {
		w.element(i)
	}
	if g := m.Group; g != nil {
		w.line(`group "g" {`)
		w.by(g.By)
		w.bounds(g.Min, g.Cap, g.Limit)
		w.line("}")
	}
	for i := range m.Constraints {
		w.constraint(i)
	}
	return w.String()
}

func list[T any](items []T, write func(T) string) string {
	var texts []string
	for _, item := range items {
		texts = append(texts, write(item))
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

func (w *writer) bounds(fewest, most int, limit *Value) {
	if fewest > 0 {
		w.line("  min = %d", fewest)
	}
	if most != None {
		w.line("  cap = %d", most)
	}
	if limit != nil {
		w.line("  limit = %s", limit)
	}
}

func (w *writer) by(names []string) {
	switch {
	case len(names) > 1:
		w.line("  by = %s", list(names, strconv.Quote))
	case len(names) == 1 && names[0] == Period:
		w.line("  by = %q", Period)
	case len(names) == 1:
		w.line("  by = %q\n  values = %s", names[0], list(w.m.values(names[0]), strconv.Quote))
	}
}

// forEachWay returns an expression that depends on the element's option.
func forEachWay(e *Element, write func(Way) string) string {
	if len(e.Ways) == 1 {
		return write(e.Ways[0])
	}
	first, second := e.Ways[0], e.Ways[1]
	return fmt.Sprintf("{ %s = %s, %s = %s }[option.%s.key]", first.Who, write(first), second.Who, write(second), Who)
}

func (w *writer) element(i int) {
	e := &w.m.Elements[i]
	w.line("element %q {", ElementName(i))
	if e.hasOptions() {
		w.line("  options = { %s = %s }", Who, list(e.Ways, func(way Way) string { return strconv.Quote(way.Who) }))
	}
	w.amounts(e)
	if e.Required {
		w.line("  required = true")
	}
	if e.Excluded || e.Ways[0].Excluded || e.Ways[len(e.Ways)-1].Excluded {
		w.line("  excluded = %s", forEachWay(e, func(way Way) string { return strconv.FormatBool(e.Excluded || way.Excluded) }))
	}
	quotePeriod := func(period int) string { return strconv.Quote(PeriodName(period)) }
	if e.Starts != nil {
		w.line("  start = %s", list(e.Starts, quotePeriod))
	}
	if e.Earliest != None {
		w.line("  earliest = %s", quotePeriod(e.Earliest))
	}
	if e.Deadline != None {
		w.line("  deadline = %s", quotePeriod(e.Deadline))
	}
	w.link(e, "requires", e.Requires)
	w.link(e, "requires_any", e.RequiresAny)
	w.link(e, "conflicts", e.Conflicts)
	w.link(e, "after", e.After)
	if e.Lag != 0 {
		w.line("  lag = %d", e.Lag)
	}
	if u := e.Units; u != nil {
		w.line("  fixed_cost = %s", u.FixedCost)
		w.line("  units {\n    min = %s\n    max = %s\n    step = %s\n  }", u.Min, u.Max, u.Step)
	}
	w.line("}")
}

func (w *writer) amounts(e *Element) {
	profit := forEachWay(e, func(way Way) string { return way.Profit.String() })
	if e.Decay != 0 {
		profit += fmt.Sprintf(" - %s * option.%s.index\n  allow_negative_profit = true", e.Decay, Period)
	}
	w.line("  profit = %s", profit)
	if e.Ways[0].Profile != nil {
		phase := func(p Phase) string { return fmt.Sprintf("{ cost = %s, %s = %s }", p.Cost, Load, p.Load) }
		w.line("  profile = %s", forEachWay(e, func(way Way) string { return list(way.Profile, phase) }))
		w.line("  labels = { %s = %q }", Team, e.Team)
		return
	}
	w.line("  cost = %s", forEachWay(e, func(way Way) string { return way.Cost.String() }))
	w.line("  labels = { %s = %q, %s = %s }", Team, e.Team, Load, forEachWay(e, func(way Way) string { return way.Load.String() }))
	if e.isOnTimeline() {
		w.line("  duration = %s", forEachWay(e, func(way Way) string { return strconv.Itoa(way.Duration) }))
	}
}

func (w *writer) link(e *Element, argument string, others []int) {
	if others == nil {
		return
	}
	references := list(others, func(other int) string { return "element." + ElementName(other) })
	if e.LinksOnlyFor != "" {
		references = fmt.Sprintf("option.%s.key == %q ? %s : []", Who, e.LinksOnlyFor, references)
	}
	w.line("  %s = %s", argument, references)
}

func (w *writer) constraint(i int) {
	c := &w.m.Constraints[i]
	w.line(`constraint "c%d" {`, i)
	w.by(c.By)
	w.sum(c.Sum, c.Mean)
	if c.Timing != "" && !c.isCount() {
		w.line("  timing = %q", c.Timing)
	}
	if c.Cumulative {
		w.line("  cumulative = true")
	}
	if c.Penalty != 0 {
		w.line("  penalty = %s", c.Penalty)
	}
	w.bound("min", "at_least", c.Min)
	w.bound("max", "at_most", c.Max)
	w.line("}")
}

func (w *writer) sum(sum Sum, isMean bool) {
	if sum.Team != "" {
		w.line(`  where = "%s = '%s'"`, Team, sum.Team)
	}
	switch {
	case isMean:
		w.line("  mean = %q", sum.Of)
	case sum.Of == "units":
		w.line(`  count = "units"`)
	case !sum.isCount():
		w.line("  sum = %q", sum.Of)
	}
}

func (w *writer) bound(argument, block string, b *Bound) {
	switch {
	case b == nil:
	case b.Share:
		w.line(`  %s = "%s%%"`, argument, 100*b.Value)
	case b.Other == nil:
		w.line("  %s = %s", argument, b.Value)
	default:
		w.line("  %s {", block)
		w.sum(*b.Other, false)
		w.line("  times = %s\n  plus = %s\n  }", b.Times, b.Value)
	}
}
