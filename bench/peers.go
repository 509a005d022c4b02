package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"sync"
	"time"
)

// peer is a MIP solver, run on an LP file with no gap allowed.
type peer struct {
	name           string
	probe          []string // succeeds where it is installed
	command        func(lp, seconds string) []string
	value, optimal string // patterns in its output; the last match of value is the profit
}

func installedPeers() []peer {
	return slices.DeleteFunc([]peer{
		{"CBC", []string{"cbc", "quit"}, func(lp, seconds string) []string {
			return []string{"cbc", lp, "ratio", "0", "allow", "0.999", "sec", seconds, "solve"}
		}, `Objective value:\s+([-\d.e+]+)`, `Optimal solution found`},
		{"GLPK", []string{"glpsol", "--version"}, func(lp, seconds string) []string {
			return []string{"glpsol", "--lp", lp, "--tmlim", seconds}
		}, `mip =\s+([-\d.e+]+)`, `INTEGER OPTIMAL`},
		{"HiGHS", []string{"highs", "--version"}, func(lp, seconds string) []string {
			return []string{"highs", "--options_file", lp + ".options", "--time_limit", seconds, lp}
		}, `Primal bound\s+([-\d.e+]+)`, `Status\s+Optimal`},
		{"SCIP", []string{"scip", "--version"}, func(lp, seconds string) []string {
			return []string{"scip", "-c", fmt.Sprintf("set limits time %s read %q optimize quit", seconds, lp)}
		}, `Primal Bound\s+: ([-\d.e+]+)`, `optimal solution found`},
	}, func(p peer) bool { return exec.Command(p.probe[0], p.probe[1:]...).Run() != nil })
}

// export writes the model's LP file, which is not counted in the peers' time.
func (b *bench) export(s subject) (string, error) {
	lp := filepath.Join(s.dir, "model.lp")
	text, err := exec.Command(b.blmc, "export", s.dir, "--format", "lp").Output()
	if err != nil {
		return "", err
	}
	options := "mip_rel_gap = 0\nmip_abs_gap = 0.999\nlog_file = " + lp + ".log\n"
	if err := os.WriteFile(lp+".options", []byte(options), 0o644); err != nil {
		return "", err
	}
	return lp, os.WriteFile(lp, text, 0o644)
}

func (b *bench) newPeerTable(header ...string) *table {
	for _, p := range b.peers {
		header = append(header, p.name)
	}
	return newTable(header...)
}

// peerCells first tries the peers two at a time, as most of the time goes to those that run to their
// limit. Each that proves its answer is then timed alone.
func (b *bench) peerCells(s subject, ours answer) ([]string, error) {
	lp, err := b.export(s)
	if err != nil {
		return nil, err
	}
	seconds := strconv.Itoa(int(math.Ceil(b.peerLimit.Seconds())))
	deadline := b.peerLimit + time.Second/2
	proves, turns := make([]bool, len(b.peers)), make(chan struct{}, 2)
	var trials sync.WaitGroup
	for k, p := range b.peers {
		trials.Go(func() {
			turns <- struct{}{}
			trial, err := execute(deadline, nil, p.command(lp, seconds)...)
			proves[k] = err != nil || regexp.MustCompile(p.optimal).Match(trial.stdout) // an error comes again below
			<-turns
		})
	}
	trials.Wait()
	row := slices.Repeat([]string{"over " + seconds + " s"}, len(b.peers))
	for k, p := range b.peers {
		if !proves[k] {
			continue
		}
		run, err := typical(deadline, p.command(lp, seconds)...)
		if err == nil && regexp.MustCompile(p.optimal).Match(run.stdout) {
			row[k], err = p.against(ours, run)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.name, err)
		}
	}
	return row, nil
}

// against compares a peer's proven result with ours.
func (p peer) against(ours answer, run process) (string, error) {
	values := regexp.MustCompile(p.value).FindAllSubmatch(run.stdout, -1)
	if len(values) == 0 {
		return "no value printed", nil
	}
	profit, err := strconv.ParseFloat(string(values[len(values)-1][1]), 64)
	if err != nil {
		return "", err
	}
	if ours.LowerBound != nil {
		profit = -profit
	}
	return verdict(ours, profit, run.wall)
}

// verdict judges a profit that a peer calls optimal. Our selection has been checked, so a peer
// with less is wrong. A peer may have a little more by rounding, but more than that is our fault.
func verdict(ours answer, profit float64, wall time.Duration) (string, error) {
	const printed, rounding = 1e-9, 1e-5 // GLPK prints ten digits, and takes 1e-5 for an integer
	slack := max(0.5, printed*math.Abs(profit))
	switch short := float64(ours.Profit) - profit; {
	case short > slack:
		return fmt.Sprintf("%s, but %.0f short", brief(wall), short), nil
	case profit > float64(ours.Bound)+rounding*math.Abs(float64(ours.Bound)):
		return "", fmt.Errorf("a peer reached %.0f, above our bound of %d", profit, ours.Bound)
	case profit > float64(ours.Bound)+slack:
		return fmt.Sprintf("%s, but %.0f over the bound", brief(wall), profit-float64(ours.Bound)), nil
	}
	return brief(wall), nil
}
