package selector

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/blm-lang/blmc/lang"
)

const (
	maxLength = 256 << 10
	maxDepth  = 256
)

// Every token's Value is its text as written, but for a keyword, which is in lower case.
const (
	wordToken lexer.TokenType = lexer.EOF - 1 - iota
	referenceToken
	textToken
	numberToken
	boolToken
	keywordToken
	operatorToken
	punctuationToken
)

// span is a part of a selector's text, in bytes.
type span struct{ start, end int }

func spanOf(token lexer.Token) span {
	return span{token.Pos.Offset, token.Pos.Offset + len(token.Value)}
}

// problem is a diagnostic whose place is still a part of the selector's text.
type problem struct {
	code            lang.Code
	summary, detail string
	span
}

func syntaxProblem(at span, detail string) *problem {
	return &problem{lang.CodeSyntax, "Invalid selector", detail, at}
}

// scan splits text into tokens, the last of which is EOF. It also bounds
// the nesting, since the parser recurses and a stack overflow cannot be recovered.
func scan(text string) ([]lexer.Token, *problem) {
	if len(text) > maxLength {
		return nil, &problem{lang.CodeLimitExceeded, "Selector is too long",
			"A selector may hold 256 KiB. Put a long list in a local and refer to it, as in key in local.keys.",
			span{0, 1}}
	}
	var tokens []lexer.Token
	depth := 0
	for offset := 0; ; {
		rest := strings.TrimLeftFunc(text[offset:], unicode.IsSpace)
		if rest == "" {
			return append(tokens, lexer.EOFToken(lexer.Position{Offset: offset})), nil
		}
		offset = len(text) - len(rest)
		kind, length, advice := nextToken(rest)
		token := lexer.Token{Type: kind, Value: rest[:length], Pos: lexer.Position{Offset: offset}}
		switch {
		case advice != "":
			return nil, syntaxProblem(spanOf(token), advice)
		case kind == wordToken:
			classify(&token)
		case token.Value == ")":
			depth--
		case token.Value == "(":
			depth++
			if depth > maxDepth {
				return nil, &problem{lang.CodeLimitExceeded, "Selector is nested too deeply",
					fmt.Sprintf("Parentheses may nest %d deep.", maxDepth), spanOf(token)}
			}
		}
		tokens = append(tokens, token)
		offset += length
	}
}

// nextToken measures the token that begins rest. Advice is set where that is no token.
func nextToken(rest string) (kind lexer.TokenType, length int, advice string) {
	first, size := utf8.DecodeRuneInString(rest)
	switch {
	case first == '\'':
		length = quotedLength(rest)
		if length == 0 {
			return 0, len(rest), "This text has no closing quote. A quote inside text is doubled, as in 'O''Brien'."
		}
		return textToken, length, ""
	case startsNumber(rest):
		return numberToken, numberLength(rest), ""
	case first == '`' || first == '_' || unicode.IsLetter(first):
		length = wordLength(rest)
		if length == 0 {
			return 0, len(rest), "This name has no closing backtick."
		}
		if startsReference(rest[:length]) {
			return referenceToken, referenceLength(rest), ""
		}
		return wordToken, length, ""
	case strings.ContainsRune("(),", first):
		return punctuationToken, 1, ""
	}
	for _, slip := range [...][2]string{{"==", "="}, {"=>", ">="}, {"=<", "<="}, {"&&", "and"}, {"||", "or"}} {
		if strings.HasPrefix(rest, slip[0]) {
			return 0, 2, fmt.Sprintf("Selectors are written as in SQL: use %s for %s.", slip[1], slip[0])
		}
	}
	for _, operator := range [...]string{"!=", "<>", "<=", ">=", "=", "<", ">"} {
		if strings.HasPrefix(rest, operator) {
			return operatorToken, len(operator), ""
		}
	}
	return 0, size, strayAdvice(first)
}

func strayAdvice(stray rune) string {
	switch stray {
	case '"':
		return "Text in a selector goes in single quotes, as in tier = 'gold'. A name with spaces goes in backticks."
	case '‘', '’', '“', '”', '„', '´':
		return fmt.Sprintf("%c is a typographic quote, as word processors write them. "+
			"Text goes in straight single quotes, as in tier = 'gold'.", stray)
	case '!':
		return "Selectors are written as in SQL: use not for !."
	case '[', ']':
		return "A list in a selector goes in parentheses, as in tier in ('gold', 'silver'). " +
			"An index has no spaces, as in var.caps['eu'] or var.caps[each.key]."
	case '+', '-', '*', '/':
		return "Selectors have no arithmetic. Work the value out in a local or a label, and name that here."
	}
	return fmt.Sprintf("%q is not allowed here. "+
		"Text and amounts of money go in single quotes, and unusual names in backticks.", stray)
}

// quotedLength measures what lies between two of rest's first byte, which is doubled inside.
// It is 0 if that never ends.
func quotedLength(rest string) int {
	for end := 1; ; end++ {
		next := strings.IndexByte(rest[end:], rest[0])
		if next < 0 {
			return 0
		}
		end += next + 1
		if end == len(rest) || rest[end] != rest[0] {
			return end
		}
	}
}

func unquote(quoted string) string {
	quote := quoted[:1]
	return strings.ReplaceAll(quoted[1:len(quoted)-1], quote+quote, quote)
}

func startsNumber(rest string) bool {
	if rest[0] == '-' || rest[0] == '+' {
		rest = rest[1:]
	}
	rest = strings.TrimPrefix(rest, ".")
	return rest != "" && '0' <= rest[0] && rest[0] <= '9'
}

// numberLength takes in all that touches the number, so that 90s is one token, and so is the mistake 2024-01-31.
func numberLength(rest string) int {
	return 1 + prefixLength(rest[1:], func(r rune) bool { return inWord(r) || strings.ContainsRune(".:+", r) })
}

// wordLength measures names joined by dots. It is 0 if a backtick is not closed.
func wordLength(rest string) int {
	for end := 0; ; end++ {
		length := nameLength(rest[end:])
		if length == 0 {
			return max(0, end-1)
		}
		end += length
		if end == len(rest) || rest[end] != '.' {
			return end
		}
	}
}

func nameLength(rest string) int {
	if strings.HasPrefix(rest, "`") {
		return quotedLength(rest)
	}
	return prefixLength(rest, inWord)
}

func inWord(r rune) bool {
	return r == '_' || r == '-' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

func prefixLength(s string, keep func(rune) bool) int {
	return len(s) - len(strings.TrimLeftFunc(s, keep))
}

// splitNames takes a word token apart at its dots, and drops its backticks.
func splitNames(word string) []string {
	var names []string
	for word != "" {
		name := word[:nameLength(word)]
		word = strings.TrimPrefix(word[len(name):], ".")
		if name[0] == '`' {
			name = unquote(name)
		}
		names = append(names, name)
	}
	return names
}

func classify(word *lexer.Token) {
	lower := strings.ToLower(word.Value)
	switch {
	case len(lower) != len(word.Value): // only looks like a keyword, as İN does
	case lower == "true" || lower == "false":
		word.Type, word.Value = boolToken, lower
	case slices.Contains([]string{"and", "or", "not", "in", "like", "is", "null"}, lower):
		word.Type, word.Value = keywordToken, lower
	}
}

// literal writes a text as a selector takes it.
func literal(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

// Word writes the name of a label or a column as a selector takes it.
func Word(name string) string {
	if tokens, _ := scan(name); len(tokens) == 2 && tokens[0].Type == wordToken && !strings.ContainsAny(name, ".`") {
		return name
	}
	return "`" + strings.ReplaceAll(name, "`", "``") + "`"
}
