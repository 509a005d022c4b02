package charset

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// implausibleWestern returns the offset at which text decoded as Windows-1252 shows that it was
// written in another code page, or -1.
//
// Any bytes decode, so only the look of the result can tell. Cyrillic, Greek, Hebrew, Arabic and
// East Asian text comes out as long runs of accented letters and signs ("Ìîñêâà"). Central European,
// DOS and Mac text comes out with signs or stray capitals inside words ("Wroc³aw", "ZŸrich").
func implausibleWestern(text string) int {
	runStart, firstLongRun := 0, ""
	var before rune
	for offset, r := range text + " " {
		if r >= utf8.RuneSelf && !strings.ContainsRune("\u00a0«»“”„‘’–—…•·€£", r) {
			after, _ := utf8.DecodeRuneInString(text[offset+utf8.RuneLen(r):])
			if r == utf8.RuneError || unicode.IsControl(r) || misplaced(before, r, after) {
				return runStart
			}
			before = r
			continue
		}
		// One long run may be a sample of letters, such as "äöüß".
		if run := text[runStart:offset]; utf8.RuneCountInString(run) > longestRun {
			firstLongRun = cmp.Or(firstLongRun, run)
			if run != firstLongRun || isForeignWord(run) {
				return runStart
			}
		}
		runStart, before = offset+utf8.RuneLen(r), r
	}
	return -1
}

// longestRun is the most accented letters in a row that a Western word has, with one to spare.
const longestRun = 3

// isForeignWord reports whether a run holds signs, or is capitalised like a name.
func isForeignWord(run string) bool {
	first, size := utf8.DecodeRuneInString(run)
	return strings.ContainsFunc(run, func(r rune) bool { return !unicode.IsLetter(r) || r == 'ƒ' }) ||
		unicode.IsUpper(first) && !strings.ContainsFunc(run[size:], unicode.IsUpper)
}

// misplaced reports whether no Western language puts r between these neighbours.
func misplaced(before, r, after rune) bool {
	switch {
	case strings.ContainsRune("ØÅÄÖÉ", r): // they begin parts of names such as "NordØst"
		return false
	case strings.ContainsRune("´\u00ad×®™©°ºªµ", r):
		return false
	case unicode.IsLetter(r) && r != 'ƒ' && r != 'ˆ':
		inWord := unicode.IsLetter(before) && unicode.IsLower(after)
		return unicode.IsUpper(r) && (inWord || unicode.IsLower(before) && r > unicode.MaxLatin1)
	}
	return unicode.IsLetter(before) && unicode.IsLetter(after)
}

// LooksCentralEuropean returns the offset of a word which suggests that text read as Windows-1252 is
// in Windows-1250, or -1. The two differ there only in letters: "český" comes out as "èeský".
func LooksCentralEuropean(text Text) int {
	if text.Encoding != Windows1252 {
		return -1
	}
	// In Windows-1250 these are č, ě, ř, ů, ň and ć. No Western language has them in a word with š, ž or ý.
	// Nor does one have č or ć where Slavic words do: before a vowel at the start, or after i at the end.
	suspect := regexp.MustCompile(`(?i)[èìøùòæ]\pL*[šžý]|[šžý]\pL*[èìøùòæ]|(?:^|\PL)è[aeiou]\pL|\pLiæ(?:\PL|$)`)
	// Icelandic and Faroese have ý beside æ and ø, but show themselves by ð.
	if strings.Contains(text.UTF8, "ð") {
		return -1
	}
	offset := 0
	for line := range strings.Lines(text.UTF8) {
		if strings.ContainsAny(line, "èìøùòæÈÌØÙÒÆ") {
			if match := suspect.FindStringIndex(line); match != nil {
				return offset + match[0] + strings.IndexFunc(line[match[0]:], unicode.IsLetter)
			}
		}
		offset += len(line)
	}
	return -1
}
