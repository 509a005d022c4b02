package export

import (
	"bufio"
	"bytes"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/plantest"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/lower"
)

const repository = "../../../.."

func load(t *testing.T, path string) *lower.Program {
	t.Helper()
	p := project.Load(t.Context(), path, project.Options{Checker: checker.Options{AllowCrossing: true}})
	if p.Program == nil {
		t.Fatalf("%+v", p.Diagnostics)
	}
	return p.Program
}

func TestPeersReachTheOptimum(t *testing.T) {
	examples, _ := filepath.Glob(repository + "/examples/*/main.blm.hcl")
	awkward, _ := filepath.Glob("testdata/*.blm.hcl")
	if len(examples) == 0 || len(awkward) == 0 {
		t.Fatal("no models were found")
	}
	for i := range examples {
		examples[i] = filepath.Dir(examples[i])
	}
	for _, path := range append(examples, awkward...) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			lowered := load(t, path)
			solution, err := engine.Solve(t.Context(), lowered.Instance, engine.Options{})
			if err != nil || solution.Status != engine.Optimal {
				t.Fatal(solution.Status, err)
			}
			checkPeers(t, lowered, lowered.Answer(solution).Objective.Float64())
		})
	}
}

func TestPeersSolveACrossingModel(t *testing.T) {
	const path = repository + "/../shared/cases/squad-crossing"
	if _, err := os.Stat(path); err != nil {
		t.Skip("the shared cases are absent")
	}
	checkPeers(t, load(t, path), 2679)
}

func checkPeers(t *testing.T, lowered *lower.Program, optimum float64) {
	program, minimum := New(lowered), -optimum
	if lowered.Instance.Minimize {
		minimum = optimum
	}
	for _, format := range []struct {
		name, glpkFlag string
		write          func(*bufio.Writer)
		want           float64
	}{{"lp", "--lp", program.LP, optimum}, {"mps", "--freemps", program.MPS, minimum}} {
		var text bytes.Buffer
		w := bufio.NewWriter(&text)
		format.write(w)
		model, solution := filepath.Join(t.TempDir(), "model."+format.name), filepath.Join(t.TempDir(), "solution")
		if w.Flush() != nil || os.WriteFile(model, text.Bytes(), 0o600) != nil {
			t.Fatal("cannot write", model)
		}
		for _, peer := range []struct {
			command []string
			optimal string
		}{
			{[]string{"cbc", model, "solve", "solution", solution}, `^Optimal - objective value (\S+)`},
			{[]string{"glpsol", format.glpkFlag, model, "--write", solution}, `(?m)^s mip \d+ \d+ o (\S+)`},
		} {
			t.Run(format.name+"/"+peer.command[0], func(t *testing.T) {
				if got := run(t, peer.command, solution, peer.optimal); math.Abs(got-format.want) > 1e-6*max(1, math.Abs(format.want)/1000) {
					t.Errorf("got %v, want %v", got, format.want)
				}
			})
		}
	}
}

// run returns a solver's proven objective, and fails if it complained of the file.
func run(t *testing.T, command []string, solutionFile, optimal string) float64 {
	if _, err := exec.LookPath(command[0]); err != nil {
		t.Skip(command[0], "is not installed")
	}
	log, err := exec.CommandContext(t.Context(), command[0], command[1:]...).CombinedOutput()
	solution, _ := os.ReadFile(solutionFile)
	found := regexp.MustCompile(optimal).FindSubmatch(solution)
	if err != nil || found == nil || regexp.MustCompile(`###|: warning:|with [1-9]\d* errors`).Match(log) {
		t.Fatalf("%v\n%s\n%s", err, log, solution)
	}
	objective, err := strconv.ParseFloat(string(found[1]), 64)
	if err != nil {
		t.Fatal(err)
	}
	return objective
}

