package syntax

import (
	"fmt"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"github.com/blm-lang/blmc/internal/source/memory"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// pieceSize is how much text HCL gets at once, unless one argument is longer. It is
// small enough to keep HCL's tokens in the cache, and to bound its recursion after an error.
const pieceSize = 4096

// File is as much of a source as could be parsed.
type File struct {
	// Body holds no trace of an error: an argument that has one is an [Unknown]
	// value, and a block whose header has one is left out.
	Body       *hclsyntax.Body
	Damaged    map[*hclsyntax.Body]bool // the bodies that have an error of their own
	Lost       []string                 // the stretches of text in which a declaration may have been missed
	Directives []Directive

	src  string
	cuts []cut
}

// Unknown returns an expression that stands in for one that has been reported.
func Unknown(where hcl.Range) hclsyntax.Expression {
	return &hclsyntax.LiteralValueExpr{Val: cty.DynamicVal, SrcRange: where}
}

// IsUnknown reports whether an expression came from [Unknown].
func IsUnknown(expr hcl.Expression) bool {
	literal, ok := expr.(*hclsyntax.LiteralValueExpr)
	return ok && !literal.Val.IsKnown()
}

// Parse parses a file of valid UTF-8, and collects the comments that start with marker.
func Parse(filename, src, marker string) (*File, lang.Diagnostics) {
	p := &parser{Locator: NewLocator(filename, src), file: &File{Damaged: map[*hclsyntax.Body]bool{}}}
	p.file.Body = &hclsyntax.Body{Attributes: hclsyntax.Attributes{}}
	if first := loneCarriageReturn(src); first >= 0 {
		p.file.Lost = []string{src}
		return p.file, lang.Diagnostics{p.diagnostic(strayCharacter(src, first))}
	}
	statements, o := outline(src, marker)
	for _, f := range o.flaws {
		p.diags = append(p.diags, p.diagnostic(f))
	}
	if !o.stopped && !memory.Fits(o.bytesNeeded()) {
		o.stopped = true
		p.diags = append(p.diags, Problem(lang.CodeLimitExceeded, TopOf(filename), memory.Summary,
			"This file is too large to read. Data takes far less memory in a CSV file that a table block reads. "+
				memory.Advice()))
	}
	if o.stopped {
		p.file.Lost = []string{src}
		return p.file, capped(p.diags)
	}
	p.statements(p.file.Body, statements)
	p.file.Directives = p.directives(o.directives)
	p.file.src, p.file.cuts = src, o.cuts
	return p.file, capped(p.diags)
}

// loneCarriageReturn finds a CR that has text after it on what HCL takes for one line, or returns -1.
// An editor shows that text on a line of its own, but a comment would swallow it in silence.
func loneCarriageReturn(src string) int {
	for rest := src; ; {
		_, after, found := strings.Cut(rest, "\r")
		rest = strings.TrimLeft(after, "\r \t")
		if !found || rest == "" {
			return -1
		}
		if rest[0] != '\n' {
			return len(src) - len(after) - 1
		}
	}
}

// ParseExpression parses a source that is one expression. After an error the expression is [Unknown].
func ParseExpression(filename, src string) (hclsyntax.Expression, lang.Diagnostics) {
	l := NewLocator(filename, src)
	s := scanner{src: src}
	if f := s.wholeExpression(); f != nil {
		return Unknown(l.hclRange(f.start, f.end)), lang.Diagnostics{l.diagnostic(f)}
	}
	expr, diags := hclsyntax.ParseExpression([]byte(src), filename, hcl.InitialPos)
	if diags.HasErrors() {
		return Unknown(l.hclRange(0, len(src))), lang.Diagnostics{l.reword(diags[0], span{0, len(src)})}
	}
	return expr, nil
}

// capped sorts a file's errors, and cuts a flood of them short.
func capped(diags lang.Diagnostics) lang.Diagnostics {
	diags.Sort()
	if len(diags) <= maxErrors {
		return diags
	}
	last := &diags[maxErrors]
	last.Summary, last.Related = "Too many syntax errors", nil
	last.Detail = fmt.Sprintf("Errors from here on are not shown. Fix the first %d and run again.", maxErrors)
	return diags[:maxErrors+1]
}

// parser hands the statements of an outline to HCL, and puts the results together.
type parser struct {
	*Locator
	file     *File
	diags    lang.Diagnostics
	rejected int // statements that passed the scanner and failed later
}

// parse runs HCL on text that starts at an offset.
func (p *parser) parse(text string, start int) (*hclsyntax.Body, hcl.Diagnostics) {
	file, diags := hclsyntax.ParseConfig([]byte(text), p.filename, hcl.Pos(p.pos(start)))
	return file.Body.(*hclsyntax.Body), diags
}

func (p *parser) statements(into *hclsyntax.Body, list []statement) {
	for i := range list {
		switch st := &list[i]; {
		case p.rejected > maxErrors:
			p.file.Damaged[into], p.file.Lost = true, []string{p.src}
			return
		case st.run:
			p.run(into, st.span)
		case st.opened > 0:
			p.block(into, st)
		default:
			p.statement(into, st)
		}
	}
}

func (p *parser) run(into *hclsyntax.Body, run span) {
	if body, diags := p.parse(p.src[run.start:run.end], run.start); diags.HasErrors() {
		p.statements(into, split(p.src, run))
	} else {
		p.merge(into, body)
	}
}

// statement parses an argument, or a block on one line.
func (p *parser) statement(into *hclsyntax.Body, st *statement) {
	if !st.flawed {
		body, diags := p.parse(p.src[st.start:st.end], st.start)
		if !diags.HasErrors() {
			p.merge(into, body)
			return
		}
		p.reject(p.reword(diags[0], st.span))
	}
	p.file.Damaged[into] = true
	if !st.argument {
		p.lose(into, st.span)
		return
	}
	// Its value declares nothing, but later lines, or what follows a comma, may.
	if rest := strings.IndexAny(p.src[st.start:st.end], ",;\n"); rest >= 0 {
		p.lose(into, span{st.start + rest, st.end})
	}
	name := p.hclRange(st.name.start, st.name.end)
	p.add(into, &hclsyntax.Attribute{
		Name: p.src[st.name.start:st.name.end], Expr: Unknown(name), SrcRange: name,
		NameRange: name,
	})
}

// block parses a block's header apart from its body.
func (p *parser) block(into *hclsyntax.Body, st *statement) {
	header, diags := p.parse(p.src[st.start:st.opened]+"}", st.start)
	if diags.HasErrors() {
		p.reject(p.reword(diags[0], span{st.start, st.opened}))
		p.lose(into, st.span)
		return
	}
	block := header.Blocks[0]
	p.statements(block.Body, st.children)
	block.CloseBraceRange = p.hclRange(st.closed-1, st.closed)
	block.Body.SrcRange.End = block.CloseBraceRange.End
	block.Body.EndRange.Start, block.Body.EndRange.End = block.CloseBraceRange.End, block.CloseBraceRange.End
	if st.unclosed {
		p.file.Damaged[block.Body] = true
	}
	if st.damaged {
		p.lose(nil, span{st.closed, st.end})
	}
	into.Blocks = append(into.Blocks, block)
}

func (p *parser) reject(d lang.Diagnostic) {
	p.diags = append(p.diags, d)
	p.rejected++
}

func (p *parser) lose(from *hclsyntax.Body, text span) {
	if from != nil {
		p.file.Damaged[from] = true
	}
	p.file.Lost = append(p.file.Lost, p.src[text.start:text.end])
}

func (p *parser) merge(into, piece *hclsyntax.Body) {
	into.Blocks = append(into.Blocks, piece.Blocks...)
	for _, attribute := range piece.Attributes {
		p.add(into, attribute)
	}
}

func (p *parser) add(into *hclsyntax.Body, attribute *hclsyntax.Attribute) {
	first, taken := into.Attributes[attribute.Name]
	if !taken {
		into.Attributes[attribute.Name] = attribute
		return
	}
	if IsUnknown(attribute.Expr) {
		return // it has its error
	}
	p.reject(lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeDuplicateName,
		Summary: fmt.Sprintf("%q is set twice", text.Shorten(attribute.Name)),
		Detail:  "A name may be set only once in a block. Remove one of the two, or rename it.",
		Range:   Range(attribute.NameRange),
		Related: []lang.Related{{Message: "first set here", Range: Range(first.NameRange)}},
	})
}
