package report

import (
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/whatif"
)

// Explanation is the answer about an element, the budget, or one or all instances of a group or a constraint.
type Explanation struct {
	Result  // the selection that is explained
	Address string
	// One of these is set, unless the selection is Missing.
	Element     *whatif.ElementAnswer
	Group       *whatif.GroupAnswer
	Groups      []whatif.GroupAnswer
	Constraint  *whatif.BoundAnswer
	Constraints []whatif.BoundAnswer
	Budget      *whatif.BudgetAnswer
	// Status and Stopped are those of the solve that proved least.
	Status  engine.Status
	Stopped decide.Stop
}
