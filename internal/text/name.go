package text

import (
	"strings"
	"unicode"
)

// SameName reports whether two column names match.
func SameName(a, b string) bool { return FoldName(a) == FoldName(b) }

// FoldName returns the form in which column names that match are equal: "unit_cost" for "Unit Cost".
func FoldName(name string) string {
	if isFolded(name) {
		return name
	}
	words := strings.FieldsFunc(Fold(name), func(r rune) bool { return r == '_' || r == '-' || unicode.IsSpace(r) })
	if len(words) == 0 {
		return strings.TrimSpace(name)
	}
	return strings.Join(words, "_")
}

// isFolded reports whether a name is words of a to z and digits, with single underscores between them.
func isFolded(name string) bool {
	for i := range len(name) {
		c := name[i]
		joins := c == '_' && i > 0 && i+1 < len(name) && name[i+1] != '_'
		if !joins && (c < 'a' || c > 'z') && (c < '0' || c > '9') {
			return false
		}
	}
	return true
}

// KeySeparator joins the parts of a key that is made of several columns or labels.
const KeySeparator = " / "
