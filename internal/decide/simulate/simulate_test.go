package simulate_test

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/simulate"
	"github.com/blm-lang/blmc/internal/project"
)

func doubt(t testing.TB, amount, text string) simulate.Doubt {
	spread, ok := simulate.ParseSpread(text)
	if !ok {
		t.Fatalf("%q is no spread", text)
	}
	return simulate.Doubt{Amount: amount, Spread: spread}
}

func load(t testing.TB, source string) *project.Project {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "main.blm.hcl"), []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	return project.Load(context.Background(), dir, project.Options{})
}

func summarize(t testing.TB, p *project.Project, runs int, doubts ...simulate.Doubt) simulate.Summary {
	if p.Program == nil {
		t.Fatal(p.Errors())
	}
	draws, diags := simulate.NewDraws(p.Model, doubts, 1)
	if draws == nil {
		t.Fatal(diags)
	}
	run := decide.Start(context.Background(), p.Program, decide.Limits{})
	defer run.End()
	simulation, err := decide.Simulate(run, p, draws, runs)
	if err != nil || simulation.Summary.Runs != runs {
		t.Fatalf("made %d runs of %d: %v", simulation.Summary.Runs, runs, err)
	}
	return simulation.Summary
}

const runs = 3000

// expectChance allows four standard errors, which a true chance passes once in 16,000 times.
func expectChance(t *testing.T, what string, count int, chance float64) {
	t.Helper()
	if got := float64(count) / runs; math.Abs(got-chance) > 4*math.Sqrt(chance*(1-chance)/runs) {
		t.Errorf("%s in %.4f of the runs, want %.4f", what, got, chance)
	}
}

// A factor that reaches 30% each way is above 1.1 in a triangle whose area is (0.2 / 0.3)² / 2, or 2/9.
const withinATenth = 7.0 / 9

func TestChancesThatAreWorkedOutByHand(t *testing.T) {
	const one = "element \"a\" {\ncost = 10\nprofit = 1\nlabels = { risk = \"30%\", dev = 20 }\n}\n"
	const two = one + "element \"b\" {\ncost = 10\nprofit = 1\nlabels = { dev = 20 }\n}\n"
	cost := doubt(t, simulate.Cost, "30%")
	for name, c := range map[string]struct {
		source string
		doubts []simulate.Doubt
		fits   float64
	}{
		"even":     {one + "budget { limit = 11 }", []simulate.Doubt{cost}, withinATenth},
		"lopsided": {one + "budget { limit = 10 }", []simulate.Doubt{doubt(t, simulate.Cost, "-10%..+50%")}, 1.0 / 6},
		"one way":  {one + "budget { limit = 11 }", []simulate.Doubt{doubt(t, simulate.Cost, "0..20%")}, 3.0 / 4},
		"from a label that one element has": {
			two + "budget { limit = 21 }", []simulate.Doubt{{Amount: simulate.Cost, Label: "Risk"}}, withinATenth,
		},
		// The sum of four uniform draws from 0 to 1 is above 3 once in 24 times. Two that moved together would give 7/8.
		"independent elements": {two + "budget { limit = 23 }", []simulate.Doubt{cost}, 23.0 / 24},
		"independent amounts": {
			one + "budget { limit = 11 }\nconstraint \"dev\" {\nsum = \"dev\"\nmax = 22\n}",
			[]simulate.Doubt{cost, doubt(t, "dev", "30%")}, withinATenth * withinATenth,
		},
		"a soft bound breaks nothing": {
			one + "budget { limit = 99 }\nconstraint \"dev\" {\nsum = \"dev\"\nmax = 22\npenalty = 0.01\n}",
			[]simulate.Doubt{doubt(t, "dev", "30%")}, 1,
		},
		"units and the fixed cost share a factor": {
			"budget { limit = 11 }\nelement \"a\" {\ncost = 2\nfixed_cost = 4\nprofit = 1\nunits { max = 3 }\n}",
			[]simulate.Doubt{cost}, withinATenth,
		},
		"periods share a factor": {
			`budget { unlimited = true }
			timeline "t" { periods = ["a", "b", "c"] }
			element "a" {
			  cost     = 30
			  profit   = 1
			  duration = 3
			}
			constraint "funds" {
			  by         = "t"
			  sum        = "cost"
			  timing     = "spread"
			  cumulative = true
			  max        = each.key == "a" ? 13 : 10
			}`, []simulate.Doubt{cost}, withinATenth,
		},
		"the other side of a bound": {
			two + "budget { limit = 99 }\nconstraint \"c\" {\nmembers = [element.a]\nsum = \"dev\"\n" +
				"at_most {\nmembers = [element.b]\nsum = \"cost\"\nplus = 11\n}\n}",
			[]simulate.Doubt{cost}, withinATenth,
		},
	} {
		t.Run(name, func(t *testing.T) {
			expectChance(t, "it fits", summarize(t, load(t, c.source), runs, c.doubts...).Fits, c.fits)
		})
	}
}

