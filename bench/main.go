// Bench measures blmc end to end on models that it generates, beside the reference method and
// whichever MIP solvers are installed. It checks every answer, and prints Markdown tables.
//
// Run it from the root of the repository, while nothing else is running:
//
//	go run ./bench                 print every table
//	go run ./bench growth limits   print some
//	go run ./bench -write          also put them into docs/performance.md
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"
)

const page = "docs/performance.md"

// bench is one run of the benchmark.
type bench struct {
	dir       string // for the program and the models
	blmc      string
	seed      uint64
	data      string        // the directory of the public instances
	limit     time.Duration // for blmc on each model
	peerLimit time.Duration
	peers     []peer
}

// section is one table of the page.
type section struct {
	name    string
	measure func(*bench) (*table, error)
}

func sections() []section {
	return []section{
		{"peers", (*bench).againstPeers},
		{"losses", (*bench).losses},
		{"constraints", (*bench).constraints},
		{"awkward", (*bench).awkward},
		{"plans", (*bench).plans},
		{"growth", (*bench).growth},
		{"epsilon", (*bench).epsilon},
		{"public", (*bench).public},
		{"commands", (*bench).commands},
		{"limits", (*bench).limits},
	}
}

func main() {
	log.SetFlags(0)
	b := &bench{}
	write := flag.Bool("write", false, "put the tables into "+page)
	flag.Uint64Var(&b.seed, "seed", 1, "seed for the models")
	flag.DurationVar(&b.limit, "limit", 10*time.Second, "time limit for blmc on each model")
	flag.DurationVar(&b.peerLimit, "peer-limit", 3*time.Second, "time limit for each peer on each model")
	flag.StringVar(&b.data, "data", filepath.Join("..", "shared", "data"), "directory of the public instances")
	flag.Parse()
	if err := b.run(flag.Args(), *write); err != nil {
		log.Fatal("bench: ", err)
	}
}

func (b *bench) run(names []string, write bool) (err error) {
	for _, name := range names {
		if !slices.ContainsFunc(sections(), func(s section) bool { return s.name == name }) {
			return fmt.Errorf("no table is named %q; %s shows their names", name, page)
		}
	}
	b.dir, err = os.MkdirTemp("", "blmc-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	if err := b.build(); err != nil {
		return err
	}
	b.peers = installedPeers()
	for _, s := range sections() {
		if len(names) > 0 && !slices.Contains(names, s.name) {
			continue
		}
		t, err := s.measure(b)
		if errors.Is(err, errNoData) {
			log.Printf("%s is left out: %v", s.name, err)
			continue
		}
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		fmt.Printf("%s\n\n%s\n", s.name, t)
		if write {
			if err := rewrite(page, s.name, t.String()); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *bench) build() error {
	b.blmc = filepath.Join(b.dir, "blmc")
	if runtime.GOOS == "windows" {
		b.blmc += ".exe"
	}
	build := exec.Command("go", "build", "-o", b.blmc, "./cmd/blmc")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
	return build.Run()
}

// rewrite replaces what is between a table's two markers in the page.
func rewrite(path, name, content string) error {
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	opening, closing := "<!-- bench:"+name+" -->\n", "<!-- /bench -->"
	before, rest, opened := strings.Cut(string(old), opening)
	_, after, closed := strings.Cut(rest, closing)
	if !opened || !closed {
		return fmt.Errorf("%s has no markers for the table %q", path, name)
	}
	return os.WriteFile(path, []byte(before+opening+content+closing+after), 0o644)
}
