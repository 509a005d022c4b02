package groups

import (
	"slices"

	"github.com/blm-lang/blmc/checker/internal/elements"
	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

// Chooser finds the elements of constraint blocks, which choose them as a top-level group does.
type Chooser struct {
	filler *filler
	top    place
}

// The sides of a constraint, each of which has elements of its own.
const (
	Own     = iota // the constraint's count or sum
	AtLeast        // that of its at_least block
	AtMost
	sides
)

// NoPeriod is the Period of an instance that is not for one.
const NoPeriod = -1

// Choice is one instance of a constraint block.
type Choice struct {
	Step     lang.Address
	Scope    eval.Scope
	Entries  [sides][]int32 // each ascending; nil unless Known
	Known    bool
	Narrowed bool       // by members, where or by
	Cell     *lang.Cell // nil without by
	// Period is an index into the timeline, where by names that. The entries are then those that run in it.
	Period int32
	// Continues says that the choice before this one is for an earlier period, and has the same other values.
	Continues bool
}

// NewChooser returns a chooser whose limits are apart from those of the groups.
func NewChooser(evaluator *eval.Evaluator, set *elements.Set) *Chooser {
	f := newFiller(evaluator, set, constraintAllowance(evaluator, len(set.Elements)))
	return &Chooser{filler: f, top: f.topLevel()}
}

// Choose returns a block's instances, and whether those are all. Where they cannot be had it
// returns one that is not known, in which the faults that do not depend on `each` can be found.
func (c *Chooser) Choose(block *configs.Constraint) (choices []Choice, complete bool) {
	f, at := c.filler, c.top
	if f.allowance.exceeded {
		return nil, false
	}
	if block.By != nil {
		return c.split(block)
	}
	r := repetitionsOf(&block.Group, at.scope)
	if r.unknown {
		at.scope, at.among = at.scope.UnknownEach(), subset{}
		c.sides(block, at)
		return c.unknown(block), false
	}
	f.allowance.addGroups(r.count(), &block.Group)
	for i := 0; i < r.count() && !f.allowance.exceeded; i++ {
		at.scope = r.scope(i, c.top.scope)
		chosen := c.sides(block, at)
		choice := Choice{Step: r.step(i, &block.Group), Scope: at.scope, Period: NoPeriod}
		if chosen.known && c.charge(block, choice.Step, chosen.entries) {
			choice.Entries, choice.Known = chosen.entries, true
			choice.Narrowed = chosen.narrowed[Own]
		}
		choices = append(choices, choice)
	}
	return choices, !f.allowance.exceeded
}

// chosenSides is what members and where give on each side of a constraint.
type chosenSides struct {
	entries  [sides][]int32
	narrowed [sides]bool // it has members or where, and so does not take every element
	known    bool
}

func (c *Chooser) sides(block *configs.Constraint, at place) chosenSides {
	chosen := chosenSides{known: true}
	choose := func(side int, block *configs.Group) {
		members, chooses := c.filler.choose(block, at)
		if !chooses {
			members = at.among
		}
		chosen.entries[side], chosen.narrowed[side] = members.list, chooses
		chosen.known = chosen.known && members.known
	}
	choose(Own, &block.Group)
	if block.AtLeast != nil {
		choose(AtLeast, &block.AtLeast.Group)
	}
	if block.AtMost != nil {
		choose(AtMost, &block.AtMost.Group)
	}
	return chosen
}

// charge counts an instance's entries against the limit.
func (c *Chooser) charge(block *configs.Constraint, step lang.Address, entries [sides][]int32) bool {
	size := len(step.Key) / bytesPerMember
	for _, list := range entries {
		size += len(list)
	}
	return c.filler.allowance.addMembers(size, &block.Group)
}

// split makes an instance for each value that occurs on any side.
func (c *Chooser) split(block *configs.Constraint) (choices []Choice, complete bool) {
	f := c.filler
	chosen := c.sides(block, c.top)
	s, ok := f.readBy(&block.Group, c.top.scope)
	if !ok || !chosen.known {
		return c.unknown(block), false
	}
	c.warnOfUnlabelled(s, &chosen)
	byLabels := *s
	byLabels.names = slices.DeleteFunc(slices.Clone(s.names), func(by byName) bool { return by.isPeriod })
	parts, ok := f.parts(&byLabels, c.toDivide(&byLabels, &chosen), false)
	if !ok {
		return c.unknown(block), false
	}
	slots := make([]slot, len(parts))
	for i, p := range parts {
		slots[i] = slot{values: p.values, entries: chosen.within(p.members), period: NoPeriod}
	}
	if s.periodAt() >= 0 {
		slots, ok = c.byPeriod(s, slots)
	}
	if !ok || !f.checkKeys(s, partsOf(slots)) {
		return c.unknown(block), false
	}
	choices = make([]Choice, 0, len(slots))
	cells, address := make([]lang.Cell, len(slots)), "constraint."+block.Name
	for i, slot := range slots {
		p := &part{values: slot.values}
		step := lang.Address{Name: block.Name, Key: p.key(), Keyed: true}
		if !c.charge(block, step, slot.entries) {
			return choices, false
		}
		cells[i] = lang.Cell{Block: address, By: slot.values}
		choices = append(choices, Choice{
			Step: step, Scope: s.scope(p, c.top.scope), Entries: slot.entries, Known: true, Narrowed: true,
			Cell: &cells[i], Period: slot.period, Continues: slot.continues,
		})
	}
	return choices, !f.allowance.exceeded
}

// slot is an instance of a constraint with a by, before it has an address.
type slot struct {
	values    []lang.Label
	entries   [sides][]int32
	period    int32
	continues bool
}

func partsOf(slots []slot) []part {
	parts := make([]part, len(slots))
	for i := range slots {
		parts[i].values = slots[i].values
	}
	return parts
}

// warnOfUnlabelled leaves out a side that has taken every element without naming any, as most of those are not meant.
func (c *Chooser) warnOfUnlabelled(s *splitting, chosen *chosenSides) {
	for _, by := range s.names {
		var unlabelled []int32
		for side, entries := range chosen.entries {
			for _, e := range entries {
				if (side == Own || chosen.narrowed[side]) && by.label.Codes[e] == elements.NoValue {
					unlabelled = append(unlabelled, e)
				}
			}
		}
		c.filler.reportMissingLabel(s.block, by.label, unlabelled)
	}
}

// toDivide returns the entries of all sides. Of the other sides it leaves out those with a value
// that is not expected, which are not the constraint's own and so are no mistake.
func (c *Chooser) toDivide(s *splitting, chosen *chosenSides) []int32 {
	others := c.filler.union(known(chosen.entries[AtLeast]), known(chosen.entries[AtMost])).list
	for _, by := range s.names {
		if by.listsValues && len(others) > 0 {
			others = slices.DeleteFunc(slices.Clone(others), by.isUnexpected())
		}
	}
	return c.filler.union(known(chosen.entries[Own]), known(others)).list
}

// within returns, for each side, those of its entries that are in a part.
func (chosen *chosenSides) within(members []int32) (entries [sides][]int32) {
	if chosen.entries[AtLeast] == nil && chosen.entries[AtMost] == nil {
		entries[Own] = members
		return entries
	}
	for side, list := range chosen.entries {
		for _, e := range members {
			if _, found := slices.BinarySearch(list, e); found {
				entries[side] = append(entries[side], e)
			}
		}
	}
	return entries
}

func (c *Chooser) unknown(block *configs.Constraint) []Choice {
	return []Choice{{Step: lang.Address{Name: block.Name}, Scope: c.top.scope.UnknownEach(), Period: NoPeriod}}
}

// All returns every element, for an instance with shares, and counts them against the limit once for each share.
func (c *Chooser) All(shares int, block *configs.Group) ([]int32, bool) {
	all := c.top.among.list
	return all, c.filler.allowance.addMembers(shares*len(all), block)
}
