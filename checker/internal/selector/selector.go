// Package selector parses and runs the SQL-like conditions of `where` arguments,
// such as "cost > '1h' and tier in ('gold', 'silver')".
//
// A selector is parsed once (scan.go, grammar.go). For each run it is then bound to the rows and to the
// values of its references, which compiles it to one function of a row (bind.go). Where an index of a
// column can tell, only the candidates are tested: the rows that might match (rows.go, ranking.go).
package selector

import (
	"maps"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/internal/text/date"
	"github.com/blm-lang/blmc/lang"
)

// Selector is a parsed condition. It is immutable.
type Selector struct {
	root       *disjunction
	references map[int]hcl.Expression // by their offsets in the text
	locator    *locator
}

// Parse reads text, which is the value of expr. The source is the whole of expr's
// file, and lets each range point inside the string. The selector is nil after an error.
func Parse(text string, expr hcl.Expression, source string) (*Selector, lang.Diagnostics) {
	s := &Selector{references: map[int]hcl.Expression{}, locator: newLocator(text, expr, source)}
	tokens, problem := scan(text)
	if problem == nil {
		s.root, problem = parseTokens(tokens)
	}
	if problem != nil {
		return nil, lang.Diagnostics{s.locator.diagnose(problem)}
	}
	for _, token := range tokens {
		if token.Type == referenceToken {
			s.references[token.Pos.Offset] = s.locator.expressionOf(token)
		}
	}
	return s, nil
}

// References lists the references, such as var.team, in the order they are written.
func (s *Selector) References() []hcl.Expression {
	var references []hcl.Expression
	for _, offset := range slices.Sorted(maps.Keys(s.references)) {
		references = append(references, s.references[offset])
	}
	return references
}

// Environment is the place in a model where a selector runs.
type Environment interface {
	// Reference returns the value of one of [Selector.References], or false once it has reported why there is none.
	Reference(hcl.Expression) (Value, bool)
	Report(lang.Diagnostic)
	// Spend accounts for work that is about to be done, and returns false to refuse it.
	// A step is about one comparison of a row with a text.
	Spend(steps int, at lang.Range) bool
}

// Value is what a reference stands for. The zero Value is null.
type Value struct {
	Kind   Kind
	Text   string // also the digits of a Number from a cell
	Number lang.Number
	Unit   lang.Unit // of Number
	Bool   bool
	Items  []Value
	Dates  *date.Column // how to read a Text from a cell as a date
}

// Kind says which field of a [Value] is set.
type Kind int

// The kinds of value. A List may only follow `in`.
const (
	Null Kind = iota
	Text
	Number
	Bool
	List
)

// Filter returns those of the given rows for which the selector is true. Both lists ascend.
// It returns false if a word, a reference or a cell was at fault, which has then been reported.
func (s *Selector) Filter(rows *Rows, among []int32, env Environment) ([]int32, bool) {
	b := &binder{Selector: s, rows: rows, env: env}
	matches, ok := b.filter(among)
	return matches, ok && b.reportCells()
}

func (b *binder) filter(among []int32) ([]int32, bool) {
	rows, condition := b.rows, b.disjunction(b.root, true)
	if b.failed {
		return nil, false
	}
	if c := condition.candidates; c != nil && c.count < len(among)/stepsPerCandidate {
		among, b.once = c.within(among), b.once+c.count*stepsPerCandidate
	}
	if !b.env.Spend(b.once+len(among)*b.perRow, b.locator.whole) {
		return nil, false
	}
	rows.matches = rows.matches[:0]
	for _, row := range among {
		if condition.holds(int(row)) {
			rows.matches = append(rows.matches, row)
		}
	}
	return slices.Clone(rows.matches), true
}
