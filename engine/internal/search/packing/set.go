package packing

import "math/bits"

// set has a bit for each vertex.
type set []uint64

func newSet(n int) set { return make(set, (n+63)/64) }

func fullSet(n int) set {
	s := newSet(n)
	for v := range n {
		s.add(v)
	}
	return s
}

func (s set) add(v int)    { s[v>>6] |= 1 << (v & 63) }
func (s set) remove(v int) { s[v>>6] &^= 1 << (v & 63) }

func (s set) addAll(other set) {
	for w := range s {
		s[w] |= other[w]
	}
}

func (s set) all(yield func(int) bool) {
	for w, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(w<<6 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// first returns the least vertex, or -1. The set has none before from.
func (s set) first(from int) int {
	for w := from >> 6; w < len(s); w++ {
		if s[w] != 0 {
			return w<<6 + bits.TrailingZeros64(s[w])
		}
	}
	return -1
}

// last returns the greatest vertex, or -1.
func (s set) last() int {
	for w := len(s) - 1; w >= 0; w-- {
		if s[w] != 0 {
			return w<<6 + bits.Len64(s[w]) - 1
		}
	}
	return -1
}

func (s set) count() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}
