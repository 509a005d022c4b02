package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Frontier is the best objective along an axis, with the model's own result and the words for both.
type Frontier struct {
	whatif.Frontier
	Current Result
	Stop    decide.Stop
}

// OnAxis prints a value of an axis.
func OnAxis(axis whatif.Axis, value lang.Number) string {
	return figure.Approximately(value, func(n lang.Number) string {
		if axis.Share {
			return n.Shift(2).String() + "%"
		}
		return figure.Cost(axis.Unit, n)
	})
}

// Across prints a value of the frontier's axis.
func (f Frontier) Across(value lang.Number) string { return OnAxis(f.Axis, value) }

// Up prints a value of its objective.
func (f Frontier) Up(value lang.Number) string { return figure.Cost(f.Goal.Unit, value) }

// varied returns the first of the constraints whose bound is moved, or nil.
func (f Frontier) varied() *lang.Constraint {
	if f.Axis.Kind != whatif.TargetAxis {
		return nil
	}
	return &f.Current.Model.Constraints[f.Axis.Rules[0].Index]
}

// AcrossTitle heads the values of the axis.
func (f Frontier) AcrossTitle() string {
	switch f.Axis.Kind {
	case whatif.BudgetAxis:
		return "Budget"
	case whatif.TargetAxis:
		return "Target"
	case whatif.ChangesAxis:
		return "Changes"
	}
	return text.Visible(f.Axis.Name)
}

// objective names what is charted, within a sentence.
func (f Frontier) objective() string {
	if f.Goal.Minimize != f.Current.Model.Budget.Minimize {
		return f.Goal.Noun()
	}
	return f.Goal.Noun() + f.Current.CountingPenalties()
}

// moved names what is moved, within a sentence.
func (f Frontier) moved() string {
	switch f.Axis.Kind {
	case whatif.BudgetAxis:
		return "budget"
	case whatif.TargetAxis:
		return BoundName(f.Current.Model, f.Axis.Rules[0])
	case whatif.ChangesAxis:
		return "number of changes"
	}
	return "value"
}

// Title says what is charted against what.
func (f Frontier) Title() string {
	against := f.moved()
	switch f.Axis.Kind {
	case whatif.TargetAxis:
		against = "the " + against + " of " + f.Axis.Name
	case whatif.VariableAxis:
		against = f.Axis.Name
	case whatif.ChangesAxis:
		against = "changes from the recorded selection"
	}
	return text.Visible(text.Heading(f.Goal.Best()) + " against " + against)
}

// Lead gives the answer in a sentence or two that can be read aloud.
func (f Frontier) Lead() string {
	found := slices.DeleteFunc(slices.Clone(f.Points), func(p whatif.Point) bool { return !p.Found() })
	if len(found) == 0 {
		return "No selection was found in this range."
	}
	first, last := found[0], found[len(found)-1]
	subject := "the " + f.moved()
	if c := f.varied(); c != nil {
		subject += fmt.Sprintf(" of %s (%s)", f.Axis.Name, figure.Measure(c))
	} else if f.Axis.Kind == whatif.VariableAxis {
		subject = f.Axis.Name
	}
	best := f.Goal.Best() + strings.TrimPrefix(f.objective(), f.Goal.Noun())
	if f.Status != engine.Optimal {
		best += " found"
	}
	if len(found) == 1 {
		return text.Visible(fmt.Sprintf("With %s at %s, the %s is %s.",
			subject, f.Across(first.At), best, f.Up(first.Objective)))
	}
	trend := "stays at " + f.Up(last.Objective)
	differs := func(p whatif.Point) bool { return p.Objective.Cmp(first.Objective) != 0 }
	if slices.ContainsFunc(found, differs) {
		verb := [...]string{"falls", "goes", "rises"}[last.Objective.Cmp(first.Objective)+1]
		trend = fmt.Sprintf("%s from %s to %s", verb, f.Up(first.Objective), f.Up(last.Objective))
	}
	if f.Corners {
		trend += ", in " + text.Count(len(found)-1, "step")
	}
	lead := fmt.Sprintf("As %s goes from %s to %s, the %s %s.",
		subject, f.Across(first.At), f.Across(last.At), best, trend)
	return text.Visible(strings.TrimSpace(lead + " " + f.Neighbours()))
}

