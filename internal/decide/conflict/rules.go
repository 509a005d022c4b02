package conflict

import (
	"cmp"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/buckets"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// rule has the one form that every rule can take: the loads of the selected elements add up to at most a number.
// An element's load is its weight, with the sign turned in a min. "At least 2" is loads of −1, and a most of −2.
type rule struct {
	measure.Rule
	terms []engine.Term
	most  int64
	turn  int // when it is reached from the demands, counting from 1

	given  bool // it is part of the question, and never left out
	gone   bool // it is left out, for good or for one solve
	needed bool // the other rules that remain have a selection
}

// signed turns a weight or a bound into a load, and back.
func (r *rule) signed(n int64) int64 {
	if r.IsMin {
		return -n
	}
	return n
}

// rulesOf lists the rules in the order in which they are reported. The last are the first to be left out.
func rulesOf(program *lower.Program, instance engine.Instance) (rules []*rule) {
	add := func(name measure.Rule, terms []engine.Term, bound int64) {
		r := &rule{Rule: name, terms: terms}
		r.most = r.signed(bound)
		rules = append(rules, r)
	}
	if !program.Model.Budget.Unlimited {
		add(measure.BudgetLimit(), measure.BudgetLimit().Terms(program), instance.Budget)
	}
	for i, source := range program.Rows {
		row := instance.Constraints[i]
		if row.Min != engine.NoMin {
			add(measure.RuleOfRow(source, true), row.Terms, row.Min)
		}
		if row.Max != engine.NoMax {
			add(measure.RuleOfRow(source, false), row.Terms, row.Max)
		}
	}
	for g, group := range instance.Groups {
		if least := (measure.Rule{Kind: measure.Count, Index: g - 1, IsMin: true}); group.Min > 0 {
			add(least, least.Terms(program), int64(group.Min))
		}
		if most := (measure.Rule{Kind: measure.Count, Index: g - 1}); group.Cap != engine.NoCap {
			add(most, most.Terms(program), int64(group.Cap))
		}
	}
	for i, e := range instance.Elements {
		switch {
		case e.Required:
			add(measure.Rule{Kind: measure.Choice, Index: i, IsMin: true}, []engine.Term{{Element: i, Weight: 1}}, 1)
		case e.Excluded:
			add(measure.Rule{Kind: measure.Choice, Index: i}, []engine.Term{{Element: i, Weight: 1}}, 0)
		}
	}
	rank := func(r *rule) int {
		switch {
		case r.Rule == measure.BudgetLimit():
			return -1
		case r.Kind == measure.Constraint && r.IsMin:
			return 0
		}
		return [...]int{measure.Constraint: 1, measure.Spending: 2, measure.Count: 3, measure.Choice: 4, measure.Link: 5}[r.Kind]
	}
	slices.SortStableFunc(rules, func(a, b *rule) int { return cmp.Compare(rank(a), rank(b)) })
	return rules
}

// byBlock bundles the rules that one argument of a repeated block makes. All links of a kind are one bundle, as are all choices of a kind.
func (f *finder) byBlock(model *lang.Model) (bundles [][]*rule) {
	type argument struct {
		kind  measure.Kind
		isMin bool
		link  lang.LinkKind
		at    lang.Range
	}
	places := map[argument]int{}
	for _, r := range f.rules {
		key := argument{kind: r.Kind, isMin: r.IsMin}
		switch {
		case r.given:
			continue
		case r.Kind == measure.Link:
			key.link = model.Links[r.Index].Kind
		case r.Kind == measure.Constraint:
			key.at = model.Constraints[r.Index].Range
		case r.Kind != measure.Choice && r.Index != lang.NoGroup:
			key.at = model.Groups[r.Index].Range
		}
		if _, seen := places[key]; !seen {
			places[key], bundles = len(bundles), append(bundles, nil)
		}
		bundles[places[key]] = append(bundles[places[key]], r)
	}
	return bundles
}

func (f *finder) oneByOne() (bundles [][]*rule) {
	for _, r := range f.rules {
		if !r.given {
			bundles = append(bundles, []*rule{r})
		}
	}
	return bundles
}

// remaining returns an instance with no profits and only the rules that are not gone. It has only
// the elements that help to meet one of them, and the second result gives their original indexes.
func (f *finder) remaining() (instance engine.Instance, original []int) {
	rules := slices.DeleteFunc(slices.Clone(f.rules), func(r *rule) bool { return r.gone })
	helps := make([]bool, len(f.instance.Elements))
	for _, r := range rules {
		for _, term := range r.terms {
			helps[term.Element] = helps[term.Element] || r.signed(term.Weight) < 0
		}
	}
	place := make([]int, len(helps))
	for i, e := range f.instance.Elements {
		if helps[i] {
			place[i], original = len(original), append(original, i)
			instance.Elements = append(instance.Elements, engine.Element{Cost: e.Cost, Group: e.Group})
		}
	}
	instance.Budget = measure.TotalCost(instance)
	for _, group := range f.instance.Groups {
		instance.Groups = append(instance.Groups, engine.Group{Parent: group.Parent, Cap: engine.NoCap})
	}
	for _, r := range rules {
		switch {
		case r.Rule == measure.BudgetLimit():
			instance.Budget = r.most
		case r.Kind == measure.Count && r.IsMin:
			instance.Groups[r.Index+1].Min = int(-r.most)
		case r.Kind == measure.Count:
			instance.Groups[r.Index+1].Cap = int(r.most)
		case r.Kind != measure.Choice:
			instance.Constraints = append(instance.Constraints, r.row(helps, place))
		case helps[r.Index]:
			e := &instance.Elements[place[r.Index]]
			e.Required, e.Excluded = r.IsMin, !r.IsMin
		}
	}
	return instance, original
}

// aim turns the longest min of an instance into its profits, and returns the profit that must be reached. Any selection
// would do, but with something to maximize, the engine is far quicker where only the very best are enough, and a tree stays a tree.
func aim(instance *engine.Instance) (needed int64) {
	const none = -1
	longest := none
	for k, row := range instance.Constraints {
		if row.Min > 0 && (longest == none || len(row.Terms) > len(instance.Constraints[longest].Terms)) {
			longest = k
		}
	}
	if longest == none {
		return 0
	}
	row := instance.Constraints[longest]
	for _, term := range row.Terms {
		instance.Elements[term.Element].Profit = term.Weight
	}
	instance.Constraints = slices.Delete(instance.Constraints, longest, longest+1)
	return row.Min
}

// row writes the rule over the elements that are kept, at their new places.
func (r *rule) row(kept []bool, place []int) engine.Constraint {
	row := engine.Constraint{Terms: make([]engine.Term, 0, len(r.terms)), Min: engine.NoMin, Max: r.most}
	if r.IsMin {
		row.Min, row.Max = -r.most, engine.NoMax
	}
	for _, term := range r.terms {
		if kept[term.Element] {
			row.Terms = append(row.Terms, engine.Term{Element: place[term.Element], Weight: term.Weight})
		}
	}
	return row
}

// use is an element's load in one of the remaining rules.
type use struct {
	rule int // an index into finder.rules
	load int64
}

// uses returns a function that lists the uses of an element.
func (f *finder) uses() func(element int) []use {
	return buckets.Fill(len(f.instance.Elements), func(add func(int, use)) {
		for k, r := range f.rules {
			for _, term := range r.terms {
				add(term.Element, use{k, r.signed(term.Weight)})
			}
		}
	}).Of
}
