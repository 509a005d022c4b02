// Package runner keeps the process within the user's memory limit, and shows the progress of its solves.
package runner

import (
	"context"
	"fmt"
	"time"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lower"
)

// End ends a run, erases its progress, and says how long it has taken.
type End func() (time.Duration, error)

// Start begins a run in which limits.Memory is for the whole process. Its progress shows on status
// after a second, so write nothing there before the End.
func Start(
	ctx context.Context, program *lower.Program, limits decide.Limits, status *terminal.Writer,
) (*decide.Run, End) {
	memory := allot(limits.Memory)
	limits.Memory = memory.search
	ctx, cancel := context.WithCancelCause(ctx)
	go memory.watch(ctx, func() { cancel(decide.ErrOutOfMemory) })
	run := decide.Start(ctx, program, limits)
	hideStatus := status.ShowStatus(time.Second, func() string { return describe(run.Progress()) })
	return run, func() (time.Duration, error) {
		defer cancel(nil)
		return run.End(), hideStatus()
	}
}

func describe(progress decide.Progress) string {
	line := fmt.Sprintf("%s  %.1fs", progress.Task, progress.Elapsed.Seconds())
	best := progress.Objective
	if best == nil {
		return line
	}
	value, bound := figure.Cost(best.Unit, best.Value), figure.Cost(best.Unit, best.Bound)
	return fmt.Sprintf("%s  best %s  bound %s  gap %s", line, value, bound, figure.Gap(best.Value, best.Bound))
}
