package syntax

import (
	"strings"

	"github.com/blm-lang/blmc/lang"
)

// Directive is a comment that starts with the marker given to [Parse].
type Directive struct {
	Text  string     // from the marker to the end of the comment
	Range lang.Range // of Text
	// FirstLine and LastLine are what it speaks of: its own line if it shares
	// that with code, or else up to the end of the statement that follows.
	FirstLine, LastLine int
}

type directive struct {
	span
	alone bool // nothing but blanks comes before it on its line
	last  int  // an offset on the last line that it speaks of
}

// noteComment records the comment that runs from start to here, if it is a directive.
func (s *scanner) noteComment(start int) {
	if s.marker == "" || len(s.directives) > maxDirectives {
		return
	}
	content := strings.TrimLeft(s.src[start:s.at], "#/* \t")
	rescanned := len(s.directives) > 0 && start <= s.directives[len(s.directives)-1].start
	if rescanned || !strings.HasPrefix(content, s.marker) {
		return
	}
	d := directive{last: s.at - 1}
	d.start = s.at - len(content)
	d.end = d.start + len(strings.TrimSpace(strings.TrimSuffix(content, "*/")))
	before := strings.TrimRight(s.src[:start], " \t")
	d.alone = before == "" || strings.HasSuffix(before, "\n")
	if d.alone && s.src[s.at-1] == '\n' {
		d.last = s.at // inside an expression no statement follows, so it speaks of the next line
	}
	s.directives = append(s.directives, d)
}

// cover extends the directives from one index to another, which come before a statement, over it.
func (s *scanner) cover(from, to int, st span) {
	for i := from; i < to; i++ {
		if d := &s.directives[i]; d.alone {
			d.last = st.end - 1
		}
	}
}

func (l *Locator) directives(found []directive) []Directive {
	directives := make([]Directive, len(found))
	for i, d := range found {
		where := l.Range(d.start, d.end)
		directives[i] = Directive{
			Text: l.src[d.start:d.end], Range: where, FirstLine: where.Start.Line,
			LastLine: l.lineAt(d.last),
		}
	}
	return directives
}
