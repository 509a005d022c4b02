package groups

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// choose returns the elements in a block's members and those that match its where,
// and whether it has either. An argument that is null counts as left out.
func (f *filler) choose(block *configs.Group, at place) (chosen subset, chooses bool) {
	listed, lists := f.members(block, at)
	if block.Where == nil {
		return listed, lists
	}
	matches, given, ok := at.scope.Filter(block.Where, f.set.Rows(), at.among.list)
	return f.union(listed, subset{matches, ok && (!given || at.among.known)}), lists || given
}

// members resolves the members argument, and reports whether it is given.
func (f *filler) members(block *configs.Group, at place) (listed subset, lists bool) {
	if block.Members == nil {
		return known(nil), false
	}
	if at.isSplit { // members cannot appear there, which checkPlacement has reported
		return subset{}, true
	}
	members, given, ok := at.scope.Members(block.Members)
	parts := []subset{{known: ok}}
	for _, member := range members {
		elements, ok := f.set.Resolve(member)
		if at.chooser != lang.NoGroup && at.among.known {
			// An element stands for those of its options that the parent holds.
			var strays []int32
			if elements, strays = f.narrow(elements, at.among); len(strays) > 0 {
				f.reportOutsideParent(strays, member.Range, block, &f.instances[at.chooser])
				ok = false
			}
		}
		parts = append(parts, subset{elements, ok})
	}
	return f.union(parts...), given
}

// narrow returns those of some entries that lie in a parent, and the elements of which none does.
func (f *filler) narrow(entries []int32, parent subset) (inside, strays []int32) {
	outside := parent.outside(entries)
	if len(outside) == 0 {
		return entries, nil
	}
	inside = known(outside).outside(entries)
	held := f.set.Distinct(inside)
	for _, entry := range f.set.Distinct(outside) {
		byAddress := func(e int32, address lang.Address) int { return f.set.Elements[e].Address.Compare(address) }
		if _, found := slices.BinarySearchFunc(held, f.set.Elements[entry].Address, byAddress); !found {
			strays = append(strays, entry)
		}
	}
	return inside, strays
}

func (f *filler) reportOutsideParent(strays []int32, at lang.Range, block *configs.Group, parent *instance) {
	first := &f.set.Elements[strays[0]]
	subject := first.String()
	if len(strays) > 1 {
		subject += " and " + text.Count(len(strays)-1, "other instance")
	}
	f.Report(lang.Diagnostic{
		Severity: lang.Error,
		Code:     lang.CodeOutsideParent,
		Summary:  fmt.Sprintf("A member of group %q is not in its parent", block.Name),
		Detail: fmt.Sprintf("%s does not hold %s, and a subgroup chooses only among its parent's elements. "+
			"Add to the parent what it lacks, or move this group out of it.", parent.address, subject),
		Range: at,
		Related: []lang.Related{
			{Message: "the parent", Range: parent.block.DeclRange},
			{Message: first.String() + " is declared here", Range: first.Range()},
		},
	})
}
