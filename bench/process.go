package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"time"
)

// process is a finished run of a program.
type process struct {
	stdout, stderr []byte
	exit           int // -1 if it had to be killed
	wall           time.Duration
	peak           int64 // resident bytes, or 0 where the system does not say
}

// execute runs a program to its end, or kills it at the deadline. While it runs, so does meanwhile, if set.
func execute(deadline time.Duration, meanwhile func(*os.Process), argv ...string) (process, error) {
	ctx, cancel := context.WithTimeout(context.Background(), deadline)
	defer cancel()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, argv[0], argv[1:]...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return process{}, err
	}
	if meanwhile != nil {
		go meanwhile(cmd.Process)
	}
	peak := make(chan int64)
	go func() { peak <- watchPeak(ctx, cmd.Process.Pid) }()
	err := cmd.Wait()
	wall := time.Since(start)
	cancel()
	if _, exited := errors.AsType[*exec.ExitError](err); exited || errors.Is(err, context.DeadlineExceeded) {
		err = nil
	}
	return process{stdout.Bytes(), stderr.Bytes(), cmd.ProcessState.ExitCode(), wall, <-peak}, err
}

// watchPeak reads a process's high-water mark until the context ends. The figure
// that Linux gives on exit is no use, as it starts from this program's own.
func watchPeak(ctx context.Context, pid int) (peak int64) {
	ticker := time.NewTicker(10 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return peak
		case <-ticker.C:
		}
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
		_, line, _ := bytes.Cut(status, []byte("VmHWM:"))
		var kibibytes int64
		if _, err := fmt.Sscan(string(line), &kibibytes); err == nil {
			peak = kibibytes << 10
		}
	}
}

// median repeats a measurement for about a quarter of a second, and returns the middle run.
func median[T any](measure func() (T, time.Duration, error)) (T, error) {
	type timed struct {
		result T
		time   time.Duration
	}
	var runs []timed
	for start := time.Now(); len(runs) < 21 && (len(runs)%2 == 0 || time.Since(start) < time.Second/4); {
		result, took, err := measure()
		if err != nil {
			return result, err
		}
		runs = append(runs, timed{result, took})
	}
	slices.SortFunc(runs, func(a, b timed) int { return cmp.Compare(a.time, b.time) })
	return runs[len(runs)/2].result, nil
}

// typical is the median run of a program.
func typical(deadline time.Duration, argv ...string) (process, error) {
	return median(func() (process, time.Duration, error) {
		p, err := execute(deadline, nil, argv...)
		return p, p.wall, err
	})
}
