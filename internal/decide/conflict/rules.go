package conflict

import (
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/buckets"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
)

// rule is a [Rule] with its rows, and with what the search knows of it.
type rule struct {
	Rule
	rows []*row
	turn int // when it is reached from the demands, counting from 1

	given  bool // it is part of the question, and never left out
	gone   bool // it is left out, for good or for one solve
	needed bool // the other rules that remain have a selection
}

func (r *rule) addRows(rows ...*row) {
	for _, added := range rows {
		added.rule = r
	}
	r.rows = append(r.rows, rows...)
}

// row has the one form that every row can take: the loads of the selected elements add up to at most a number.
// An element's load is its weight, with the sign turned in a min. "At least 2" is loads of −1, and a most of −2.
type row struct {
	rule  *rule
	terms []engine.Term
	isMin bool
	most  int64
}

func atMost(terms []engine.Term, most int64) *row { return &row{terms: terms, most: most} }

func atLeast(terms []engine.Term, least int64) *row {
	return &row{terms: terms, isMin: true, most: -least}
}

// load turns a weight into a load.
func (r *row) load(term engine.Term) int64 {
	if r.isMin {
		return -term.Weight
	}
	return term.Weight
}

// isDemand reports whether the empty selection breaks the rule.
func (r *rule) isDemand() bool {
	return slices.ContainsFunc(r.rows, func(row *row) bool { return row.most < 0 })
}

// rows lists those of the rules that are not gone.
func (f *finder) rows() (rows []*row) {
	for _, r := range f.rules {
		if !r.gone {
			rows = append(rows, r.rows...)
		}
	}
	return rows
}

// copies returns how many times an element may be selected.
func (f *finder) copies(element int) int64 { return max(1, f.instance.Elements[element].Copies) }

// byBlock bundles the rules that one argument of a repeated block makes. All links of a
// kind are one bundle, as are all choices of a kind.
func (f *finder) byBlock(model *lang.Model) (bundles [][]*rule) {
	type argument struct {
		kind  measure.Kind
		isMin bool
		name  string
		at    lang.Range
	}
	places := map[argument]int{}
	for _, r := range f.rules {
		key := argument{kind: r.Kind, isMin: r.IsMin, name: r.Name}
		switch {
		case r.given || r.leavesNoOption():
			continue
		case r.Kind == measure.Link:
			key.name = model.Links[r.Index].Kind.String()
		case r.Kind == measure.Constraint:
			key.at = model.Constraints[r.Index].Range
		case r.IsBound() && r.Index != lang.NoGroup:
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
	rows, helps := f.rows(), make([]bool, len(f.instance.Elements))
	for _, row := range rows {
		for _, term := range row.terms {
			helps[term.Element] = helps[term.Element] || row.load(term) < 0
		}
	}
	place := make([]int, len(helps))
	for i, e := range f.instance.Elements {
		if helps[i] {
			place[i], original = len(original), append(original, i)
			instance.Elements = append(instance.Elements, engine.Element{Cost: e.Cost, Group: e.Group, Copies: e.Copies})
			instance.Budget += e.Cost * f.copies(i)
		}
	}
	for _, group := range f.instance.Groups {
		instance.Groups = append(instance.Groups, engine.Group{Parent: group.Parent, Cap: engine.NoCap})
	}
	joined := joiner{last: map[shape]int{}}
	for _, row := range rows {
		r := row.rule
		isFlag := r.Name == "required" && len(row.terms) == 1
		switch {
		case r.Rule.Rule == measure.BudgetLimit():
			instance.Budget = row.most
		case r.Kind == measure.Count && r.IsMin:
			instance.Groups[r.Index+1].Min = int(-row.most)
		case r.Kind == measure.Count:
			instance.Groups[r.Index+1].Cap = int(row.most)
		case isFlag:
			instance.Elements[place[row.terms[0].Element]].Required = true
		default:
			joined.add(row.among(helps, place))
		}
	}
	instance.Constraints = joined.rows
	return instance, original
}

// joiner makes one row of a min and a max on the same terms. The engine
// knows "exactly one option" and a running sum only in that form.
type joiner struct {
	rows []engine.Constraint
	last map[shape]int // the latest row of each shape
}

type shape struct {
	first engine.Term
	terms int
}

func (j *joiner) add(row engine.Constraint) {
	if len(row.Terms) == 0 {
		if row.Min > 0 || row.Max < 0 {
			j.rows = append(j.rows, row)
		}
		return
	}
	key := shape{row.Terms[0], len(row.Terms)}
	if k, seen := j.last[key]; seen && slices.Equal(j.rows[k].Terms, row.Terms) {
		least, most := max(j.rows[k].Min, row.Min), min(j.rows[k].Max, row.Max)
		if least <= most {
			j.rows[k].Min, j.rows[k].Max = least, most
			return
		}
	}
	j.last[key] = len(j.rows)
	j.rows = append(j.rows, row)
}

// aim turns the longest min of an instance into its profits, and returns the profit that must be reached. Any selection
// would do, but with something to maximize, the engine is far quicker where only the
// very best are enough, and a tree stays a tree.
func aim(instance *engine.Instance) (needed int64) {
	const none = -1
	longest := none
	for k, row := range instance.Constraints {
		isTarget := row.Min > 0 && row.Max == engine.NoMax
		if isTarget && (longest == none || len(row.Terms) > len(instance.Constraints[longest].Terms)) {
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

// among writes the row over the elements that are kept, at their new places.
func (r *row) among(kept []bool, place []int) engine.Constraint {
	row := engine.Constraint{Terms: make([]engine.Term, 0, len(r.terms)), Min: engine.NoMin, Max: r.most}
	if r.isMin {
		row.Min, row.Max = -r.most, engine.NoMax
	}
	for _, term := range r.terms {
		if kept[term.Element] {
			row.Terms = append(row.Terms, engine.Term{Element: place[term.Element], Weight: term.Weight})
		}
	}
	return row
}

// use is an element's load in one of a list of rows.
type use struct {
	row  int
	load int64
}

// uses returns a function that lists the uses of an element in some rows.
func (f *finder) uses(rows []*row) func(element int) []use {
	return buckets.Fill(len(f.instance.Elements), func(add func(int, use)) {
		for k, row := range rows {
			for _, term := range row.terms {
				add(term.Element, use{k, row.load(term)})
			}
		}
	}).Of
}
