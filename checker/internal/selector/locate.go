package selector

import (
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/apparentlymart/go-textseg/v15/textseg"
	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"
	"golang.org/x/text/unicode/norm"

	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// locator leads from a selector's text back to the string that it was written as.
//
// It decodes the string's literal parts again, one character at a time, and lines
// them up with the text: forwards up to the first interpolation, and backwards down
// to the last. What lies between is placed at the interpolations as a whole. Where
// the expression is no string at all, such as local.filter, all is placed at the expression.
type locator struct {
	text       string
	whole      lang.Range
	characters []character // in the order of the text, with a gap for what was interpolated
	gap        lang.Range
}

// character is one character as a reader counts them, one escape, or to save memory a plain run of them.
type character struct {
	offset, length int // in the selector's text
	start, end     lang.Pos
}

// isPlain reports whether each byte of the text is one byte and one column of the source.
func (c character) isPlain() bool {
	return c.end == advanced(c.start, c.length)
}

func advanced(p lang.Pos, n int) lang.Pos {
	return lang.Pos{Line: p.Line, Column: p.Column + n, Byte: p.Byte + n}
}

func newLocator(text string, expr hcl.Expression, source string) *locator {
	l := &locator{text: text, whole: syntax.Range(expr.Range())}
	l.gap = l.whole
	for {
		parentheses, ok := expr.(*hclsyntax.ParenthesesExpr)
		if !ok {
			break
		}
		expr = parentheses.Expression
	}
	if template, ok := expr.(*hclsyntax.TemplateExpr); ok && l.whole.End.Byte <= len(source) && len(text) <= maxLength {
		l.align(template.Parts, source, strings.HasPrefix(source[template.Range().Start.Byte:], `"`))
	}
	return l
}

func (l *locator) align(parts []hclsyntax.Expression, source string, quoted bool) {
	from, to := 0, len(l.text)
	for ; len(parts) > 0; parts = parts[1:] {
		characters, decoded := decode(parts[0], source, quoted)
		if characters == nil || !strings.HasPrefix(l.text[from:to], decoded) {
			break
		}
		l.add(characters, from)
		from += len(decoded)
	}
	for ; len(parts) > 0; parts = parts[:len(parts)-1] {
		characters, decoded := decode(parts[len(parts)-1], source, quoted)
		if characters == nil || !strings.HasSuffix(l.text[from:to], decoded) {
			l.gap = syntax.Range(hcl.RangeBetween(parts[0].Range(), parts[len(parts)-1].Range()))
			break
		}
		to -= len(decoded)
		l.add(characters, to)
	}
	sort.Slice(l.characters, func(i, j int) bool { return l.characters[i].offset < l.characters[j].offset })
}

func (l *locator) add(characters []character, offset int) {
	for _, c := range characters {
		c.offset = offset
		offset += c.length
		last := len(l.characters) - 1
		followsLast := last >= 0 && l.characters[last].end == c.start
		if followsLast && l.characters[last].isPlain() && c.isPlain() {
			l.characters[last].length, l.characters[last].end = l.characters[last].length+c.length, c.end
		} else {
			l.characters = append(l.characters, c)
		}
	}
}

// decode splits a literal part of a template into characters. It returns nil for an interpolation.
func decode(part hclsyntax.Expression, source string, quoted bool) ([]character, string) {
	literal, ok := part.(*hclsyntax.LiteralValueExpr)
	if !ok || literal.Val.Type() != cty.String || !literal.Val.IsKnown() || literal.Val.IsNull() {
		return nil, ""
	}
	characters, value := []character{}, literal.Val.AsString()
	unmatched := value
	at := lang.Pos(literal.SrcRange.Start)
	for rest := []byte(source[at.Byte:max(at.Byte, literal.SrcRange.End.Byte)]); len(rest) > 0; {
		decoded, length, columns := decodeCharacter(rest, quoted)
		next := lang.Pos{Line: at.Line, Column: at.Column + columns, Byte: at.Byte + length}
		if after, matches := strings.CutPrefix(unmatched, decoded); matches {
			characters, unmatched = append(characters, character{length: len(decoded), start: at, end: next}), after
		} else if strings.TrimSpace(decoded) != "" { // only space is dropped, by <<- and by ~
			return nil, ""
		}
		at = next
		if rest[length-1] == '\n' {
			at.Line, at.Column = at.Line+1, 1
		}
		rest = rest[length:]
	}
	return characters, value
}

func decodeCharacter(rest []byte, quoted bool) (decoded string, length, columns int) {
	head := string(rest[:min(len(rest), len(`\U00000000`))])
	if strings.HasPrefix(head, "$${") || strings.HasPrefix(head, "%%{") {
		return head[1:3], 3, 3
	}
	if quoted && head[0] == '\\' {
		if r, _, tail, err := strconv.UnquoteChar(head, '"'); err == nil {
			return string(r), len(head) - len(tail), len(head) - len(tail)
		}
	}
	length, _, _ = textseg.ScanGraphemeClusters(rest, true)
	length = max(1, length)
	return norm.NFC.String(string(rest[:length])), length, 1
}

// characterAt returns the character that holds a byte of the text, if that was written literally.
func (l *locator) characterAt(offset int) (character, bool) {
	i := sort.Search(len(l.characters), func(i int) bool { return l.characters[i].offset > offset }) - 1
	if i < 0 || offset >= l.characters[i].offset+l.characters[i].length {
		return character{}, false
	}
	c := l.characters[i]
	if c.isPlain() {
		c.start, c.end = advanced(c.start, offset-c.offset), advanced(c.start, offset-c.offset+1)
	}
	return c, true
}

func (l *locator) locate(at span) lang.Range {
	r := l.gap
	if first, ok := l.characterAt(at.start); ok && at.start < at.end {
		r.Start = first.start
	}
	if last, ok := l.characterAt(at.end - 1); ok {
		r.End = last.end
		if at.start == at.end { // the end of the selector: point just past it
			r.Start, r.End = last.end, advanced(last.end, 1)
		}
	}
	return r
}

// diagnose places a problem. Where the source does not show the faulty text, the detail does.
func (l *locator) diagnose(p *problem) lang.Diagnostic {
	d := lang.Diagnostic{
		Severity: lang.Error, Code: p.code, Summary: p.summary, Detail: p.detail, Range: l.locate(p.span),
	}
	if _, written := l.characterAt(min(p.start, p.end-1)); !written && p.end > 0 {
		d.Detail += " The selector reads:\n\n" + l.excerpt(p.span)
	}
	return d
}

func (l *locator) excerpt(at span) string {
	const context = 40
	from, to := max(0, at.start-context), min(len(l.text), at.start+context)
	before := text.Visible(strings.ToValidUTF8(l.text[from:at.start], ""))
	after := text.Visible(strings.ToValidUTF8(l.text[at.start:to], ""))
	return "    " + before + after + "\n    " + strings.Repeat(" ", utf8.RuneCountInString(before)) + "^"
}
