package initialize

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/cmd/blmc/internal/scaffold"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
)

func TestAskReadsUntilALineAnswers(t *testing.T) {
	var answers []scaffold.Answer
	for _, value := range []string{"Story Points", "Hours", "2027"} {
		answers = append(answers, scaffold.Answer{Flag: scaffold.Flag{Name: "cost", Value: value}})
	}
	for _, c := range []struct {
		form     scaffold.Form
		optional bool
		lines    []string // all but the last must be refused
		want     []int
	}{
		{scaffold.OneOf, false, []string{""}, []int{0}},
		{scaffold.OneOf, false, []string{"0", "4", "1 2", "days", " 2 "}, []int{1}},
		{scaffold.OneOf, false, []string{"story points"}, []int{0}},
		{scaffold.OneOf, false, []string{"2027"}, []int{2}},
		{scaffold.OneOf, true, []string{""}, nil},
		{scaffold.SomeOf, false, []string{"", "1 1", "3, hours"}, []int{2, 1}},
		{scaffold.InOrder, false, []string{"", "2 1", "2 3 1"}, []int{1, 2, 0}},
	} {
		var screen strings.Builder
		lines := c.lines
		got, err := Ask(terminal.NewWriter(&screen), func(string) (string, error) {
			if len(lines) == 0 {
				return "", io.EOF
			}
			line := lines[0]
			lines = lines[1:]
			return line, nil
		}, scaffold.Question{Text: "Which?", Answers: answers, Form: c.form, Optional: c.optional})
		if err != nil || len(lines) > 0 || !slices.Equal(got, c.want) {
			t.Errorf("%q: got %v, %v with %q unread; want %v", c.lines, got, err, lines, c.want)
		}
		if !strings.Contains(screen.String(), `1  --cost "Story Points"`) {
			t.Errorf("the answers were not shown before reading:\n%s", screen.String())
		}
	}
}

func TestAskGivesUpAtTheEndOfInput(t *testing.T) {
	_, err := Ask(terminal.NewWriter(io.Discard), func(string) (string, error) { return "", io.EOF }, scaffold.Question{})
	if !errors.Is(err, io.EOF) {
		t.Errorf("got %v", err)
	}
}
