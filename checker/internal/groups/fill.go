package groups

import (
	"slices"

	"github.com/blm-lang/blmc/checker/internal/elements"
	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

// filler is the state of [Outline.Fill].
type filler struct {
	*eval.Evaluator
	set       *elements.Set
	allowance allowance
	instances []instance
	surprised map[*configs.Group]bool // the blocks that have already reported a value missing from their values
	tally     []int32                 // scratch for [filler.partition]: all zero between uses

	Filled // its Groups are made last, from the instances
}

func newFiller(evaluator *eval.Evaluator, set *elements.Set, limits allowance) *filler {
	return &filler{
		Evaluator: evaluator,
		set:       set,
		allowance: limits,
		surprised: map[*configs.Group]bool{},
		Filled:    Filled{Complete: set.Known.Elements, Doubtful: map[lang.Range]bool{}, Unsplit: map[*configs.Group]bool{}},
	}
}

// topLevel is the place outside all blocks, where every element may be chosen.
func (f *filler) topLevel() place {
	all := known(indexes.All(len(f.set.Elements)))
	return place{scope: f.Root(), among: all, parent: lang.NoGroup, chooser: lang.NoGroup}
}

// place is what a group block sees of the instance around it.
type place struct {
	scope  eval.Scope // gives each.key and each.value their meaning
	among  subset     // the elements that it may choose from
	parent int        // the instance around it, as an index into filler.instances
	// chooser is the instance that among comes from: the parent, or if that is a union, the nearest
	// one further out that is not.
	chooser  int
	declared *declared // the element blocks in the parent, if any
	isSplit  bool      // whether it is inside a `by` block
}

// blocks makes the groups of some sibling blocks, and returns what each holds.
func (f *filler) blocks(blocks []*configs.Group, at place) []subset {
	var made []subset
	for _, block := range blocks {
		if f.allowance.exceeded {
			break
		}
		// A block with elements inside has had its for_each evaluated already, by Declare.
		r := at.declared.repetitions(block)
		if r == nil {
			r = repetitionsOf(block, at.scope)
		}
		inside := at
		switch {
		case block.By != nil:
			inside.declared = r.declaredIn(0)
			made = append(made, f.split(block, inside)...)
		case r.unknown:
			made = append(made, f.unknown(block, at)...)
		case f.allowance.addGroups(r.count(), block):
			for i := 0; i < r.count() && !f.allowance.exceeded; i++ {
				inside.scope, inside.declared = r.scope(i, at.scope), r.declaredIn(i)
				made = append(made, f.group(block, r.step(i, block), inside))
			}
		}
	}
	return made
}

// repetitions returns what the first walk found of a subgroup, or nil if it holds no element block.
func (d *declared) repetitions(block *configs.Group) *repeated {
	if d == nil {
		return nil
	}
	return d.inner[block]
}

// declaredIn returns the element blocks in one instance, or nil if there are none.
func (r *repeated) declaredIn(i int) *declared {
	if i >= len(r.instances) {
		return nil
	}
	return r.instances[i]
}

// group makes one instance of a block without `by`. The place's scope and declared are the instance's own.
func (f *filler) group(block *configs.Group, step lang.Address, at place) subset {
	g := f.open(block, step, at)
	chosen, chooses := f.choose(block, at)
	if chooses || len(block.Elements) > 0 {
		return f.close(g, f.union(chosen, f.declaredIn(block, at.declared)), at)
	}
	// The block names no elements of its own, so it is the union of its subgroups.
	at.parent = g
	if block.Broken {
		// Unless an error has hidden its where or members. What its subgroups may choose from is then unknown.
		at.among = subset{}
	}
	return f.settle(g, f.union(append(f.blocks(block.Groups, at), f.declaredIn(block, at.declared))...))
}

// unknown looks for the faults that do not depend on `each`, in a block whose instances cannot be had.
// It makes one stand-in instance, with its subgroups, and marks them all as unknown.
func (f *filler) unknown(block *configs.Group, at place) []subset {
	if f.allowance.addGroups(1, block) {
		at.scope = at.scope.UnknownEach()
		at.among = subset{}
		at.declared = nil
		g := f.open(block, lang.Address{Name: block.Name}, at)
		if block.By == nil {
			f.choose(block, at)
		}
		first := len(f.instances)
		f.close(g, subset{}, at)
		for i := first; i < len(f.instances); i++ {
			f.settle(i, subset{})
		}
	}
	return []subset{{}}
}

// open adds an instance with its address and bounds, and returns its index. It gets its elements from close or settle.
func (f *filler) open(block *configs.Group, step lang.Address, at place) int {
	bounds, boundsOK := at.scope.Bounds(block.Min, block.Cap)
	description, _, descriptionOK := at.scope.Text(block.Description)
	limit, limitOK := f.set.CostScale.Limit(at.scope, block.Limit)
	f.Complete = f.Complete && boundsOK && descriptionOK && limitOK
	if !boundsOK && block.Min != nil || !limitOK {
		f.Doubtful[block.DeclRange] = true
	}
	in := instance{
		block: block, address: f.prefix(at) + step.String(), description: description,
		min: bounds.Min, cap: bounds.Cap, limit: limit, parent: at.parent,
	}
	f.allowance.addMembers(len(in.address)/bytesPerMember, block)
	if len(f.instances) == cap(f.instances) { // append would grow by only a quarter, and copy five times as much
		f.instances = slices.Grow(f.instances, len(f.instances))
	}
	f.instances = append(f.instances, in)
	return len(f.instances) - 1
}

// prefix returns what the addresses of the groups in a place begin with.
func (f *filler) prefix(at place) string {
	if at.parent == lang.NoGroup {
		return "group."
	}
	return f.instances[at.parent].address + "."
}

// close gives an instance its elements, and makes its subgroups among them.
func (f *filler) close(g int, members subset, at place) subset {
	block := f.instances[g].block
	at.among = f.settle(g, members)
	at.parent = g
	at.chooser = g
	at.isSplit = at.isSplit || block.By != nil
	f.blocks(block.Groups, at)
	return at.among
}

// settle gives an instance its elements and returns them. They are unknown if its block has an
// error, or a limit is passed.
func (f *filler) settle(g int, members subset) subset {
	in := &f.instances[g]
	if !f.allowance.addMembers(len(members.list), in.block) || in.block.Broken {
		members = subset{}
	}
	in.members = members
	if !members.known {
		f.Complete, f.Doubtful[in.block.DeclRange] = false, true
	}
	return members
}

func (f *filler) union(parts ...subset) subset { return union(len(f.set.Elements), parts...) }

// declaredIn returns the elements declared anywhere inside an instance of a block. It remembers
// the answer, since every group around that instance asks too.
func (f *filler) declaredIn(block *configs.Group, d *declared) subset {
	if d == nil {
		return known(nil)
	}
	if d.all == nil {
		var parts []subset
		for _, batch := range d.batches {
			parts = append(parts, known(batch.Indexes()))
		}
		for _, r := range d.inner { // in any order, as a union has none
			for _, inner := range r.instances {
				parts = append(parts, f.declaredIn(block, inner))
			}
		}
		d.all = new(f.union(parts...))
		if len(parts) > 1 && !f.allowance.addMembers(len(d.all.list), block) {
			d.all = &subset{}
		}
	}
	return *d.all
}
