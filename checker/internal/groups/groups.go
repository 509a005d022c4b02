// Package groups makes a model's groups from their blocks, and works out which elements each contains.
// It does the same for constraints, which choose their elements as a top-level group does.
//
// A block is what is written, and an instance is one group that comes of it: a block with
// for_each or by has many. An instance gets its elements in one of three ways:
//
//	group "a" { where = "cost > 5" }   it chooses them, by where, members or element blocks (choose.go)
//	group "b" { by = "team" }          its block splits a set by a label, one instance a value (split.go)
//	group "c" { group "d" { ... } }    it says nothing itself, and is the union of its subgroups
//
// The first two know their elements before their subgroups, which may choose only among those.
// A union is the other way round: its subgroups choose from whatever it could have, and it gathers the result.
//
// The blocks are walked twice. [Declare] finds the element blocks inside groups, since no where
// can run until every element exists. [Outline.Fill] then makes the instances, from the outside in.
//
// Every set of elements is an ascending list of indexes that is never changed, so lists are shared freely.
// After an error a set is unknown, and so is every set that is made from it; no check draws on those.
package groups

import (
	"github.com/blm-lang/blmc/checker/internal/elements"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// Filled is the groups whose elements are known.
type Filled struct {
	// Groups are in no useful order, and each has as its Parent the group whose block it is written in.
	// A bound that is not known is left open.
	Groups []lang.Group
	// Complete says that no group or bound was lost to an error, or to a variable with no value.
	Complete bool
	// Abandoned says that a limit was passed, and that nothing else here is set.
	Abandoned bool
	// Doubtful holds the headers of the blocks that lack a group, or whose min or limit is not known.
	Doubtful map[lang.Range]bool
	// Unsplit holds the `by` blocks that in some scope found no value to make a group for.
	Unsplit map[*configs.Group]bool
}

// Fill makes every group.
func (o *Outline) Fill(set *elements.Set) Filled {
	f := newFiller(o.evaluator, set, groupAllowance(o.evaluator, len(set.Elements)))
	if len(o.blocks) > 0 && !o.exceeded {
		top := f.topLevel()
		top.declared = o.top
		f.blocks(o.blocks, top)
	}
	if o.exceeded || f.allowance.exceeded {
		return Filled{Abandoned: true}
	}
	f.Groups = f.groups()
	return f.Filled
}

// instance is a group while it is being made. It is much smaller than a [lang.Group].
type instance struct {
	block                *configs.Group
	address, description string
	min, cap             int
	limit                *lang.Bound
	cell                 *lang.Cell
	parent               int
	members              subset
}

// groups lists the instances whose elements are known. The subgroups of any other lose their parent.
func (f *filler) groups() []lang.Group {
	groups := make([]lang.Group, 0, len(f.instances))
	position := make([]int, len(f.instances)) // of each instance in groups
	for i := range f.instances {
		in := &f.instances[i]
		position[i] = len(groups)
		if !in.members.known {
			position[i] = lang.NoGroup
			continue
		}
		group := lang.Group{
			Address: in.address, Description: in.description, Bounds: lang.Bounds{Min: in.min, Cap: in.cap},
			Parent: in.parent, Members: in.members.list, Range: in.block.DeclRange, Limit: in.limit, Cell: in.cell,
		}
		if in.parent != lang.NoGroup {
			group.Parent = position[in.parent]
		}
		if in.block.Min != nil {
			group.MinRange = syntax.Range(in.block.Min.Range())
		}
		if in.block.Cap != nil {
			group.CapRange = syntax.Range(in.block.Cap.Range())
		}
		groups = append(groups, group)
	}
	return groups
}
