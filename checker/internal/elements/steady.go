package elements

import (
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
)

// ReadKeepWithin evaluates the budget's keep_within.
func (s *Set) ReadKeepWithin() {
	if s.config.Budget == nil {
		return
	}
	scope, expr := s.evaluator.Root(), s.config.Budget.KeepWithin
	v := scope.Value(expr)
	if v.Kind() == value.Null {
		return
	}
	written, fault := v.AsString()
	share, ok := configs.ParseKeepWithin(written)
	if fault == nil && !ok {
		fault = v.Invalid("Invalid keep_within", "%s This is %v.", configs.KeepWithinAdvice, v)
	}
	if !scope.Reject(expr, fault) {
		s.Budget.KeepWithin = &share
	}
}
