package elements

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// writtenLabel is one entry of an instance's labels argument.
type writtenLabel struct {
	label *Label
	text  string // empty to take away a column's label
	cell  cell
	comma bool // the text was cut from a cell with a decimal comma
}

// writeLabels evaluates the labels argument of an instance.
func (s *Set) writeLabels(scope eval.Scope, b *Batch, instance int) {
	const stepsPerLabel = 8
	expr, start := b.block.Labels, len(b.written)
	var given value.Value
	if b.describes(instance, expr) {
		given = scope.Value(expr)
	} else {
		for name := range writtenOut(expr) {
			s.labelNamed(name)
		}
	}
	switch given.Kind() {
	case value.Null:
	case value.Map:
		s.evaluator.Meter().Charge(stepsPerLabel * max(0, given.Len()-stepsPerLabel))
		for i := range given.Len() {
			label, v := s.labelNamed(given.KeyAt(i)), given.At(i)
			written, fault := labelText(v)
			s.evaluator.Meter().Charge((len(given.KeyAt(i)) + len(written)) / 16)
			if fault == nil && label.lastWriter == (writer{b, instance}) {
				fault = value.Faultf(lang.CodeDuplicateKey, "Duplicate label",
					"The label %s is given twice. Case, spaces, - and _ make no difference to a label's name.",
					text.Quote(given.KeyAt(i)))
			}
			label.unsound = scope.Reject(expr, fault) || label.unsound
			label.written, label.lastWriter = true, writer{b, instance}
			b.written = append(b.written, writtenLabel{label, written, cellOf(v), v.IsCommaText()})
		}
	default:
		scope.Reject(expr, given.Invalid("Not a map", `labels takes a map, as in { team = "web" }, and this is %v.`, given))
		s.labels.allOpen = true
	}
	slices.SortFunc(b.written[start:], func(x, y writtenLabel) int {
		return strings.Compare(x.label.folded, y.label.folded)
	})
	b.writtenEnds = append(b.writtenEnds, int32(len(b.written)))
}

// writer is an instance that gives a label.
type writer struct {
	batch    *Batch
	instance int
}

func labelText(v value.Value) (string, *value.Fault) {
	switch {
	case v.Kind() == value.Null:
		return "", nil
	case v.IsCollection():
		return "", v.Invalid("Invalid label",
			`A label is one text, and this is %v. For several values, write join(";", list), and test for one with has.`, v)
	}
	text, fault := v.AsKey()
	return strings.TrimSpace(text), fault
}

// writtenBy returns what an instance's labels argument gave, by name.
func (b *Batch) writtenBy(instance int) []writtenLabel {
	switch {
	case instance >= len(b.writtenEnds):
		return nil
	case instance == 0:
		return b.written[:b.writtenEnds[0]]
	}
	return b.written[b.writtenEnds[instance-1]:b.writtenEnds[instance]]
}

// checkWrittenLabels builds the labels that the model itself gives, so that similar values are
// found even if no group asks. A table's other columns may be free text, and are left alone.
func (s *Set) checkWrittenLabels() {
	const mostCodes = 20_000_000 // past this, a label waits until it is asked for
	affordable := mostCodes / (1 + len(s.Elements))
	for _, folded := range slices.Sorted(maps.Keys(s.labels.byFolded)) {
		if label := s.labels.byFolded[folded]; label.written && !label.unsound && affordable > 0 {
			label.build(s.Budget.Range)
			affordable--
		}
	}
}

// itemNamed returns the part of a labels or options argument that gives a name, or the whole if that cannot be found.
func itemNamed(argument hcl.Expression, name string) hcl.Expression {
	for written, expr := range writtenOut(argument) {
		if text.SameName(written, name) {
			return expr
		}
	}
	return argument
}

// writtenOut yields the entries of a labels or options argument, which may be nil, whose names need no evaluation.
func writtenOut(labels hcl.Expression) iter.Seq2[string, hcl.Expression] {
	return func(yield func(string, hcl.Expression) bool) {
		if labels == nil {
			return
		}
		pairs, _ := hcl.ExprMap(labels)
		for _, pair := range pairs {
			if name := hcl.ExprAsKeyword(pair.Key); name != "" && !yield(name, pair.Value) {
				return
			}
		}
	}
}
