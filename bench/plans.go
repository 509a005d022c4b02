package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
)

// plan is a model with options, periods, units or penalties. Its judge knows the rules from the
// generator's own numbers, and blmc sees only the files.
type plan struct {
	files    map[string]string
	minimize bool
	judge    func(picks []pick) (objective int64, err error)
}

// pick is a selected element: its number, the numbers in the keys of its options, and its units.
type pick struct {
	item    int
	options map[string]int
	units   int64
}

// planSeries is a kind of plan at some sizes.
type planSeries struct {
	name  string
	draw  func(n int, seed uint64) *plan
	sizes []int
}

func allPlanSeries() []planSeries {
	return []planSeries{
		{"parcels in vans", parcels, []int{40, 200}},
		{"tasks for people", tasks, []int{60, 200}},
		{"phased works", works, []int{25, 50}},
		{"lots with a set-up cost", lots, []int{100, 2000}},
		{"shifts that cover demand", shifts, []int{168, 2016}},
		{"soft quotas", softQuotas, []int{100, 2000}},
	}
}

func (b *bench) plans() (*table, error) {
	t := b.newPeerTable("Model", "Elements", "Method", "blmc", "of which engine")
	for _, s := range allPlanSeries() {
		for _, n := range s.sizes {
			p := s.draw(n, b.seed)
			cells, err := b.withPeers(p, p.write)
			if err != nil {
				return nil, fmt.Errorf("%s, %d: %w", s.name, n, err)
			}
			t.add(append([]string{s.name, text.Thousands(strconv.Itoa(n))}, cells...)...)
		}
	}
	return t, nil
}

func newPlan(source string, arguments ...any) *plan {
	return &plan{files: map[string]string{"main.blm.hcl": fmt.Sprintf(source, arguments...)}}
}

// table adds a CSV file and its block. Row i has the key "i" and its number, and then the given cells.
func (p *plan) table(name, header string, rows int, cells func(i int) string) {
	var csv strings.Builder
	fmt.Fprintf(&csv, "id,%s\n", header)
	for i := range rows {
		fmt.Fprintf(&csv, "i%d,%s\n", i, cells(i))
	}
	p.files[name+".csv"] = csv.String()
	p.files["main.blm.hcl"] += fmt.Sprintf("table %q {\n  path = \"%[1]s.csv\"\n  key = \"id\"\n}\n", name)
}

// joined writes numbers as the cells of a row.
func joined(numbers ...int64) string {
	cells := make([]string, len(numbers))
	for i, number := range numbers {
		cells[i] = strconv.FormatInt(number, 10)
	}
	return strings.Join(cells, ",")
}

func (p *plan) write(dir string) error {
	err := os.MkdirAll(dir, 0o755)
	for _, name := range slices.Sorted(maps.Keys(p.files)) {
		err = errors.Join(err, os.WriteFile(filepath.Join(dir, name), []byte(p.files[name]), 0o644))
	}
	return err
}

func (p *plan) minimizes() bool { return p.minimize }

func (p *plan) score(a answer) (int64, error) {
	items, err := a.items()
	if err != nil {
		return 0, err
	}
	if len(slices.Compact(slices.Sorted(slices.Values(items)))) < len(items) {
		return 0, errors.New("an element is selected twice")
	}
	picks := make([]pick, len(items))
	for k, row := range a.Selected {
		picks[k] = pick{item: items[k], options: map[string]int{}, units: row.Units}
		for name, key := range row.Options {
			if picks[k].options[name], err = strconv.Atoi(strings.TrimPrefix(key, "i")); err != nil {
				return 0, err
			}
		}
	}
	objective, err := p.judge(picks)
	if p.minimize {
		objective = -objective
	}
	return objective, err
}

// within fails if something is used beyond its limit.
func within(what string, used, limits []int64) error {
	for i := range used {
		if used[i] > limits[i] {
			return fmt.Errorf("%s %d: %d is over %d", what, i, used[i], limits[i])
		}
	}
	return nil
}
