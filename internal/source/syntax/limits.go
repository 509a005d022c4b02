package syntax

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

const (
	maxNesting    = 256       // of blocks, and of the brackets and directives in an expression
	maxChain      = 10_000    // operators and steps on one path through an expression
	maxTokens     = 4_000_000 // in one argument
	maxExponent   = 100
	maxDigits     = 1000
	maxDirectives = 50_000 // in one file
	maxErrors     = 20     // in one file

	// HCL joins the pieces of a string (its lines, and what lies between $ and %
	// signs) by copying. This bounds the bytes that it copies for one file.
	maxCopying = 4 << 30
)

// pastLimit reports a limit that ends the reading of the file.
func (s *scanner) pastLimit(start, end int, summary, detail string) *flaw {
	s.stopped = true
	return &flaw{code: lang.CodeLimitExceeded, span: span{start, end}, summary: summary, detail: detail}
}

func (s *scanner) tooDeep(start, end int) *flaw {
	return s.pastLimit(start, end, "Nesting is too deep", fmt.Sprintf(
		"Blocks, brackets and templates may be nested %d deep. Look for missing closing brackets, "+
			"or move inner parts into locals.", maxNesting))
}

func (s *scanner) chainTooLong(start int) *flaw {
	return s.pastLimit(start, s.at, "Expression is too long", fmt.Sprintf(
		"An expression may chain %s. Use a function over a list, such as sum([...]), or move parts into locals.",
		text.Count(maxChain, "operator")))
}

func (s *scanner) tooManyTokens(start int) *flaw {
	return s.pastLimit(start, start+1, "Argument is too large", fmt.Sprintf(
		"One argument may hold %s. Move the data to a CSV file and read it with a table block.",
		text.Count(maxTokens, "token")))
}

func (s *scanner) tooManyDirectives() *flaw {
	last := s.directives[maxDirectives]
	return s.pastLimit(last.start, last.end, "Too many "+s.marker+" comments", fmt.Sprintf(
		"A file may hold %s of this kind. One comment can cover a whole block, or the file.",
		text.Count(maxDirectives, "comment")))
}

// chargeCopying accounts for a string of so many pieces that began at opener and ends here.
func (s *scanner) chargeCopying(opener span, pieces int) *flaw {
	const bytesPerPiece = 16
	s.copied += int64(pieces) * (int64(s.at-opener.end) + bytesPerPiece*int64(pieces)) / 2
	if s.copied <= maxCopying {
		return nil
	}
	return s.pastLimit(opener.start, opener.end, "String is too long",
		"The strings of this file have too many lines, or $ and % signs, for their length. "+
			"Move the text to a file of its own, and read it with file() or a table block.")
}

// numberLimit checks a number literal before anything computes with it.
func numberLimit(literal string, where span) *flaw {
	if len(literal) > maxDigits {
		return &flaw{
			code: lang.CodeLimitExceeded, span: where, summary: "Number is too long",
			detail: fmt.Sprintf("A number may have %s.", text.Count(maxDigits, "digit")),
		}
	}
	mark := strings.LastIndexAny(literal, "eE")
	if mark < 0 {
		return nil
	}
	// Atoi gives the nearest int for an exponent that overflows, and 0 for a malformed one, which HCL refuses.
	if exponent, _ := strconv.Atoi(literal[mark+1:]); exponent > maxExponent || exponent < -maxExponent {
		return &flaw{
			code: lang.CodeLimitExceeded, span: where, summary: "Exponent is too large",
			detail: fmt.Sprintf("The exponent of a number must lie between -%d and %[1]d.", maxExponent),
		}
	}
	return nil
}
