// Package symmetry finds the interchangeable parts of a problem: identical bins, people, machines or items.
//
// A family is some blocks of columns and rows, all of one length. Swapping any two of its blocks,
// place by place, turns every selection into another with the same profit. So where a state treats two blocks
// alike, whatever has been searched with a column of one need not be searched with that of the other.
//
// Colours only suggest what to swap (colours.go). Each swap is then checked exactly (swap.go).
package symmetry

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// family holds its blocks.
type family [][]int32

// seat is where a variable is in a family.
type seat struct{ family, block, place int32 }

// Families are those of one problem.
type Families struct {
	families []family
	seats    map[int32][]seat // by variable
}

// Find returns the families of a state's problem that it can find in about linear time, and counts that work.
// Cuts and tallies play no part, since they allow every selection that the other rows do.
// It ends early once halted reports true.
func Find(s *linear.State, halted func() bool) *Families {
	found := &Families{seats: map[int32][]seat{}}
	g := newGraph(s)
	until := s.Work + int64(200*s.Size)
	isSpent := func() bool { return s.Work > until || halted() }
	// A block has rows of its own, unless it is a single column.
	for _, class := range g.classes() {
		class = slices.DeleteFunc(class, func(v int32) bool { return g.moved[v] })
		for len(class) > 1 && !isSpent() {
			var blocks family
			if blocks, class = g.gather(class, isSpent); len(blocks) > 1 {
				found.add(blocks)
			}
		}
	}
	return found
}

func (f *Families) add(blocks family) {
	for b, block := range blocks {
		for place, j := range block {
			f.seats[j] = append(f.seats[j], seat{int32(len(f.families)), int32(b), int32(place)})
		}
	}
	f.families = append(f.families, blocks)
}

// Equivalents lists the other columns that swaps can bring to a column's place, without changing the
// ranges and bounds of the state.
func (f *Families) Equivalents(s *linear.State, j int32) []int32 {
	if len(f.seats[j]) == 0 {
		return nil
	}
	n := int32(len(s.Ranges))
	alike := func(a, b int32) bool {
		if a < n {
			return s.Ranges[a] == s.Ranges[b]
		}
		x, y := &s.Sums[a-n], &s.Sums[b-n]
		return x.Min == y.Min && x.Max == y.Max
	}
	orbit := []int32{j}
	// Each family acts in turn on all that the earlier ones have reached.
	for _, own := range f.seats[j] {
		for _, from := range orbit {
			k := slices.IndexFunc(f.seats[from], func(other seat) bool { return other.family == own.family })
			if k < 0 {
				continue
			}
			at, blocks := f.seats[from][k], f.families[own.family]
			for b, block := range blocks {
				s.Work += int64(2 + len(block)/2)
				if int32(b) != at.block && slices.EqualFunc(block, blocks[at.block], alike) {
					orbit = append(orbit, block[at.place])
				}
			}
		}
	}
	return slices.DeleteFunc(orbit, func(other int32) bool { return other == j })
}
