package tree

import (
	"context"
	"slices"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/oracle"
)

// survives applies a move to the first node of many small cases, which a solve would seldom do
// by itself, and then runs the solve to its end. The move reports whether it applied.
func survives(t *testing.T, move func(s *Solver, n *node) (bool, error)) {
	applied := 0
	for i, c := range oracle.Small(4000) {
		p, ok := c.Problem()
		if !ok {
			continue
		}
		s, _ := Open(context.Background(), p, Options{})
		if s == nil || len(s.nodes) == 0 {
			continue
		}
		did, err := move(s, s.nodes[0])
		if err != nil || s.Run() != nil {
			t.Fatalf("case %d: %v", i, err)
		}
		if did {
			applied++
		}
		if in, profit := s.Best(); profit != c.Optimum() || c.Profit(in) != profit || s.Bound() != profit {
			t.Fatalf("case %d: profit %d and bound %d, want %d", i, profit, s.Bound(), c.Optimum())
		}
	}
	if applied < 200 {
		t.Errorf("the move applied to only %d cases", applied)
	}
}

func TestTheOptimumSurvivesNarrowing(t *testing.T) {
	survives(t, func(s *Solver, n *node) (bool, error) {
		target := s.enough() + 1
		return n.open(target) < n.Len(), s.narrow(n, target)
	})
}

func TestTheOptimumSurvivesASurvey(t *testing.T) {
	survives(t, func(s *Solver, n *node) (bool, error) {
		target, before := s.enough()+1, n.bound
		n.work = 2 * int64(n.open(target)) // a width of 4
		err := s.survey(n, target, n.open(target))
		n.work = 0
		return n.bound < before, err
	})
}

func TestTheOptimumSurvivesASmallCore(t *testing.T) {
	survives(t, func(s *Solver, n *node) (bool, error) {
		target, before := s.enough()+1, n.bound
		n.tooBig = 5 // a core of 3
		err := s.round(n, target, n.open(target))
		return n.bound < before && n.bound > s.enough(), err
	})
}

func TestOpeningReachesHalfTheOptimum(t *testing.T) {
	for i, c := range oracle.Small(3000) {
		if optimum := c.Optimum(); optimum >= 0 {
			p, _ := c.Problem()
			s, _ := Open(context.Background(), p, Options{})
			if s.best.Profit < optimum-s.best.Profit {
				t.Fatalf("case %d: opened with %d of %d", i, s.best.Profit, optimum)
			}
		}
	}
}

func TestLeastKeys(t *testing.T) {
	got := leastKeys([]float64{5, 3, 9, 3, -1, 7, 3, 0, 8}, 4)
	if slices.Sort(got); !slices.Equal(got, []int32{1, 3, 4, 7}) {
		t.Errorf("got %v", got)
	}
}
