package text

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Heading turns a name from a model into the title of a column: "Story points" for story_points.
func Heading(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	if size == 0 {
		return ""
	}
	return Visible(string(unicode.ToUpper(first)) + strings.ReplaceAll(name[size:], "_", " "))
}

// Singular returns the word for one of a unit that is written in the plural: "point" for "points".
// It leaves alone what may be no regular English plural, such as "kbps", "FTEs" or "series".
func Singular(unit string) string {
	word := unit[strings.LastIndexAny(unit, " -_")+1:]
	stem, endsInS := strings.CutSuffix(word, "s")
	isWord := len(stem) > 2 && strings.ContainsAny(stem, "aeiouy") && stem[1:] == strings.ToLower(stem[1:])
	endsIn := func(endings ...string) bool {
		return slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(word, ending) })
	}
	switch {
	case !endsInS || !isWord || strings.ContainsAny(unit, "/") || strings.Contains(unit, " per "):
		return unit
	case endsIn("ss", "us", "is", "series", "species"):
		return unit
	case endsIn("sses", "xes", "tches", "nches", "shes"):
		return strings.TrimSuffix(unit, "es")
	case endsIn("ies") && !endsIn("calories", "cookies", "movies"):
		return strings.TrimSuffix(unit, "ies") + "y"
	}
	return strings.TrimSuffix(unit, "s")
}

// WithArticle puts "a" or "an" before a noun. An abbreviation such as NPV is read letter by letter.
func WithArticle(noun string) string {
	vowelSounds := "aeioAEIO"
	if len(noun) <= 4 && noun == strings.ToUpper(noun) {
		vowelSounds = "AEFHILMNORSX"
	}
	if noun != "" && strings.Contains(vowelSounds, noun[:1]) || strings.HasPrefix(noun, "up") {
		return "an " + noun
	}
	return "a " + noun
}
