package groups

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/elements"
	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/selector"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// splitting is what the by and the values of a block say.
type splitting struct {
	block       *configs.Group
	names       []byName
	isList      bool // by is written as a list, so each.value is a map
	listsValues bool
}

// byName is one name in a by.
type byName struct {
	name        string // as it is written, or as the timeline spells it
	label       *elements.Label
	isPeriod    bool
	values      []string // those that are expected
	listsValues bool
}

// readBy evaluates by and values. It returns false if they or the labels are not known.
func (f *filler) readBy(block *configs.Group, scope eval.Scope) (*splitting, bool) {
	by := scope.Value(block.By)
	s := &splitting{block: block, isList: by.Kind() == value.List}
	names, ok := f.namesIn(by, block.By, scope)
	for _, name := range names {
		found, known := f.byName(name, syntax.Range(block.By.Range()))
		s.names, ok = append(s.names, found), ok && known
	}
	if !ok {
		scope.Value(block.Values) // for the faults in it
		return nil, false
	}
	return s, s.readValues(scope) && !block.Broken
}

func (f *filler) namesIn(by value.Value, expr hcl.Expression, scope eval.Scope) ([]string, bool) {
	const mostNames = 16
	switch {
	case by.Kind() == value.Null:
		return nil, !scope.Reject(expr, value.Faultf(lang.CodeInvalidValue, "The by argument is null",
			`It names the label to split by, as in by = "team". To switch the block off, make its bounds null.`))
	case by.Kind() != value.List:
		name, fault := by.AsKey()
		if scope.Reject(expr, fault) {
			return nil, false
		}
		return []string{name}, true
	case by.Len() == 0 || by.Len() > mostNames:
		return nil, !scope.Reject(expr, by.Invalid("Invalid by",
			"A list in by names from 1 to %d labels, and this one has %d.", mostNames, by.Len()))
	}
	names, _, ok := scope.TextsOf(expr, by)
	for i := 0; ok && i < len(names); i++ {
		if slices.ContainsFunc(names[:i], func(other string) bool { return text.SameName(other, names[i]) }) {
			ok = !scope.Reject(expr, by.Invalid("Invalid by", "The list names %s twice.", text.Quote(names[i])))
		}
	}
	if !ok {
		return nil, false
	}
	return names, true
}

func (f *filler) byName(name string, at lang.Range) (byName, bool) {
	label, ok := f.set.Label(name, at)
	if ok && label.HasSeveral() {
		f.Report(lang.Diagnostic{
			Severity: lang.Error, Code: lang.CodeUnknownReference, Summary: "Cannot split by a label with several values",
			Range: at,
			Detail: fmt.Sprintf("The label %s comes from repeated columns or a list, and by puts each element in one place. "+
				"To bound each value, repeat a constraint:\n\n  for_each = toset([\"a\", \"b\"])\n  where    = \"%s has each.key\"",
				text.Quote(name), selector.Word(name)),
		})
		ok = false
	}
	if f.set.Timeline.IsCalled(name) {
		return byName{name: f.set.Timeline.Name, label: label, isPeriod: true}, ok
	}
	return byName{name: name, label: label}, ok
}

// readValues evaluates values: a list, or where by is a list, a map of lists.
func (s *splitting) readValues(scope eval.Scope) (ok bool) {
	expr := s.block.Values
	values := scope.Value(expr)
	s.listsValues = values.Kind() != value.Null
	if !s.listsValues || !s.isList || len(s.names) == 1 && values.IsSequence() {
		only := &s.names[0]
		only.values, only.listsValues, ok = scope.TextsOf(expr, values)
		return ok
	}
	if values.Kind() != value.Map {
		return !scope.Reject(expr, values.Invalid("Invalid values",
			`Where by is a list, values gives a list for each name, as in { %s = ["a", "b"] }, and this is %v.`,
			s.names[0].name, values))
	}
	for i, name := range values.Keys() {
		at := slices.IndexFunc(s.names, func(by byName) bool { return text.SameName(by.name, name) })
		if at < 0 {
			names := text.ListOf(s.names, len(s.names), func(by byName) string { return text.Quote(by.name) })
			return !scope.Reject(expr, value.Faultf(lang.CodeUnknownReference, "Values for a name that is not in by",
				"There are values for %s, and by names %s.", text.Quote(name), names))
		}
		by := &s.names[at]
		if by.values, by.listsValues, ok = scope.TextsOf(expr, values.At(i)); !ok {
			return false
		}
	}
	return true
}

// periodAt returns the place of the timeline's name among the names, or -1.
func (s *splitting) periodAt() int {
	return slices.IndexFunc(s.names, func(by byName) bool { return by.isPeriod })
}

// isUnexpected returns a test for the entries whose value is not among those listed.
func (by byName) isUnexpected() func(entry int32) bool {
	listed := map[string]bool{}
	for _, value := range by.values {
		listed[text.Fold(strings.TrimSpace(value))] = true
	}
	return func(entry int32) bool {
		code := by.label.Codes[entry]
		return code == elements.NoValue || !listed[text.Fold(by.label.Values[code])]
	}
}
