package scaffold

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/parser/table"
)

// notation is a way in which a cell names other rows. The zero notation is a plain list, which pieces() splits.
type notation struct {
	pattern *regexp.Regexp // its one group, or else all of it, is a key
	example string         // for the model's comment
	hasLags bool
}

// notations lists the plain list first, since it makes the simplest model.
func notations() []notation {
	return []notation{
		{},
		{pattern: regexp.MustCompile(`[^;,|#\s\[\]'"]+`), example: `"#4 #7"`},
		{pattern: regexp.MustCompile(`\pL\w*-\d+`), example: "a link or a sentence"},
		{pattern: regexp.MustCompile(`(?:#|/|ID: )(\d+)\b`), example: `a link, or "Name (ID: 4)"`},
		{pattern: regexp.MustCompile(`\s*([^,;(\n]*[^,;(\s])(?: ?\([^)]*\))?`), example: `"Name (a remark)"`},
		// A comma within a lag, as in "+2,5 days", does not start another key.
		{
			pattern: regexp.MustCompile(`([A-Z]*\d[\d.]*)(?:[^;,\n]|,\d+ ?[A-Z]?[a-z%])*`),
			example: `"4FS+2 days"`,
			hasLags: true,
		},
	}
}

// elsewhere is the row of a key that a filter has left out.
const elsewhere = -1

// keyIndex finds the rows that a cell names.
type keyIndex struct {
	rows       map[string]int
	hasTickets bool
	hasCommas  bool // a key holds a separator
	notations  []notation
}

func (d *draft) indexOf(key *table.Column) keyIndex {
	x := keyIndex{rows: map[string]int{}, notations: notations()}
	if all, err := d.whole.Column(key.Name()); err == nil && all != key {
		values, _ := all.Dictionary()
		for _, value := range values {
			x.rows[value] = elsewhere
		}
	}
	values, codes := key.Dictionary()
	for row, code := range codes {
		if code >= 0 {
			x.rows[values[code]] = row
		}
	}
	for value := range x.rows {
		x.hasTickets = x.hasTickets || isTicket(value)
		x.hasCommas = x.hasCommas || strings.ContainsAny(value, ";,|\n")
	}
	return x
}

func (x keyIndex) has(key string) bool {
	_, found := x.rows[key]
	return found
}

// names returns what a cell names in a notation.
func (x keyIndex) names(cell string, n notation) (names []string) {
	if n.pattern == nil {
		return text.PiecesKeeping(cell, func(key string) bool { return x.hasCommas && x.has(key) })
	}
	for _, match := range n.pattern.FindAllStringSubmatch(cell, -1) {
		names = append(names, match[len(match)-1])
	}
	return names
}

// reading is how well a notation explains a column.
type reading struct {
	notation
	// The names that are keys, and those that are not. One such as OPS-12 among the keys of a tracker is neither.
	known, unknown int
}

// namesRows reports whether the column can be taken for links.
func (r reading) namesRows() bool { return r.unknown <= r.known }

// read returns the notation in which a column names the most keys. It judges by the first cells.
func (x keyIndex) read(column *table.Column) (best reading) {
	const enoughCells = 5000
	cells, _ := column.Dictionary()
	cells = cells[:min(len(cells), enoughCells)]
	plain := x.readIn(cells, x.notations[0])
	best = plain
	for _, n := range x.notations[1:] {
		if best.unknown == 0 {
			break
		}
		// A pattern passes over what it does not match, typos too, so it must find more than a plain list does.
		r := x.readIn(cells, n)
		if r.known > plain.known && r.known-r.unknown > best.known-best.unknown {
			best = r
		}
	}
	return best
}

func (x keyIndex) readIn(cells []string, n notation) reading {
	r := reading{notation: n}
	for _, cell := range cells {
		names := x.names(cell, n)
		if len(names) == 0 && !saysNothing(cell) {
			r.unknown++
		}
		for _, name := range names {
			isOfOtherProject := x.hasTickets && isTicket(name)
			if x.has(name) {
				r.known++
			} else if !isOfOtherProject && !saysNothing(name) {
				r.unknown++
			}
		}
	}
	return r
}

func saysNothing(cell string) bool { return among("-,–,—,none,n/a,na,no,null,[]", text.Fold(cell)) }

// withoutTypos drops the names that are nearly keys. They stay errors, which suggest the key.
// Numbered keys are all nearly alike, so there only the case may differ.
func (x keyIndex) withoutTypos(names []string) []string {
	if len(names) == 0 {
		return nil
	}
	keys := slices.Sorted(maps.Keys(x.rows))
	folded := map[string]bool{}
	for _, key := range keys {
		folded[text.Fold(key)] = true
	}
	const mostComparisons = 1_000_000
	affordable := len(names)*len(keys) <= mostComparisons
	return slices.DeleteFunc(names, func(name string) bool {
		switch {
		case x.has(name):
			return false
		case folded[text.Fold(name)]:
			return true
		case hasDigit(name) || saysNothing(name) || !affordable:
			return false
		}
		_, near := text.Nearest(name, keys)
		return near
	})
}
