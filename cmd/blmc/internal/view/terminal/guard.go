package terminal

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
)

// CI services read their logs for workflow commands. GitHub Actions runs a line that begins
// `::error::`, even after spaces, and `##[error]` anywhere in a line. Azure Pipelines has
// `##vso[` and TeamCity `##teamcity[`. A model may come from a stranger's pull request, and its
// text can reach any position of a line, so every line is checked as it leaves the program.

// Syntax says what a stream holds, and so how one character of a workflow command is escaped.
type Syntax int

// The syntaxes.
const (
	Prose       Syntax = iota // with a backslash
	JSON                      // as \u005b, which reads back unchanged
	Markup                    // as &#91;, likewise
	Annotations               // as prose, but the lines that begin with :: are the program's own
	Verbatim                  // not at all
)

func (s Syntax) escape(c byte) string {
	switch s {
	case JSON:
		return fmt.Sprintf(`\u%04x`, c)
	case Markup:
		return fmt.Sprintf("&#%d;", c)
	}
	return `\` + string(rune(c))
}

// HasWorkflowCommand reports whether a CI service might find a command in some lines.
func HasWorkflowCommand(lines string) bool {
	mayHaveOne := strings.Contains(lines, "::") || strings.Contains(lines, "##")
	return mayHaveOne && len(Prose.guard([]byte(lines))) > len(lines)
}

// guard returns whole lines with each workflow command in them escaped.
func (s Syntax) guard(lines []byte) []byte {
	if s == Verbatim {
		return lines
	}
	positions := bracketCommands(lines)
	if s != Annotations {
		positions = append(positions, colonCommands(lines)...)
	}
	if len(positions) == 0 {
		return lines
	}
	slices.Sort(positions)
	var guarded []byte
	from := 0
	for _, at := range positions {
		guarded = append(append(guarded, lines[from:at]...), s.escape(lines[at])...)
		from = at + 1
	}
	return append(guarded, lines[from:]...)
}

// bracketCommands returns where the bracket of each `##[` or `##word[` is.
func bracketCommands(lines []byte) (positions []int) {
	for rest := lines; ; {
		_, after, found := bytes.Cut(rest, []byte("##"))
		if !found {
			return positions
		}
		rest = bytes.TrimLeftFunc(bytes.TrimLeft(after, "#"), isInName)
		if bytes.HasPrefix(rest, []byte("[")) {
			positions = append(positions, len(lines)-len(rest))
		}
	}
}

// colonCommands returns where the second colon is in each line that begins `::name::` or `::name arguments::`.
func colonCommands(lines []byte) (positions []int) {
	colons := []byte("::")
	for from := 0; ; {
		at := bytes.Index(lines[from:], colons)
		if at < 0 {
			return positions
		}
		at += from
		start, end := from+bytes.LastIndexAny(lines[from:at], "\r\n")+1, len(lines)
		if length := bytes.IndexAny(lines[at:], "\r\n"); length >= 0 {
			end = at + length
		}
		name, _, closed := bytes.Cut(lines[at+2:end], colons)
		name, _, _ = bytes.Cut(name, []byte(" "))
		isCommandName := len(name) > 0 && len(bytes.TrimLeftFunc(name, isInName)) == 0
		beginsLine := len(bytes.TrimSpace(lines[start:at])) == 0
		if closed && isCommandName && beginsLine {
			positions = append(positions, at+1)
		}
		from = end
	}
}

func isInName(r rune) bool { return r|0x20 >= 'a' && r|0x20 <= 'z' || r == '-' }

// guardedStream passes on whole lines, and holds back a line that has not ended.
type guardedStream struct {
	out     io.Writer
	syntax  Syntax
	held    []byte
	written bool
}

func (g *guardedStream) Write(data []byte) (int, error) {
	g.written = true
	if g.syntax == Verbatim {
		return g.out.Write(data)
	}
	end := bytes.LastIndexByte(data, '\n') + 1
	if end > 0 {
		g.held = append(g.held, data[:end]...)
		if err := g.flush(); err != nil {
			return 0, err
		}
	}
	g.held = append(g.held, data[end:]...)
	return len(data), nil
}

func (g *guardedStream) flush() error {
	if len(g.held) == 0 {
		return nil
	}
	_, err := g.out.Write(g.syntax.guard(g.held))
	g.held = g.held[:0]
	return err
}
