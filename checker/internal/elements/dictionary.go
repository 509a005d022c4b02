package elements

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/checker/internal/order"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// valuesShown is how many of one label's values get a warning of each kind.
const valuesShown = 5

// spelling is one way in which a label's value is written.
type spelling struct {
	text  string
	count int32
	first int32 // the first element that has it
}

// build fills in Values and Codes, once, and reports whether they are sound.
func (l *Label) build(at lang.Range) bool {
	if l.Codes != nil {
		return !l.unsound
	}
	// The first few labels are free: their work grows only with the model.
	const freeLabels, stepsPerElement = 32, 4
	l.set.labels.built++
	if l.set.labels.built > freeLabels && !l.set.evaluator.Spend(stepsPerElement*len(l.set.Elements), at) {
		return false
	}
	l.Codes = make([]int32, len(l.set.Elements))
	spellings := l.gather(at)
	preferred := l.prefer(spellings, at)

	var texts []string
	var chosen []int32
	for i, p := range preferred {
		if int(p) == i {
			texts, chosen = append(texts, spellings[i].text), append(chosen, p)
		}
	}
	codes := make([]int32, len(spellings))
	l.Values = make([]string, len(texts))
	for code, i := range order.Of(texts, "") {
		l.Values[code], codes[chosen[i]] = texts[i], int32(code)
	}
	for element, code := range l.Codes {
		if code != NoValue {
			l.Codes[element] = codes[preferred[code]]
		}
	}
	l.warnOfStrayMarks(at)
	return !l.unsound
}

// gather returns the distinct spellings, and sets Codes to indexes into them.
func (l *Label) gather(at lang.Range) []spelling {
	g := gatherer{Label: l, at: at}
	var batches []*Batch
	for _, block := range l.set.blocks {
		batches = append(batches, block.batches...)
	}
	for _, b := range batches {
		isByRow := len(b.indexes) > 0 && b.over != nil && b.variants == nil
		if isByRow && !l.written && l.columns[b.over.Table()] != nil {
			g.addColumn(b, l.columns[b.over.Table()], len(batches) == 1)
			continue
		}
		for instance, element := range b.indexes {
			written, c := l.of(b, instance)
			g.check(c)
			g.count(element, g.code(written))
		}
	}
	return g.spellings
}

// gatherer is the state of [Label.gather].
type gatherer struct {
	*Label
	at        lang.Range
	spellings []spelling
	index     map[string]int32
}

// addColumn takes a batch's values from the dictionary of its table's column, and so looks at each
// distinct one only once.
func (g *gatherer) addColumn(b *Batch, column *table.Column, isOnlyBatch bool) {
	values, codes := column.Dictionary()
	own := make([]int32, len(values))
	g.spellings = slices.Grow(g.spellings, len(values))
	for i, written := range values {
		if isOnlyBatch { // the values are distinct already
			own[i] = g.add(written)
		} else {
			own[i] = g.code(written)
		}
	}
	unseen := int32(0) // the dictionary is in order of first use
	faulty := make([]bool, len(values))
	for row, element := range b.indexes {
		code := codes[row]
		if code == unseen {
			unseen++
			faulty[code] = g.check(cell{column, int32(row)})
		} else if code == NoValue || faulty[code] {
			g.check(cell{column, int32(row)})
		}
		if code != NoValue {
			code = own[code]
		}
		g.count(element, code)
	}
}

// check reports a cell such as #DIV/0!, and returns whether it is one.
func (g *gatherer) check(c cell) bool {
	if c.column == nil || c.column.Err(int(c.row)) == nil {
		return false
	}
	g.set.evaluator.Root().ReportFault(value.OfCell(c.column, int(c.row)).Unusable().At(g.at))
	g.unsound = true
	return true
}

func (g *gatherer) code(written string) int32 {
	if g.index == nil {
		g.index = map[string]int32{"": NoValue}
	}
	code, seen := g.index[written]
	if !seen {
		code = g.add(written)
		g.index[written] = code
	}
	return code
}

func (g *gatherer) add(written string) int32 {
	g.spellings = append(g.spellings, spelling{text: written, first: MaxElements})
	return int32(len(g.spellings) - 1)
}

