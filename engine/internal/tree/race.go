package tree

import (
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/blm-lang/blmc/engine/internal/halt"
	"github.com/blm-lang/blmc/engine/internal/tree/dp"
)

// outcome is what came of one strategy's attempt at a core.
type outcome struct {
	dp.Result
	work int64
	err  error
}

// errPanic wraps a panic in an attempt that ran in the background.
var errPanic = errors.New("internal fault")

// race solves a core by both strategies at once. The winner is the one that finishes with less
// work, and the other stops only once it has done more, so timing never decides the result.
func (s *Solver) race(job dp.Job, expected int64) outcome {
	const quick = 30_000 // work that is done before a second processor could help
	limit := limitOf(overrun * expected)
	if expected < quick {
		return s.attempt(job, dp.MeetInTheMiddle, limit, s.memoryForLists())
	}
	started := [2]<-chan outcome{s.start(job, dp.MeetInTheMiddle, limit), s.start(job, dp.LargestFirst, limit)}
	return winner(s.await(started[0]), s.await(started[1]))
}

// winner returns the outcome that counts. A fault on either side does, however the other ended.
func winner(first, second outcome) outcome {
	switch {
	case errors.Is(first.err, errPanic):
		return first
	case errors.Is(second.err, errPanic):
		return second
	case first.err == nil && (second.err != nil || first.work <= second.work):
		return first
	case second.err == nil:
		return second
	}
	// Each run stopped at its own limit, not because of the other. So what each found on the way does not
	// depend on timing, and may be used.
	if second.Best != nil && (first.Best == nil || second.Best.Profit > first.Best.Profit) {
		first.Best = second.Best
	}
	if errors.Is(first.err, halt.ErrMemory) {
		first.err = second.err
	}
	return first
}

func limitOf(work int64) *atomic.Int64 {
	limit := new(atomic.Int64)
	limit.Store(work)
	return limit
}

// attempt runs one strategy. If it finishes, it lowers the limit to its work.
func (s *Solver) attempt(job dp.Job, strategy dp.Strategy, limit *atomic.Int64, memory int64) outcome {
	meter := dp.Meter{Context: s.ctx, WorkLimit: limit, MemoryLimit: memory}
	result := dp.Run(job, strategy, &meter)
	for meter.Err == nil {
		if old := limit.Load(); old <= meter.Work || limit.CompareAndSwap(old, meter.Work) {
			break
		}
	}
	return outcome{result, meter.Work, meter.Err}
}

// start makes an attempt in the background, with half of the memory.
func (s *Solver) start(job dp.Job, strategy dp.Strategy, limit *atomic.Int64) <-chan outcome {
	done, memory := make(chan outcome, 1), s.memoryForLists()/2
	go func() {
		// The caller could not recover from a panic here.
		defer func() {
			if fault := recover(); fault != nil {
				limit.Store(0) // stops the other side of a race
				done <- outcome{err: fmt.Errorf("%w: %v\n%s", errPanic, fault, debug.Stack())}
			}
		}()
		done <- s.attempt(job, strategy, limit, memory)
	}()
	return done
}

// await does not wait long past the end of the context. An attempt may be in the middle of
// allocating gigabytes; it shares nothing that changes, and stops by itself after that.
func (s *Solver) await(done <-chan outcome) outcome {
	const grace = 20 * time.Millisecond
	select {
	case o := <-done:
		return o
	case <-s.ctx.Done():
	}
	select {
	case o := <-done:
		return o
	case <-time.After(grace):
		return outcome{err: s.ctx.Err()}
	}
}

// bytesPerElement is about what a node holds for each of its elements.
const bytesPerElement = 80

// memoryForLists is the memory limit less an estimate of what the nodes hold.
func (s *Solver) memoryForLists() int64 {
	if s.MemoryLimit == 0 {
		return math.MaxInt64
	}
	elements := s.first.Len()
	for _, n := range s.nodes {
		elements += n.Len()
	}
	return s.MemoryLimit - bytesPerElement*int64(elements)
}