func TestEachRunIsSolvedAgain(t *testing.T) {
	p := load(t, `budget {
		  limit = 10
		  cap   = 1
		}
		element "a" {
		  cost   = 1
		  profit = 10
		  labels = { risk = "30%" }
		}
		element "b" {
		  cost   = 1
		  profit = 11
		}`)
	summary := summarize(t, p, runs, simulate.Doubt{Amount: simulate.Profit, Label: "risk"})
	expectChance(t, "a is selected", summary.Selected[0], 1-withinATenth)
	if summary.Selected[0]+summary.Selected[1] != runs || summary.Fits != runs {
		t.Errorf("selected %v and fitted %d times in %d runs", summary.Selected, summary.Fits, runs)
	}
}

func TestPercentilesAndRunsWithoutASelection(t *testing.T) {
	p := load(t, "budget { limit = 110 }\nelement \"a\" {\ncost = 100\nprofit = 1\nrequired = true\n}")
	summary := summarize(t, p, runs, doubt(t, simulate.Cost, "30%"))
	expectChance(t, "nothing fits", summary.Infeasible, 1-withinATenth)
	if summary.Solved != summary.Fits || summary.Selected[0] != summary.Solved {
		t.Errorf("%d runs fit, %d are solved and %d select the element", summary.Fits, summary.Solved, summary.Selected[0])
	}
	// A tenth of the triangle lies within 30 × √0.2 of each end.
	tenth := 30 * math.Sqrt(0.2)
	got := []float64{summary.Cost.Low.Float64(), summary.Cost.Median.Float64(), summary.Cost.High.Float64()}
	want := []float64{70 + tenth, 100, 130 - tenth}
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1.5 }) {
		t.Errorf("the percentiles are %v, want about %v", got, want)
	}
}

func TestOneCoreGivesTheSame(t *testing.T) {
	p := project.Load(context.Background(), "../../../examples/release-plan", project.Options{})
	doubts := []simulate.Doubt{doubt(t, simulate.Cost, "30%"), doubt(t, simulate.Profit, "20%")}
	onMany := summarize(t, p, 40, doubts...)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	onOne := summarize(t, p, 40, doubts...)
	if !slices.Equal(onOne.Selected, onMany.Selected) || onOne.Fits != onMany.Fits {
		t.Errorf("on one core %v, and on many %v", onOne.Selected, onMany.Selected)
	}
}

func TestSpreadsThatAreRefused(t *testing.T) {
	for _, text := range []string{"", "30", "1", "-30%", "101%", "10%..20%", "-101%..0", "-5%..-1%", "0..1,000%", "..", "1e9%", "high"} {
		if spread, ok := simulate.ParseSpread(text); ok {
			t.Errorf("%q is read as %v", text, spread)
		}
	}
}

func FuzzParseSpread(f *testing.F) {
	for _, seed := range []string{"30%", "-10%..+50%", "0.3", "±12,5 %"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		spread, ok := simulate.ParseSpread(text)
		if low := spread.Low.Float64(); ok && (low < -1 || low > 0 || spread.High.Sign() < 0) {
			t.Errorf("%q is read as %v", text, spread)
		}
	})
}

func BenchmarkAThousandRuns(b *testing.B) {
	p := project.Load(context.Background(), "../../../examples/release-plan", project.Options{})
	for b.Loop() {
		summarize(b, p, 1000, doubt(b, simulate.Cost, "30%"), doubt(b, simulate.Profit, "20%"))
	}
}
