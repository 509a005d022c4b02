package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// span is a run of bytes of the source.
type span struct{ start, end int }

// scanner moves through a source as HCL's lexer would, without keeping tokens.
type scanner struct {
	src     string
	at      int
	tokens  int   // in the current statement
	copied  int64 // see maxCopying
	margin  int   // if set, a closing brace that is indented less belongs to a block, not to an expression
	stopped bool  // a limit was passed

	// directives are the comments that hold marker, in source order.
	marker     string
	directives []directive

	letters map[letter]bool
}

// letter is a character outside ASCII at one kind of place in a word.
type letter struct {
	r     rune
	first bool
}

func (s *scanner) done() bool { return s.at >= len(s.src) }

// peek returns the byte so far ahead, or 0 past the end.
func (s *scanner) peek(ahead int) byte {
	if s.at+ahead >= len(s.src) {
		return 0
	}
	return s.src[s.at+ahead]
}

func (s *scanner) sees(prefix string) bool { return strings.HasPrefix(s.src[s.at:], prefix) }

// atLineEnd reports whether the line's code ends here. It expects blanks to have been skipped.
func (s *scanner) atLineEnd() bool {
	switch s.peek(0) {
	case '\n', '#':
		return true
	case '\r':
		return s.peek(1) == '\n'
	case '/':
		return s.peek(1) == '/'
	}
	return s.done()
}

// skipLine moves past the line end or comment that atLineEnd saw.
func (s *scanner) skipLine() {
	start := s.at
	s.at = endOfLine(s.src, s.at)
	s.noteComment(start)
}

// endOfLine returns the offset at which the next line starts.
func endOfLine(src string, offset int) int {
	if length := strings.IndexByte(src[offset:], '\n'); length >= 0 {
		return offset + length + 1
	}
	return len(src)
}

func startOfLine(src string, offset int) int { return strings.LastIndexByte(src[:offset], '\n') + 1 }

// skipBlanks moves past spaces, tabs and /* comments */.
func (s *scanner) skipBlanks() *flaw {
	for {
		switch c := s.peek(0); {
		case c == ' ' || c == '\t':
			s.at++
		case c == '/' && s.peek(1) == '*':
			start := s.at
			length := strings.Index(s.src[start+2:], "*/")
			if length < 0 {
				s.stopped = true
				return mistake(start, start+2, "Unclosed comment",
					"This comment runs to the end of the file. Close it with */.")
			}
			s.at += length + len("/**/")
			s.noteComment(start)
		default:
			return nil
		}
	}
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' }

// word moves past an identifier and returns it, or "" if none starts here.
func (s *scanner) word() string {
	start := s.at
	for !s.done() {
		c, first := s.src[s.at], s.at == start
		if isLetter(c) || !first && (isDigit(c) || c == '-') {
			s.at++
			continue
		}
		if c < utf8.RuneSelf {
			break
		}
		r, size := utf8.DecodeRuneInString(s.src[s.at:])
		if !s.allowsLetter(letter{r, first}) {
			break
		}
		s.at += size
	}
	return s.src[start:s.at]
}

// allowsLetter asks HCL, whose Unicode tables may differ from Go's.
func (s *scanner) allowsLetter(l letter) bool {
	allowed, known := s.letters[l]
	if !known {
		sample := string(l.r)
		if !l.first {
			sample = "a" + sample
		}
		allowed = hclsyntax.ValidIdentifier(sample)
		if s.letters == nil {
			s.letters = map[letter]bool{}
		}
		s.letters[l] = allowed
	}
	return allowed
}

// number moves past a number literal.
func (s *scanner) number() *flaw {
	start := s.at
	for end := s.at; ; {
		c, next := s.peek(0), s.peek(1)
		switch {
		case c == '.':
			s.at++
			continue
		case isDigit(c):
			s.at++
		case c|0x20 == 'e' && isDigit(next):
			s.at += 2
		case c|0x20 == 'e' && (next == '+' || next == '-') && isDigit(s.peek(2)):
			s.at += 3
		default:
			s.at = end // trailing dots are not part of it
			return s.checkNumber(start)
		}
		end = s.at
	}
}

func (s *scanner) checkNumber(start int) *flaw {
	end := s.at
	if f := numberLimit(s.src[start:end], span{start, end}); f != nil {
		return f
	}
	if suffix := s.word(); suffix != "" && suffix != "if" {
		return numberWithSuffix(s.src, span{start, s.at}, suffix)
	}
	s.at = end
	return nil
}
