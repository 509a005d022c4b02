package elements

import (
	"github.com/blm-lang/blmc/checker/internal/selector"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/date"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// Rows returns the elements as rows for selectors to run over.
func (s *Set) Rows() *selector.Rows {
	if s.rows == nil {
		s.rows = selector.NewRows(len(s.Elements), &s.evaluator.Quantities().Parser, s.column)
	}
	return s.rows
}

// column returns what a word in a selector means.
func (s *Set) column(word string, at lang.Range) (selector.Column, bool) {
	folded := text.FoldName(word)
	if folded == "cost" && s.Known.Costs || folded == "profit" && s.Known.Profits {
		s.warnIfShadowed(folded, s.allEntries, at)
	}
	switch folded {
	case "cost":
		return selector.Column{
			Number:    func(i int) (lang.Number, lang.Unit, error) { return s.Elements[i].Cost, s.Budget.Unit, nil },
			Range:     func(i int) lang.Range { b, instance := s.origin(i); return b.CostRange(instance) },
			PlainUnit: s.plainUnit,
		}, s.Known.Costs
	case "profit":
		return selector.Column{
			Number: func(i int) (lang.Number, lang.Unit, error) { return s.Elements[i].Profit, s.profitScale.Unit, nil },
			Range:  func(i int) lang.Range { b, instance := s.origin(i); return b.ProfitRange(instance) },
		}, s.Known.Profits
	case "key":
		return s.keyColumn(), true
	}
	label, ok := s.findLabel(word, at, []string{"cost", "profit", "key"}, " If this is text, put it in single quotes.")
	if !ok || !label.isNumeric() && !label.build(at) {
		return selector.Column{}, false
	}
	return label.column(), true
}

func (s *Set) allEntries(yield func(int32) bool) {
	for entry := range int32(len(s.Elements)) {
		if !yield(entry) {
			return
		}
	}
}

// keyColumn takes the name of a block with no for_each as its key.
func (s *Set) keyColumn() selector.Column {
	key := func(i int) string {
		if address := s.Elements[i].Address; !address.Keyed {
			return address.Name
		}
		return s.Elements[i].Address.Key
	}
	quantities := &s.evaluator.Quantities().Parser
	return selector.Column{
		Text:   key,
		Number: func(i int) (lang.Number, lang.Unit, error) { return quantities.Parse(key(i)) },
		Range:  func(i int) lang.Range { return s.Elements[i].Range() },
	}
}

// isNumeric reports whether only columns of numbers give the label, so that it has no spellings to reconcile.
func (l *Label) isNumeric() bool {
	for _, column := range l.columns {
		if kind := column.Kind(); kind != table.Numeric && kind != table.Quantity {
			return false
		}
	}
	return !l.written && !l.chosen
}

// HasSeveral reports whether the label comes from a column whose cells hold several values.
func (l *Label) HasSeveral() bool {
	for _, column := range l.columns {
		if column.Several() && !l.written && !l.chosen {
			return true
		}
	}
	return false
}

func (l *Label) column() selector.Column {
	quantities := &l.set.evaluator.Quantities().Parser
	return selector.Column{
		Text: func(i int) string {
			text, _ := l.of(l.set.origin(i))
			return text
		},
		Number: func(i int) (lang.Number, lang.Unit, error) {
			if _, c := l.of(l.set.origin(i)); c.column != nil {
				return c.column.Number(int(c.row))
			}
			return quantities.Parse(l.valueOf(i).WithPoint())
		},
		Err: func(i int) error {
			if _, c := l.of(l.set.origin(i)); c.column != nil {
				return c.column.Err(int(c.row))
			}
			return nil
		},
		Dates: func(i int) *date.Column {
			_, c := l.of(l.set.origin(i))
			return l.set.evaluator.Dates(c.column)
		},
		Range:   l.Range,
		Several: l.HasSeveral(),
	}
}
