package dp

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/blm-lang/blmc/engine/internal/halt"
)

// The reasons for which a meter stops a run, besides its context's error.
var (
	ErrWork = errors.New("out of work")
)

// Meter counts a run's work and memory, and stops it at a limit. Work is counted in states
// handled and not by the clock, so that the same run always stops at the same place.
type Meter struct {
	Context     context.Context
	WorkLimit   *atomic.Int64 // may be lowered by another goroutine
	MemoryLimit int64

	Work int64
	Err  error // once set, the run only unwinds

	held, nextLook int64
}

// stride is the most work to do between two calls of spend.
const stride = 1 << 14

// spend reports whether the run may go on.
func (m *Meter) spend(work int) bool {
	m.Work += int64(work)
	if m.Err == nil && m.Work > m.WorkLimit.Load() {
		m.Err = ErrWork
	}
	if m.Err == nil && m.Work >= m.nextLook {
		m.nextLook, m.Err = m.Work+stride, m.Context.Err()
	}
	return m.Err == nil
}

// hold accounts for memory, or with a negative size for its release, and reports whether the run may go on.
func (m *Meter) hold(bytes int) bool {
	m.held += int64(bytes)
	if m.Err == nil && m.held > m.MemoryLimit {
		m.Err = halt.ErrMemory
	}
	return m.Err == nil
}
