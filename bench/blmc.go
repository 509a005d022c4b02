package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// judge knows a model's rules without reading its files.
type judge interface {
	// score returns the objective of an answer's selection, or the rule that it breaks.
	// Where the least cost is asked for, that is the cost with its sign turned.
	score(a answer) (int64, error)
	minimizes() bool
}

// subject is a model on disk.
type subject struct {
	judge
	dir string
}

// place writes a model over the one before.
func (b *bench) place(j judge, write func(dir string) error) (subject, error) {
	s := subject{j, filepath.Join(b.dir, "model")}
	if err := os.RemoveAll(s.dir); err != nil {
		return s, err
	}
	return s, write(s.dir)
}

func (b *bench) prepare(r recipe) (subject, error) {
	m := r.generate(b.seed)
	return b.place(m, func(dir string) error { return m.write(dir, "each.value.cost", "each.value.profit") })
}

// answer is the JSON of a solve, with the process that printed it. Once it is checked, its Profit is
// its objective. For the least cost, that and the Bound have their signs turned.
type answer struct {
	process
	Status     string
	Profit     int64
	Bound      int64  `json:"upper_bound"`
	Objective  *int64 // nil where no selection was found
	LowerBound *int64 `json:"lower_bound"`
	Selected   []struct {
		Address string
		Options map[string]string
		Units   int64
	}
	Stats struct {
		SolveSeconds float64 `json:"solve_seconds"`
		Method       string
	}
	Diagnostics []struct{ Code string }
}

func (a answer) engine() time.Duration {
	return time.Duration(a.Stats.SolveSeconds * float64(time.Second))
}

// cell gives the wall time, or says why there is none.
func (a answer) cell() string {
	switch a.Status {
	case "error":
		return "too large"
	case "stopped":
		return "unproven"
	}
	return brief(a.wall)
}

func (b *bench) solveCommand(s subject, flags ...string) []string {
	command := []string{b.blmc, "solve", s.dir, "--format", "json", "--stats", "--time-limit", b.limit.String()}
	return append(command, flags...)
}

// solve returns the median run, checked against the model.
func (b *bench) solve(s subject, flags ...string) (answer, error) {
	p, err := typical(b.limit+time.Minute, b.solveCommand(s, flags...)...)
	if err != nil {
		return answer{}, err
	}
	return checked(s, p)
}

// checked reads an answer, and confirms that its selection is feasible and has its profit.
// The one error that it lets pass is the reference method's refusal of a large table.
func checked(j judge, p process) (answer, error) {
	a := answer{process: p}
	if err := json.Unmarshal(p.stdout, &a); err != nil {
		return a, fmt.Errorf("blmc exited with %d: %w: %s", p.exit, err, p.stderr)
	}
	if a.Status == "error" {
		if len(a.Diagnostics) == 1 && a.Diagnostics[0].Code == "limit-exceeded" {
			return a, nil
		}
		return a, fmt.Errorf("blmc failed: %s", p.stdout)
	}
	if a.LowerBound != nil {
		a.Bound = -*a.LowerBound
	}
	if a.Status == "stopped" && a.Objective == nil {
		a.Profit = math.MinInt64
		return a, nil
	}
	if a.Objective != nil {
		a.Profit = *a.Objective
	}
	if j.minimizes() {
		a.Profit = -a.Profit
	}
	profit, err := j.score(a)
	if err == nil && (profit != a.Profit || a.Bound < profit || a.Status == "optimal" && a.Bound != profit) {
		err = fmt.Errorf("blmc says %s, profit %d, bound %d, of a selection with profit %d",
			a.Status, a.Profit, a.Bound, profit)
	}
	return a, err
}

// items returns the indexes of the selected items.
func (a answer) items() ([]int, error) {
	selected := make([]int, len(a.Selected))
	for i, e := range a.Selected {
		index, err := strconv.Atoi(strings.TrimSuffix(strings.TrimPrefix(e.Address, `element.item["i`), `"]`))
		if err != nil {
			return nil, err
		}
		selected[i] = index
	}
	return selected, nil
}

// agree fails if either answer has more profit than the other's bound.
func agree(a, b answer) error {
	if a.Status != "error" && b.Status != "error" && (a.Profit > b.Bound || b.Profit > a.Bound) {
		return fmt.Errorf("one solve gave %d with bound %d, another %d with bound %d", a.Profit, a.Bound, b.Profit, b.Bound)
	}
	return nil
}
