// Package batch runs the many solves of one question on two cores, within the limits of one command.
//
// Which task follows which is fixed beforehand, and never depends on the machine or the clock. So the
// results are the same on one core as on many, unless a limit stops a solve.
package batch

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/fault"
)

// workers is how many tasks run at once. It does not follow the machine, so that
// each task's share of the memory limit, and hence its answer, is the same everywhere.
const workers = 2

// leastShare is the shortest time that a task is given. Where the time is too short for
// all the tasks, some are then finished, where equal shares would finish none.
const leastShare = 50 * time.Millisecond

// Job is a list of tasks that each give a T.
type Job[T any] struct {
	Tasks int
	// Chain is how many neighbouring tasks run one after another, so that each can start from the last. 0 means 1.
	Chain int
	// Do runs one task, with the options that its solves must use. Previous is the result of the task before it
	// in its chain, or nil. The status says whether a limit cut it short, in which case it may be run once more.
	Do func(ctx context.Context, task int, previous *T, options engine.Options) (T, engine.Status, error)
	// Merge joins two results of one task that were both cut short. If it is nil, the second is kept.
	Merge func(first, second T) T
	// Progress, if set, hears how many tasks are finished. It is never called concurrently.
	Progress func(finished, total int)
}

// Run gives each task an equal share of the time and memory, so that a hard one cannot starve the rest.
// Those that needed more then get all that is left, one after another. Once the context has ended, no task
// is begun, and the result of one that never ran is nil. The status is the weakest of all the tasks'.
func (job Job[T]) Run(ctx context.Context, options engine.Options) ([]*T, engine.Status, error) {
	job.Chain = max(1, job.Chain)
	r := &run[T]{
		Job:      job,
		results:  make([]*T, job.Tasks),
		statuses: slices.Repeat([]engine.Status{engine.Stopped}, job.Tasks),
	}
	if job.Tasks > 1 {
		if err := r.inShares(ctx, options); err != nil {
			return nil, 0, err
		}
	}
	for task, status := range r.statuses {
		if CutShort(status) && ctx.Err() == nil {
			if err := r.do(ctx, task, options); err != nil {
				return nil, 0, err
			}
		}
	}
	return r.results, Weakest(r.statuses...), nil
}

type run[T any] struct {
	Job[T]
	results  []*T
	statuses []engine.Status

	mutex    sync.Mutex
	finished int
}

func (r *run[T]) inShares(ctx context.Context, options engine.Options) error {
	options.MemoryLimit -= options.MemoryLimit / workers * (workers - 1)
	options.Progress = nil
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var chainsTaken, tasksBegun atomic.Int64
	work := func() (err error) {
		defer fault.Recover(&err)
		for {
			first := int(chainsTaken.Add(1)-1) * r.Chain
			if first >= r.Tasks || ctx.Err() != nil {
				return nil
			}
			for task := first; task < min(first+r.Chain, r.Tasks) && ctx.Err() == nil; task++ {
				waiting := r.Tasks - int(tasksBegun.Add(1)-1)
				share, release := shareOf(ctx, (waiting+workers-1)/workers)
				err := r.do(share, task, options)
				release()
				if err != nil {
					return err
				}
			}
		}
	}
	var running sync.WaitGroup
	errs := make([]error, workers)
	for worker := range workers {
		running.Go(func() {
			if errs[worker] = work(); errs[worker] != nil {
				stop()
			}
		})
	}
	running.Wait()
	return cmp.Or(errs...)
}

func shareOf(ctx context.Context, parts int) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, max(leastShare, time.Until(deadline)/time.Duration(parts)))
}

// do runs a task. A second try starts afresh, since where the clock stopped the first must not decide a tie.
func (r *run[T]) do(ctx context.Context, task int, options engine.Options) error {
	var previous *T
	if task%r.Chain > 0 {
		previous = r.results[task-1]
	}
	result, status, err := r.Do(ctx, task, previous, options)
	if err != nil {
		return err
	}
	if first := r.results[task]; first != nil && CutShort(status) && r.Merge != nil {
		result = r.Merge(*first, result)
	}
	r.results[task], r.statuses[task] = &result, status
	if !CutShort(status) && r.Progress != nil {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.finished++
		r.Progress(r.finished, r.Tasks)
	}
	return nil
}

// CutShort reports whether a limit ended a solve before its guarantee was met.
func CutShort(status engine.Status) bool {
	return status == engine.Stopped || status == engine.OutOfMemory
}

// Weakest returns the status that proves least. Infeasible is a proof, and so counts as Optimal.
func Weakest(statuses ...engine.Status) engine.Status {
	for _, status := range []engine.Status{engine.Stopped, engine.OutOfMemory, engine.Approximate} {
		if slices.Contains(statuses, status) {
			return status
		}
	}
	return engine.Optimal
}
