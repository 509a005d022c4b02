package elements

import (
	"slices"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/memory"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

const (
	// maxOptions is the most options that a model's elements may have together.
	maxOptions = 2_000_000
	// MaxWidened is that limit for a widened model, which is made only to explain a conflict.
	MaxWidened = 100_000
)

// variant is one entry of a block with options or on the timeline.
type variant struct {
	option    lang.Option
	picked    eval.Option
	instance  int32 // of the block's for_each
	isPlain   bool  // its options, duration and profile have all come out null
	run       *run  // nil off the timeline, and where no option is left to say
	fixedCost lang.Number
}

// expander turns the instances of element blocks into their options. It goes through a batch three times, so
// that too many are refused before they are built: it counts the combinations of the options argument,
// then the starts of each combination, and only then makes the entries.
type expander struct {
	set   *Set
	axes  map[axisSource]*eval.Axis
	limit int
	count int // the options of the batches that are done
}

// plan is one element while its options are worked out.
type plan struct {
	axes   []*eval.Axis
	drafts []draft
	faulty bool
	bars   []lang.Bar // why the first combination that is left out has no start, or is dropped
	run    *run       // of that combination
}

// draft is one combination of the options argument, which becomes an entry for each start.
type draft struct {
	picks  []eval.Pick
	run    *run    // nil off the timeline, and where the profile reads the start
	window *window // nil off the timeline
}

func hasOptions(block *configs.Element) bool {
	return block.Options != nil || block.Duration != nil || block.Profile != nil ||
		block.Start != nil || block.Earliest != nil || block.Deadline != nil
}

// expand gives a batch its variants. It returns false if they are too many, which it reports.
func (x *expander) expand(b *Batch) bool {
	plans := make([]plan, b.size)
	total := 0
	for i := range plans {
		p := &plans[i]
		var ok bool
		p.axes, ok = x.readAxes(b.scopeOf(i), b.block.Options)
		p.faulty = !ok
		total += combinations(p.axes)
	}
	if !x.admit(b, total, b.block.Options) {
		return false
	}
	total = 0
	for i := range plans {
		total += max(1, x.draft(b, i, &plans[i]))
		if !x.set.evaluator.Poll(1+len(plans[i].drafts), b.block.DeclRange) {
			return false
		}
	}
	if !x.admit(b, total, nil) {
		return false
	}
	x.count += total
	variants := make([]variant, 0, total)
	for i := range plans {
		variants = x.appendVariants(variants, b, i, &plans[i])
		if plans[i].faulty {
			x.set.byName[b.block.Name].partial = true
			x.set.labels.allOpen = true
		}
	}
	b.variants, b.size = variants, len(variants)
	return true
}

// admit refuses so many more options if they pass the limit or do not fit in memory.
// It points at the given argument, or else at the block.
func (x *expander) admit(b *Batch, count int, argument hcl.Expression) bool {
	const bytesPerOption = 700
	at := b.block.DeclRange
	if argument != nil {
		at = syntax.Range(argument.Range())
	}
	switch {
	case x.count+count > x.limit:
		x.set.evaluator.Root().ReportFault(value.Exceeded("Too many options",
			"A model's elements may have %s options in all, and this block takes them past that. An element has one for each "+
				"combination of its values, and on the timeline for each period in which it may start. "+
				"Give each element fewer values, or narrow its starts with start, earliest and deadline.",
			value.Thousands(x.limit)).At(at))
	case !memory.Fits(bytesPerOption * int64(count)):
		x.set.evaluator.Root().ReportFault(value.MemoryFault().At(at))
	default:
		return true
	}
	return false
}

// draft works out when each combination of an element may run, and returns how many options that makes at most.
func (x *expander) draft(b *Batch, instance int, p *plan) (count int) {
	block, evaluator := b.block, x.set.evaluator
	timing := []hcl.Expression{block.Duration, block.Profile, block.Start, block.Earliest, block.Deadline}
	varies := slices.ContainsFunc(timing, evaluator.ReadsOption)
	timing = slices.DeleteFunc(timing, evaluator.ReadsStart)
	for number := 0; number < combinations(p.axes) && !p.faulty; number++ {
		d := draft{picks: combination(p.axes, number)}
		scope := b.scopeOf(instance).With(&eval.Option{Picks: d.picks})
		switch {
		case !varies && number > 0:
			d.run, d.window = p.drafts[0].run, p.drafts[0].window
		case !evaluator.ReadsStart(block.Excluded) && isVoid(scope, block, timing):
			p.noteExcluded(block)
			continue
		default:
			p.faulty = !x.schedule(scope, block, &d)
		}
		if len(p.drafts) > 0 && !p.faulty && (d.window == nil) != (p.drafts[0].window == nil) {
			p.faulty = true
			scope.ReportFault(value.Faultf(lang.CodeInvalidValue, "Only some options are on the timeline",
				"Give every option of the element a duration, or none.").At(block.DeclRange))
		}
		p.drafts = append(p.drafts, d)
		if !p.faulty {
			count += x.countStarts(&d)
		}
	}
	return count
}

// schedule fills in a draft's run and window.
func (x *expander) schedule(scope eval.Scope, block *configs.Element, d *draft) bool {
	isTimed := scope.ReadsStart(block.Profile)
	if !isTimed {
		var ok bool
		if d.run, ok = x.set.readRun(scope, block); !ok {
			return false
		}
		isTimed = d.run != nil
	}
	if !isTimed {
		return checkUntimed(scope, block)
	}
	if x.set.Timeline == nil {
		x.reportNoTimeline(block)
		return false
	}
	var ok bool
	d.window, ok = x.set.Timeline.readWindow(scope, block)
	return ok
}

// checkUntimed refuses a start, an earliest or a deadline on an element that is not on the timeline.
func checkUntimed(scope eval.Scope, block *configs.Element) bool {
	for _, expr := range [...]hcl.Expression{block.Start, block.Earliest, block.Deadline} {
		if v := scope.Value(expr); !isBlank(v) {
			if !block.Broken {
				scope.Reject(expr, notOnTimeline("The element").Blame(v))
			}
			return false
		}
	}
	return true
}

func notOnTimeline(subject string) *value.Fault {
	return value.Faultf(lang.CodeInvalidValue, "Not on the timeline",
		"%s has no duration and no profile, so it has no start or end. Give it one, as in duration = 1.", subject)
}

// reportNoTimeline is silent where the model has a timeline that is at fault.
func (x *expander) reportNoTimeline(block *configs.Element) {
	if config := x.set.config; config.Timeline != nil || config.Incomplete {
		return
	}
	expr := block.Duration
	if expr == nil {
		expr = block.Profile
	}
	x.set.evaluator.Report(lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeInvalidBlock, Range: syntax.Range(expr.Range()),
		Summary: "The model has no timeline",
		Detail: "A duration or a profile is in periods of the timeline. For time that is taken from the budget, " +
			"write cost. " +
			"Otherwise add one:\n\n  timeline \"quarter\" {\n    periods = [\"Q1\", \"Q2\", \"Q3\", \"Q4\"]\n  }",
	})
}

