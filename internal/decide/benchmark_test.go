package decide

import (
	"bufio"
	"os"
	"path/filepath"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/internal/decide/lockfile"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/lang"
)

// BenchmarkSteady plans a portfolio after a cut in staff. Keeping it steady should take at most three times as long.
func BenchmarkSteady(b *testing.B) {
	const path = "../../../shared/cases/portfolio"
	if _, err := os.Stat(path); err != nil {
		b.Skip(err)
	}
	options := project.Options{Lock: filepath.Join(b.TempDir(), "lock.json")}
	shown := func(b *testing.B, p *project.Project, steadiness Steadiness) Result {
		run := Start(b.Context(), p.Program, Limits{})
		defer run.End()
		result, err := Shown(run, p, AllOfTheTime, steadiness)
		if err != nil {
			b.Fatal(err)
		}
		return result
	}
	agreed := shown(b, project.Load(b.Context(), path, options), Steadiness{})
	writeLock(b, options.Lock, lockfile.New(agreed.Model, agreed.Answer))

	options.Checker.Variables = []checker.Variable{{Name: "staffing", Text: "0.95"}}
	cut := project.Load(b.Context(), path, options)
	for _, c := range []struct {
		name       string
		steadiness Steadiness
	}{{"best", Steadiness{}}, {"within-2%", Steadiness{KeepWithin: new(lang.NewNumber(2, -2))}}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				shown(b, cut, c.steadiness)
			}
		})
	}
}

func writeLock(t rapid.TB, path string, lock *lockfile.Lock) {
	file, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	out := bufio.NewWriter(file)
	lock.Write(out)
	if err := out.Flush(); err != nil {
		t.Fatal(err)
	}
}
