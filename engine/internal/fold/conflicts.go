package fold

import (
	"cmp"
	"slices"
)

// conflict is two open elements, in ascending order, of which at most one may be selected.
type conflict [2]int32

// nestConflicts folds conflicts that make up whole cliques: sets of which every two elements conflict,
// and so at most one is selected. A group with a cap of one counts as a conflict between all its pairs.
func (f *folding) nestConflicts() bool {
	if len(f.conflicts) == 0 {
		return true
	}
	rivals := f.rivals()
	conflicts := slices.DeleteFunc(f.conflicts, func(c conflict) bool { return rivals[c[0]] == rivals[c[1]] })
	slices.SortFunc(conflicts, func(a, b conflict) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	conflicts = slices.Compact(conflicts)

	// In a clique, every element is in direct conflict with the first, or is the first's rival.
	first := slices.Clone(rivals)
	for _, c := range conflicts {
		first[c[0]], first[c[1]] = min(first[c[0]], rivals[c[1]]), min(first[c[1]], rivals[c[0]])
	}
	degree := make([]int, len(rivals)) // how many each element excludes, itself included
	for _, rival := range rivals {
		degree[rival]++
	}
	for e, rival := range rivals {
		degree[e] = degree[rival]
	}
	for _, c := range conflicts {
		if first[c[0]] != first[c[1]] {
			return false
		}
		degree[c[0]]++
		degree[c[1]]++
	}
	cliques := make([][]int32, len(first))
	for e := range first {
		if first[e] != first[rivals[e]] {
			return false
		}
		cliques[first[e]] = append(cliques[first[e]], int32(e))
	}
	for _, clique := range cliques {
		if len(clique) > 1 && !f.nestClique(clique, degree) {
			return false
		}
	}
	return true
}

func (f *folding) nestClique(clique []int32, degree []int) bool {
	if slices.ContainsFunc(clique, func(e int32) bool { return degree[e] != len(clique) }) {
		return false
	}
	set, nests := f.family.add(clique)
	if nests {
		f.bound(set, 0, 1)
	}
	return nests
}

// rivals returns for each element the first element of the largest group around it that has a cap
// of at most one, or itself if there is no such group.
func (f *folding) rivals() []int32 {
	largest, first := slices.Repeat([]int{none}, len(f.Groups)), slices.Repeat([]int32{none}, len(f.Groups))
	for _, set := range f.family.topDown() {
		largest[set] = largest[f.family.above(set)]
		if largest[set] == none && f.Groups[set].Cap <= 1 {
			largest[set] = set
		}
	}
	rivals := make([]int32, len(f.Elements))
	for e := range rivals {
		rivals[e] = int32(e)
		if set := largest[f.family.innermost(e)]; set != none {
			if first[set] == none {
				first[set] = int32(e)
			}
			rivals[e] = first[set]
		}
	}
	return rivals
}
