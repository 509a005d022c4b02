package lsp

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/internal/source/syntax"
)

// spot is the kind of text that a cursor is in.
type spot int

const (
	inNothing    spot = iota // a comment, a block's header, or text that is beyond understanding
	inName                   // the first word of an argument or a block
	inExpression             // an argument's value
	inString
)

// cursor is what the text before an offset says about it. That text is usually not valid yet.
type cursor struct {
	syntax.Place
	spot     spot
	argument string // whose value it is in
}

func cursorAfter(text string) cursor {
	const longestStatement = 16 << 10 // HCL's lexer is slow on long text that is not valid
	c := cursor{Place: syntax.PlaceAfter(text)}
	if c.Start < 0 || c.Start > len(text) {
		return c
	}
	statement := text[c.Start:]
	if len(statement) > longestStatement { // its first and last lines must do
		first, _, _ := strings.Cut(statement, "=")
		statement = first + "=" + statement[strings.LastIndexByte(statement, '\n')+1:]
		if len(statement) > longestStatement {
			return c
		}
	}
	tokens, _ := hclsyntax.LexConfig([]byte(statement+"x"), "", hcl.InitialPos)
	c.read(tokens[:len(tokens)-1])
	return c
}

// read follows the tokens of a statement, the last of which the cursor is in.
func (c *cursor) read(tokens hclsyntax.Tokens) {
	switch {
	case len(tokens) == 0 || tokens[len(tokens)-1].Type == hclsyntax.TokenComment:
	case len(tokens) == 1 && tokens[0].Type == hclsyntax.TokenIdent:
		c.spot = inName
	case len(tokens) > 1 && tokens[1].Type == hclsyntax.TokenEqual:
		c.argument, c.spot = string(tokens[0].Bytes), inExpression
		if last := tokens[len(tokens)-1].Type; last == hclsyntax.TokenQuotedLit || last == hclsyntax.TokenStringLit {
			c.spot = inString
		}
	default:
		isBrace := func(t hclsyntax.Token) bool { return t.Type == hclsyntax.TokenOBrace }
		if brace := slices.IndexFunc(tokens, isBrace); brace > 0 {
			c.Block, c.Earlier = string(tokens[0].Bytes), nil // a block on one line
			c.read(tokens[brace+1:])
		}
	}
}

// inLink reports whether the cursor is in an argument that names other elements by reference or by key.
func (c *cursor) inLink() bool {
	return c.isIn("element", "requires", "requires_any", "conflicts", "after")
}

// inSet reports whether the cursor is in a block that chooses a set of elements.
func (c *cursor) inSet() bool {
	return slices.Contains([]string{"group", "constraint", "at_least", "at_most"}, c.Block)
}

// inElement reports whether the cursor is where an element's options can be read.
func (c *cursor) inElement() bool { return c.Block == "element" || c.Block == "units" }

// isIn reports whether the cursor is in the value of one of a block's arguments.
func (c *cursor) isIn(block string, arguments ...string) bool {
	return c.Block == block && slices.Contains(arguments, c.argument)
}

func isWordPart(r rune) bool { return !syntax.IsNotNamePart(r) }

// wordBefore returns the name, or start of a name, that a text ends in.
func wordBefore(text string) string {
	word := text[len(strings.TrimRightFunc(text, isWordPart)):]
	return strings.TrimLeft(word, "-0123456789")
}

func wordAfter(text string) string {
	return text[:len(text)-len(strings.TrimLeftFunc(text, isWordPart))]
}

// stepsBefore returns the steps of the reference that a text ends in: table.jobs["a"].co
// gives table, jobs, ["a"] and co. The last step is empty after a dot, or if there is no reference.
func stepsBefore(text string) (steps []string) {
	const mostSteps = 16
	for len(steps) < mostSteps {
		if open := strings.LastIndexByte(text, '['); len(steps) > 0 && open >= 0 && strings.HasSuffix(text, "]") {
			steps, text = append(steps, text[open:]), text[:open]
			continue
		}
		word, dotted := wordBefore(text), false
		steps = append(steps, word)
		text, dotted = strings.CutSuffix(text[:len(text)-len(word)], ".")
		if !dotted {
			break
		}
	}
	slices.Reverse(steps)
	return steps
}

// reference is a chain of names in a text, such as var.weeks or element.job["j17"].
type reference struct {
	steps      []string
	start, end int
}

// referenceAt returns the whole reference that an offset touches. Inside brackets it is the inner one, if any.
func referenceAt(text string, offset int) reference {
	lineStart := strings.LastIndexByte(text[:offset], '\n') + 1
	// An offset inside a key such as ["j17"] counts as the end of the name before it.
	key := strings.LastIndex(text[lineStart:min(offset+1, len(text))], `["`)
	if key >= 0 && !strings.ContainsAny(text[lineStart+key:offset], "]{") {
		offset = lineStart + key
	}
	end := offset + len(wordAfter(text[offset:]))
	for strings.HasPrefix(text[end:], ".") && wordAfter(text[end+1:]) != "" {
		end += 1 + len(wordAfter(text[end+1:]))
	}
	r := reference{steps: stepsBefore(text[lineStart:end]), end: end}
	r.start = end - len(strings.ReplaceAll(strings.Join(r.steps, "."), ".[", "["))
	rest, _, _ := strings.Cut(text[end:], "\n")
	if length := strings.Index(rest, `"]`); length > 0 && strings.HasPrefix(rest, `["`) {
		r.end += length + len(`"]`)
		r.steps = append(r.steps, text[end:r.end])
	}
	return r
}
