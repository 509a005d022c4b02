package syntax

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

func (l *Locator) diagnostic(f *flaw) lang.Diagnostic {
	d := lang.Diagnostic{
		Severity: lang.Error, Code: f.code, Summary: f.summary, Detail: f.detail,
		Range: l.Range(f.start, f.end),
	}
	if f.related != "" {
		d.Related = []lang.Related{{Message: f.related, Range: l.Range(f.relatedSpan.start, f.relatedSpan.end)}}
	}
	return d
}

// reword turns HCL's first complaint about some text into a diagnostic. The tokens before the
// place of the complaint tell the common mistakes, which get plainer words; the rest keep HCL's.
func (l *Locator) reword(d *hcl.Diagnostic, within span) lang.Diagnostic {
	f := mistake(within.start, within.end, d.Summary, d.Detail)
	if d.Subject != nil {
		f.start = min(max(d.Subject.Start.Byte, within.start), within.end)
		f.end = min(max(d.Subject.End.Byte, f.start), within.end)
	}
	found := l.src[f.start:f.end]
	inside, last := enclosureAfter(l.src[within.start:f.start])
	atEnd := strings.TrimSpace(found) == "" || found[0] == '#' || strings.HasPrefix(found, "//")
	before := strings.TrimRight(l.src[within.start:f.start], " \t\r\n")
	if atEnd && before != "" && before[len(before)-1] < 0x80 {
		f.end = within.start + len(before) // there is nothing to underline at the end of a line
		f.start = f.end - 1
	}
	switch {
	case last.Type == hclsyntax.TokenDot:
		f.summary, f.detail = "Expected a name after the dot",
			`A dot is followed by a name, as in var.weeks. For any other key use brackets: each.value["Unit Cost"].`
	case !atEnd && isDigit(found[0]) && !endsValue(last):
		f.summary, f.detail = "Invalid number", "Write a number with no thousands mark and at most one decimal "+
			"point, such as 1200.5. Put anything else in quotes."
	case inside.form == otherForm && (endsValue(last) || last.Type == hclsyntax.TokenComma), inside.form == stringForm:
	case !endsValue(last) && atEnd:
		f.summary, f.detail = "Incomplete expression",
			"A value must follow. To carry an expression over several lines, put it in parentheses."
	case !endsValue(last):
		f.summary, f.detail = "Expected a value", fmt.Sprintf(
			"A number, a string, a reference or another expression must go here, not %s.", text.Shorten(found))
	case inside.questions > 0: // the colon of a conditional is missing
	case inside.form == argumentForm:
		f.summary = "Unexpected text after a value"
		f.detail = `The value ends before this. Put text and quantities in quotes ("8 h"), ` +
			`join values with an operator such as + or &&, and give each argument a line of its own.`
	case inside.form == blockForm:
		f = crowdedBlock(f.start, f.end)
	case inside.form == listForm:
		f.summary, f.detail = "Missing comma", "Put a comma before this, to separate it from the last item."
	case inside.pastKey:
		f.summary, f.detail = "Missing comma", "Put a comma or a line break before this, "+
			"to separate it from the last entry. Text with spaces needs quotes."
	default:
		f.summary, f.detail = "Missing equals sign",
			"An entry in braces is written key = value, with a key that holds spaces in quotes. "+
				"A list goes in brackets: [a, b]."
	}
	return l.diagnostic(f)
}

// enclosure is what the innermost open bracket holds, and how far its current item has come.
type enclosure struct {
	form      form
	questions int  // conditionals that still need their colon
	pastKey   bool // of an object's entry
}

type form int

const (
	argumentForm form = iota // outside all brackets
	blockForm
	listForm // also a call's arguments
	objectForm
	stringForm // also a directive in one
	otherForm  // parentheses, an index, an interpolation, a for expression
)

// enclosureAfter returns the enclosure at the end of the start of a statement, and the last token there.
func enclosureAfter(src string) (inside enclosure, last hclsyntax.Token) {
	// The scanner has refused what cannot be lexed.
	tokens, _ := hclsyntax.LexExpression([]byte(src), "", hcl.InitialPos)
	var outer []enclosure
	for _, token := range tokens {
		switch token.Type {
		case hclsyntax.TokenComment, hclsyntax.TokenNewline, hclsyntax.TokenEOF:
			if inside.form != objectForm || !bytes.HasSuffix(token.Bytes, []byte("\n")) {
				continue
			}
			inside.pastKey = false
		case hclsyntax.TokenOBrace, hclsyntax.TokenOBrack, hclsyntax.TokenOParen, hclsyntax.TokenOQuote,
			hclsyntax.TokenOHeredoc,
			hclsyntax.TokenTemplateInterp, hclsyntax.TokenTemplateControl:
			outer, inside = append(outer, inside), enclosure{form: formOf(token.Type, endsValue(last))}
		case hclsyntax.TokenCBrace, hclsyntax.TokenCBrack, hclsyntax.TokenCParen, hclsyntax.TokenCQuote,
			hclsyntax.TokenCHeredoc, hclsyntax.TokenTemplateSeqEnd:
			if n := len(outer) - 1; n >= 0 {
				outer, inside = outer[:n], outer[n]
			}
		case hclsyntax.TokenQuestion:
			inside.questions++
		case hclsyntax.TokenColon, hclsyntax.TokenEqual:
			inside.pastKey = inside.pastKey || inside.questions == 0
			inside.questions = max(0, inside.questions-1)
		case hclsyntax.TokenComma:
			inside.pastKey = false
		case hclsyntax.TokenIdent:
			switch word := string(token.Bytes); {
			case last.Type == hclsyntax.TokenDot || inside.form == stringForm:
			case word == "for":
				inside.form = otherForm
			case inside.form == otherForm && (word == "in" || word == "if"):
				token.Type = hclsyntax.TokenColon // a value follows, as it does a colon
			}
		}
		last = token
	}
	return inside, last
}

func formOf(opener hclsyntax.TokenType, afterValue bool) form {
	switch {
	case opener == hclsyntax.TokenOQuote || opener == hclsyntax.TokenOHeredoc ||
		opener == hclsyntax.TokenTemplateControl:
		return stringForm
	case opener == hclsyntax.TokenOBrace && afterValue:
		return blockForm
	case opener == hclsyntax.TokenOBrace:
		return objectForm
	case opener == hclsyntax.TokenOBrack && !afterValue, opener == hclsyntax.TokenOParen && afterValue:
		return listForm
	}
	return otherForm
}

func endsValue(token hclsyntax.Token) bool {
	switch token.Type {
	case hclsyntax.TokenIdent, hclsyntax.TokenNumberLit, hclsyntax.TokenCBrace, hclsyntax.TokenCBrack,
		hclsyntax.TokenCParen, hclsyntax.TokenCQuote, hclsyntax.TokenCHeredoc:
		return true
	}
	return false
}
