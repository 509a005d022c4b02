package main

import (
	"slices"
	"testing"
	"time"

	"github.com/blm-lang/blmc/engine"
)

// The rules that the benchmark checks must be those that the model files state: blmc's answer to
// the files meets them, and no single change to that answer both meets them and does better.
func TestFamiliesStateTheirRules(t *testing.T) {
	t.Chdir("..")
	b := &bench{dir: t.TempDir(), limit: time.Minute}
	if err := b.build(); err != nil {
		t.Fatal(err)
	}
	for _, s := range allPlanSeries() {
		mustStateItsRules(t, b, s)
	}
	for _, s := range slices.Concat(everydaySeries(), awkwardSeries()) {
		m := s.generate(50, 1)
		on := subject{m, t.TempDir()}
		if err := m.write(on.dir); err != nil {
			t.Fatal(err)
		}
		p, err := execute(b.limit, nil, b.solveCommand(on)...)
		if err != nil {
			t.Fatal(err)
		}
		a, err := checked(m, p)
		if err != nil || a.Status != "optimal" {
			t.Errorf("%s: got %s, %v", s.name, a.Status, err)
			continue
		}
		selected, _ := a.items()
		for i := range m.items {
			changed := slices.DeleteFunc(slices.Clone(selected), func(j int) bool { return j == i })
			if len(changed) == len(selected) {
				changed = append(changed, i)
			}
			if profit, err := m.profit(changed); err == nil && profit > a.Profit {
				t.Errorf("%s: changing item %d gives %d, above the optimum of %d", s.name, i, profit, a.Profit)
			}
		}
	}
}

// mustStateItsRules does the same for a plan, whose judge must refuse or score lower the answer less any one element.
func mustStateItsRules(t *testing.T, b *bench, s planSeries) {
	p := s.draw(20, 1)
	on, err := b.place(p, p.write)
	if err != nil {
		t.Fatal(err)
	}
	run, err := execute(b.limit, nil, b.solveCommand(on)...)
	if err != nil {
		t.Fatal(err)
	}
	a, err := checked(p, run)
	if err != nil || a.Status != "optimal" || len(a.Selected) == 0 {
		t.Fatalf("%s: got %s with %d selected, %v", s.name, a.Status, len(a.Selected), err)
	}
	for k := range a.Selected {
		lesser := a
		lesser.Selected = slices.Delete(slices.Clone(a.Selected), k, k+1)
		if score, err := p.score(lesser); err == nil && score > a.Profit {
			t.Errorf("%s: without %s it scores %d, above the optimum of %d", s.name, a.Selected[k].Address, score, a.Profit)
		}
	}
}

// On many small teams the search goes by parts, and then by parts of parts. The DP shares no code with that.
func TestTheSearchAgreesWithTheDPUnderLimits(t *testing.T) {
	for seed := range uint64(6) {
		instance := lowered(t, family{draw: departments}.generate(400+150*int(seed), seed).write)
		var profits [2][]int64
		for k, method := range []engine.Method{engine.Auto, engine.Search} {
			options := engine.Options{Method: method}
			best, err := engine.Solve(t.Context(), instance, options)
			if err != nil || best.Status != engine.Optimal || best.Method != method {
				t.Fatalf("seed %d: method %d ended as %v with %d: %v", seed, method, best.Status, best.Method, err)
			}
			list, _, err := engine.Top(t.Context(), instance, best, 6, options)
			if err != nil {
				t.Fatal(err)
			}
			for _, s := range list {
				profits[k] = append(profits[k], s.Profit)
			}
		}
		if len(profits[0]) != 6 || !slices.Equal(profits[0], profits[1]) {
			t.Errorf("seed %d: the DP lists %v, and the search %v", seed, profits[0], profits[1])
		}
	}
}
