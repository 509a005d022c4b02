package limits

import (
	"context"
	"unsafe"

	"github.com/blm-lang/blmc/engine/internal/halt"
)

// meter stops a solve when the context ends or memory runs out.
type meter struct {
	ctx         context.Context
	limit, held int64
	work, next  int64
	err         error // once set, the solve only unwinds
}

const stateSize = int(unsafe.Sizeof(state{}))

// spend counts work, in states, and reports whether the solve may go on.
func (m *meter) spend(work int) bool {
	const stride = 1 << 14
	m.work += int64(work)
	if m.work < m.next {
		return m.err == nil
	}
	m.next = m.work + stride
	return m.look()
}

func (m *meter) look() bool {
	if m.err == nil {
		m.err = m.ctx.Err()
	}
	return m.err == nil
}

// hold accounts for memory, or with a negative size for its release, and reports whether the solve may go on.
func (m *meter) hold(bytes int) bool {
	m.held += int64(bytes)
	if m.err == nil && m.limit > 0 && m.held > m.limit {
		m.err = halt.ErrMemory
	}
	return m.err == nil
}

// scratch is memory that one merge after another uses.
type scratch struct {
	free          [][]state
	corners       []state
	leaders       []int
	pile          [][]state
	ranks, sorted []float64
	renumbered    []trail
	cost, count   axis
}

// buffer returns an empty list with room for n states, or with none if memory has run out.
func (s *solver) buffer(n int) []state {
	free, fitting := s.scratch.free, -1
	for i, b := range free {
		if cap(b) >= n && (fitting < 0 || cap(b) < cap(free[fitting])) {
			fitting = i
		}
	}
	last := len(free) - 1
	if fitting >= 0 {
		b := free[fitting]
		free[fitting], free[last] = free[last], nil
		s.scratch.free = free[:last]
		return b
	}
	if last >= 0 {
		s.hold(-cap(free[last]) * stateSize)
		free[last], s.scratch.free = nil, free[:last]
	}
	n += n/2 + 16
	if !s.hold(n * stateSize) {
		return nil
	}
	return make([]state, 0, n)
}

// release gives back a buffer that nothing uses any more.
func (s *solver) release(buffer []state) { s.scratch.free = append(s.scratch.free, buffer[:0]) }

// resized returns a slice of length n, which reuses the old one's memory if it can.
func resized[T any](old []T, n int) []T {
	if n > cap(old) {
		return make([]T, n, n+n/2)
	}
	return old[:n]
}
