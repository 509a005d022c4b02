package initialize

import (
	"slices"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/scaffold"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/text"
)

// Ask shows a question with its answers numbered, and reads lines until one chooses among them.
// It is a [scaffold.Asker], given the way to read a line.
func Ask(w *terminal.Writer, readLine func(prompt string) (string, error), q scaffold.Question) ([]int, error) {
	w.Println(w.Paint(terminal.Strong, text.Visible(q.Text)))
	w.Paragraph("", text.Visible(q.Why))
	w.Println()
	rows := terminal.Table{Indent: "  ", Columns: make([]terminal.Column, 3)}
	for i, answer := range q.Answers {
		rows.Add(
			terminal.Text(terminal.Accent, strconv.Itoa(i+1)),
			terminal.Text(terminal.Plain, text.Visible(answer.Flag.String())),
			terminal.Text(terminal.Faint, text.Visible(answer.Hint)),
		)
	}
	rows.Print(w)
	w.Println()
	for {
		if err := w.Flush(); err != nil {
			return nil, err
		}
		line, err := readLine(promptFor(q))
		if err != nil {
			return nil, err
		}
		if chosen, ok := choice(q, line); ok {
			w.Println()
			return chosen, nil
		}
	}
}

func promptFor(q scaffold.Question) string {
	switch {
	case q.Form == scaffold.InOrder:
		return "All the numbers, in order: "
	case q.Form == scaffold.SomeOf && q.Optional:
		return "Numbers, or Enter to leave it: "
	case q.Form == scaffold.SomeOf:
		return "One or more numbers: "
	case q.Optional:
		return "A number, or Enter to leave it: "
	}
	return "A number, or Enter for 1: "
}

// choice reads a line of numbers, or of the answers' own words, and reports whether it answers the question.
func choice(q scaffold.Question, line string) (chosen []int, ok bool) {
	line = strings.TrimSpace(line)
	byValue := func(word string) int {
		return slices.IndexFunc(q.Answers, func(a scaffold.Answer) bool {
			return strings.EqualFold(a.Flag.Value, word)
		})
	}
	words := strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == ',' })
	if byValue(line) >= 0 {
		words = []string{line}
	}
	for _, word := range words {
		index := byValue(word)
		if number, err := strconv.Atoi(word); err == nil && 1 <= number && number <= len(q.Answers) {
			index = number - 1
		}
		if index < 0 || slices.Contains(chosen, index) {
			return nil, false
		}
		chosen = append(chosen, index)
	}
	switch {
	case len(chosen) == 0 && q.Optional:
		return nil, true
	case len(chosen) == 0:
		return []int{0}, q.Form == scaffold.OneOf
	case q.Form == scaffold.InOrder:
		return chosen, len(chosen) == len(q.Answers)
	}
	return chosen, q.Form == scaffold.SomeOf || len(chosen) == 1
}