// Neighbours describes the points on either side of the current one, where they are proven.
func (f Frontier) Neighbours() string {
	at := slices.IndexFunc(f.Points, func(p whatif.Point) bool { return p.Current })
	if at < 0 || f.Points[at].Status != engine.Optimal {
		return ""
	}
	var clauses []string
	for _, i := range []int{at + 1, at - 1} {
		if i < 0 || i == len(f.Points) || batch.Weakest(f.Points[i].Status) != engine.Optimal {
			continue
		}
		subject := "one of "
		if clauses == nil {
			subject = "A " + f.moved() + " of "
		}
		clauses = append(clauses, subject+f.Across(f.Points[i].At)+" would "+f.effect(f.Points[at], f.Points[i]))
	}
	if clauses == nil {
		return ""
	}
	return strings.Join(clauses, ", and ") + "."
}

// effect words what the move from one point to another does.
func (f Frontier) effect(from, to whatif.Point) string {
	rise := to.Objective.Sub(from.Objective)
	switch {
	case !to.Found():
		return "leave no feasible selection"
	case rise.Sign() == 0:
		return "change nothing"
	case rise.Sign() > 0:
		return "add " + f.Up(rise) + " to the " + f.Goal.Noun()
	case f.Goal.Minimize:
		return "save " + f.Up(rise.Neg())
	}
	return "lose " + f.Up(rise.Neg())
}

// Remarks are the sentences under a chart.
func (f Frontier) Remarks() []string {
	return slices.Concat(f.Findings(), f.Proof())
}

// Findings are the remarks on where the selections end, and on what the chart leaves out.
func (f Frontier) Findings() []string {
	sentences := slices.Concat(f.edgeRemark(), f.currentRemark(), f.saturationRemark())
	if c := f.varied(); c != nil && c.Penalty != nil && f.Corners {
		sentences = append(sentences, "At a corner the bound is met, so its own penalty is not charged.")
	}
	return sentences
}

// Proof says what is proven of the points.
func (f Frontier) Proof() []string {
	proven := "Every point is proven"
	if f.Corners {
		proven = "These are all the corners, and each is proven"
	}
	switch {
	case f.Stop != decide.NotStopped:
		return append([]string{StopPhrase(f.Stop) + "."}, f.doubts()...)
	case f.Status != engine.Optimal:
		return f.doubts()
	case f.Current.Program.Rounded:
		return []string{proven + " for the rounded numbers."}
	}
	return []string{proven + "."}
}

// edgeRemark says where the selections end, if that is within the chart or the model is past it.
func (f Frontier) edgeRemark() []string {
	isInfeasible := func(p whatif.Point) bool { return p.Status == engine.Infeasible }
	if f.Edge == nil || !f.Current.IsInfeasible() && !slices.ContainsFunc(f.Points, isInfeasible) {
		return nil
	}
	if f.Axis.IsMin() {
		return []string{f.NoneBeyond(f.Edge.High) + "."}
	}
	return []string{f.NoneBeyond(f.Edge.Low) + "."}
}

// NoneBeyond says that no tighter value than an edge has a selection, without the full stop.
func (f Frontier) NoneBeyond(edge lang.Number) string {
	switch {
	case f.Axis.Kind == whatif.VariableAxis: // of which nothing follows for other values
		return "No selection is feasible at these points"
	case f.Axis.Kind == whatif.ChangesAxis:
		return "No selection makes so few changes"
	case f.Axis.IsMin():
		return "No selection reaches a target above " + f.Across(edge)
	}
	return "No selection fits a " + f.moved() + " below " + f.Across(edge)
}

// currentRemark gives the model's own result, if it has one that the chart does not show.
func (f Frontier) currentRemark() []string {
	r := f.Current
	shown := slices.ContainsFunc(f.Points, func(p whatif.Point) bool { return p.Current })
	switch {
	case !r.HasSelection():
		return nil
	case r.Model.Budget.Minimize != f.Goal.Minimize:
		return []string{fmt.Sprintf("The model asks for the cheapest selection, which costs %s. "+
			"The chart shows the most %s that each budget could buy instead.",
			r.FormatCost(r.Answer.Cost), f.Goal.Noun())}
	case shown || f.Axis.Current == nil || f.Corners:
		return nil
	}
	return []string{fmt.Sprintf("The current %s, %s with %s of %s, lies outside this range.",
		f.moved(), f.Across(*f.Axis.Current), text.WithArticle(f.Goal.Noun()), f.Up(r.Answer.Objective))}
}

