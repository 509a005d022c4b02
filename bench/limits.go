package main

import (
	"fmt"
	"os"
	"time"
)

// limits stops solves that would run far longer, and measures how late they end and what they hold.
func (b *bench) limits() (*table, error) {
	t := newTable("Stopped by", "Ended late by", "Peak memory")
	hard, large := recipe{"flat", "equal", 100, 16}, recipe{"tree", "strong", 1_000_000, 6}
	for _, c := range []struct {
		model     recipe
		flag      string
		due       time.Duration // into the solve, or for an interrupt into the process
		interrupt bool
	}{
		{hard, "--time-limit=2s", 2 * time.Second, false},
		{large, "--time-limit=10ms", 10 * time.Millisecond, false},
		{large, "--time-limit=300ms", 300 * time.Millisecond, false},
		{hard, "--time-limit=0", 2 * time.Second, true},
		{hard, "--memory-limit=64MiB", 0, false},
		{hard, "--memory-limit=512MiB", 0, false},
	} {
		s, err := b.prepare(c.model)
		if err != nil {
			return nil, err
		}
		a, err := b.stop(s, c.flag, c.interrupt, c.due)
		if err != nil {
			return nil, err
		}
		cause, late := "`"+c.flag+"`", brief(max(0, a.engine()-c.due))
		if c.interrupt {
			cause, late = "Ctrl-C after "+c.due.String(), brief(a.wall-c.due)
		} else if c.due == 0 {
			late = "–"
		}
		t.add(cause+": "+c.model.String(), late, mebibytes(a.peak))
	}
	return t, nil
}

func (b *bench) stop(s subject, flag string, interrupt bool, due time.Duration) (answer, error) {
	p, err := execute(time.Minute, func(process *os.Process) {
		if interrupt {
			time.Sleep(due)
			_ = process.Signal(os.Interrupt) // if this fails, so does the check of the exit code
		}
	}, b.solveCommand(s, flag)...)
	if err != nil {
		return answer{}, err
	}
	if p.exit != 3 {
		return answer{}, fmt.Errorf("with %s, blmc exited with %d and not 3", flag, p.exit)
	}
	return checked(s, p)
}
