package tree

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/halt"
	"github.com/blm-lang/blmc/engine/internal/oracle"
	"github.com/blm-lang/blmc/engine/internal/tree/dp"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// run solves a case to its end. The solver is nil if the case is infeasible.
func run(c oracle.Case, options Options) (*Solver, error) {
	p, ok := c.Problem()
	if !ok {
		return nil, nil
	}
	s, err := Open(context.Background(), p, options)
	if s == nil || err != nil {
		return s, err
	}
	return s, s.Run()
}

// mustSolve holds a solve against a known optimum, which is -1 if there is none.
func mustSolve(t *testing.T, c oracle.Case, epsilon *big.Rat, optimum int64) *Solver {
	t.Helper()
	s, err := run(c, Options{Epsilon: epsilon})
	if err != nil || (s == nil) != (optimum < 0) {
		t.Fatalf("%+v: %v; the optimum is %d", c, err, optimum)
	}
	if s == nil {
		return nil
	}
	if in, profit := s.Best(); c.Profit(in) != profit || s.Bound() < optimum || s.Bound()-profit > s.tolerance {
		t.Fatalf("%+v: profit %d and bound %d at ε = %v; the optimum is %d", c, profit, s.Bound(), epsilon, optimum)
	}
	return s
}

func TestNearTiedRatiosAreSolved(t *testing.T) {
	cases := []oracle.Case{{Budget: 10, Groups: []problem.Group{{Cap: 5}}, Items: []problem.Item{
		{Cost: 4, Profit: 4e15 + 2}, {Cost: 2, Profit: 2e15 + 12}, {Cost: 9, Profit: 9e15 + 18},
		{Cost: 6, Profit: 6e15 + 9}, {Cost: 9, Profit: 9e15 + 15},
	}}}
	for seed := range uint64(6000) {
		cases = append(cases, oracle.NearTies(seed, 3+int(seed%8)))
	}
	for _, c := range cases {
		optimum := c.Optimum()
		for _, epsilon := range []*big.Rat{nil, big.NewRat(1, 10), big.NewRat(1, 1e15)} {
			mustSolve(t, c, epsilon, optimum)
		}
	}
}

func TestATinyMemoryLimitEndsWithATrueAnswer(t *testing.T) {
	short := 0
	for seed := range uint64(150) {
		c := oracle.Awkward(seed, 60, 20_000)
		whole, err := run(c, Options{})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for limit := int64(1); whole != nil && limit < 1<<20; limit *= 5 {
			s, err := run(c, Options{MemoryLimit: limit})
			in, profit := s.Best()
			if errors.Is(err, halt.ErrMemory) {
				short++
			} else if err != nil || profit != s.Bound() {
				t.Fatalf("seed %d in %d bytes: %v, with profit %d and bound %d", seed, limit, err, profit, s.Bound())
			}
			if c.Profit(in) != profit || s.Bound() < whole.Bound() {
				t.Fatalf("seed %d in %d bytes: profit %d and bound %d; the optimum is %d", seed, limit, profit, s.Bound(), whole.Bound())
			}
		}
	}
	if short < 100 {
		t.Errorf("only %d searches ran out of memory", short)
	}
}

func TestAScheduleThatStallsSaysSo(t *testing.T) {
	for name, round := range map[string]func(*schedule) error{
		"the same core solved":  func(c *schedule) error { return c.solved(20, 1, false) },
		"out of work for good":  func(c *schedule) error { return c.outOfWork(20) },
		"the same core too big": func(c *schedule) error { return c.outOfMemory(20) },
	} {
		c := newSchedule()
		err := round(&c)
		if err != nil {
			t.Fatalf("%s: the first round gave %v", name, err)
		}
		for i := 0; err == nil && i < 64; i++ {
			err = round(&c)
		}
		if !errors.Is(err, errStalled) || c.planned <= 0 {
			t.Errorf("%s: got %v, with %d planned", name, err, c.planned)
		}
	}
}

func TestAPanicOnEitherSideOfARaceIsReported(t *testing.T) {
	s := &Solver{ctx: context.Background()}
	broken := s.await(s.start(dp.Job{}, dp.LargestFirst, limitOf(1))) // a job with no relaxation
	for _, other := range []outcome{{}, {err: dp.ErrWork}, {err: halt.ErrMemory}, {err: context.Canceled}} {
		for _, got := range []outcome{winner(broken, other), winner(other, broken)} {
			if !errors.Is(got.err, errPanic) || !strings.Contains(got.err.Error(), "nil pointer") {
				t.Errorf("beside %v, got %v", other.err, got.err)
			}
		}
	}
}
