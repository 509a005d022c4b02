package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"time"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

func (b *bench) commands() (*table, error) {
	t := newTable("Work", "Wall time")
	for _, addRows := range []func(*table) error{b.startUp, b.loading, b.questions, b.editing} {
		if err := addRows(t); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// timeRow adds the wall time of a command, which must succeed.
func (b *bench) timeRow(t *table, work string, arguments ...string) error {
	p, err := typical(time.Minute, append([]string{b.blmc}, arguments...)...)
	if err == nil && p.exit != 0 {
		err = fmt.Errorf("%s: exit %d: %s", work, p.exit, p.stderr)
	}
	t.add(work, brief(p.wall))
	return err
}

func (b *bench) startUp(t *table) error {
	return errors.Join(
		b.timeRow(t, "`blmc version`", "version"),
		b.timeRow(t, "`blmc solve examples/roadmap`", "solve", "examples/roadmap"),
	)
}

func (b *bench) loading(t *table) error {
	dir, literal := filepath.Join(b.dir, "arithmetic"), filepath.Join(b.dir, "literal.blm.hcl")
	source := recipe{"flat", "random", 10_000, 6}.generate(b.seed).literalBlocks()
	if err := errors.Join(
		recipe{"tree", "random", 100_000, 6}.generate(b.seed).write(dir,
			"each.value.cost * 1.08 + 12.5", "max(0, each.value.profit - each.value.cost / 8)"),
		os.WriteFile(literal, source, 0o644),
		b.timeRow(t, "`solve`, 100,000 rows with arithmetic in `cost` and `profit`", "solve", dir, "--format", "json"),
		b.timeRow(t, "`solve`, 10,000 literal `element` blocks", "solve", literal, "--format", "json"),
	); err != nil {
		return err
	}
	parsing, err := median(func() (time.Duration, time.Duration, error) {
		start := time.Now()
		if _, diagnostics := hclsyntax.ParseConfig(source, literal, hcl.InitialPos); diagnostics.HasErrors() {
			return 0, 0, diagnostics
		}
		took := time.Since(start)
		return took, took, nil
	})
	t.add("HCL's parser alone on those blocks, in a running process", brief(parsing))
	return err
}

func (b *bench) questions(t *table) error {
	r := recipe{"tree", "weak", 10_000, 6}
	s, err := b.prepare(r)
	return errors.Join(err,
		b.timeRow(t, "`explain` an element: "+r.String(), "explain", `element.item["i7"]`, s.dir),
		b.timeRow(t, "`explain budget`, the same model", "explain", "budget", s.dir),
		b.timeRow(t, "`frontier` at 50 budgets, the same model", "frontier", s.dir, "--steps", "50"),
		b.timeRow(t, "`solve --top 100`, the same model", "solve", s.dir, "--top", "100"),
	)
}

// editing takes its figure from the language server's own benchmark, which has a client to drive it.
func (b *bench) editing(t *table) error {
	test := exec.Command("go", "test", "./cmd/blmc/internal/lsp", "-run", "^$", "-bench", "DiagnosticsAfterAnEdit")
	output, err := test.Output()
	found := regexp.MustCompile(`(\d+) ns/op`).FindSubmatch(output)
	if err != nil || found == nil {
		return fmt.Errorf("the language server's benchmark failed: %s", output)
	}
	took, err := time.ParseDuration(string(found[1]) + "ns")
	t.add("`lsp`, from an edit to its diagnostics, 1,000 elements", brief(took))
	return err
}
