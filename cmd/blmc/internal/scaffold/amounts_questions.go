package scaffold

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
	"github.com/blm-lang/blmc/parser/table"
)

func (d *draft) askForCost(cost part, isTied bool) lang.Diagnostics {
	header := d.table.Columns()[0].HeaderRange()
	if d.request.Table.HeaderRow == 0 && slices.ContainsFunc(d.candidates(cost), candidate.isNamedByData) {
		return noHeader(header)
	}
	q := d.partQuestion(cost, isTied)
	switch {
	case d.isTestReport():
		q.Why = "The report gives no test a time above 0. Use that of a run which records its times."
	case len(d.table.Columns()) == 1:
		q.Why = "The table has only one column. If that is wrong, pass --delimiter or --header-row."
	case len(q.Answers) == 1:
		q.Why = "No column holds numbers, durations, sizes or money."
	}
	if d.likelierPlace != nil {
		q.Why += fmt.Sprintf(" If these are not the rows, try %v.", *d.likelierPlace)
	}
	return d.ask(q)
}

func noHeader(at lang.Range) lang.Diagnostics {
	return problem(at, "The table seems to have no header", "Its first row holds numbers where the names of columns "+
		"should be. Add a row of names above it. If these are the names, say which is the cost with --cost.")
}

// isNamedByData reports whether a column is named by a number that is not a year.
func (s *survey) isNamedByData() bool {
	_, _, err := quantity.Parse(strings.ReplaceAll(s.Name(), ",", ""))
	return err == nil && !s.isNamedForYear()
}

func (d *draft) partQuestion(p part, isTied bool) Question {
	q := Question{
		Text: fmt.Sprintf("Which column holds the %s?", p.flag),
		Why:  "No column's name or cells make that clear.",
		at:   d.table.Columns()[0].HeaderRange(),
	}
	if isTied {
		q.Why = "Several are equally likely."
	}
	candidates := d.candidates(p)
	candidates = candidates[:min(len(candidates), mostAnswers-1)]
	noneAt := 0
	for i, c := range candidates {
		q.Answers = append(q.Answers, Answer{Flag{p.flag, c.Name()}, sample(c.Column)})
		if c.isPlausible() || c.evidence >= good || c.isNamedForYear() && p.flag == flagCost {
			noneAt = i + 1
		}
	}
	if noneAt > 0 {
		q.at = candidates[0].HeaderRange()
	}
	q.Answers = slices.Insert(q.Answers, noneAt, Answer{Flag{p.flag, None}, "each row counts 1"})
	return q
}

// checkCells makes sure that the column of a part can be read, as words of a scale or as numbers.
func (d *draft) checkCells(p part) lang.Diagnostics {
	s := *p.column
	if s == nil {
		return nil
	}
	if isScale, diagnostics := d.grade(p); isScale {
		return diagnostics
	}
	switch {
	case p.given == "" && d.request.Table.HeaderRow == 0 && s.isNamedByData():
		return noHeader(s.HeaderRange())
	case s.fault == nil:
		return nil
	case isBareClock(s.fault):
		return d.ask(Question{
			Text: fmt.Sprintf("What does %s in %q mean?", s.Text(s.faultyRow), s.Name()),
			Why:  "It can be read in two ways.",
			Answers: []Answer{
				{Flag{flagUnit, "h"}, "hours and minutes"},
				{Flag{flagUnit, "m"}, "minutes and seconds"},
			},
			at: s.Range(s.faultyRow),
		})
	case errors.Is(s.fault, table.ErrDecimalMark) && d.request.Table.Decimal == "" && !hasBothMarks(s):
		return d.ask(markQuestion(s))
	}
	detail := s.fault.Error()
	if p.given == "" {
		detail += fmt.Sprintf(" If the %s is in another column, name it with --%[1]s.", p.flag)
	}
	return problem(s.Range(s.faultyRow), fmt.Sprintf("Cannot read the column %q as numbers", s.Name()), detail)
}

// hasBothMarks reports whether a column has both 1.5 and 2,5, which no flag can make right.
func hasBothMarks(s *survey) bool {
	cells, _ := s.Dictionary()
	has := func(mark string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, mark) })
	}
	return has(".") && has(",")
}

// markQuestion asks about a cell such as 1.200. Amounts seldom have three decimals, so thousands come first.
func markQuestion(s *survey) Question {
	cell := s.Text(s.faultyRow)
	written, other := ".", ","
	if strings.Contains(cell, ",") {
		written, other = other, written
	}
	return Question{
		Text: "Which is the decimal mark?",
		Why:  fmt.Sprintf("Nothing in the table shows how to read %s in %q.", cell, s.Name()),
		Answers: []Answer{
			{Flag{flagDecimal, other}, "it is " + strings.ReplaceAll(cell, written, "")},
			{Flag{flagDecimal, written}, "it has three decimals"},
		},
		at: s.Range(s.faultyRow),
	}
}
