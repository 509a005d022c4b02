package document

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// DeclaredEncoding returns the encoding that an XML declaration names, or "".
func DeclaredEncoding(data []byte) string {
	if !bytes.HasPrefix(data, []byte("<?xml ")) {
		return ""
	}
	if match := regexp.MustCompile(`^[^>]*encoding\s*=\s*["']([\w-]+)`).FindSubmatch(data); match != nil {
		return string(match[1])
	}
	return ""
}

// NamingTags returns the start and the end of each tag that names a test or a suite.
func NamingTags(report string) [][]int {
	return regexp.MustCompile(`<test(?:case|suite)\s(?:"[^"<]*"|'[^'<]*'|[^<>"'])*>`).FindAllStringIndex(report, -1)
}

// wellFormed repairs what test runners are known to get wrong, without moving any offset. They copy
// a test's output as it is, color codes and all, and some escape an emoji as two halves.
// It also blanks the declaration, as the text is already decoded.
func wellFormed(source string) string {
	text := []byte(source)
	for i, c := range text {
		if isForbidden(rune(c)) {
			text[i] = ' '
		}
	}
	if before, _, found := strings.Cut(source, "?>"); found && strings.HasPrefix(strings.TrimSpace(before), "<?xml ") {
		copy(text, strings.Repeat(" ", len(before)+len("?>")))
	}
	for at := 0; ; {
		next := strings.Index(source[at:], "&#")
		if next < 0 {
			return string(text)
		}
		at += next
		character, length := leadingReference(source[at:])
		if utf16.IsSurrogate(character) {
			second, more := leadingReference(source[at+length:])
			if pair := utf16.DecodeRune(character, second); pair != utf8.RuneError {
				length += more
				copy(text[at:], fmt.Sprintf("&#%0*d;", length-len("&#;"), pair))
			}
		} else if isForbidden(character) {
			copy(text[at:], strings.Repeat(" ", length))
		}
		at += length
	}
}

// isForbidden is true of the characters that XML 1.0 cannot hold.
func isForbidden(r rune) bool {
	isSpace := r == '\t' || r == '\n' || r == '\r'
	isControl := 0 <= r && r < ' ' && !isSpace
	return isControl || r == 0xFFFE || r == 0xFFFF
}

// leadingReference reads the reference, such as &#27; or &#x1b;, that a text starts with. Its character is -1 if
// there is none.
func leadingReference(text string) (character rune, length int) {
	const longest = 16
	before, _, closed := strings.Cut(text[:min(len(text), longest)], ";")
	digits, opened := strings.CutPrefix(before, "&#")
	base := 10
	if hex, found := strings.CutPrefix(digits, "x"); found {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 21)
	if !opened || !closed || err != nil {
		return -1, 1
	}
	return rune(code), len(before) + 1
}
