package main

import (
	"fmt"
	"strconv"

	"github.com/blm-lang/blmc/internal/text"
)

func (b *bench) againstPeers() (*table, error) {
	return b.sideBySide([]recipe{
		{"tree", "weak", 100, 2},
		{"flat", "strong", 1000, 4},
		{"choice", "random", 1000, 4},
		{"tree", "weak", 1000, 4},
		{"chain", "equal", 1000, 4},
		{"flat", "random", 10_000, 6},
		{"choice", "weak", 10_000, 6},
		{"tree", "weak", 10_000, 6},
		{"tree", "strong", 10_000, 6},
		{"flat", "concave", 10_000, 6},
	})
}

// losses holds the kinds of model on which a peer is faster, or on which blmc proves nothing.
func (b *bench) losses() (*table, error) {
	return b.sideBySide([]recipe{
		{"flat", "random", 20, 2},
		{"choice", "random", 100, 2},
		{"flat", "equal", 100, 16},
	})
}

func (b *bench) sideBySide(recipes []recipe) (*table, error) {
	t := b.newPeerTable("Model", "blmc", "of which engine", "Reference method")
	for _, r := range recipes {
		row, err := b.everySolver(r)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", r, err)
		}
		t.add(row...)
	}
	return t, nil
}

func (b *bench) everySolver(r recipe) ([]string, error) {
	s, err := b.prepare(r)
	if err != nil {
		return nil, err
	}
	fast, reference, err := b.bothMethods(s)
	if err != nil {
		return nil, err
	}
	peers, err := b.peerCells(s, fast)
	return append([]string{r.String(), fast.cell(), brief(fast.engine()), reference.cell()}, peers...), err
}

func (b *bench) bothMethods(s subject, flags ...string) (fast, reference answer, err error) {
	fast, err = b.solve(s, flags...)
	if err != nil {
		return fast, reference, err
	}
	reference, err = b.solve(s, append(flags, "--method", "reference")...)
	if err != nil {
		return fast, reference, err
	}
	return fast, reference, agree(fast, reference)
}

func (b *bench) growth() (*table, error) {
	t := newTable("Rows", "tree, random", "engine", "memory", "tree, strong", "engine", "memory")
	for _, n := range []int{10_000, 100_000, 1_000_000} {
		row := []string{text.Thousands(strconv.Itoa(n))}
		for _, profits := range []string{"random", "strong"} {
			s, err := b.prepare(recipe{"tree", profits, n, 6})
			if err != nil {
				return nil, err
			}
			a, err := b.solve(s)
			if err != nil {
				return nil, err
			}
			row = append(row, a.cell(), brief(a.engine()), mebibytes(a.peak))
		}
		t.add(row...)
	}
	return t, nil
}

// epsilon uses a model that no bound decides: profit is cost, and every cost has 16 digits.
func (b *bench) epsilon() (*table, error) {
	s, err := b.prepare(recipe{"flat", "equal", 100, 16})
	if err != nil {
		return nil, err
	}
	t := newTable("ε", "Engine", "Reference method")
	for _, epsilon := range []string{"0.1", "0.01", "0.001", "1e-6", "1e-9", "1e-11", "1e-13", "1e-14"} {
		fast, reference, err := b.bothMethods(s, "--epsilon", epsilon)
		if err != nil {
			return nil, err
		}
		fast.wall, reference.wall = fast.engine(), reference.engine()
		t.add(epsilon, fast.cell(), reference.cell())
	}
	return t, nil
}
