package whatif

import (
	"context"
	"errors"
	"time"

	"github.com/blm-lang/blmc/engine"
)

// Sketch returns the default frontier for a report, in which it is only an illustration. So it does
// a bounded amount of work, and leaves hard points unproven rather than keep the reader waiting.
// It has no points where the model has neither a limit nor a target to vary.
func (s *Solver) Sketch(ctx context.Context) (Frontier, error) {
	const (
		memory      = 32 << 20 // bounds the search in a way that does not depend on the clock
		mostExact   = 20_000   // elements
		invisible   = 1e-4     // a share of the profit that is less than a pixel
		leastTime   = 2 * time.Second
		timeForEach = 5 * time.Microsecond // element
	)
	axis, ok := AxisOfBudget(s.model), !s.model.Budget.Unlimited
	if s.Minimize {
		axis, ok = DefaultTarget(s.model)
	}
	if !ok {
		return Frontier{}, nil
	}
	elements := len(s.model.Elements)
	options, steps := s.options, DefaultSteps
	options.Method = engine.Auto
	if options.MemoryLimit == 0 || options.MemoryLimit > memory {
		options.MemoryLimit = memory
	}
	if elements > mostExact {
		options.Epsilon, options.MemoryLimit = max(options.Epsilon, invisible), s.options.MemoryLimit
		steps = DefaultSteps/2 + 1
	}
	ctx, release := context.WithTimeout(ctx, max(leastTime, time.Duration(elements)*timeForEach))
	defer release()
	frontier, err := s.within(options).Frontier(ctx, axis, Span{Steps: steps})
	if errors.Is(err, ErrTooLarge) {
		return Frontier{}, nil
	}
	return frontier, err
}