func TestNames(t *testing.T) {
	names := newNamer(0)
	var got []string
	for _, steps := range []string{`job["a b"]`, `job["a_b"]`, `job["A_B"]`, `job["Zoë"]`, `a["x\"].y"].b`, `job["東京"]`, `job["j1"]`} {
		got = append(got, names.name("x_", "element.", steps))
	}
	if want := "x_job.a_b x_job.a_b~2 x_job.A_B~3 x_job.Zoe x_a.x_y.b x_job._ x_job.j1"; strings.Join(got, " ") != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if len(names.legend) != 6 || names.legend[3] != `x_job.Zoe is element.job["Zoë"]` {
		t.Errorf("legend: %q", names.legend)
	}
}

func TestLowestTermsAllowTheSameSelections(t *testing.T) {
	for least := int64(-20); least <= 20; least++ {
		c := engine.Constraint{Terms: []engine.Term{{Weight: 6}, {Element: 1, Weight: -15}, {Element: 2}}, Min: least, Max: least + 4}
		reduced, divisor := inLowestTerms(c)
		if divisor != 3 || reduced.Terms[1].Weight != -5 || c.Terms[1].Weight != -15 {
			t.Fatalf("%v became %v, divided by %d", c, reduced, divisor)
		}
		for _, sum := range []int64{0, 6, -15, -9} {
			if (sum >= c.Min && sum <= c.Max) != (sum/3 >= reduced.Min && sum/3 <= reduced.Max) {
				t.Errorf("%v and %v differ on %d", c, reduced, sum)
			}
		}
	}
}

// glpkOptimum returns what GLPK makes of a model's LP file.
func glpkOptimum(t *testing.T, lowered *lower.Program) float64 {
	var text bytes.Buffer
	w := bufio.NewWriter(&text)
	New(lowered).LP(w)
	model, solution := filepath.Join(t.TempDir(), "model.lp"), filepath.Join(t.TempDir(), "solution")
	if w.Flush() != nil || os.WriteFile(model, text.Bytes(), 0o600) != nil {
		t.Fatal("cannot write", model)
	}
	return run(t, []string{"glpsol", "--lp", model, "--write", solution}, solution, `(?m)^s mip \d+ \d+ o (\S+)`)
}

func TestRandomPlansKeepTheirOptimum(t *testing.T) {
	if _, err := exec.LookPath("glpsol"); err != nil {
		t.Skip("glpsol is not installed")
	}
	rapid.Check(t, func(r *rapid.T) {
		model, dir := plantest.Draw(r), t.TempDir()
		feasible := model.Feasible()
		if len(feasible) == 0 {
			return
		}
		if err := model.Write(dir); err != nil {
			r.Fatal(err)
		}
		got, want := glpkOptimum(t, load(t, dir)), feasible[0].Objective.Number().Float64()
		if math.Abs(got-want) > 1e-6 {
			r.Fatalf("GLPK reaches %v, and brute force %v", got, want)
		}
	})
}

func TestSizesInBytesKeepTheirOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		const limit = 25_000_000_000
		source := fmt.Sprintf("budget { limit = \"%dB\" }\n", limit)
		best := map[int]int{0: 0} // the least size for each profit
		for i := range 8 {
			size, profit := 1_000_000_000+random.IntN(12_000_000_000), 1+random.IntN(20)
			source += fmt.Sprintf("element \"e%d\" {\n  cost = \"%dB\"\n  profit = %d\n}\n", i, size, profit)
			for total, used := range maps.Clone(best) {
				if known, ok := best[total+profit]; used+size <= limit && (!ok || used+size < known) {
					best[total+profit] = used + size
				}
			}
		}
		path := filepath.Join(t.TempDir(), "main.blm.hcl")
		if err := os.WriteFile(path, []byte(source), 0o600); err != nil {
			t.Fatal(err)
		}
		got, want := glpkOptimum(t, load(t, path)), slices.Max(slices.Collect(maps.Keys(best)))
		if got != float64(want) {
			t.Errorf("GLPK reaches %v, and not %d, on\n%s", got, want, source)
		}
	}
}
