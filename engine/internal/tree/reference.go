package tree

import "github.com/blm-lang/blmc/engine/internal/tree/reference"

// runReference finishes an opened solve by the reference method. That takes from the opening
// only the elements that some selection can afford, the bound at which to cut its profit axis,
// and under ε the profit from which to choose its rounding.
func (s *Solver) runReference() error {
	const defaultMemory = 4 << 30
	p, memory := s.first, s.MemoryLimit
	if memory == 0 {
		memory = defaultMemory
	}
	most := int64(max(1, p.Groups[p.Root()].Cap))
	unit, lost := p.Step, int64(0)
	if coarse := s.tolerance / most; coarse > unit {
		unit, lost = coarse, coarse*most
	}
	best, err := reference.Solve(s.ctx, p, unit, s.bound, memory)
	if err != nil {
		return err
	}
	s.Offer(p, best)
	s.nodes, s.discarded = nil, best.Profit+lost
	s.report()
	return nil
}
