package workbook

import (
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// columnFacts is what only a whole column can tell about its cells. Rows are indexes into Sheet.rows.
type columnFacts struct {
	zeroFormulas []int // the rows of formulas whose saved result is 0
	calculated   bool  // some formula has another result
	money        []moneyCell
	mixed        bool // the money is in more than one currency
}

type moneyCell struct {
	row      int
	currency string
}

func (sheet *Sheet) facts(column int) *columnFacts {
	if sheet.columns[column] == nil {
		sheet.columns[column] = &columnFacts{}
	}
	return sheet.columns[column]
}

func (sheet *Sheet) readCell(s *stream, element xml.StartElement, column int) grid.Cell {
	formula, cached := false, false
	sheet.value, sheet.inline = sheet.value[:0], sheet.inline[:0]
	for part := range s.children {
		switch part.Name.Local {
		case "f":
			formula = true
		case "v":
			sheet.value, cached = s.appendText(sheet.value[:0]), true
		case "is":
			sheet.inline, cached = s.appendRichText(sheet.inline[:0]), true
		}
	}
	// Some writers give a value twice, in <v> and in <is>. The cell's type says which one counts.
	kind, value := grid.Attribute(element, "t"), sheet.value
	if len(sheet.inline) > 0 && (kind == "inlineStr" || len(value) == 0) {
		value = sheet.inline
		if kind == "s" {
			kind = "inlineStr"
		}
	}
	// Only a formula that gives text can have cached an empty result.
	if formula && len(value) == 0 && (kind != "str" || !cached) {
		return grid.Cell{}.As(grid.Uncalculated)
	}
	shown := sheet.book.style(grid.Attribute(element, "s"))
	cell := sheet.book.cell(s, string(value), kind, shown.format)
	if formula && !cell.Empty() {
		facts := sheet.facts(column)
		if number, err := strconv.ParseFloat(string(value), 64); err == nil && number == 0 && kind != "s" {
			facts.zeroFormulas = append(facts.zeroFormulas, len(sheet.rows))
		} else {
			facts.calculated = true
		}
	}
	if shown.currency != "" && cell.Kind() == grid.Stored {
		facts := sheet.facts(column)
		facts.money = append(facts.money, moneyCell{len(sheet.rows), shown.currency})
		facts.mixed = facts.mixed || shown.currency != facts.money[0].currency
	}
	return cell
}

func (b *Book) cell(s *stream, value, kind string, as format) grid.Cell {
	switch {
	case value == "":
		return grid.Cell{}
	case kind == "s":
		index, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || index < 0 || index >= len(b.shared) {
			s.fault = damaged(fmt.Errorf("it has no shared string %.20q", value))
			return grid.Cell{}
		}
		return b.shared[index]
	case kind == "e":
		return b.addText(s, value).As(grid.Failed)
	case kind == "b" && isTrue(value):
		return b.addText(s, "TRUE")
	case kind == "b":
		return b.addText(s, "FALSE")
	case kind != "" && kind != "n" && kind != "d":
		return b.addText(s, value)
	}
	spell := b.spell
	if kind == "d" {
		spell = b.spellISO
	}
	text, isQuantity := spell(strings.TrimSpace(value), as)
	if !isQuantity {
		return b.addText(s, text)
	}
	return b.addText(s, text).As(grid.Stored)
}

// dropPlaceholders is for a workbook that asks to be calculated when it is opened. Libraries that cannot
// calculate write such files, with 0 as each formula's result. Beside other results, a 0 is taken as real.
func (sheet *Sheet) dropPlaceholders() {
	for column, facts := range sheet.columns {
		if facts.calculated {
			continue
		}
		for _, row := range facts.zeroFormulas {
			sheet.rows[row].Cells[column] = grid.Cell{}.As(grid.Uncalculated)
		}
	}
}

// showMixedCurrencies writes the currency into the cells of a column that is formatted with several,
// so that they are not added up as plain numbers.
func (sheet *Sheet) showMixedCurrencies(s *stream) {
	for column, facts := range sheet.columns {
		if !facts.mixed || s.fault != nil {
			continue
		}
		for _, money := range facts.money {
			cell := &sheet.rows[money.row].Cells[column]
			*cell = sheet.book.addText(s, sheet.book.store.Text(*cell)+" "+money.currency).As(grid.Stored)
		}
	}
}
