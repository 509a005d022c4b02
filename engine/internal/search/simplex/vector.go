package simplex

import "math/bits"

// vector is mostly zeros. A bit for each value that may not be lets a loop skip the rest.
type vector struct {
	values []float64
	used   []uint64
}

func newVector(n int) vector { return vector{make([]float64, n), make([]uint64, (n+63)/64)} }

func (v *vector) add(i int32, x float64) {
	v.values[i] += x
	v.used[i>>6] |= 1 << (i & 63)
}

// indexes yields those that may hold a value, ascending.
func (v *vector) indexes(yield func(int32) bool) {
	for w, word := range v.used {
		for ; word != 0; word &= word - 1 {
			if !yield(int32(w<<6 + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

func (v *vector) clear() {
	for i := range v.indexes {
		v.values[i] = 0
	}
	clear(v.used)
}