func (g *gatherer) count(element, code int32) {
	g.Codes[element] = code
	if code != NoValue {
		s := &g.spellings[code]
		s.count, s.first = s.count+1, min(s.first, element)
	}
}

// prefer returns for each spelling the one that stands for it: of those that differ
// only in case, the most frequent, and then the first in byte order. It warns of the others.
func (l *Label) prefer(spellings []spelling, at lang.Range) []int32 {
	preferred := make([]int32, len(spellings))
	folded, allFolded := make([]string, len(spellings)), true
	for i, s := range spellings {
		preferred[i], folded[i] = int32(i), text.Fold(s.text)
		allFolded = allFolded && folded[i] == s.text
	}
	if allFolded {
		return preferred
	}
	var similar [][]int32
	for sorted := order.Of(folded, ""); len(sorted) > 0; {
		n := 1
		for n < len(sorted) && folded[sorted[n]] == folded[sorted[0]] {
			n++
		}
		alike := sorted[:n]
		sorted = sorted[n:]
		if n == 1 {
			continue
		}
		slices.SortFunc(alike, func(a, b int32) int {
			return cmp.Or(cmp.Compare(spellings[b].count, spellings[a].count), cmp.Compare(spellings[a].text, spellings[b].text))
		})
		for _, i := range alike {
			preferred[i] = alike[0]
		}
		similar = append(similar, alike)
	}
	l.warn(spellings, similar, at)
	return preferred
}

func (l *Label) warn(spellings []spelling, similar [][]int32, at lang.Range) {
	const spellingsShown = 4
	for i, alike := range similar[:min(len(similar), valuesShown)] {
		quoted := text.ListOf(alike, spellingsShown, func(k int32) string { return text.Quote(spellings[k].text) })
		usual, odd := spellings[alike[0]], spellings[alike[1]]
		detail := fmt.Sprintf("The label %s is spelt %s. These count as one value, %s. Spell them alike, "+
			"or tell them apart by more than case.",
			text.Quote(l.Name), quoted, text.Quote(usual.text))
		if rest := len(similar) - valuesShown; i == valuesShown-1 && rest > 0 {
			detail += fmt.Sprintf(" The same holds for %s of this label.", text.Count(rest, "more value"))
		}
		l.reportSimilar("Label values differ only in case", detail, int(odd.first), usual, at)
	}
}

// reportSimilar points at an element with the odd spelling, and at the usual one. For a table's column it
// also points at the group that uses it, where an ignore comment can go.
func (l *Label) reportSimilar(summary, detail string, odd int, usual spelling, usedAt lang.Range) {
	related := []lang.Related{{Message: "spelt " + text.Quote(usual.text) + " here", Range: l.Range(int(usual.first))}}
	if !l.written {
		related = append(related, lang.Related{Message: "the label is used here", Range: usedAt})
	}
	l.set.evaluator.Report(lang.Diagnostic{
		Severity: lang.Warning, Code: lang.CodeSimilarLabels, Summary: summary, Detail: detail,
		Range: l.Range(odd), Related: related,
	})
}

// warnOfStrayMarks points out a value such as "Infra." beside "Infra". The two stay
// apart, since a mark can have a meaning, and so a slip would dodge a cap in silence.
func (l *Label) warnOfStrayMarks(at lang.Range) {
	var byFolded map[string]int
	warned := 0
	for code, marked := range l.Values {
		tidy := strings.TrimRight(marked, ".,;: ")
		if strings.Contains(tidy, "  ") {
			tidy = strings.Join(strings.Fields(tidy), " ")
		}
		if tidy == marked || warned == valuesShown {
			continue
		}
		if byFolded == nil {
			byFolded = make(map[string]int, len(l.Values))
			for code, v := range l.Values {
				byFolded[text.Fold(v)] = code
			}
		}
		if other, found := byFolded[text.Fold(tidy)]; found {
			warned++
			usual := spelling{text: l.Values[other], first: int32(slices.Index(l.Codes, int32(other)))}
			detail := fmt.Sprintf("The label %s has both %s and %s. They count as two values. If they are one, "+
				"spell them alike.",
				text.Quote(l.Name), text.Quote(marked), text.Quote(usual.text))
			l.reportSimilar("Label values differ only in punctuation or spaces",
				detail, slices.Index(l.Codes, int32(code)), usual, at)
		}
	}
}
