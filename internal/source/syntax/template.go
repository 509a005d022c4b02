package syntax

import (
	"fmt"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
)

// template is a quoted string or a heredoc that is being scanned.
type template struct {
	opener     span
	depth      int // of brackets around it
	directives int // %{if} and %{for} that are still open
	height     int
	pieces     int
}

// quoted moves past a quoted string, and returns the height of the expressions in it.
func (s *scanner) quoted(depth int) (int, *flaw) {
	t := template{opener: span{s.at, s.at + 1}, depth: depth}
	for s.at++; ; {
		switch c := s.peek(0); {
		case c == '"':
			s.at++
			return t.height, s.chargeCopying(t.opener, t.pieces)
		case c == '\n' || c == '\r' || s.done():
			return 0, unclosedString(s.src, span{t.opener.start, s.at})
		case c == '$' || c == '%':
			if f := s.sequence(&t); f != nil {
				return 0, f
			}
		case c == '\\':
			if f := s.escape(); f != nil {
				return 0, f
			}
		default:
			s.at++
		}
	}
}

// escape moves past a backslash and what it escapes. To HCL that costs as much as a token.
func (s *scanner) escape() *flaw {
	digits := 0
	switch s.peek(1) {
	case 'n', 'r', 't', '"', '\\':
	case 'u':
		digits = 4
	case 'U':
		digits = 8
	default:
		return badEscape(s.src, s.at)
	}
	end := s.at + 2 + digits
	if end > len(s.src) || strings.Trim(s.src[s.at+2:end], "0123456789abcdefABCDEF") != "" {
		return badEscape(s.src, s.at)
	}
	s.at = end
	s.tokens++
	return nil
}

// heredocMarker moves past the first line of a heredoc and returns its marker, or stays and returns "".
func (s *scanner) heredocMarker() string {
	if !s.sees("<<") {
		return ""
	}
	start := s.at
	s.at += 2
	if s.peek(0) == '-' {
		s.at++
	}
	if marker := s.word(); marker != "" && (s.sees("\n") || s.sees("\r\n")) {
		s.at = endOfLine(s.src, s.at)
		return marker
	}
	s.at = start
	return ""
}

// heredoc moves from the second line of a heredoc to the end of its closing marker.
func (s *scanner) heredoc(start int, marker string, depth int) (int, *flaw) {
	t := template{opener: span{start, start + len(strings.TrimSpace(s.src[start:s.at]))}, depth: depth}
	for !s.done() {
		end := endOfLine(s.src, s.at)
		line, ended := strings.CutSuffix(s.src[s.at:end], "\n")
		line = strings.TrimSuffix(line, "\r")
		if ended && strings.TrimSpace(line) == marker && !strings.Contains(line, "\r") {
			s.at += len(line)
			return t.height, s.chargeCopying(t.opener, t.pieces)
		}
		if f := s.heredocLine(&t); f != nil {
			return 0, f
		}
	}
	s.stopped = true
	return 0, mistake(t.opener.start, t.opener.end, "Unclosed heredoc",
		fmt.Sprintf("This text runs to the end of the file. End it with a line that holds only %s, "+
			"followed by a line break.", text.Shorten(marker)))
}

func (s *scanner) heredocLine(t *template) *flaw {
	t.pieces++
	for !s.done() {
		switch c := s.src[s.at]; {
		case c == '\n':
			s.at++
			return nil
		case c == '\r' && s.peek(1) != '\n':
			return strayCharacter(s.src, s.at)
		case c == '$' || c == '%':
			if f := s.sequence(t); f != nil {
				return f
			}
		default:
			s.at++
		}
	}
	return nil
}

// sequence moves past a $ or % in a template, and past the interpolation or directive that it opens.
func (s *scanner) sequence(t *template) *flaw {
	start, sign := s.at, s.src[s.at]
	t.pieces += 2
	switch {
	case s.peek(1) == sign && s.peek(2) == '{':
		s.at += len("$${")
		return nil
	case s.peek(1) != '{':
		s.at++
		return nil
	}
	s.at += len("${")
	if s.peek(0) == '~' {
		s.at++
	}
	opener := span{start, start + len("${")}
	height, keyword, f := s.bracketed(opener, t.depth+t.directives+1)
	if f != nil && f.openString {
		return s.unclosed(opener) // the quote was meant to end the string around it
	}
	t.height = max(t.height, height+1)
	if sign == '%' {
		switch keyword {
		case "if", "for":
			t.directives++
		case "endif", "endfor":
			t.directives = max(0, t.directives-1)
		}
	}
	return f
}
