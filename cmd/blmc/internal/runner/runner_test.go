package runner

import (
	"context"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

func TestProgressUntilTheTimeLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var shown strings.Builder
		status := terminal.NewWriter(&shown)
		status.Interactive = true
		run, end := Start(t.Context(), &lower.Program{Model: &lang.Model{}, ProfitDecimals: 1},
			decide.Limits{Time: 1050 * time.Millisecond}, status)
		run.Options.Progress(995, 1000)
		<-run.Context.Done()
		if elapsed, err := end(); err != nil || elapsed != 1050*time.Millisecond ||
			run.Stop(engine.Stopped) != decide.TimeLimit {
			t.Errorf("ended after %v with %q", elapsed, run.Stop(engine.Stopped))
		}
		if want := "Solving  1.0s  best 99.5  bound 100  gap 0.5%"; !strings.Contains(shown.String(), want) {
			t.Errorf("showed %q", shown.String())
		}
	})
}

func TestStopNamesItsCause(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	run, end := Start(ctx, &lower.Program{}, decide.Limits{Time: time.Hour}, terminal.NewWriter(&strings.Builder{}))
	defer func() { _, _ = end() }()
	if got := run.Stop(engine.Stopped); got != decide.TimeLimit {
		t.Errorf("a solve that ran out of its share of the time stopped for %q", got)
	}
	interrupt()
	for status, want := range map[engine.Status]decide.Stop{
		engine.Optimal: decide.NotStopped, engine.Approximate: decide.NotStopped,
		engine.Stopped: decide.Interrupt, engine.OutOfMemory: decide.MemoryLimit,
	} {
		if got := run.Stop(status); got != want {
			t.Errorf("status %d: %q, want %q", status, got, want)
		}
	}
}

func TestMemoryThatTheEngineDoesNotCountStopsTheRun(t *testing.T) {
	const limit = 64 << 20
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	run, end := Start(t.Context(), nil, decide.Limits{Time: time.Minute, Memory: limit},
		terminal.NewWriter(&strings.Builder{}))
	defer func() { _, _ = end() }()
	uncounted := make([]byte, limit)
	runtime.GC()
	<-run.Context.Done()
	if got := run.Stop(engine.Stopped); got != decide.MemoryLimit {
		t.Errorf("stopped for %q", got)
	}
	runtime.KeepAlive(uncounted)
}
