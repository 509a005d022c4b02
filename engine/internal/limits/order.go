package limits

import (
	"math"
	"slices"
)

// precedes orders states by count if byCount, then by rising cost, falling profit and rising count.
func precedes(a, b *state, byCount bool) bool {
	switch {
	case byCount && a.count != b.count:
		return a.count < b.count
	case a.cost != b.cost:
		return a.cost < b.cost
	}
	return a.profit > b.profit || a.profit == b.profit && a.count < b.count
}

// sieve is shown states in that order, and stops those that are beaten too often. A state beats a
// later one that has no more profit and, if byCount, the same count: whatever completes the later
// one does as well with it. So where k selections are wanted, a state that k others beat is needless.
type sieve struct {
	byCount bool
	wanted  int
	count   int32
	bar     int64   // the profit that the next state of that count must exceed
	highest []int64 // the wanted highest profits so far, in rising order
}

func newSieve(byCount bool, wanted int) sieve {
	return sieve{byCount: byCount, wanted: wanted, bar: math.MinInt64}
}

func (v *sieve) passes(st *state) bool {
	if v.byCount && st.count != v.count {
		v.count = st.count
		v.bar = math.MinInt64
		v.highest = v.highest[:0]
	}
	if st.profit <= v.bar {
		return false
	}
	v.bar = st.profit
	return true
}

// passesAmongMany is passes where more than one selection is wanted.
func (v *sieve) passesAmongMany(st *state) bool {
	if !v.passes(st) {
		return false
	}
	at, _ := slices.BinarySearch(v.highest, st.profit+1)
	v.highest = slices.Insert(v.highest, at, st.profit)
	v.highest, v.bar = v.highest[max(0, len(v.highest)-v.wanted):], math.MinInt64
	if len(v.highest) == v.wanted {
		v.bar = v.highest[0]
	}
	return true
}

// tidy puts states in order, and drops those that the sieve stops. It reuses the slice.
func (v sieve) tidy(states []state) []state {
	order := func(a, b state) int {
		if precedes(&a, &b, v.byCount) {
			return -1
		}
		return 1
	}
	if !slices.IsSortedFunc(states, order) {
		slices.SortFunc(states, order)
	}
	kept := states[:0]
	for i := range states {
		if st := &states[i]; v.wanted == 1 && v.passes(st) || v.wanted > 1 && v.passesAmongMany(st) {
			kept = append(kept, *st)
		}
	}
	return kept
}

// unite appends to out, in order, the states of two ordered lists that pass the sieve.
func (v sieve) unite(out, a, b []state) []state {
	for i, j := 0, 0; i < len(a) || j < len(b); {
		var st *state
		if j == len(b) || i < len(a) && !precedes(&b[j], &a[i], v.byCount) {
			st, i = &a[i], i+1
		} else {
			st, j = &b[j], j+1
		}
		if v.wanted == 1 && v.passes(st) || v.wanted > 1 && v.passesAmongMany(st) {
			out = append(out, *st)
		}
	}
	return out
}
