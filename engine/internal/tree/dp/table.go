package dp

import (
	"math/bits"
	"unsafe"
)

// state is a change to the base.
type state struct {
	cost, profit int64
	trail        uint32 // how it came about, in its table's history
	option       uint32 // during a merge: what was just added to it, not yet in the history
}

const stateSize = int(unsafe.Sizeof(state{}))

// span is a range of changes in count, ends included.
type span struct{ low, high int }

func (a span) plus(b span) span { return span{a.low + b.low, a.high + b.high} }
func (a span) negated() span    { return span{-a.high, -a.low} }
func (a span) within(b span) span {
	return span{max(a.low, b.low), min(a.high, b.high)}
}

// table holds a row for each change in count. A row is a Pareto list: cost and profit both rise.
type table struct {
	states  []state
	low     int   // the change in count of the first row
	starts  []int // where each row starts in states, and where the last ends
	history *history
}

func newTable(low int, buffer []state, h *history) *table {
	return &table{states: buffer, low: low, starts: make([]int, 1, 4), history: h}
}

// unchanged returns the table that holds only the base.
func unchanged() *table { return slackTable(span{}) }

// slackTable returns a table that changes the count by any amount in the span, and nothing else.
func slackTable(counts span) *table {
	t := newTable(counts.low, make([]state, 0, counts.high-counts.low+1), &history{})
	for range cap(t.states) {
		t.states = append(t.states, state{})
		t.endRow()
	}
	return t
}

func (t *table) counts() span { return span{t.low, t.low + len(t.starts) - 2} }

func (t *table) row(count int) []state {
	if r := count - t.low; r >= 0 && r+1 < len(t.starts) {
		return t.states[t.starts[r]:t.starts[r+1]]
	}
	return nil
}

// endRow closes the row being appended to states. Empty rows at the start are left out.
func (t *table) endRow() {
	if len(t.states) == 0 {
		t.low++
	} else {
		t.starts = append(t.starts, len(t.states))
	}
}

// trim drops the empty rows at the end.
func (t *table) trim() *table {
	for last := len(t.starts) - 1; last > 0 && t.starts[last] == t.starts[last-1]; last-- {
		t.starts = t.starts[:last]
	}
	return t
}

// buffer returns an empty slice with room for n states, or nil if memory has run out.
// Fresh memory is slow to touch, so released buffers are used again.
func (s *solver) buffer(n int) []state {
	class := sizeClass(n)
	for c := class; c <= class+2; c++ {
		if last := len(s.free[c]) - 1; last >= 0 {
			buffer := s.free[c][last]
			s.free[c] = s.free[c][:last]
			return buffer
		}
	}
	// A list only grows, so the long buffers that it has outgrown are of no more use.
	const long = 14
	for c := long; c < class-1; c++ {
		s.hold(-len(s.free[c]) << c * stateSize)
		s.free[c] = nil
	}
	if !s.hold(1 << class * stateSize) {
		return nil
	}
	return make([]state, 0, 1<<class)
}

// sizeClass returns the logarithm of the size of a buffer for n states.
func sizeClass(n int) int { return bits.Len(uint(max(n, 4) - 1)) }

// grown returns the states in a buffer with room for n more, unless memory has run out.
func (s *solver) grown(states []state, n int) []state {
	if len(states)+n <= cap(states) {
		return states
	}
	buffer := s.buffer(len(states) + n)
	if buffer == nil {
		return states
	}
	buffer = append(buffer, states...)
	s.release(states)
	return buffer
}

// release gives back a buffer that nothing uses any more.
func (s *solver) release(buffer []state) {
	if class := sizeClass(cap(buffer)); cap(buffer) == 1<<class {
		s.free[class] = append(s.free[class], buffer[:0])
	}
}