// leastDuration is the draft's duration, or 1 where that is known only with the start.
func (d *draft) leastDuration() int32 {
	if d.run == nil {
		return 1
	}
	return d.run.duration
}

func anyTime() *window { return &window{earliest: noPeriod, deadline: noPeriod} }

func (x *expander) countStarts(d *draft) int {
	if d.window == nil {
		return 1
	}
	_, allowed := x.set.Timeline.allowed(d.window, d.leastDuration())
	_, possible := x.set.Timeline.allowed(anyTime(), d.leastDuration())
	if x.set.widened {
		return possible
	}
	x.set.Narrowed = x.set.Narrowed || allowed < possible || d.run == nil && !d.window.isOpen()
	return allowed
}

// appendVariants makes the entries of one element. It has at least one, even if no option is left.
func (x *expander) appendVariants(variants []variant, b *Batch, instance int, p *plan) []variant {
	block, first := b.block, len(variants)
	described := describingArguments(block)
	scope := b.scopeOf(instance)
	add := func(v variant) {
		v.instance = int32(instance)
		variants = append(variants, v)
		if last := &variants[len(variants)-1]; isVoid(scope.With(&last.picked), block, described) {
			variants = variants[:len(variants)-1]
			p.noteExcluded(block)
		}
	}
	for i := 0; i < len(p.drafts) && !p.faulty; i++ {
		if d := &p.drafts[i]; d.window != nil {
			x.addStarts(scope, block, p, d, add)
		} else {
			add(variant{picked: eval.Option{Picks: d.picks}, isPlain: len(d.picks) == 0})
		}
	}
	if p.faulty || len(variants) == first {
		return append(variants[:first], p.none(block, instance))
	}
	for i := first; i < len(variants); i++ {
		v := &variants[i]
		v.option.Count = int32(len(variants) - first)
		v.option.Keys = make([]lang.Label, 0, len(v.picked.Picks)+1)
		for _, pick := range v.picked.All() {
			v.option.Keys = append(v.option.Keys, lang.Label{Name: pick.Name, Value: pick.Key()})
		}
	}
	return variants
}

