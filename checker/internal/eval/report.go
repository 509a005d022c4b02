package eval

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

const (
	// cellsShown is how many bad cells one report points at.
	cellsShown = 3
	// placesShown is how many places get a report of their own for one kind of fault.
	placesShown = 100
)

// reports gathers diagnostics. An expression in a repeated block can fail a million
// times, so faults of one kind at one place become one diagnostic with a count.
type reports struct {
	list    []*report
	byPlace map[place]*report
	byKind  map[faultKind][]*report
}

type faultKind struct {
	code    lang.Code
	summary string
}

type place struct {
	faultKind
	at lang.Range
}

type report struct {
	lang.Diagnostic
	cells     []lang.Range // those shown
	repeats   int          // at this place, besides the first
	elsewhere int          // at places that got no report
	latest    instance     // the last one in which the fault arose
}

// find returns the report for a place, and whether it is new and has yet to be worded.
// It returns nil if there is nothing more to say.
func (rs *reports) find(p place) (r *report, isNew bool) {
	if r, seen := rs.byPlace[p]; seen {
		return r, false
	}
	if rs.byPlace == nil {
		rs.byPlace, rs.byKind = map[place]*report{}, map[faultKind][]*report{}
	}
	if alike := rs.byKind[p.faultKind]; len(alike) >= placesShown {
		slices.MaxFunc(alike, inSourceOrder).elsewhere++
		rs.byPlace[p] = nil
		return nil, false
	}
	r = &report{}
	rs.list, rs.byPlace[p], rs.byKind[p.faultKind] = append(rs.list, r), r, append(rs.byKind[p.faultKind], r)
	return r, true
}

func inSourceOrder(a, b *report) int {
	return cmp.Or(cmp.Compare(a.Range.Filename, b.Range.Filename), cmp.Compare(a.Range.Start.Byte, b.Range.Start.Byte))
}

func (rs *reports) diagnostics() lang.Diagnostics {
	diagnostics := make(lang.Diagnostics, len(rs.list))
	for i, r := range rs.list {
		d := r.Diagnostic
		if r.repeats > 0 {
			d.Detail = addSentence(d.Detail, fmt.Sprintf("This happens %s in all.", text.Count(r.repeats+1, "time")))
		}
		if r.elsewhere > 0 {
			d.Detail = addSentence(d.Detail,
				fmt.Sprintf("The same is wrong in %s, not shown.", text.Count(r.elsewhere, "more place")))
		}
		diagnostics[i] = d
	}
	return diagnostics
}

// addSentence keeps the sentence out of any indented code that ends the detail.
func addSentence(detail, sentence string) string {
	if strings.Contains(detail, "\n") {
		return detail + "\n\n" + sentence
	}
	return detail + " " + sentence
}

// Report records a diagnostic. Those with the same code, summary and range become one, with a count
// if their details differ.
func (e *Evaluator) Report(d lang.Diagnostic) {
	switch r, isNew := e.reports.find(place{faultKind{d.Code, d.Summary}, d.Range}); {
	case isNew:
		r.Diagnostic = d
	case r != nil && r.Detail != d.Detail:
		r.repeats++
	}
}

// reportAll records another stage's diagnostics, and returns false if one is an error.
func (e *Evaluator) reportAll(diagnostics lang.Diagnostics) bool {
	for _, d := range diagnostics {
		e.Report(d)
	}
	return !diagnostics.HasErrors()
}

// ReportFault records a fault that has been placed. If a table cell is to blame,
// the diagnostic points at the cell, and then at the expression that read it.
func (s Scope) ReportFault(fault *value.Fault) {
	s.reportOne(fault)
	for _, other := range fault.Others {
		s.reportOne(other)
	}
}

// reportOne starts a report for the first fault of its kind at its place. Later ones add a cell to
// it, or only raise its count.
func (s Scope) reportOne(fault *value.Fault) {
	r, isNew := s.reports.find(place{faultKind{fault.Code, fault.Summary}, fault.Range})
	column, _ := fault.Culprit.Source()
	if r == nil {
		return
	}
	isSameElement := s.option != nil && r.latest == s.instance()
	r.latest = s.instance()
	switch {
	case isNew:
		s.word(r, fault)
	case isSameElement: // a fault counts once, however many of an element's options have it
	case column == nil && !s.dependsOnInstance(fault):
	case column == nil || len(r.cells) >= cellsShown:
		r.repeats++
	default:
		if cell, _ := fault.Culprit.Cell(); !slices.Contains(r.cells, cell) {
			r.cells, r.repeats = append(r.cells, cell), r.repeats+1
			r.Related = append(r.Related, lang.Related{Message: "also here", Range: cell})
		}
	}
}

// word writes a new report, and says which cell or instance the fault arose in.
func (s Scope) word(r *report, fault *value.Fault) {
	r.Diagnostic = lang.Diagnostic{
		Severity: lang.Error, Code: fault.Code, Summary: fault.Summary, Detail: fault.Detail(&s.suggester),
		Range: fault.Range, Related: slices.Clone(fault.Related),
	}
	if cell, found := fault.Culprit.Cell(); found {
		r.Range, r.cells = cell, []lang.Range{cell}
		r.Related = slices.Insert(r.Related, 0, lang.Related{Message: "read by this expression", Range: fault.Range})
		return
	}
	if !s.dependsOnInstance(fault) {
		return
	}
	if key, unknown := s.key().AsString(); unknown == nil {
		r.Detail = addSentence(r.Detail, fmt.Sprintf("Here each.key is %s.", text.Quote(key)))
	}
	if keys := s.option.String(); keys != "" {
		r.Detail = addSentence(r.Detail, "The option is "+keys+".")
	}
	if table, row := s.value().AsRow(); table != nil {
		r.Related = append(r.Related, lang.Related{Message: "for this row", Range: table.Data().Range(row)})
	}
}

// dependsOnInstance reports whether it helps to say in which repetition a fault arose.
func (s Scope) dependsOnInstance(fault *value.Fault) bool {
	return s.isInstance() && !fault.Uniform
}
