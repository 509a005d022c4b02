package layout

import (
	"strings"
	"unicode"
)

// label is how much a row's text sounds like a total.
type label uint8

const (
	noLabel        label = iota
	partlyLabelled       // "Platform total", "Total cost", "All"
	labelled             // "Total", "Grand total:", "Summe"
)

func labelIn(columns []*Column, row int) (best label) {
	for _, column := range columns {
		best = max(best, labelOf(column.Text(row)))
	}
	return best
}

func labelOf(cell string) label {
	if len(cell) > longestName || isCode(cell) {
		return noLabel
	}
	words, totals := 0, 0
	isNotWord := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	for word := range strings.FieldsFuncSeq(strings.ToLower(cell), isNotWord) {
		switch {
		case meansTotal(word):
			totals++
		case word == "ergebnis", words == 0 && (word == "all" || word == "overall"):
			// Such a word suggests a total, but does not name one alone.
			words++
			totals++
		case !isAmong(word, "grand", "sub", "sous", "général", "general", "generale", "geral"):
			words++
		}
	}
	switch {
	case cell == "Σ" || cell == "∑" || strings.EqualFold(cell, "i alt"), totals > 0 && words == 0:
		return labelled
	case totals == 0 || isSlug(cell):
		return noLabel
	}
	return partlyLabelled
}

func meansTotal(word string) bool {
	switch word {
	case "total", "totals", "subtotal", "sum", "totale", "totales", "totaal", "eindtotaal", "totalt", "totaux",
		"summe", "gesamt", "gesamtsumme", "gesamtergebnis", "gesamtbetrag", "gesamtkosten", "zwischensumme",
		"insgesamt", "suma", "summa", "somme", "soma", "razem", "ogółem", "celkem", "összesen", "ukupno",
		"yhteensä", "toplam", "σύνολο", "итого", "всего",
		"合計", "合计", "总计", "總計", "総計", "小計", "小计", "합계":
		return true
	}
	return false
}

// isSlug reports whether a cell is a name such as total-rewrite or all_in_one.
func isSlug(cell string) bool {
	return strings.ContainsAny(cell, "-_/") && !strings.Contains(cell, " ")
}

func meansAverage(cell string) bool {
	return isAmong(strings.TrimRight(cell, ":."),
		"average", "averages", "avg", "mean", "mittelwert", "durchschnitt", "moyenne", "promedio", "média", "平均")
}
