package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// publicSet is a file of public instances, one JSON object to a line.
type publicSet struct{ file, title string }

func publicSets() []publicSet {
	return []publicSet{
		{"pisinger", "David Pisinger's knapsack instances, types 1 to 3 and 11 to 16"},
		{"dkp", "Discounted knapsack instances, credited to He Yichao and others"},
		{"jooken", "Hard knapsack instances by Jooken, Leyman and De Causmaecker"},
		{"multidimensional", "Multidimensional knapsacks from J. E. Beasley's OR-Library: SAC-94, and Chu and Beasley's"},
		{"next-release", "Release planning, by Bagnall, Rayward-Smith and Whittley, and by Xuan, Jiang, Ren and Luo"},
		{"conflicts", "Knapsacks with conflicts, by Bettinelli, Cacchiani and Malaguti"},
		{"assignment", "Generalized assignment from OR-Library: Cattrysse and others, Chu and Beasley, Yagiura and others"},
		{"bins", "Multiple knapsacks, credited to Fukunaga and to Kataoka and Yamada"},
		{"unbounded", "Unbounded knapsacks by Poirriez, Yanev and Andonov"},
	}
}

// errNoData leaves a table out, and the page as it is.
var errNoData = errors.New("the public instances are not there; -data names their directory")

// instance is one line of a set. Which members it has says what kind of problem it is.
type instance struct {
	Name                      string
	Optimum, Budget, Capacity int64
	Costs, Weights            json.RawMessage // a list, or for an assignment one for each bin
	Profits, Capacities       []int64
	OneOfEach                 int `json:"one_of_each"`
	Resources                 [][2]json.RawMessage
	Requires, Conflicts       [][]int
}

func (b *bench) public() (*table, error) {
	if _, err := os.Stat(b.data); err != nil {
		return nil, errNoData
	}
	t := newTable("Set", "Proven", "Median", "Slowest proven", "Left open")
	for _, set := range publicSets() {
		row, err := b.solveSet(set)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", set.file, err)
		}
		t.add(row...)
	}
	return t, nil
}

func (b *bench) solveSet(set publicSet) ([]string, error) {
	file, err := os.Open(filepath.Join(b.data, set.file+".jsonl"))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var times []time.Duration
	open, slowest, proven := "", time.Duration(0), 0
	for lines := json.NewDecoder(file); lines.More(); {
		var i instance
		if err := lines.Decode(&i); err != nil {
			return nil, err
		}
		a, err := b.solveInstance(i)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", i.Name, err)
		}
		if times = append(times, a.engine()); a.Status == "optimal" {
			proven, slowest = proven+1, max(slowest, a.engine())
		} else {
			open += fmt.Sprintf("`%s` ", i.Name)
		}
	}
	if len(times) == 0 {
		return nil, errors.New("the file is empty")
	}
	slices.Sort(times)
	share := fmt.Sprintf("%d of %d", proven, len(times))
	return []string{set.title, share, brief(times[len(times)/2]), brief(slowest), open}, nil
}

// solveInstance runs blmc once, and holds its answer against the published optimum.
func (b *bench) solveInstance(i instance) (answer, error) {
	j, write, err := i.model()
	if err != nil {
		return answer{}, err
	}
	s, err := b.place(j, write)
	if err != nil {
		return answer{}, err
	}
	p, err := execute(b.limit+time.Minute, nil, b.solveCommand(s)...)
	if err != nil {
		return answer{}, err
	}
	a, err := checked(s, p)
	optimum := i.Optimum
	if j.minimizes() {
		optimum = -optimum
	}
	if err == nil && (a.Profit > optimum || a.Bound < optimum) {
		err = fmt.Errorf("blmc has %d with a bound of %d, and %d is published", a.Profit, a.Bound, optimum)
	}
	return a, err
}

func (i instance) model() (judge, func(dir string) error, error) {
	var p *plan
	var err error
	var list []int64
	switch {
	case i.Weights == nil:
		m, err := i.knapsack()
		return m, m.write, err
	case i.Costs != nil:
		var costs, weights [][]int64
		if err := errors.Join(json.Unmarshal(i.Costs, &costs), json.Unmarshal(i.Weights, &weights)); err != nil {
			return nil, nil, err
		}
		p = assignmentPlan(costs, weights, i.Capacities)
	case i.Capacities != nil:
		err = json.Unmarshal(i.Weights, &list)
		p = packingPlan(list, i.Profits, i.Capacities)
	default:
		err = json.Unmarshal(i.Weights, &list)
		p = unboundedPlan(list, i.Profits, i.Capacity)
	}
	return p, p.write, err
}

func (i instance) knapsack() (*ruled, error) {
	m := &ruled{model: &model{budget: i.Budget, groups: []group{{}}}}
	var costs, sets []int64
	err := json.Unmarshal(i.Costs, &costs)
	for k, cost := range costs {
		m.items = append(m.items, item{cost: cost, profit: i.Profits[k]})
		sets = append(sets, int64(k/max(1, i.OneOfEach)))
	}
	m.addColumn("set", func(k int) string { return fmt.Sprint("k", sets[k]) })
	if i.OneOfEach > 0 {
		m.blocks.WriteString("group \"set\" {\nby = \"set\"\ncap = 1\n}\n")
		for k := range m.items {
			if m.items[k].group = 1 + int(sets[k]); m.items[k].group == len(m.groups) {
				m.groups = append(m.groups, group{cap: 1})
			}
		}
	}
	for r, resource := range i.Resources {
		var uses []int64
		var capacity int64
		if err := errors.Join(json.Unmarshal(resource[0], &uses), json.Unmarshal(resource[1], &capacity)); err != nil {
			return m, err
		}
		m.total(fmt.Sprint("resource", r), uses, atMost(capacity))
	}
	if i.Requires != nil {
		m.link("requires", func(k int) []int { return i.Requires[k] })
	}
	if i.Conflicts != nil {
		m.link("conflicts", func(k int) []int { return i.Conflicts[k] })
	}
	return m, err
}
