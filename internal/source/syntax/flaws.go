package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// flaw is a problem that the scanner found, not yet given lines and columns.
type flaw struct {
	code lang.Code
	span
	summary, detail string
	related         string
	relatedSpan     span
	openString      bool
}

func mistake(start, end int, summary, detail string) *flaw {
	return &flaw{code: lang.CodeSyntax, span: span{start, end}, summary: summary, detail: detail}
}

const typographicQuotes = "“”„‟‘’‚‛«»‹›″＂"

// strayCharacter names a character that is not allowed at offset, and says what was likely meant.
func strayCharacter(src string, offset int) *flaw {
	r, size := utf8.DecodeRuneInString(src[offset:])
	f := mistake(offset, offset+size, "", "")
	f.summary, f.detail = describeCharacter(r)
	return f
}

func describeCharacter(r rune) (summary, detail string) {
	switch {
	case strings.ContainsRune(typographicQuotes, r):
		return "Typographic quote in place of a straight one", fmt.Sprintf(
			"%c (%U) is a typographic (curly) quote, as word processors and chat programs write them. "+
				"Replace it and its partner with the straight quote \".", r, r)
	case r == '\'' || r == '`':
		return "Text needs double quotes",
			`Write text in double quotes: "like this". Single quotes and backticks are used only inside a where string.`
	case r == '\u00a0' || r == '\u202f' || r == '\u2007':
		return "Non-breaking space", fmt.Sprintf(
			"This looks like a space but is a non-breaking space (%U), often pasted from a web page or a document. "+
				"Replace it with an ordinary space.", r)
	case r == '\r':
		return "Carriage return without a line feed", "Save the file with LF or CRLF line ends."
	case unicode.IsSpace(r) || !unicode.IsGraphic(r):
		return "Invisible character", fmt.Sprintf(
			"The character %U is not allowed outside quotes. Delete it, or replace it with an ordinary space.", r)
	case r == '−' || unicode.Is(unicode.Pd, r):
		return "Typographic dash in place of a minus sign",
			fmt.Sprintf("Replace %c (%U) with the plain hyphen -.", r, r)
	case r == ';':
		return "Unexpected semicolon",
			"An argument ends with its line. Remove the semicolon, and put each argument on a line of its own."
	case r == '&' || r == '|':
		return "Unknown operator", fmt.Sprintf("There is no operator %c. Did you mean %[1]c%[1]c?", r)
	case r == '^':
		return "Unknown operator", "There is no operator ^. For a power, write pow(base, exponent)."
	case r == ')' || r == ']' || r == '}':
		return "Unexpected closing " + bracketName(byte(r)),
			fmt.Sprintf("Nothing is open for this %c to close. Remove it, or add its partner.", r)
	case unicode.Is(unicode.Sc, r):
		return "Currency sign outside quotes", fmt.Sprintf(
			`Write money as text, such as "%c1,200". A reference such as var.name needs no sign, `+
				`and ${...} is used only inside quotes.`, r)
	}
	return "Unexpected character", fmt.Sprintf("The character %c (%U) is not allowed outside quotes.", r, r)
}

func unclosedString(src string, where span) *flaw {
	if i := strings.LastIndexAny(src[where.start:where.end], "”“"); i >= 0 {
		return strayCharacter(src, where.start+i)
	}
	f := mistake(where.start, where.end, "Unclosed string",
		`This string has no closing quote on its line. Add one, or for text of several lines use a heredoc: <<EOT, `+
			`the lines, then EOT.`)
	f.openString = true
	return f
}

func badEscape(src string, offset int) *flaw {
	end := offset + 1
	if r, size := utf8.DecodeRuneInString(src[end:]); unicode.IsGraphic(r) {
		end += size
	}
	return mistake(offset, end, "Invalid escape sequence",
		`A backslash in a string starts one of \n, \r, \t, \", \\, \uNNNN and \UNNNNNNNN. `+
			`For a backslash itself write \\; in a path, / works on every system.`)
}

func numberWithSuffix(src string, where span, suffix string) *flaw {
	if suffix[0] == '_' {
		return mistake(where.start, where.end, "Invalid number", "Write a number without separators, such as 1000000.")
	}
	return mistake(where.start, where.end, "Number runs into a word", fmt.Sprintf(
		"A quantity with a unit is written in quotes: %q. A name cannot start with a digit.",
		text.Shorten(src[where.start:where.end])))
}

// strayComma explains a comma that is outside all brackets.
func strayComma(src string, offset int) *flaw {
	if offset > 0 && offset+1 < len(src) && isDigit(src[offset-1]) && isDigit(src[offset+1]) {
		return mistake(offset, offset+1, "Comma in a number",
			"Write a number with no thousands mark and with a decimal point, such as 1200.5.")
	}
	return mistake(offset, offset+1, "Unexpected comma",
		"An argument ends with its line, not with a comma. Put each argument on a line of its own, "+
			"and a list in brackets: [a, b].")
}

func crowdedBlock(start, end int) *flaw {
	return mistake(start, end, "Block needs more lines",
		"A block on one line holds at most one argument. Start a new line after the opening brace, "+
			"and give each argument and the closing brace a line of its own.")
}

// headless explains a statement that starts with a word but is neither an argument nor a block.
func headless(src string, name span, labelled bool, at int) *flaw {
	word := text.Shorten(src[name.start:name.end])
	switch {
	case at < len(src) && src[at] == ':':
		return mistake(at, at+1, "Colon in place of an equals sign",
			fmt.Sprintf("Set an argument with an equals sign: %s = value.", word))
	case labelled:
		return mistake(name.start, name.start+len(strings.TrimSpace(src[name.start:at])), "Expected { or =",
			fmt.Sprintf(
				"A block opens its brace on the line of its header: %s \"name\" {. "+
					"An argument needs an equals sign: %[1]s = value.", word))
	}
	return mistake(name.start, name.end, "Expected = or {", fmt.Sprintf(
		"An argument needs an equals sign: %s = value. A block opens its brace on the line of its header: %[1]s {.",
		word))
}
