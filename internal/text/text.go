// Package text compares and words users' names the same way in every stage.
package text

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agext/levenshtein"
	"github.com/apparentlymart/go-textseg/v15/textseg"
	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// Numeral matches digits with the marks between them, as in 1.200,5.
var Numeral = regexp.MustCompile(`[0-9]+(?:[.,][0-9]+)*`)

// Fold returns the form in which values are equal that differ only in case,
// Unicode composition, the width of their letters or the kind of their spaces.
func Fold(s string) string {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return strings.Map(plainSpace, norm.NFC.String(cases.Fold().String(norm.NFD.String(width.Fold.String(s)))))
		}
	}
	return strings.ToLower(s)
}

func plainSpace(r rune) rune {
	if unicode.Is(unicode.Zs, r) {
		return ' '
	}
	return r
}

// Nearest returns the candidate that was most likely meant by a misspelled name.
// The order of the candidates does not matter.
func Nearest(given string, candidates []string) (nearest string, found bool) {
	const longestName = 200 // edit distance is quadratic
	if len(given) > longestName {
		return "", false
	}
	folded := Fold(given)
	best := min(3, 1+utf8.RuneCountInString(folded)/4)
	for _, candidate := range candidates {
		if difference := len(candidate) - len(given); difference > utf8.UTFMax*best || -difference > utf8.UTFMax*best {
			continue
		}
		d := distance(folded, Fold(candidate))
		if d < best || d == best && (!found || candidate < nearest) {
			nearest, best, found = candidate, d, true
		}
	}
	return nearest, found
}

// distance is the edit distance, with two swapped neighbours as one slip.
func distance(a, b string) int {
	d := levenshtein.Distance(a, b, nil)
	if d != 2 || len(a) != len(b) {
		return d
	}
	i := 0
	for a[i] == b[i] {
		i++
	}
	if a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:] {
		return 1
	}
	return d
}

// DidYouMean returns a sentence such as ` Did you mean "cost"?`, with its leading space, or "".
func DidYouMean(given string, candidates []string) string {
	if nearest, found := Nearest(given, candidates); found {
		return fmt.Sprintf(" Did you mean %q?", nearest)
	}
	return ""
}

// Count words a number of things whose plural takes an s: "1 row", "12,000 rows".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Thousands(strconv.Itoa(n)) + " " + noun
}

// Thousands puts commas into the whole part of a plain decimal.
func Thousands(number string) string {
	end := strings.IndexByte(number+".", '.')
	for i := end - 3; i > 0 && number[i-1] != '-'; i -= 3 {
		number = number[:i] + "," + number[i:]
	}
	return number
}

// List joins items as "a, b and c", or past most of them as "a, b and 7 more".
func List(items []string, most int) string {
	switch last := len(items) - 1; {
	case last <= 0:
		return strings.Join(items, "")
	case len(items) > most:
		return strings.Join(items[:most], ", ") + " and " + Thousands(strconv.Itoa(len(items)-most)) + " more"
	default:
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
}

// ListOf is [List] for items of any type. It words only those that are shown.
func ListOf[T any](items []T, most int, word func(T) string) string {
	words := make([]string, len(items))
	for i, item := range items[:min(len(items), most)] {
		words[i] = word(item)
	}
	return List(words, most)
}

// Visible spells out control characters, line breaks and direction overrides,
// so that users' text cannot move a terminal's cursor or hide anything.
func Visible(s string) string {
	printable := 0
	for printable < len(s) && s[printable] >= ' ' && s[printable] <= '~' {
		printable++
	}
	if printable == len(s) {
		return s
	}
	hidden := func(r rune) bool {
		movesText := r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
		return unicode.IsControl(r) || movesText
	}
	if utf8.ValidString(s) && !strings.ContainsFunc(s, hidden) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if hidden(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Columns counts the characters of a line as HCL does, with a letter and its marks as one.
// So a column means the same in a table as in a model.
func Columns(line string) (count int) {
	const firstCombiningMark = 0x300
	if !strings.ContainsFunc(line, func(r rune) bool { return r >= firstCombiningMark }) {
		return utf8.RuneCountInString(line)
	}
	for rest := []byte(line); len(rest) > 0; count++ {
		size, _, _ := textseg.ScanGraphemeClusters(rest, true) // it fails on no input
		rest = rest[max(1, size):]
	}
	return count
}
