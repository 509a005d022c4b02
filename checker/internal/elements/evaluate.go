package elements

import (
	"slices"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// evaluate fills in the entries of a batch.
func (s *Set) evaluate(b *Batch, pricing *pricing) {
	block := b.block
	s.noteColumns(b)
	if block.Broken { // it may lack an argument that its author meant it to have
		s.Known.Choices, s.labels.allOpen = false, true
	}
	if b.unknown {
		s.evaluateWithoutInstances(b, pricing)
		return
	}
	if block.Description != nil {
		b.descriptions = make([]string, b.size)
	}
	cost := shortcut{block.Cost, b.column(block.Cost), &pricing.costs, &b.costCells}
	profit := shortcut{block.Profit, b.column(block.Profit), &pricing.profits, &b.profitCells}
	if block.AllowNegativeProfit != nil { // which may be at fault in any row
		profit.column = nil
	}
	hasChoices := block.Required != nil || block.Excluded != nil || b.variants != nil
	var whole facts
	for i := range b.size {
		if !s.evaluator.Poll(1, block.DeclRange) {
			s.Known, s.labels.allOpen = Known{}, true
			return
		}
		scope, element := b.scopeOf(i), &s.Elements[b.indexes[i]]
		if !cost.take(&element.Cost, i, b.indexes[i]) {
			pricing.priceCost(scope, b, i)
		}
		if !profit.take(&element.Profit, i, b.indexes[i]) {
			pricing.priceProfit(scope, b, i)
		}
		if block.Units != nil && !b.isNone(i) {
			element.Units = readUnits(scope, block.Units)
			s.Known.Units = s.Known.Units && element.Units != nil
		}
		if block.FixedCost != nil && !b.isNone(i) {
			pricing.priceFixedCost(scope, b, i)
		}
		if b.isFirstEntry(i) && (block.Required != nil || block.Hidden != nil || block.Description != nil) {
			whole = s.readFacts(scope.With(nil), b)
		}
		element.Hidden = whole.hidden
		if b.descriptions != nil {
			b.descriptions[i] = whole.description
		}
		if hasChoices {
			s.choose(scope, b, i, &whole)
		}
		if block.Labels != nil {
			s.writeLabels(scope, b, i)
		}
		if element.Option != nil || element.Units != nil {
			s.noteIfStranded(b, int(b.indexes[i]), &whole)
		}
	}
}

// evaluateWithoutInstances finds the faults that depend on neither `each` nor `option`.
func (s *Set) evaluateWithoutInstances(b *Batch, pricing *pricing) {
	scope := b.unknownScope()
	if b.block.Profile == nil || !isLeftOut(b.block.Cost, b.block.Decl) {
		pricing.costOf(scope, b.block)
	}
	pricing.profitOf(scope, b.block)
	s.readFacts(scope, b)
	scope.Truth(b.block.Excluded)
	scope.Value(b.block.Labels)
	if b.block.Units != nil {
		readUnits(scope, b.block.Units)
	}
}

// facts are what holds for an element, whichever option it has.
type facts struct {
	required, hidden bool
	excluded         bool // by an argument that reads no option
	requiredCell     cell
	description      string
}

func (s *Set) readFacts(scope eval.Scope, b *Batch) facts {
	var f facts
	var requiredOK, hiddenOK bool
	required := scope.Value(b.block.Required)
	f.required, requiredOK = scope.TruthOf(b.block.Required, required)
	f.requiredCell = cellOf(required)
	f.hidden, hiddenOK = scope.Truth(b.block.Hidden)
	f.description, _, _ = scope.Text(b.block.Description)
	s.Known.Choices = s.Known.Choices && requiredOK && hiddenOK
	return f
}

// choose sets whether an entry is required or excluded.
func (s *Set) choose(scope eval.Scope, b *Batch, entry int, whole *facts) {
	block, element := b.block, &s.Elements[b.indexes[entry]]
	var verdict value.Value
	if b.describes(entry, block.Excluded) {
		verdict = scope.Value(block.Excluded)
	}
	excluded, ok := scope.TruthOf(block.Excluded, verdict)
	required := whole.required
	if required && excluded && !scope.ReadsOption(block.Excluded) {
		fault := verdict.Invalid("Both required and excluded", "An element cannot be both. Make one of them false.")
		fault.Related = []lang.Related{{Message: "required here", Range: whole.requiredCell.rangeOr(block.Required)}}
		scope.ReportFault(fault.At(syntax.Range(block.Excluded.Range())))
		required = false
		excluded = false
		ok = false
	}
	s.Known.Choices = s.Known.Choices && ok
	whole.excluded = excluded && !scope.ReadsOption(block.Excluded)
	if excluded {
		exclude(element, func() lang.Range { return cellOf(verdict).rangeOr(block.Excluded) })
	}
	markRequired(element, required)
}

// exclude forbids an entry. If other arguments rule it out too, it joins them as a reason, written at the given place.
func exclude(e *lang.Element, at func() lang.Range) {
	e.Excluded = true
	if o := e.Option; o != nil && o.Bars != nil && !isExcludedBar(o.Bars[len(o.Bars)-1]) {
		o.Bars = append(o.Bars, excludedBar(at()))
	}
}

// markRequired says whether an entry's element is required. The entry itself is only if it is the
// sole one, and allowed.
func markRequired(e *lang.Element, required bool) {
	e.Required = required && !e.Excluded
	if e.Option != nil {
		e.Option.Required = required
		e.Required = e.Required && e.Option.Count == 1
	}
}

// noteIfStranded records why an element has no option left, once its last entry has been evaluated.
func (s *Set) noteIfStranded(b *Batch, entry int, whole *facts) {
	first, end := s.entries(entry)
	if entry < end-1 || whole.excluded {
		return
	}
	var bars []lang.Bar
	add := func(bar lang.Bar) {
		if !slices.ContainsFunc(bars, func(other lang.Bar) bool { return other.Argument == bar.Argument }) {
			bars = append(bars, bar)
		}
	}
	for _, e := range s.Elements[first:end] {
		switch {
		case e.Option != nil && e.Option.Bars != nil:
			for _, bar := range e.Option.Bars {
				add(bar)
			}
		case e.Excluded && b.block.Excluded != nil:
			add(excludedBar(syntax.Range(b.block.Excluded.Range())))
		case e.Units != nil && e.Units.Max.Cmp(e.Units.Min) < 0:
			add(lang.Bar{Argument: "units", Value: e.Units.Step.String(), Range: e.Units.MaxRange})
		default:
			return
		}
	}
	s.Stranded[int32(first)] = bars
}