// addStarts makes a variant for each start of a draft.
func (x *expander) addStarts(scope eval.Scope, block *configs.Element, p *plan, d *draft, add func(variant)) {
	timeline, within := x.set.Timeline, d.window
	if x.set.widened {
		within = anyTime()
	}
	starts, _ := timeline.allowed(within, d.leastDuration())
	latest, added := d.run, false
	for start := range starts {
		v := variant{run: d.run, picked: eval.Option{Picks: d.picks, Start: eval.Pick{Axis: &timeline.axis, Index: start}}}
		if v.run == nil {
			if v.run = x.runFrom(scope, block, v.picked); v.run == nil {
				p.faulty = true
				return
			}
			latest = v.run
		}
		v.option = lang.Option{Start: start, Duration: v.run.duration}
		v.option.Bars = timeline.barsOn(d.window, block, start, v.run.duration)
		if start <= timeline.lastStart(v.run.duration) && (v.option.Bars == nil || x.set.widened) {
			add(v)
			added = true
		}
	}
	if added || p.bars != nil {
		return
	}
	if p.run = latest; latest == nil {
		latest = &run{duration: 1}
	}
	p.bars = timeline.barsOnAll(d.window, block, latest)
}

// runFrom evaluates a profile that reads the start. It returns nil after a fault.
func (x *expander) runFrom(scope eval.Scope, block *configs.Element, option eval.Option) *run {
	scope = scope.With(&option)
	r, ok := x.set.readRun(scope, block)
	if ok && r == nil {
		scope.Reject(block.Profile, value.Value{}.Wanted("a list"))
	}
	if !ok {
		return nil
	}
	return r
}

// none returns the one entry of an element that has no option left.
func (p *plan) none(block *configs.Element, instance int) variant {
	v := variant{instance: int32(instance), run: p.run, option: lang.Option{Count: 1, None: true, Bars: p.bars}}
	for _, axis := range p.axes {
		if len(axis.Keys) == 0 {
			at := syntax.Range(itemNamed(block.Options, axis.Name).Range())
			v.option.Bars = append(v.option.Bars, lang.Bar{Argument: "options", Value: axis.Name, Range: at})
		}
	}
	return v
}

func (p *plan) noteExcluded(block *configs.Element) {
	if !slices.ContainsFunc(p.bars, isExcludedBar) {
		p.bars = append(p.bars, excludedBar(syntax.Range(block.Excluded.Range())))
	}
}

func excludedBar(at lang.Range) lang.Bar {
	return lang.Bar{Argument: "excluded", Value: "true", Range: at}
}

func isExcludedBar(bar lang.Bar) bool { return bar.Argument == "excluded" }

// describingArguments lists those that are evaluated for each entry. Any may be nil.
func describingArguments(block *configs.Element) []hcl.Expression {
	arguments := []hcl.Expression{
		block.Cost, block.Profit, block.FixedCost, block.Labels,
		block.Requires, block.RequiresAny, block.Conflicts, block.After, block.Lag,
	}
	if units := block.Units; units != nil {
		arguments = append(arguments, units.Min, units.Max, units.Step)
	}
	return arguments
}

// isVoid reports whether excluded forbids an option that one of the arguments cannot describe, as when
// a table of prices lacks the pairs that are not allowed. Such an option is left out, and is no error.
func isVoid(scope eval.Scope, block *configs.Element, arguments []hcl.Expression) bool {
	if !scope.ReadsOption(block.Excluded) {
		return false
	}
	verdict, ok := scope.Try(block.Excluded)
	if excluded, _ := verdict.AsBool(); !ok || !excluded {
		return false
	}
	return slices.ContainsFunc(arguments, func(expr hcl.Expression) bool {
		if !scope.ReadsOption(expr) {
			return false
		}
		v, ok := scope.Try(expr)
		needsNumber := expr == block.Cost || expr == block.Profit || expr == block.Duration
		if ok && needsNumber && v.Kind() != value.Unknown {
			_, fault := readAmount(scope.Quantities(), expr, v)
			return fault != nil
		}
		return !ok
	})
}
