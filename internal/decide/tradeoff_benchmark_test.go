package decide

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/project"
)

const sharedDir = "../../../shared"

// publishedFront is a knapsack with two goals, and the pairs of them that no selection beats in both.
type publishedFront struct {
	Name     string
	Weights  []int64
	Capacity int64
	Profits  [2][]int64
	Front    [][2]int64
}

func publishedFronts(tb testing.TB) (fronts []publishedFront) {
	file, err := os.Open(filepath.Join(sharedDir, "data", "fronts.jsonl"))
	if err != nil {
		tb.Skip("there is no ../shared")
	}
	defer func() { _ = file.Close() }()
	for decoder := json.NewDecoder(bufio.NewReader(file)); decoder.More(); {
		fronts = append(fronts, publishedFront{})
		if err := decoder.Decode(&fronts[len(fronts)-1]); err != nil {
			tb.Fatal(err)
		}
	}
	return fronts
}

// load writes the knapsack as a model whose second goal is a constraint.
func (f publishedFront) load(tb testing.TB) *project.Project {
	var source strings.Builder
	fmt.Fprintf(&source, "budget {\n limit = %d\n}\nconstraint \"second\" {\n sum = \"second\"\n min = 0\n}\n", f.Capacity)
	for i, weight := range f.Weights {
		fmt.Fprintf(&source, "element \"e%d\" {\n cost = %d\n profit = %d\n labels = { second = %d }\n}\n",
			i, weight, f.Profits[0][i], f.Profits[1][i])
	}
	path := filepath.Join(tb.TempDir(), "main.blm.hcl")
	if err := os.WriteFile(path, []byte(source.String()), 0o600); err != nil {
		tb.Fatal(err)
	}
	return project.Load(tb.Context(), path, project.Options{})
}

func (f publishedFront) mustBeFound(tb testing.TB, p *project.Project) {
	axis, err := AxisOf(tb.Context(), p, "constraint.second")
	if err != nil {
		tb.Fatal(err)
	}
	charted, err := Frontier(Start(tb.Context(), p.Program, Limits{}), p, axis, whatif.Span{Steps: whatif.AllSteps})
	if err != nil || charted.Frontier.Status != engine.Optimal {
		tb.Fatal(charted.Frontier, err)
	}
	var found [][2]int64
	for _, point := range charted.Frontier.Points {
		first, _ := point.Profit.Int64()
		second, _ := point.At.Int64()
		found = append(found, [2]int64{first, second})
	}
	bySecond := func(a, b [2]int64) int { return int(a[1] - b[1]) }
	if want := slices.SortedFunc(slices.Values(f.Front), bySecond); !slices.Equal(found, want) {
		tb.Errorf("%s: found %v, and the published front is %v", f.Name, found, want)
	}
}

func TestTheSmallerPublishedFrontsAreFound(t *testing.T) {
	for _, front := range publishedFronts(t) {
		if len(front.Weights) <= 75 {
			front.mustBeFound(t, front.load(t))
		}
	}
}

// The target for each is 5 s on two cores.
func BenchmarkPublishedFronts(b *testing.B) {
	for _, front := range publishedFronts(b) {
		b.Run(front.Name, func(b *testing.B) {
			p := front.load(b)
			for b.Loop() {
				front.mustBeFound(b, p)
			}
		})
	}
}

// The target is 3 s on two cores.
func BenchmarkRankingOfPortfolio500(b *testing.B) {
	dir := b.TempDir()
	if err := exec.CommandContext(b.Context(), filepath.Join(sharedDir, "suite", "run"), "portfolio-500", "--write", dir).Run(); err != nil {
		b.Skip("the generator in ../shared did not run: ", err)
	}
	p := project.Load(b.Context(), filepath.Join(dir, "portfolio-500"), project.Options{})
	subject, err := SubjectOf(p.Model, nil, "element.item")
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		x, err := Explain(Start(b.Context(), p.Program, Limits{}), p, subject, false)
		if err != nil || x.Status != engine.Optimal || len(x.Ranking) != 500 {
			b.Fatal(x.Status, len(x.Ranking), err)
		}
	}
}
