// Package constraints makes a model's constraints from their blocks. Package groups has
// worked out which elements each instance holds; this one adds what is measured, and the bounds.
package constraints

import (
	"cmp"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/checker/internal/elements"
	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/groups"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

// Made is the constraints that could be evaluated.
type Made struct {
	Constraints []lang.Constraint // sorted by address
	// Doubtful holds the headers of the blocks that lost an instance to an error, or to a variable with no value.
	Doubtful map[lang.Range]bool
}

type maker struct {
	Made
	set     *elements.Set
	chooser *groups.Chooser
	// continues lists the cumulative constraints that follow on from the one that was made before them.
	continues []int
	// askedForTiming is the last block that has been told that it needs a timing.
	askedForTiming *configs.Constraint
}

// Make evaluates the constraint blocks.
func Make(blocks []*configs.Constraint, evaluator *eval.Evaluator, set *elements.Set) Made {
	m := &maker{Made: Made{Doubtful: map[lang.Range]bool{}}, set: set}
	if len(blocks) == 0 {
		return m.Made
	}
	m.chooser = groups.NewChooser(evaluator, set)
	for _, block := range blocks {
		if !m.block(block) {
			m.Doubtful[block.DeclRange] = true
		}
	}
	m.sort()
	return m.Made
}

// block makes the instances of a block, and reports whether it has made them all.
func (m *maker) block(block *configs.Constraint) (complete bool) {
	choices, complete := m.chooser.Choose(block)
	m.Constraints = slices.Grow(m.Constraints, len(choices))
	var sofar running
	for i := range choices {
		choice := &choices[i]
		if !choice.Continues {
			sofar = running{}
		}
		d := &draft{Choice: choice, block: block, earlierUnit: sofar.unit}
		ok := m.instance(d) && sofar.add(d)
		if !ok {
			sofar.isBroken, complete = true, false
			continue
		}
		if d.cumulative && choice.Continues {
			m.continues = append(m.continues, len(m.Constraints))
		}
		m.Constraints = append(m.Constraints, d.own.Constraint)
	}
	return complete
}

// sort puts the constraints in order of address, and only then links the cumulative ones, so that
// they point into the model.
func (m *maker) sort() {
	made := m.Constraints
	order := indexes.All(len(made))
	slices.SortFunc(order, func(a, b int32) int { return strings.Compare(made[a].Address, made[b].Address) })
	m.Constraints = indexes.Pick(made, order)
	places := make([]int, len(made))
	for place, i := range order {
		places[i] = place
	}
	for _, i := range m.continues {
		m.Constraints[places[i]].Previous = &m.Constraints[places[i-1]]
	}
}

// draft is a constraint while it is being made.
type draft struct {
	*groups.Choice
	block      *configs.Constraint
	own        measure     // with the bounds and all else of the constraint
	least      value.Value // what min was read from
	timing     timing
	cumulative bool
	// earlierUnit is what a cumulative constraint was printed in until now, for a period whose own amounts are all 0.
	earlierUnit lang.Unit
}

// instance fills in a draft, and reports whether all of it is known.
func (m *maker) instance(d *draft) bool {
	block := d.block
	scope := d.Scope
	own := &d.own
	own.Address, own.Range = "constraint."+d.Step.String(), block.DeclRange
	own.Members, own.Cell = d.Entries[groups.Own], d.Cell
	own.arguments = arguments{block: &block.Group, sum: block.Sum, mean: block.Mean, count: block.Count}
	var descriptionOK, hiddenOK bool
	own.Description, _, descriptionOK = scope.Text(block.Description)
	own.Hidden, hiddenOK = scope.Truth(block.Hidden)
	periodsOK := d.readPeriodArguments()

	least, most := scope.Value(block.Min), scope.Value(block.Max)
	shares := 0
	for _, v := range [...]value.Value{least, most} {
		if _, isShare := percentage(v); isShare {
			shares++
		}
	}
	ok := m.findSummand(d, own) && m.read(d, own, shares) && periodsOK && m.placeInPeriod(d, own)
	boundsOK := d.setBounds(least, most)
	comparisonsOK := m.setComparisons(d)
	own.Unit = cmp.Or(own.Unit, d.earlierUnit)
	penaltyOK := m.setPenalty(d)
	argumentsOK := descriptionOK && hiddenOK && boundsOK && comparisonsOK && penaltyOK
	return ok && argumentsOK && d.Known && !block.Broken
}
