package elements

import (
	"cmp"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// One reference can name a whole block, so a few lines can ask for a link between every two elements.
const (
	maxLinks        = 5_000_000
	linksPerElement = 10
)

const linkKinds = int(lang.After) + 1

// linker evaluates requires, requires_any, conflicts and after, once every element exists.
type linker struct {
	set *Set
	// named holds the elements that all the arguments name, by their first entries, one argument after another.
	named []int32
	// spans says, by kind and then by entry, which part of named is that argument's. It is nil for a
	// kind that no block uses.
	spans [linkKinds][]span
	lags  []int32 // by entry; nil if none has a lag
	room  int     // how many more elements may be named
}

type span struct{ start, end int32 }

// linkArgument is one of those arguments, in one entry of a block.
type linkArgument struct {
	kind       lang.LinkKind
	expr       hcl.Expression
	scope      eval.Scope
	block      *block
	value      value.Value
	isReviewed bool // a warning has been given for the block
}

// link fills in the set's Links.
func (s *Set) link() {
	l := &linker{set: s, room: maxLinks + linksPerElement*len(s.Elements)}
	for _, b := range s.blocks {
		for kind := range lang.LinkKind(linkKinds) {
			expr := b.Link(kind)
			if expr == nil {
				continue
			}
			a := &linkArgument{kind: kind, expr: expr, block: b}
			if l.spans[kind] == nil {
				l.spans[kind] = make([]span, len(s.Elements))
			}
			if l.allOrNone(a) {
				continue
			}
			for _, batch := range b.batches {
				l.batch(batch, a)
			}
		}
		s.Known.Links = s.Known.Links && !b.Broken
	}
	if len(l.named) > 0 && l.room >= 0 {
		s.Links = l.assemble()
	}
}

func (l *linker) batch(b *Batch, a *linkArgument) {
	if b.unknown {
		b.unknownScope().Value(a.expr)
		return
	}
	spans, varies := l.spans[a.kind], b.scope.ReadsOption(a.expr)
	for entry, index := range b.indexes {
		if l.room < 0 || l.set.evaluator.Stopped() {
			l.set.Known.Links = false
			return
		}
		a.scope = b.scopeOf(entry)
		if varies || b.isFirstEntry(entry) {
			spans[index] = l.evaluate(a, b, entry)
		} else {
			spans[index] = spans[index-1]
			l.reserve(a, int(spans[index].end-spans[index].start))
		}
		b.linkCells[a.kind].record(entry, cellOf(a.value))
		if a.kind == lang.After && !l.readLag(a, b, entry) {
			spans[index], l.set.Known.Links = span{}, false
		}
	}
}

// allOrNone links a large block in which every element requires them all, and reports whether the argument is one such.
// Those links would number the square of the elements. It keeps only the ones from and to the first element,
// from which the others follow.
func (l *linker) allOrNone(a *linkArgument) bool {
	const fewest = 200
	b, spans := a.block, l.spans[a.kind]
	if a.kind != lang.Requires || b.partial || b.end-b.start < fewest || l.set.evaluator.ReadsEach(a.expr) {
		return false
	}
	batch, entry := l.set.origin(b.start)
	a.scope = batch.scopeOf(entry)
	start := len(l.named)
	all := l.evaluate(a, batch, entry)
	own := 0
	for _, other := range l.named[start:] {
		if b.start <= int(other) && int(other) < b.end {
			own++
		}
	}
	if keys, _ := l.set.instances(b.Name); own < len(keys)-1 || len(keys) < fewest {
		l.named = l.named[:start]
		return false
	}
	l.named = append(l.named, int32(b.start))
	first := span{int32(len(l.named) - 1), int32(len(l.named))}
	_, endOfFirst := l.set.entries(b.start)
	for i := b.start; i < b.end; i++ {
		if spans[i] = first; i < endOfFirst {
			spans[i] = all
		}
	}
	return true
}

// evaluate returns the elements that an entry's argument names.
func (l *linker) evaluate(a *linkArgument, b *Batch, entry int) span {
	a.value = value.Value{}
	if b.describes(entry, a.expr) {
		a.value = a.scope.Value(a.expr)
	}
	first, _ := l.set.entries(int(b.indexes[entry]))
	element, start := int32(first), len(l.named)
	ok := l.spend(a) && l.gather(a, a.value)
	if !ok || a.kind == lang.After && !l.checkAfter(a, element, l.named[start:]) {
		// A part of a list is left out too, since a shorter requires_any would be a stricter one.
		l.named, l.set.Known.Links = l.named[:start], false
	}
	if ok && a.kind == lang.RequiresAny {
		l.reviewAny(a, b.indexes[entry])
	}
	return l.tidy(start, element, a.kind)
}

// spend pays for going through a value. A cell has been paid for by reading it.
func (l *linker) spend(a *linkArgument) bool {
	column, _ := a.value.Source()
	return column != nil || a.value.Kind() == value.Null || a.scope.Spend(a.value.Weight(), syntax.Range(a.expr.Range()))
}

// gather appends the elements that a value names, and reports whether they are all known.
func (l *linker) gather(a *linkArgument, v value.Value) bool {
	switch v.Kind() {
	case value.Null:
		return true
	case value.Reference:
		return l.reference(a, v.Member())
	case value.String, value.Number:
		return l.keys(a, v)
	case value.List, value.Set:
		ok := true
		for _, item := range v.Items() {
			ok = l.gather(a, item) && ok
		}
		return ok
	}
	return !a.scope.Reject(a.expr, v.Invalid("Not a reference or a key",
		`%v takes references, as in [element.cache, element.job["j17"]], or on a repeated element keys such as "j17", `+
			`but here is %v.`, a.kind, v))
}

func (l *linker) reference(a *linkArgument, member value.Member) bool {
	start, end, ok := l.set.span(member, a.scope)
	if !l.reserve(a, end-start) {
		return false
	}
	for e := start; e < end; _, e = l.set.entries(e) {
		l.named = append(l.named, int32(e))
	}
	return ok
}

// reserve counts elements that are about to be named against the limit.
func (l *linker) reserve(a *linkArgument, n int) bool {
	if l.room >= 0 && l.room < n {
		a.scope.Root().ReportFault(value.Exceeded("Too many links",
			"The requires, requires_any, conflicts and after of this model may name %s elements or options in all, "+
				"and this one takes them past that. "+
				"To allow only one of many elements, put them in a constraint with max = 1.",
			value.Thousands(maxLinks+linksPerElement*len(l.set.Elements))).At(syntax.Range(a.expr.Range())))
	}
	l.room -= n
	return l.room >= 0
}

// tidy sorts what an element has named from start on, and removes repeats and the element itself.
func (l *linker) tidy(start int, element int32, kind lang.LinkKind) span {
	others := l.named[start:]
	slices.Sort(others)
	others = slices.Compact(others)
	if at, namesItself := slices.BinarySearch(others, element); namesItself {
		others = slices.Delete(others, at, at+1)
		if kind == lang.RequiresAny { // which the element then meets by being selected
			others = nil
		}
	}
	l.named = l.named[:start+len(others)]
	return span{int32(start), int32(len(l.named))}
}

func (l *linker) others(kind lang.LinkKind, element int32) []int32 {
	if l.spans[kind] == nil {
		return nil
	}
	s := l.spans[kind][element]
	return l.named[s.start:s.end:s.end]
}

// lag returns the lag of an entry's links of one kind.
func (l *linker) lag(kind lang.LinkKind, entry int32) int32 {
	if kind != lang.After || l.lags == nil {
		return 0
	}
	return l.lags[entry]
}

func (l *linker) readLag(a *linkArgument, b *Batch, entry int) bool {
	if !b.describes(entry, b.block.Lag) {
		return true
	}
	v := a.scope.Value(b.block.Lag)
	if v.Kind() == value.Null {
		return true
	}
	lag, fault := periodCount(v, "lag", -maxPeriods)
	if l.lags == nil {
		l.lags = make([]int32, len(l.set.Elements))
	}
	l.lags[b.indexes[entry]] = lag
	return !a.scope.Reject(b.block.Lag, fault)
}

// checkAfter refuses an after that is on or to an element off the timeline, or that names its own element.
func (l *linker) checkAfter(a *linkArgument, element int32, named []int32) bool {
	if len(named) == 0 {
		return true
	}
	if !l.checkTimed(a, element, "The element has after, but it") {
		return false
	}
	for _, other := range named {
		if other == element {
			return !a.scope.Reject(a.expr, a.value.Invalid("An element cannot be after itself",
				"%s would have to end before it starts. Take it out of its own after.", &l.set.Elements[element]))
		}
		if !l.checkTimed(a, other, "") {
			return false
		}
	}
	return true
}

// checkTimed reports an element that is not on the timeline, by its address unless a subject is given.
func (l *linker) checkTimed(a *linkArgument, element int32, subject string) bool {
	e := &l.set.Elements[element]
	if e.IsOnTimeline() {
		return true
	}
	b, entry := l.set.origin(int(element))
	if b.isNone(entry) && (b.block.Duration != nil || b.block.Profile != nil) {
		return true
	}
	if !b.block.Broken && !l.set.byName[b.block.Name].partial {
		fault := notOnTimeline(cmp.Or(subject, e.String()))
		fault.Advise(func() string { return " For a dependency that says nothing about time, write requires." })
		a.scope.Reject(a.expr, fault.Blame(a.value))
	}
	return false
}
