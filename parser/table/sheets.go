package table

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
	"github.com/blm-lang/blmc/parser/table/internal/layout"
	"github.com/blm-lang/blmc/parser/table/internal/workbook"
)

// sheetsConsidered bounds the search for the sheet that holds the table.
const sheetsConsidered = 32

func (r *reader) openWorkbook(data []byte) {
	book, fault := workbook.Open(data)
	if fault != nil {
		r.fail(fault)
		return
	}
	if len(book.Tabs) == 0 {
		r.fail(grid.BadTable("Empty table", "The workbook has no worksheet."))
		return
	}
	for _, tab := range book.Tabs {
		if !tab.Hidden {
			r.sheets = append(r.sheets, tab.Name)
		}
	}
	choose := r.likeliestTab
	if r.options.Sheet != "" {
		choose = r.namedTab
	}
	tab, found := choose(book)
	if !found {
		return
	}
	sheet, fault := book.Sheet(tab, -1)
	if fault != nil {
		r.fail(fault)
		return
	}
	if r.options.SkipHidden {
		sheet.DropHidden()
	}
	r.sheet = sheet
}

func (r *reader) namedTab(book *workbook.Book) (workbook.Tab, bool) {
	var names []string
	for _, tab := range book.Tabs {
		names = append(names, tab.Name)
	}
	index, folded := slices.Index(names, r.options.Sheet), text.FoldName(r.options.Sheet)
	if index < 0 {
		index = slices.IndexFunc(names, func(name string) bool { return text.FoldName(name) == folded })
	}
	if index >= 0 {
		return book.Tabs[index], true
	}
	r.diagnostics = append(r.diagnostics, lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeBadTable, Summary: "Unknown sheet", Range: r.argument("sheet"),
		Detail: fmt.Sprintf("%s has no sheet %q.%s It has %s.", r.name, r.options.Sheet,
			text.DidYouMean(r.options.Sheet, names), text.QuoteList(names, namesShown)),
	})
	return workbook.Tab{}, false
}

// likeliestTab takes the first visible sheet that holds a table, and warns if a later one would do as well.
func (r *reader) likeliestTab(book *workbook.Book) (workbook.Tab, bool) {
	tabs := slices.DeleteFunc(slices.Clone(book.Tabs), func(tab workbook.Tab) bool { return tab.Hidden })
	if len(tabs) <= 1 {
		return append(tabs, book.Tabs[0])[0], true
	}
	best, bestRank := tabs[0], 0
	var bestSample *layout.Sample
	var rivals []string
	for _, tab := range tabs[:min(len(tabs), sheetsConsidered)] {
		head, fault := book.Sheet(tab, layout.SampleRows+r.options.HeaderRow)
		if fault != nil {
			r.fail(fault)
			return tab, false
		}
		switch s := layout.TakeSample(head, r.given()); {
		case s.Rank() > bestRank:
			best, bestRank = tab, s.Rank()
			bestSample, rivals = s, nil
		case s.Rank() > 0 && s.HasHeaderOf(bestSample):
			rivals = append(rivals, tab.Name)
		}
	}
	if len(rivals) > 0 {
		r.warn(lang.CodeAmbiguousSheet, r.argument("path"), "Several sheets could be the table",
			fmt.Sprintf("The sheet %q is read, but the same columns are in %s. "+
				"Say which is meant, as in sheet = %[1]q.", best.Name, text.QuoteList(rivals, namesShown)))
	}
	return best, true
}
