// Package laminar infers the tree that a model's groups form, or finds the groups that cross.
//
// Groups are placed from the largest to the smallest, and each element remembers the last
// group placed around it. A group fits if all its elements remember the same one, which is
// then its parent. If they differ, some group at least as large holds a part of it but not
// the whole, and the two cross. That is one look at each member of each group.
package laminar

import (
	"cmp"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/lang"
)

// Family is a model's groups, placed as far as they can be.
type Family struct {
	groups   []lang.Group
	parents  []int   // by group; for one that does not fit, its parent by the braces
	owners   []int32 // by element: the smallest placed group that holds it; nil without groups
	byName   []int   // the groups in order of address
	rejected []int   // the groups that cross one placed before them
}

// Infer places groups, each of which names as its Parent the group whose block it is written in.
// Their order plays no part in the outcome.
func Infer(groups []lang.Group, elements int) *Family {
	f := &Family{groups: groups, parents: make([]int, len(groups)), byName: make([]int, len(groups))}
	if len(groups) > 0 {
		f.owners = slices.Repeat([]int32{lang.NoGroup}, elements)
	}
	for g := range groups {
		f.byName[g], f.parents[g] = g, groups[g].Parent
	}
	slices.SortFunc(f.byName, func(a, b int) int { return strings.Compare(groups[a].Address, groups[b].Address) })
	for _, g := range f.largestFirst() {
		f.place(g)
	}
	return f
}

// largestFirst breaks ties by address, which puts a group before an equal subgroup.
func (f *Family) largestFirst() []int {
	type entry struct{ size, rank int }
	entries := make([]entry, len(f.byName))
	for rank, g := range f.byName {
		entries[rank] = entry{len(f.groups[g].Members), rank}
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(b.size-a.size, a.rank-b.rank) })
	order := make([]int, len(entries))
	for i, e := range entries {
		order[i] = f.byName[e.rank]
	}
	return order
}

// place leaves an empty group, which would fit anywhere, where the braces put it.
func (f *Family) place(g int) {
	members := f.groups[g].Members
	if len(members) == 0 {
		return
	}
	parent := f.owners[members[0]]
	for _, e := range members {
		if f.owners[e] != parent {
			f.rejected = append(f.rejected, g)
			return
		}
	}
	f.parents[g] = int(parent)
	for _, e := range members {
		f.owners[e] = int32(g)
	}
}

// IsLaminar reports whether no two groups cross.
func (f *Family) IsLaminar() bool { return len(f.rejected) == 0 }

// LeftOut returns the headers of the blocks whose groups [Family.Tree] does not all keep.
func (f *Family) LeftOut() map[lang.Range]bool {
	headers := map[lang.Range]bool{}
	for _, g := range f.rejected {
		headers[f.groups[g].Range] = true
	}
	return headers
}

// Tree returns the groups in the order of a [lang.Model], and sets each element's Group if there are any.
// It leaves out those that did not fit, so that what it returns is always laminar.
func (f *Family) Tree(elements []lang.Element) []lang.Group {
	parents, left := slices.Clone(f.parents), make([]bool, len(f.groups))
	for _, g := range f.rejected {
		left[g] = true
	}
	for g, parent := range parents {
		if parent != lang.NoGroup && left[parent] { // only an empty group can have such a parent
			parents[g] = lang.NoGroup
		}
	}
	kept := slices.DeleteFunc(slices.Clone(f.byName), func(g int) bool { return left[g] })
	tree, position := f.depthFirst(kept, parents)
	for e, owner := range f.owners {
		elements[e].Group = lang.NoGroup
		if owner != lang.NoGroup {
			elements[e].Group = int32(position[owner])
		}
	}
	return tree
}

// Braces is [Family.Tree] for a model that may cross: it keeps every group, nested as it is written.
func (f *Family) Braces(elements []lang.Element) []lang.Group {
	parents := make([]int, len(f.groups))
	for g := range f.groups {
		parents[g] = f.groups[g].Parent
	}
	tree, _ := f.depthFirst(f.byName, parents)
	for e := range elements {
		elements[e].Group = lang.NoGroup
	}
	for g := range tree {
		for _, e := range tree[g].Members {
			if int(elements[e].Group) == tree[g].Parent {
				elements[e].Group = int32(g)
			}
		}
	}
	return tree
}

// depthFirst does not recurse, since an inferred tree may be as deep as it has groups.
func (f *Family) depthFirst(byName, parents []int) (tree []lang.Group, position []int) {
	const none = -1
	firstChild := slices.Repeat([]int{none}, len(f.groups)+1) // by parent + 1
	nextSibling := make([]int, len(f.groups))
	for _, g := range slices.Backward(byName) {
		nextSibling[g], firstChild[parents[g]+1] = firstChild[parents[g]+1], g
	}
	tree, position = make([]lang.Group, 0, len(byName)), make([]int, len(f.groups))
	for pending := []int{firstChild[0]}; len(pending) > 0; {
		g := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if g == none {
			continue
		}
		group := f.groups[g]
		group.Parent = parents[g]
		if group.Parent != lang.NoGroup {
			group.Parent = position[group.Parent]
		}
		position[g], tree = len(tree), append(tree, group)
		pending = append(pending, nextSibling[g], firstChild[g+1])
	}
	return tree, position
}
