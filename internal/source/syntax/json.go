package syntax

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"github.com/blm-lang/blmc/lang"
)

// JSONValue is the value of a variable in a JSON file. Programs write such files, often with many thousands of
// objects, so the value stays text, and the checker reads its tokens. To anything else it is an unknown literal.
type JSONValue struct {
	*hclsyntax.LiteralValueExpr
	source string // the whole file
}

// Tokens returns a scanner at the start of the value, which is valid and within the limits of a file.
func (v *JSONValue) Tokens() *JSONScanner {
	return &JSONScanner{source: v.source, end: v.SrcRange.Start.Byte}
}

// Locate returns the range of the token at an offset.
func (v *JSONValue) Locate(offset int) lang.Range {
	scanner := JSONScanner{source: v.source, end: offset}
	return NewLocator(v.SrcRange.Filename, v.source).Range(offset, offset+len(scanner.Next()))
}

// JSONScanner cuts valid JSON into tokens. That of encoding/json is several times slower, and allocates for each.
type JSONScanner struct {
	source     string
	start, end int // of the last token
}

// Next returns a bracket, a string with its quotes, a number or a word, and "" at the end. It skips commas and colons.
func (s *JSONScanner) Next() string {
	at := s.end
	for at < len(s.source) && isJSONFiller(s.source[at]) {
		at++
	}
	s.start = at
	switch {
	case at == len(s.source):
	case s.source[at] == '"':
		for at++; s.source[at] != '"'; at++ {
			if s.source[at] == '\\' {
				at++
			}
		}
		at++
	case isJSONBracket(s.source[at]):
		at++
	default:
		for at < len(s.source) && !isJSONFiller(s.source[at]) && !isJSONBracket(s.source[at]) {
			at++
		}
	}
	s.end = at
	return s.source[s.start:s.end]
}

// Offset returns where the last token starts.
func (s *JSONScanner) Offset() int { return s.start }

func isJSONFiller(c byte) bool  { return c <= ' ' || c == ',' || c == ':' }
func isJSONBracket(c byte) bool { return c == '{' || c == '}' || c == '[' || c == ']' }

// UnquoteJSON returns what a token of text says.
func UnquoteJSON(token string) string {
	if !strings.Contains(token, `\`) {
		return token[1 : len(token)-1]
	}
	var text string
	_ = json.Unmarshal([]byte(token), &text) // it is known to be valid
	return text
}

// ParseJSON parses a variable file that is one JSON object, as if it had an argument for each member, whose
// expression is a [JSONValue]. As in Terraform, a member named "//" is a comment. It returns nil after a syntax error.
//
// HCL's own JSON parser is not used, because it has no limits and takes far more time and memory.
func ParseJSON(filename, src string) (*File, lang.Diagnostics) {
	body := &hclsyntax.Body{Attributes: hclsyntax.Attributes{}}
	p := parser{Locator: NewLocator(filename, src), file: &File{Body: body}}
	tokens := &JSONScanner{source: src}
	f := invalidJSON(src)
	if f == nil && tokens.Next() != "{" {
		f = mistake(tokens.start, tokens.end, "Expected a JSON object",
			`A variable file in JSON is one object, with a member for each variable: {"weeks": 30}.`)
	}
	for f == nil && p.rejected <= maxErrors {
		token := tokens.Next()
		if token == "}" {
			break
		}
		attribute := &hclsyntax.Attribute{Name: UnquoteJSON(token), NameRange: p.hclRange(tokens.start, tokens.end)}
		var whole span
		whole, f = tokens.skipValue()
		literal := &hclsyntax.LiteralValueExpr{Val: cty.DynamicVal, SrcRange: p.hclRange(whole.start, whole.end)}
		attribute.Expr = &JSONValue{literal, src}
		if attribute.Name != "//" {
			p.add(body, attribute)
		}
	}
	if f != nil {
		return nil, lang.Diagnostics{p.diagnostic(f)}
	}
	return p.file, capped(p.diags)
}

func invalidJSON(src string) *flaw {
	if json.Valid([]byte(src)) {
		return nil
	}
	err := json.Unmarshal([]byte(src), new(json.RawMessage))
	at := 0
	if located, ok := errors.AsType[*json.SyntaxError](err); ok {
		at = max(0, int(located.Offset)-1)
	}
	return mistake(at, min(at+1, len(src)), "Invalid JSON", fmt.Sprintf("This is not valid JSON: %v.", err))
}

// skipValue passes over the next value, and holds it to the limits on nesting and on numbers.
func (s *JSONScanner) skipValue() (whole span, f *flaw) {
	token := s.Next()
	whole.start = s.start
	for depth := 0; ; token = s.Next() {
		switch token[0] {
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		case '"', 't', 'f', 'n':
		default:
			f = numberLimit(token, span{s.start, s.end})
		}
		if depth > maxNesting {
			f = new(scanner).tooDeep(s.start, s.end)
		}
		if depth == 0 || f != nil {
			whole.end = s.end
			return whole, f
		}
	}
}
