// Package runner keeps a command's solves within the user's limits, and shows their progress.
package runner

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Limits say how well to solve, and at what expense.
type Limits struct {
	Epsilon lang.Number
	Method  engine.Method
	Time    time.Duration // for all solves of a run together; 0 for none
	Memory  int64         // bytes for the whole process; 0 for none
}

// Run is the span of time in which a command solves, once or many times.
type Run struct {
	// Context ends at the time limit or on an interrupt.
	Context context.Context
	// Options carry the limits, and report to the progress line.
	Options engine.Options

	program    *lower.Program
	started    time.Time
	cancel     context.CancelFunc
	hideStatus func() error

	mutex         sync.Mutex
	task          string
	known         bool  // profit and bound have been reported for this task
	profit, bound int64 // under minimize, the cost and its bound
}

// Start begins a run. Its progress shows on status after a second; write nothing there before [Run.End].
func Start(ctx context.Context, program *lower.Program, limits Limits, status *terminal.Writer) *Run {
	r := &Run{program: program, started: time.Now(), task: "Solving", Context: ctx, cancel: func() {}}
	if limits.Time > 0 {
		r.Context, r.cancel = context.WithTimeout(ctx, limits.Time)
	}
	r.Options = engine.Options{
		Epsilon:     min(limits.Epsilon.Float64(), math.Nextafter(1, 0)),
		Method:      limits.Method,
		MemoryLimit: searchAllowance(limits.Memory),
		Progress:    r.progress,
	}
	r.hideStatus = status.ShowStatus(time.Second, r.describe)
	return r
}

// SetTask replaces the word "Solving" on the progress line, as with "Budget 3 of 50".
func (r *Run) SetTask(task string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.task, r.known = task, false
}

// Stop says which limit gave a solve its status, if any did.
func (r *Run) Stop(status engine.Status) decide.Stop {
	switch {
	case status == engine.OutOfMemory:
		return decide.MemoryLimit
	case status != engine.Stopped:
		return decide.NotStopped
	case errors.Is(r.Context.Err(), context.Canceled):
		return decide.Interrupt
	default: // the time, or one solve's share of it, ran out
		return decide.TimeLimit
	}
}

// End erases the progress line and returns how long the run has taken.
func (r *Run) End() (time.Duration, error) {
	r.cancel()
	return time.Since(r.started), r.hideStatus()
}

func (r *Run) progress(profit, bound int64) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.profit, r.bound, r.known = profit, bound, true
}

func (r *Run) describe() string {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	line := fmt.Sprintf("%s  %.1fs", r.task, time.Since(r.started).Seconds())
	if !r.known {
		return line
	}
	value, bound, unit := r.program.Profit(r.profit), r.program.Profit(r.bound), lang.Unit{}
	if r.program.Instance.Minimize {
		value, bound, unit = r.program.Cost(r.profit), r.program.Cost(r.bound), r.program.Model.Budget.Unit
	}
	return fmt.Sprintf("%s  best %s  bound %s  gap %s", line, figure.Cost(unit, value), figure.Cost(unit, bound), figure.Gap(value, bound))
}
