package batch

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/blm-lang/blmc/engine"
)

func values(results []*int) (list []int) {
	for _, result := range results {
		list = append(list, *result)
	}
	return list
}

func TestEachTaskFollowsItsNeighbour(t *testing.T) {
	finished := 0
	job := Job[int]{Tasks: 7, Chain: 3, Progress: func(n, _ int) { finished = n }}
	job.Do = func(_ context.Context, _ int, previous *int, _ engine.Options) (int, engine.Status, error) {
		if previous == nil {
			return 0, engine.Infeasible, nil
		}
		return *previous + 1, engine.Optimal, nil
	}
	results, status, err := job.Run(t.Context(), engine.Options{})
	if err != nil || status != engine.Optimal || finished != 7 {
		t.Fatalf("status %v, %d finished, error %v", status, finished, err)
	}
	if got := values(results); !slices.Equal(got, []int{0, 1, 2, 0, 1, 2, 0}) {
		t.Errorf("got %v", got)
	}
}

func TestAHardTaskGetsWhatTheOthersLeave(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, release := context.WithTimeout(t.Context(), 10*time.Second)
		defer release()
		job := Job[int]{Tasks: 10}
		job.Do = func(ctx context.Context, task int, _ *int, options engine.Options) (int, engine.Status, error) {
			if task == 0 {
				select {
				case <-ctx.Done():
					return 0, engine.Stopped, nil
				case <-time.After(6 * time.Second):
				}
			}
			return int(options.MemoryLimit), engine.Optimal, nil
		}
		results, status, err := job.Run(ctx, engine.Options{MemoryLimit: 100})
		if got := values(results); err != nil || status != engine.Optimal || got[0] != 100 || got[1] != 50 {
			t.Errorf("got the memory limits %v, status %v, error %v", got, status, err)
		}
	})
}

func TestNoTaskBeginsAfterTheEnd(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var begun atomic.Int64
	job := Job[int]{Tasks: 1000, Chain: 10}
	job.Do = func(context.Context, int, *int, engine.Options) (int, engine.Status, error) {
		begun.Add(1)
		cancel()
		return 0, engine.Optimal, nil
	}
	results, status, err := job.Run(ctx, engine.Options{})
	if err != nil || status != engine.Stopped || begun.Load() > workers || results[999] != nil {
		t.Errorf("%d tasks began; status %v, error %v", begun.Load(), status, err)
	}
}

func TestAnErrorEndsTheJob(t *testing.T) {
	broken := errors.New("broken")
	job := Job[int]{Tasks: 4}
	job.Do = func(ctx context.Context, task int, _ *int, _ engine.Options) (int, engine.Status, error) {
		if task == 0 {
			return 0, 0, broken
		}
		<-ctx.Done()
		return 0, engine.Stopped, nil
	}
	if _, _, err := job.Run(t.Context(), engine.Options{}); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}
