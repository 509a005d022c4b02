package conflict

import (
	"cmp"
	"errors"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/edit"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Rule is one argument as the user wrote it: a bound, a link, or something that an element says of itself.
type Rule struct {
	// Rule points into the conflict's model. What an element says of itself is its Presence,
	// or else a Choice of one of its entries.
	measure.Rule
	// Name is the argument: limit, cap, min, max, required, excluded, that of a link or of
	// a [lang.Bar], or units.min or units.max.
	Name  string
	Range lang.Range
	// Value is what a bar says, such as Q3, and Units the bound on units.
	Value string
	Units lang.Number
	// Options lists the entries that the rule is about, where those are only some of its element's.
	Options []int
}

// The names of the bounds on units.
const (
	FewestUnits = "units.min"
	MostUnits   = "units.max"
)

// IsBound reports whether the rule bounds spending, a count or a constraint, and so has a [measure.Rule.Bound].
func (r Rule) IsBound() bool {
	return r.Kind == measure.Spending || r.Kind == measure.Count || r.Kind == measure.Constraint
}

// leavesNoOption reports whether the rule is why an element has no option at all. Without that rule the element's
// entry is a stand-in that runs at no time, so a conflict is clearer if it keeps the rule and drops others.
func (r Rule) leavesNoOption() bool { return r.Name == "duration" || r.Name == "options" }

// RuleOf describes a rule that is a bound, a link, or a required or excluded element.
func RuleOf(model *lang.Model, rule measure.Rule) Rule {
	switch rule.Kind {
	case measure.Link:
		link := &model.Links[rule.Index]
		return Rule{Rule: rule, Name: link.Kind.String(), Range: link.Range()}
	case measure.Choice, measure.Presence:
		return Rule{Rule: rule, Name: rule.Argument(), Range: model.Elements[rule.Index].Range()}
	}
	return Rule{Rule: rule, Name: rule.Argument(), Range: rule.Bound(model).Range}
}

// relaxation is a model lowered so that each of its rules is some rows, and can be left out by leaving out those.
type relaxation struct {
	model   *lang.Model
	program *lower.Program
	// units are the rules behind the constraints that the program has after the model's own.
	units  []Rule
	rules  []*rule
	madeUp *rule // the rows that the compiler made up, which always hold
}

// relax takes out of the entries all that they say of themselves, and makes rules of it.
func relax(model *lang.Model) (*relaxation, error) {
	r := &relaxation{model: model, madeUp: &rule{Rule: Rule{Rule: measure.Rule{Kind: measure.Choice}}, given: true}}
	free := edit.Indifferent(model)
	for i := range free.Elements {
		e := &free.Elements[i]
		edit.Free(e)
		e.Excluded = false
	}
	// Lowering refuses a limit that rounded costs cannot meet, so the limit is added afterwards.
	free.Budget.Unlimited = true
	r.program, _ = lower.Lower(r.withUnitsAsRules(free))
	if r.program == nil { // so many units are too large for the engine, and their bounds go unnamed
		r.units = nil
		r.program, _ = lower.Lower(free)
	}
	if r.program == nil {
		return nil, errors.New("internal fault: a model cannot be lowered once its choices are free")
	}
	r.addLimit()
	r.addRows()
	r.addCounts()
	for first := 0; first < len(model.Elements); _, first = model.Entries(first) {
		r.addChoices(first)
	}
	slices.SortStableFunc(r.rules, func(a, b *rule) int { return cmp.Compare(rank(a.Rule), rank(b.Rule)) })
	r.rules = slices.Insert(r.rules, 0, r.madeUp)
	return r, nil
}

// rank gives the order in which rules are reported. The last are the first to be left out.
func rank(r Rule) int {
	switch {
	case r.leavesNoOption():
		return -1
	case r.Rule == measure.BudgetLimit():
		return 0
	case r.Kind == measure.Constraint && r.IsMin:
		return 1
	case r.Kind == measure.Constraint:
		return 2
	case r.Kind == measure.Spending:
		return 3
	case r.Kind == measure.Count:
		return 4
	case r.Kind == measure.Link:
		return 7
	case r.Name == "required" || r.Name == "excluded":
		return 5
	}
	return 6
}

// withUnitsAsRules lets every entry have from one step to plenty of units, and keeps its own bounds by constraints.
func (r *relaxation) withUnitsAsRules(model *lang.Model) *lang.Model {
	if !slices.ContainsFunc(model.Elements, func(e lang.Element) bool { return e.Units != nil }) {
		return model
	}
	plenty := edit.Plenty(model)
	var bounds []lang.Constraint
	wide := edit.Entries(model, func(entry int, e *lang.Element) {
		if e.Units == nil {
			return
		}
		written := *e.Units
		// Each constraint is on the units less the bound, which comes to 0 for an entry that is left out.
		add := func(name string, bound lang.Number, at lang.Range) {
			beyond := lang.Amount{Each: measure.Whole(1), Once: bound.Neg()}
			c := lang.Constraint{Members: []int32{int32(entry)}, Parts: []lang.Amount{beyond}, Max: &lang.Bound{}}
			if name == FewestUnits {
				c.Min, c.Max = c.Max, nil
			}
			choice := measure.Rule{Kind: measure.Choice, Index: entry, IsMin: name == FewestUnits}
			bounds = append(bounds, c)
			r.units = append(r.units, Rule{Rule: choice, Name: name, Range: at, Units: bound})
		}
		if written.Min.Cmp(written.Step) > 0 {
			add(FewestUnits, written.Min, written.MinRange)
		}
		if !written.Open {
			add(MostUnits, written.Max, written.MaxRange)
		}
		written.Min, written.Max, written.Open = written.Step, plenty[entry], false
		e.Units = &written
	})
	return edit.Add(wide, bounds...)
}

func (r *relaxation) add(written Rule, rows ...*row) *rule {
	added := &rule{Rule: written}
	added.addRows(rows...)
	r.rules = append(r.rules, added)
	return added
}

func (r *relaxation) addLimit() {
	if budget := r.model.Budget; !budget.Unlimited {
		limit := atMost(r.program.Spending(lang.NoGroup), r.program.Budget(budget.Limit))
		r.add(RuleOf(r.model, measure.BudgetLimit()), limit)
	}
}

// addRows gathers the program's rows into the rules that they stand for.
func (r *relaxation) addRows() {
	type units struct {
		element     int
		name, bound string
	}
	byUnits := map[units]*rule{} // the options of an element mostly have the same bounds on their units
	var link *rule
	for i, source := range r.program.Rows {
		for _, side := range sidesOf(r.program.Instance.Constraints[i]) {
			switch extra := source.Index - len(r.model.Constraints); {
			case source.Kind == lower.LimitRow:
				r.add(RuleOf(r.model, measure.Rule{Kind: measure.Spending, Index: source.Index}), side)
			case source.Kind == lower.LinkRow:
				if link == nil || link.Index != source.Index {
					// A link's place is looked up only if it is reported, since there may be millions.
					link = r.add(Rule{Rule: measure.Rule{Kind: measure.Link, Index: source.Index}})
				}
				link.addRows(side)
			case source.Kind != lower.ConstraintRow:
				r.madeUp.addRows(side)
			case extra < 0:
				bound := measure.Rule{Kind: measure.Constraint, Index: source.Index, IsMin: side.isMin}
				r.add(RuleOf(r.model, bound), side)
			default:
				written := r.units[extra]
				first, _ := r.model.Entries(written.Index)
				key := units{first, written.Name, written.Units.String()}
				if byUnits[key] == nil {
					byUnits[key] = r.add(written)
				}
				byUnits[key].addRows(side)
				byUnits[key].Options = append(byUnits[key].Options, written.Index)
			}
		}
	}
}

func sidesOf(constraint engine.Constraint) (rows []*row) {
	if constraint.Min != engine.NoMin {
		rows = append(rows, atLeast(constraint.Terms, constraint.Min))
	}
	if constraint.Max != engine.NoMax {
		rows = append(rows, atMost(constraint.Terms, constraint.Max))
	}
	return rows
}

func (r *relaxation) addCounts() {
	for i, group := range r.program.Instance.Groups {
		g := i - 1
		if group.Min == 0 && group.Cap == engine.NoCap {
			continue
		}
		var terms []engine.Term
		if g == lang.NoGroup {
			terms = ones(indexes.All(len(r.model.Elements)))
		} else {
			terms = ones(r.model.Groups[g].Members)
		}
		if group.Min > 0 {
			r.add(RuleOf(r.model, measure.Rule{Kind: measure.Count, Index: g, IsMin: true}), atLeast(terms, int64(group.Min)))
		}
		if group.Cap != engine.NoCap {
			r.add(RuleOf(r.model, measure.Rule{Kind: measure.Count, Index: g}), atMost(terms, int64(group.Cap)))
		}
	}
}

// addChoices adds that an element or an option is required, and each argument that rules out some of its options.
func (r *relaxation) addChoices(first int) {
	_, end := r.model.Entries(first)
	entries := r.model.Elements[first:end]
	if entries[0].Option != nil && entries[0].Option.Required {
		var all []int
		for entry := first; entry < end; entry++ {
			all = append(all, entry)
		}
		r.add(RuleOf(r.model, measure.Rule{Kind: measure.Presence, Index: first, IsMin: true}), atLeast(ones(all), 1))
	}
	r.addRequiredOptions(first, entries)
	var barring []*rule
	for k := range entries {
		entry := first + k
		if entries[k].Required && (len(entries) > 1 || entries[k].Option == nil || !entries[k].Option.Required) {
			required := RuleOf(r.model, measure.Rule{Kind: measure.Choice, Index: entry, IsMin: true})
			required.Options = []int{entry}
			r.add(required, atLeast(ones([]int{entry}), 1))
		}
		for _, bar := range barsOf(&entries[k]) {
			at := slices.IndexFunc(barring, func(b *rule) bool { return b.Name == bar.Argument && b.Value == bar.Value })
			if at < 0 {
				choice := measure.Rule{Kind: measure.Choice, Index: entry}
				at = len(barring)
				barring = append(barring, r.add(Rule{Rule: choice, Name: bar.Argument, Value: bar.Value, Range: bar.Range}))
			}
			barring[at].Options = append(barring[at].Options, entry)
		}
	}
	for _, b := range barring {
		b.addRows(atMost(ones(b.Options), 0))
	}
}

// addRequiredOptions adds that one of several options is required. The checker
// keeps to that by excluding the others, but the user wrote no such exclusion.
func (r *relaxation) addRequiredOptions(first int, entries []lang.Element) {
	var wanted []int
	for k := range entries {
		if !isDisplaced(&entries[k]) {
			wanted = append(wanted, first+k)
		}
	}
	if len(wanted) == 0 || len(wanted) == len(entries) {
		return
	}
	required := RuleOf(r.model, measure.Rule{Kind: measure.Choice, Index: wanted[0], IsMin: true})
	required.Options = wanted
	r.add(required, atLeast(ones(wanted), 1))
}

// isDisplaced reports whether an entry is still out for the sake of a required option, which a question may lift.
func isDisplaced(e *lang.Element) bool {
	return e.Excluded && e.Option != nil && e.Option.Displaced && e.Option.Required
}

// barsOf lists what rules an entry out.
func barsOf(e *lang.Element) (bars []lang.Bar) {
	if e.Option != nil {
		bars = slices.Clone(e.Option.Bars)
	}
	for i := range bars {
		if bars[i].Argument == "excluded" {
			bars[i].Value = ""
		}
	}
	if e.Excluded && len(bars) == 0 && !isDisplaced(e) {
		bars = append(bars, lang.Bar{Argument: "excluded", Range: e.Range()})
	}
	return bars
}

func ones[Index int | int32](entries []Index) []engine.Term {
	terms := make([]engine.Term, len(entries))
	for k, entry := range entries {
		terms[k] = engine.Term{Element: int(entry), Weight: 1}
	}
	return terms
}