// saturationRemark says from where a looser bound gains nothing, and which rules bind from there on.
func (f Frontier) saturationRemark() []string {
	if !f.Saturated || f.Goal.Minimize {
		return nil
	}
	points, beyond := f.Points, "higher"
	if f.Axis.IsMin() {
		points, beyond = slices.Clone(points), "lower"
		slices.Reverse(points)
	}
	top := points[len(points)-1].Objective
	from := points[slices.IndexFunc(points, func(p whatif.Point) bool { return p.Found() && p.Objective.Cmp(top) == 0 })]
	remark := fmt.Sprintf("No %s %s than %s raises the %s above %s",
		beyond, f.moved(), f.Across(from.At), f.objective(), f.Up(top))
	if len(f.Binding) == 0 {
		return []string{remark + "."}
	}
	remarks := []string{remark + ": from there on, " + f.Current.Binds(f.Binding) + "."}
	for _, metric := range f.Binding {
		if f.Axis.Kind == whatif.BudgetAxis && f.Current.mirrorsLimit(metric) {
			return append(remarks, "The bound of "+text.Visible(metric.Address)+" equals the limit, but does not move with it. "+
				"If a variable sets both, use --vary var.NAME.")
		}
	}
	return remarks
}

// mirrorsLimit reports whether a rule bounds costs by the same amount as the budget's limit.
func (r Result) mirrorsLimit(metric measure.Metric) bool {
	onCosts := metric.Kind == measure.Spending
	if metric.Kind == measure.Constraint {
		amounts := r.Model.Constraints[metric.Index].Amounts
		onCosts = amounts != nil && amounts.Name == "cost"
	}
	return onCosts && metric.Max != nil && metric.Max.Value.Cmp(r.Model.Budget.Limit) == 0
}

// Binds names the rules that hold a selection back, as in "constraint.cash (main.blm.hcl:9) binds".
func (r Result) Binds(metrics []measure.Metric) string {
	const mostNamed, mostPlaced = 4, 2
	var names []string
	hasLinks := false
	for _, metric := range metrics {
		var at string
		if len(metrics) <= mostPlaced {
			at = r.At(cmp.Or(metric.Max, metric.Min).Range)
		}
		switch {
		case metric.Kind == measure.Link:
			hasLinks = true
		case metric.Index == lang.NoGroup:
			names = append(names, "the budget's "+measure.Rule{Kind: metric.Kind}.Argument()+at)
		default:
			names = append(names, metric.Address+at)
		}
	}
	verb := " bind"
	if hasLinks {
		names = append(names, "the links between elements")
	} else if len(names) == 1 {
		verb = " binds"
	}
	return text.Visible(text.List(names, mostNamed)) + verb
}

// doubts say how far the points that are not proven may be from the best.
func (f Frontier) doubts() (sentences []string) {
	subject := "Every point"
	if f.Corners {
		sentences = []string{"Some corners may be missing."}
	}
	if slices.ContainsFunc(f.Points, func(p whatif.Point) bool { return p.Missing }) {
		sentences, subject = []string{"Where no selection was found, one may still exist."}, "Every other point"
	}
	found := slices.DeleteFunc(slices.Clone(f.Points), func(p whatif.Point) bool { return !p.Found() })
	if len(found) == 0 {
		return sentences
	}
	gap := func(p whatif.Point) float64 {
		distance := p.Bound.Sub(p.Objective)
		if distance.Sign() == 0 {
			return 0
		}
		return math.Abs(distance.Float64() / p.Bound.Float64())
	}
	worst := slices.MaxFunc(found, func(a, b whatif.Point) int { return cmp.Compare(gap(a), gap(b)) })
	if worst.Bound.Sign() == 0 && gap(worst) > 0 { // no share of 0 says anything
		return append(sentences, "A point that is not proven has its bound beside it.")
	}
	return append(sentences, fmt.Sprintf("%s is within %s of the %s for its %s.",
		subject, figure.Gap(worst.Objective, worst.Bound), f.Goal.Best(), f.moved()))
}

// PointNote says why a point has no selection, or what is not proven of it. It is "" for a proven one.
func (f Frontier) PointNote(point whatif.Point) string {
	switch {
	case point.Missing:
		return "none found"
	case !point.Found():
		return "infeasible"
	case point.Status != engine.Optimal:
		return f.Goal.NoBetterThan() + " " + f.Up(point.Bound)
	}
	return ""
}
