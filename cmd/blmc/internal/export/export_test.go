package export

import (
	"bufio"
	"bytes"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/engine"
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
			optimum := lowered.Profit(solution.Profit)
			if lowered.Instance.Minimize {
				optimum = lowered.Cost(solution.Cost)
			}
			checkPeers(t, lowered, optimum.Float64())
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
				if got := run(t, peer.command, solution, peer.optimal); math.Abs(got-format.want) > 1e-6 {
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
