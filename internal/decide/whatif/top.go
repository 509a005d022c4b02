package whatif

import (
	"context"

	"github.com/blm-lang/blmc/engine"
)

// Top returns the n best distinct selections, as [engine.Top] does with that Differ.
func (s *Solver) Top(ctx context.Context, n, differ int) ([]engine.Solution, engine.Status, error) {
	s.progress.count(1, n)
	options := s.options
	options.Differ = differ
	options.Progress = func(int64, int64) { s.progress.count(1, 0) }
	return engine.Top(ctx, s.program.Instance, s.solution, n, options)
}
