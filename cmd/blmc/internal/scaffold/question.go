package scaffold

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Question is something that the table does not settle, with the flags that would.
type Question struct {
	Text    string
	Why     string   // a sentence or two
	Answers []Answer // the likeliest first
	Form    Form
	// Shared are the flags that go before those of any answer.
	Shared []Flag
	// Optional says that the draft can do without an answer. It then has a note instead.
	Optional bool

	at lang.Range
}

// Form says how many of a question's answers are wanted.
type Form int

// The forms.
const (
	OneOf   Form = iota
	SomeOf       // one or more
	InOrder      // all of them, in an order
)

// Answer is one way to settle a question.
type Answer struct {
	Flag Flag
	Hint string // what it means, or what the column holds
}

// Asker puts a question to a person. It returns the indexes of the answers that were chosen,
// which only an optional question may leave empty.
type Asker func(Question) ([]int, error)

// mostAnswers is how many answers a question of the form OneOf lists.
const mostAnswers = 10

func (q Question) flags(chosen []int) []Flag {
	if len(chosen) == 0 {
		return nil
	}
	flags := append([]Flag{}, q.Shared...)
	for _, i := range chosen {
		flags = append(flags, q.Answers[i].Flag)
	}
	return flags
}

// likeliest returns the answer that a refusal puts in its command.
func (q Question) likeliest() []int {
	chosen := []int{0}
	for i := 1; q.Form == InOrder && i < len(q.Answers); i++ {
		chosen = append(chosen, i)
	}
	return chosen
}

// refusal words the question as an error, for when there is nobody to ask.
func (q Question) refusal() lang.Diagnostic {
	var list strings.Builder
	columns := tabwriter.NewWriter(&list, 0, 0, 3, ' ', 0)
	for _, answer := range q.Answers {
		_, _ = fmt.Fprintf(columns, "  %s\t%s\n", text.Visible(answer.Flag.String()), text.Visible(answer.Hint))
	}
	_ = columns.Flush() // a strings.Builder never fails
	lines := strings.Split(strings.TrimRight(list.String(), "\n"), "\n")
	for i := range lines {
		lines[i] = strings.TrimRight(lines[i], " ")
	}
	advice := [...]string{
		OneOf:   "Pass one of these, the likeliest first:",
		SomeOf:  "Pass each of these that applies:",
		InOrder: "Pass all of these, and put them in the right order:",
	}[q.Form]
	return problem(q.at, q.Text, q.Why+" "+advice+"\n\n"+strings.Join(lines, "\n"))[0]
}

// ask stops the draft at a question.
func (d *draft) ask(q Question) lang.Diagnostics {
	d.question = &q
	return lang.Diagnostics{q.refusal()}
}

// doubt records a question that the draft can do without.
func (d *draft) doubt(q Question) {
	q.Optional = true
	d.doubts = append(d.doubts, q)
}

// answersFor makes an answer of each of a flag's possible values.
func answersFor(flag string, values []string) []Answer {
	answers := make([]Answer, len(values))
	for i, value := range values {
		answers[i].Flag = Flag{flag, value}
	}
	return answers
}
