package laminar

import (
	"fmt"
	"math/bits"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/lang"
)

const universe = 7

func setOf(g lang.Group) (set uint) {
	for _, e := range g.Members {
		set |= 1 << e
	}
	return set
}

// drawGroups mostly cuts each set from an earlier one, so that laminar families are common.
func drawGroups(t *rapid.T) []lang.Group {
	groups := make([]lang.Group, rapid.IntRange(0, 7).Draw(t, "groups"))
	for g := range groups {
		set := rapid.UintRange(0, 1<<universe-1).Draw(t, "set")
		if from := rapid.IntRange(-1, g-1).Draw(t, "from"); from >= 0 {
			set = rapid.SampledFrom([]uint{set, ^uint(0)}).Draw(t, "part") & setOf(groups[from])
		}
		block := lang.Pos{Byte: rapid.IntRange(0, 3).Draw(t, "block")}
		groups[g] = lang.Group{Address: fmt.Sprint("group.g", g), Parent: lang.NoGroup, Range: lang.Range{Start: block}}
		for e := range int32(universe) {
			if set>>e&1 == 1 {
				groups[g].Members = append(groups[g].Members, e)
			}
		}
	}
	return groups
}

func cross(a, b lang.Group) bool {
	x, y := setOf(a), setOf(b)
	return x&y != 0 && x&^y != 0 && y&^x != 0
}

func blockPair(a, b lang.Group) [2]int {
	return [2]int{min(a.Range.Start.Byte, b.Range.Start.Byte), max(a.Range.Start.Byte, b.Range.Start.Byte)}
}

func TestCrossingsAgreeWithThePairwiseDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		groups := drawGroups(t)
		want, got := map[[2]int]int{}, map[[2]int]int{}
		for _, a := range groups {
			for _, b := range groups {
				if cross(a, b) {
					want[blockPair(a, b)] = 1
				}
			}
		}
		f := Infer(groups, universe)
		crossings, _ := f.crossings()
		for _, c := range crossings {
			a, b := groups[c.first], groups[c.second]
			got[blockPair(a, b)]++
			o := overlapOf(a.Members, b.Members)
			for _, part := range []struct {
				got  []int32
				want uint
			}{{o.both, setOf(a) & setOf(b)}, {o.onlyFirst, setOf(a) &^ setOf(b)}, {o.onlySecond, setOf(b) &^ setOf(a)}} {
				if part.want == 0 || setOf(lang.Group{Members: part.got}) != part.want {
					t.Fatalf("%v are no witnesses for %v and %v", o, a.Members, b.Members)
				}
			}
		}
		if !reflect.DeepEqual(got, want) || f.IsLaminar() != (len(want) == 0) {
			t.Fatalf("got pairs of blocks %v, want %v", got, want)
		}
	})
}

func TestTreeHoldsExactlyTheSets(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		groups, elements := drawGroups(t), slices.Repeat([]lang.Element{{Group: lang.NoGroup}}, universe)
		f := Infer(groups, universe)
		tree := f.Tree(elements)
		if f.IsLaminar() && len(tree) != len(groups) {
			t.Fatalf("kept %d of %d groups", len(tree), len(groups))
		}
		below := make([]uint, len(tree))
		for e := range elements {
			for g := int(elements[e].Group); g != lang.NoGroup; g = tree[g].Parent {
				below[g] |= 1 << e
			}
		}
		for g, group := range tree {
			if below[g] != setOf(group) {
				t.Fatalf("%s has %d elements below it, and members %v", group.Address, bits.OnesCount(below[g]), group.Members)
			}
			previous := g - 1 // in depth-first order, the parent or an earlier sibling is above it
			for previous != group.Parent && tree[previous].Parent != group.Parent {
				previous = tree[previous].Parent
			}
			if previous != group.Parent && tree[previous].Address >= group.Address {
				t.Fatalf("%s follows its sibling %s", group.Address, tree[previous].Address)
			}
		}
	})
}

func TestOrderOfGroupsPlaysNoPart(t *testing.T) {
	outcome := func(groups []lang.Group) []any {
		f, elements := Infer(groups, universe), make([]lang.Element, universe)
		found := []any{f.Tree(elements), elements}
		crossings, _ := f.crossings()
		for _, c := range crossings {
			found = append(found, groups[c.first].Address, groups[c.second].Address)
		}
		return found
	}
	rapid.Check(t, func(t *rapid.T) {
		groups := drawGroups(t)
		if a, b := outcome(groups), outcome(rapid.Permutation(groups).Draw(t, "shuffled")); !reflect.DeepEqual(a, b) {
			t.Fatalf("%v\ndiffers from\n%v", a, b)
		}
	})
}

func TestTooManyPairsAreCut(t *testing.T) {
	groups := make([]lang.Group, 30)
	for g := range groups {
		groups[g] = lang.Group{Address: fmt.Sprint(g), Members: []int32{0, int32(g + 1)}, Range: lang.Range{Start: lang.Pos{Byte: g}}}
	}
	if found, all := Infer(groups, len(groups)+1).crossings(); len(found) != maxCrossings || all {
		t.Errorf("got %d of 435 pairs, said to be all: %v", len(found), all)
	}
}
