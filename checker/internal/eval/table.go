package eval

import (
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/checker/internal/selector"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/date"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// tableFilter is a table's where argument, evaluated.
type tableFilter struct {
	selector *selector.Selector // nil if there is none, or it is not ok
	ok       bool
}

func (e *Evaluator) tableFilter(block *configs.Table) *tableFilter {
	parsed, _, ok := e.Root().selector(block.Where)
	return &tableFilter{parsed, ok}
}

func (f *tableFilter) references() []hcl.Expression {
	if f.selector == nil {
		return nil
	}
	return f.selector.References()
}

// loadTable reads a table. It is unknown if anything about it is.
func (e *Evaluator) loadTable(block *configs.Table, filter *tableFilter) value.Value {
	source, ok := e.tableSource(block)
	if !ok || block.Broken || !e.Spend(0, block.DeclRange) {
		return value.OfUnknown()
	}
	data := e.readTable(source, block)
	if data == nil || !filter.ok {
		return value.OfUnknown()
	}
	whole := data
	e.noteDates(whole, whole, source.dateOrder)
	if filter.selector != nil {
		data, ok = e.filterRows(data, filter.selector, block)
		if !ok {
			return value.OfUnknown()
		}
		e.noteDates(data, whole, source.dateOrder)
	}
	e.prepareLabels(data)
	keys, diagnostics := data.Keys()
	if !e.reportAll(diagnostics) || keys == nil {
		return value.OfUnknown()
	}
	loaded := value.NewTable(block.Name, data, keys)
	if data.Len() < whole.Len() {
		loaded.Unfiltered = rowFinder(whole)
	}
	e.anyTable = true
	return loaded.Value()
}

// prepareLabels has another core number the values of the columns that groups and constraints
// are split by, while this one checks the keys and makes the elements.
func (e *Evaluator) prepareLabels(data *table.Table) {
	const fewRows = 4000
	if data.Len() < fewRows {
		return
	}
	var columns []*table.Column
	e.eachArgument(func(a argument) {
		if a.name != "by" {
			return
		}
		name, isLiteral := syntax.LiteralKey(a.expr.(hclsyntax.Expression))
		if column, err := data.Column(name); isLiteral && err == nil && !slices.Contains(columns, column) {
			columns = append(columns, column)
		}
	})
	go func() {
		for _, column := range columns {
			column.Dictionary() // which the column keeps
		}
	}()
}

// noteDates lets [Evaluator.Dates] know a table's columns. The rows that a where drops are evidence too, so it
// looks at the whole table.
func (e *Evaluator) noteDates(kept, whole *table.Table, dateOrder date.Order) {
	for i, column := range kept.Columns() {
		e.dates[column] = date.NewColumn(dateOrder, whole.Len(), whole.Columns()[i].Text)
	}
}

// Dates returns how the dates in a table's column are read. It returns nil for a nil column.
func (e *Evaluator) Dates(column *table.Column) *date.Column { return e.dates[column] }

func (e *Evaluator) filterRows(data *table.Table, where *selector.Selector, block *configs.Table) (*table.Table, bool) {
	var tested []*table.Column
	find := func(word string, at lang.Range) (selector.Column, bool) {
		column, err := data.Column(word)
		if err != nil {
			e.Report(unknownColumn(data, word, err, at))
			return selector.Column{}, false
		}
		tested = append(tested, column)
		return selector.Column{
			Text: column.Text, Number: column.Number, Err: column.Err, Range: column.Range, Several: column.Several(),
			Dates: func(int) *date.Column { return e.dates[column] },
		}, true
	}
	rows := selector.NewRows(data.Len(), &e.quantities.Parser, find)
	matches, ok := where.Filter(rows, indexes.All(data.Len()), selectorScope{e.Root()})
	if !ok {
		return nil, false
	}
	if len(matches) == 0 && data.Len() > 0 {
		e.reportNoRows(block, data, tested)
	} else {
		where.Review(rows, matches, selectorScope{e.Root()})
	}
	return data.Filter(matches), true
}

func unknownColumn(data *table.Table, word string, why error, at lang.Range) lang.Diagnostic {
	isColumn := func(name string) bool {
		_, err := data.Column(name)
		return err == nil
	}
	detail := why.Error()
	if advice := selector.MinusAdvice(word, isColumn); advice != "" {
		detail = "There is no column " + text.Quote(word) + "." + advice
	}
	return syntax.Problem(lang.CodeUnknownReference, at, "Unknown column", detail)
}

// reportNoRows shows what the columns in a where hold, so that a typing mistake can be seen.
func (e *Evaluator) reportNoRows(block *configs.Table, data *table.Table, tested []*table.Column) {
	const columnsShown, valuesShown = 4, 10
	detail := fmt.Sprintf("table.%s has %s, and none matches.", block.Name, text.Count(data.Len(), "row"))
	for _, column := range tested[:min(len(tested), columnsShown)] {
		values, _ := column.Dictionary()
		if len(values) == 0 {
			detail += fmt.Sprintf(" The column %s is empty.", text.Quote(column.Name()))
			continue
		}
		detail += fmt.Sprintf(" The column %s holds %s.", text.Quote(column.Name()),
			text.QuoteList(values, valuesShown))
	}
	e.Report(lang.Diagnostic{
		Severity: lang.Warning, Code: lang.CodeEmptyTable, Summary: "The where drops every row",
		Detail: detail, Range: rangeOf(block.Where),
	})
}
