package decide

import (
	"context"
	"errors"
	"math"
	"sync"
	"time"

	"github.com/blm-lang/blmc/internal/decide/timeshare"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// DefaultMemoryLimit is where a search stops, from the command or from Go, unless the user says otherwise.
const DefaultMemoryLimit = 4 << 30

// ErrOutOfMemory is the cause with which to cancel a run's context, so that it stops as at the memory limit.
var ErrOutOfMemory = errors.New("the process has reached its memory limit")

// Limits say how well to solve, and at what expense.
type Limits struct {
	Epsilon lang.Number
	Method  engine.Method
	Time    time.Duration // for all solves of a run together; 0 for none
	Memory  int64         // bytes; 0 for none
}

// Stop is the reason that a solve ended before its guarantee, spelled as in JSON output.
type Stop string

// The reasons to stop.
const (
	NotStopped  Stop = ""
	TimeLimit   Stop = "time-limit"
	MemoryLimit Stop = "memory-limit"
	Interrupt   Stop = "interrupt"
)

// Run is the span of time in which a question is answered, by one solve or by many.
type Run struct {
	// Context ends at the time limit or on an interrupt.
	Context context.Context
	// Options carry the limits, and report to [Run.Progress]. Of solves that run side by side, only one may report.
	Options engine.Options
	// Epsilon is that of Options, as the user wrote it.
	Epsilon lang.Number

	cancel context.CancelFunc
	*tracker
}

// tracker holds the progress of a run, and of the shares that are made of it.
type tracker struct {
	started time.Time

	mutex        sync.Mutex
	task         string
	program      *lower.Program // the one that is being solved
	known        bool           // value and bound have been reported for this task
	value, bound int64
}

// Start begins a run, in which the searches may hold limits.Memory. The program may be nil until there is one.
func Start(ctx context.Context, program *lower.Program, limits Limits) *Run {
	r := &Run{Context: ctx, Epsilon: limits.Epsilon, cancel: func() {}}
	r.tracker = &tracker{started: time.Now(), task: "Solving", program: program}
	if limits.Time > 0 {
		r.Context, r.cancel = context.WithTimeout(ctx, limits.Time)
	}
	r.Options = engine.Options{
		Epsilon:     min(limits.Epsilon.Float64(), math.Nextafter(1, 0)),
		Method:      limits.Method,
		MemoryLimit: limits.Memory,
		Progress:    r.improve,
	}
	return r
}

// share returns a run that ends after one of so many equal parts of the time left.
func (r *Run) share(parts int) *Run {
	part := *r
	part.Context, part.cancel = timeshare.Of(r.Context, parts)
	return &part
}

// End releases the run, and returns how long it has taken.
func (r *Run) End() time.Duration {
	r.cancel()
	return time.Since(r.started)
}

// Stop says which limit gave a solve its status, if any did.
func (r *Run) Stop(status engine.Status) Stop {
	switch {
	case status == engine.OutOfMemory:
		return MemoryLimit
	case status != engine.Stopped:
		return NotStopped
	case errors.Is(context.Cause(r.Context), ErrOutOfMemory):
		return MemoryLimit
	case errors.Is(r.Context.Err(), context.Canceled):
		return Interrupt
	default: // the time, or one solve's share of it, ran out
		return TimeLimit
	}
}

// Progress is how far a run has come.
type Progress struct {
	Task      string
	Elapsed   time.Duration
	Objective *measure.Objective // of the best selection so far, or nil
}

// Progress may be called at any time, from any goroutine.
func (r *Run) Progress() Progress {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	progress := Progress{Task: r.task, Elapsed: time.Since(r.started)}
	if r.known && r.program != nil {
		goal, convert := measure.GoalOf(r.program.Model), r.program.Profit
		if goal.Minimize {
			convert = r.program.Cost
		}
		progress.Objective = &measure.Objective{Goal: goal, Value: convert(r.value), Bound: convert(r.bound)}
	}
	return progress
}

// SetTask replaces the word "Solving" in the progress, as with "Budget 3 of 50".
func (r *Run) SetTask(task string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.task, r.known = task, false
}

func (r *Run) improve(value, bound int64) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.value, r.bound = value, bound
	r.known = true
}
