// Package conflict narrows an infeasible model down to rules that cannot all hold, and of which none can be left out.
//
// It starts with every rule, and tries to leave out half of them, then quarters and so on. Where the
// rest still has no selection, they are gone for good. So the rules that remain always conflict, and a
// search that is stopped has a true answer too, only a longer one. Whole blocks are tried before single
// rules, which gives conflicts that span few blocks.
//
// The result is what leaving out one block or rule after another would give. So it does not
// depend on which selections the solves happen to find.
//
// relax.go turns the model into rules, each of which is some rows. The rows that the compiler made up always hold.
// Three steps save most of the work: prune.go leaves out the rules that cannot take part, nearest.go
// tries a few links before all of them, and witness.go proves many rules needed from one selection.
package conflict

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/timeshare"
	"github.com/blm-lang/blmc/lang"
)

// Conflict is a set of rules that no selection meets.
type Conflict struct {
	Model *lang.Model // the one that the rules point into
	// Rules has the budget's limit first, then constraints, limits, counts, what elements say of themselves, and links.
	Rules []Rule
	// Minimal says that every rule is proven to be needed. Otherwise a limit stopped the search, and fewer may conflict.
	Minimal     bool
	OutOfMemory bool // a solve reached the memory limit
	Solves      int  // how often the engine was called
}

// Find takes an infeasible model. The given rules always hold and are not
// listed. Of the options, it uses the memory limit.
func Find(ctx context.Context, model *lang.Model, options engine.Options, given ...measure.Rule) (Conflict, error) {
	relaxed, err := relax(model)
	if err != nil {
		return Conflict{}, err
	}
	f := &finder{
		instance: relaxed.program.Instance, memory: options.MemoryLimit, rules: relaxed.rules, madeUp: relaxed.madeUp,
	}
	for _, r := range f.rules {
		isOnUnits := r.Name == FewestUnits || r.Name == MostUnits
		r.given = r.given || !isOnUnits && slices.Contains(given, r.Rule.Rule)
	}
	if err := f.narrow(ctx, model); err != nil {
		return Conflict{}, err
	}
	found := Conflict{Model: model, Minimal: true, OutOfMemory: f.outOfMemory, Solves: f.solves}
	for _, r := range f.rules {
		if !r.given {
			found.Rules = append(found.Rules, reported(model, r.Rule))
			found.Minimal = found.Minimal && r.needed
		}
	}
	return found, nil
}

// reported fills in what the search did not need to know of a rule.
func reported(model *lang.Model, r Rule) Rule {
	if r.Kind == measure.Link {
		return RuleOf(model, r.Rule)
	}
	if r.Kind == measure.Choice {
		if first, end := model.Entries(r.Index); len(r.Options) == end-first {
			r.Options = nil
		}
	}
	return r
}

type finder struct {
	instance    engine.Instance
	memory      int64
	rules       []*rule // those that remain, which conflict
	madeUp      *rule   // the one among them that holds the rows that the compiler made up
	solves      int
	stopped     bool // a solve has run out of time
	outOfMemory bool
}

func (f *finder) narrow(ctx context.Context, model *lang.Model) error {
	// A hard solve gets a part of the time at first, so that it cannot keep the easy ones from being tried.
	const part, whole = 4, 1
	f.prune()
	f.sortLinks()
	err := f.keepNearestLinks(ctx, part)
	if err == nil {
		err = f.leaveOut(ctx, f.byBlock(model), part)
	}
	if err == nil {
		err = f.leaveOut(ctx, f.oneByOne(), part)
	}
	if err == nil && f.stopped {
		err = f.leaveOut(ctx, f.oneByOne(), whole)
	}
	return err
}

// leaveOut removes each bundle of rules that the conflict can do without, trying the last ones first.
func (f *finder) leaveOut(ctx context.Context, bundles [][]*rule, parts int) error {
	bundles = slices.DeleteFunc(slices.Clone(bundles), func(bundle []*rule) bool {
		return slices.ContainsFunc(bundle, func(r *rule) bool { return r.needed }) ||
			!slices.ContainsFunc(bundle, func(r *rule) bool { return !r.gone })
	})
	if len(bundles) == 0 || ctx.Err() != nil {
		return nil
	}
	tried := slices.DeleteFunc(slices.Concat(bundles...), func(r *rule) bool { return r.gone })
	setGone(tried, true)
	solution, err := f.solve(ctx, parts)
	if err != nil {
		return err
	}
	if solution.Status == engine.Infeasible {
		f.prune()
		return nil
	}
	setGone(tried, false)
	if !solution.Missing {
		f.learn(solution)
	}
	if len(bundles) == 1 {
		return nil
	}
	if err := f.leaveOut(ctx, bundles[len(bundles)/2:], parts); err != nil {
		return err
	}
	return f.leaveOut(ctx, bundles[:len(bundles)/2], parts)
}

func setGone(rules []*rule, gone bool) {
	for _, r := range rules {
		r.gone = gone
	}
}

// solve looks for any selection that meets the rules that are not gone.
func (f *finder) solve(ctx context.Context, parts int) (engine.Solution, error) {
	if !slices.ContainsFunc(f.rules, func(r *rule) bool { return !r.gone && r.isDemand() }) {
		return engine.Solution{}, nil // selecting nothing meets them all
	}
	ctx, release := timeshare.Of(ctx, parts)
	defer release()
	instance, original := f.remaining()
	f.solves++
	needed := aim(&instance)
	stopOnceSettled := func(profit, bound int64) {
		if profit >= needed || bound < needed {
			release()
		}
	}
	solution, err := engine.Solve(ctx, instance, engine.Options{MemoryLimit: f.memory, Progress: stopOnceSettled})
	switch {
	case err != nil || solution.Status == engine.Infeasible || solution.Bound < needed:
		return engine.Solution{Status: engine.Infeasible}, err
	case solution.Missing || solution.Profit < needed:
		f.stopped = f.stopped || solution.Status == engine.Stopped
		f.outOfMemory = f.outOfMemory || solution.Status == engine.OutOfMemory
		return engine.Solution{Status: solution.Status, Missing: true}, nil
	}
	for k, i := range solution.Selected {
		solution.Selected[k] = original[i]
	}
	return solution, nil
}
