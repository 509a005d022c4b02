package laminar

import (
	"cmp"
	"slices"

	"github.com/blm-lang/blmc/internal/buckets"
	"github.com/blm-lang/blmc/lang"
)

// maxCrossings bounds the report, since a thousand blocks can make half a million pairs.
const maxCrossings = 100

// crossing is two groups that overlap while neither contains the other.
type crossing struct{ first, second int }

// crossings returns one example for each pair of blocks that cross, and whether those are all.
//
// The placed groups do not cross each other, so it is enough to count how much of each
// rejected group every other group holds. Where groups overlap so thickly that this would
// not be near-linear, the search stops early. Every rejected group crosses some other,
// so it has found at least one pair by then.
func (f *Family) crossings() (found []crossing, all bool) {
	holders := f.holders()
	allowance := 50_000_000 + 8*holders.Total()
	blocks := f.numberBlocks()
	reported := map[[2]int]bool{}
	shared := make([]int, len(f.groups))
	for _, g := range f.rejected {
		if allowance < 0 || len(found) > maxCrossings {
			return found[:min(len(found), maxCrossings)], false
		}
		var met []int
		for _, e := range f.groups[g].Members {
			allowance -= len(holders.Of(int(e)))
			for _, other := range holders.Of(int(e)) {
				shared[other]++
				if shared[other] == 1 {
					met = append(met, int(other))
				}
			}
		}
		for _, other := range met {
			crosses := shared[other] < min(len(f.groups[g].Members), len(f.groups[other].Members))
			shared[other] = 0
			if pair := [2]int{min(blocks[g], blocks[other]), max(blocks[g], blocks[other])}; crosses && !reported[pair] {
				reported[pair] = true
				found = append(found, f.inSourceOrder(g, other))
			}
		}
		const costOfLookUp = 8
		allowance -= costOfLookUp * len(met)
	}
	return found[:min(len(found), maxCrossings)], len(found) <= maxCrossings
}

func (f *Family) inSourceOrder(a, b int) crossing {
	x, y := &f.groups[a], &f.groups[b]
	order := cmp.Or(
		cmp.Compare(x.Range.Filename, y.Range.Filename),
		cmp.Compare(x.Range.Start.Byte, y.Range.Start.Byte),
		cmp.Compare(x.Address, y.Address),
	)
	if order > 0 {
		return crossing{b, a}
	}
	return crossing{a, b}
}

// numberBlocks gives the instances of one block one number.
func (f *Family) numberBlocks() []int {
	blocks, numbers := make([]int, len(f.groups)), map[lang.Range]int{}
	for g := range f.groups {
		number, known := numbers[f.groups[g].Range]
		if !known {
			number = len(numbers)
			numbers[f.groups[g].Range] = number
		}
		blocks[g] = number
	}
	return blocks
}

// holders lists for each element the groups that hold it, in order of address.
func (f *Family) holders() buckets.Lists[int32] {
	return buckets.Fill(len(f.owners), func(add func(int, int32)) {
		for _, g := range f.byName {
			for _, e := range f.groups[g].Members {
				add(int(e), int32(g))
			}
		}
	})
}

// overlap sorts the elements of two groups by which of them holds each.
type overlap struct{ both, onlyFirst, onlySecond []int32 }

func overlapOf(first, second []int32) overlap {
	var o overlap
	for len(first) > 0 || len(second) > 0 {
		switch {
		case len(second) == 0 || len(first) > 0 && first[0] < second[0]:
			o.onlyFirst, first = append(o.onlyFirst, first[0]), first[1:]
		case len(first) == 0 || second[0] < first[0]:
			o.onlySecond, second = append(o.onlySecond, second[0]), second[1:]
		default:
			o.both = append(o.both, first[0])
			first = first[1:]
			second = second[1:]
		}
	}
	return o
}

// holdsWholeElements reports whether the options of each element all lie in the same part.
func (o overlap) holdsWholeElements(elements []lang.Element) bool {
	return areWhole(o.both, elements) && areWhole(o.onlyFirst, elements) && areWhole(o.onlySecond, elements)
}

// areWhole reports whether some entries include every option of their elements.
func areWhole(entries []int32, elements []lang.Element) bool {
	all := 0
	for _, entry := range firsts(entries, elements) {
		all++
		if option := elements[entry].Option; option != nil {
			all += int(option.Count) - 1
		}
	}
	return all == len(entries)
}

// firsts returns the first of each element's entries in an ascending list.
func firsts(entries []int32, elements []lang.Element) []int32 {
	return slices.CompactFunc(slices.Clone(entries), func(a, b int32) bool {
		return elements[a].Option != nil && elements[a].Address == elements[b].Address
	})
}
