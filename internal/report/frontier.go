package report

import (
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/lang"
)

// Frontier is the best profit against the budget, or the least cost against a target, with the model's own result.
type Frontier struct {
	whatif.Frontier
	Current Result
	Stop    decide.Stop
}

// Varied returns the first of the constraints whose min is varied, or nil.
func (f Frontier) Varied() *lang.Constraint {
	if f.Target == nil {
		return nil
	}
	return &f.Current.Model.Constraints[f.Target[0]]
}

// TargetAddress names the constraint whose min is varied.
func (f Frontier) TargetAddress() string {
	if len(f.Target) > 1 {
		return BlockName(f.Varied())
	}
	return f.Varied().Address
}
