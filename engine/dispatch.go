package engine

import (
	"context"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
	"github.com/blm-lang/blmc/engine/internal/fold"
)

// dispatch runs the solver that suits the instance. Options.Start must be feasible or nil.
// The Status is Infeasible, or the one to give if the bound is not good enough.
func (instance Instance) dispatch(ctx context.Context, options Options) (Solution, error) {
	switch {
	case options.Method == Search:
		return instance.solveBySearch(ctx, options, NoMax), nil
	case instance.isPlainTree():
		return instance.solvePlainTree(ctx, options)
	}
	if e := instance.encoded(); e != nil {
		settled := e.Settle()
		if t, isTree := settled.AsTree(); isTree {
			outcome, err := t.Solve(ctx, instance.foldOptions(options))
			return e.solution(ctx, outcome, err, options.Method)
		}
		if options.Method == Auto && e.isVerbatim() {
			if shortcut := settled.Shortcut(); shortcut != nil {
				return e.solveByShortcut(ctx, shortcut, options)
			}
		}
	}
	if options.Method == Reference {
		return Solution{}, ErrNotTree
	}
	return instance.solveBySearch(ctx, options, NoMax), nil
}

func (instance Instance) foldOptions(options Options) fold.Options {
	return fold.Options{
		Epsilon: options.Epsilon, ByReference: options.Method == Reference,
		MemoryLimit: options.MemoryLimit, Progress: instance.scoreReporter(options),
	}
}

// solution turns what package fold returns into the instance's terms.
func (e *encoding) solution(ctx context.Context, outcome fold.Outcome, err error, method Method) (Solution, error) {
	cut, err := cutBy(ctx, err)
	if err != nil || outcome.Bound == fold.Infeasible {
		return Solution{Status: Infeasible, Method: method}, err
	}
	found := Solution{Missing: true}
	if outcome.In != nil {
		found = e.source.solutionOf(e.decode(outcome.In))
	}
	found.Status, found.Method = max(cut, Stopped), method
	found.Bound = e.source.signed(outcome.Bound)
	return found, nil
}

// solveByShortcut leaves to the search what the shortcut does not finish. The encoding must be verbatim.
func (e *encoding) solveByShortcut(ctx context.Context, shortcut fold.Shortcut, options Options) (Solution, error) {
	instance, settings := e.source, e.source.foldOptions(options)
	if options.Start != nil {
		settings.Start = instance.marks(options.Start)
	}
	outcome, cut := shortcut.Solve(ctx, settings)
	found, err := e.solution(ctx, outcome, cut, Search)
	if cut != nil || found.Status == Infeasible {
		return found, err
	}
	if !found.Missing {
		if outcome.Bound <= epsilon.Enough(instance.score(found), epsilon.Exact(options.Epsilon)) {
			return found, nil
		}
		if options.Start == nil || instance.score(found) > instance.score(instance.solution(options.Start)) {
			options.Start, options.StartCounts = found.Selected, nil
		}
	}
	return instance.solveBySearch(ctx, options, outcome.Bound), nil
}
