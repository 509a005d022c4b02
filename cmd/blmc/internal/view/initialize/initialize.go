// Package initialize prints what init has written. Go keeps the name init for itself.
package initialize

import (
	"path/filepath"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/scaffold"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Initialized is what init did.
type Initialized struct {
	Path  string // as it was given
	Files []scaffold.File
	Guess *scaffold.Guess // nil without a table
	// Command would draft the same model without questions. It is "" if none was answered.
	Command string
}

// Text says what was written and guessed, and what to do next.
func Text(w *terminal.Writer, done Initialized) {
	model := done.Files[len(done.Files)-1]
	w.Println(w.Paint(terminal.Good, "Wrote "+text.Visible(filepath.ToSlash(model.Path))+"."))
	for _, copied := range done.Files[:len(done.Files)-1] {
		w.Paragraph("", "Copied the table to "+text.Visible(filepath.ToSlash(copied.Path))+
			", since a model reads only files in its own repository or directory.")
	}
	next := "Edit it"
	if done.Guess != nil {
		guesses(w, done.Guess)
		next = "Set your own limit in it"
		if done.Guess.LimitGiven {
			next = "Check it"
		} else if done.Guess.Period != "" {
			next = "Set your own capacities in it"
		}
	}
	if done.Command != "" {
		w.Println("\nTo get the same without questions:\n\n  ", text.Visible(done.Command))
	}
	solve := "blmc solve " + text.Visible(done.Path)
	w.Println("\n", next, ", then run `", strings.TrimSuffix(solve, " ."), "`.")
}

func guesses(w *terminal.Writer, guess *scaffold.Guess) {
	rows := terminal.Table{Indent: "  ", Columns: make([]terminal.Column, 3)}
	add := func(part, value, reason string) {
		rows.Add(
			terminal.Text(terminal.Plain, part),
			terminal.Text(terminal.Strong, text.Visible(value)),
			terminal.Text(terminal.Faint, reason),
		)
	}
	if guess.Sheet != "" {
		add("sheet", guess.Sheet, "")
	}
	add("key", guess.Key.Column, string(guess.Key.Reason))
	add("cost", guess.Cost.Column, string(guess.Cost.Reason))
	add("profit", guess.Profit.Column, string(guess.Profit.Reason))
	needs := "requires"
	if guess.Period != "" {
		needs = "after"
	}
	for _, choice := range guess.Requires {
		add(needs, choice.Column, string(choice.Reason))
	}
	for _, choice := range guess.Conflicts {
		add("conflicts", choice.Column, string(choice.Reason))
	}
	if guess.Period != "" {
		schedule(add, guess)
	}
	reason := "a placeholder, from the costs of " + text.Count(guess.Rows-guess.LeftOut, "row")
	if guess.LimitGiven {
		reason = string(scaffold.Given)
	}
	limit := guess.Unit.Format(guess.Limit)
	if guess.Period != "" {
		limit += " a " + guess.Period
	}
	add("limit", limit, reason)
	w.Println()
	rows.Print(w)
	if len(guess.Notes) > 0 {
		w.Println()
	}
	for _, note := range guess.Notes {
		w.Paragraph("", text.Visible(note))
	}
}

// schedule adds the rows that only a plan over time has.
func schedule(add func(part, value, reason string), guess *scaffold.Guess) {
	addChoice := func(part string, choice scaffold.Choice) {
		if choice.Column != "" {
			add(part, choice.Column, string(choice.Reason))
		}
	}
	addChoice("duration", guess.Duration)
	addChoice("deadline", guess.Due)
	addChoice("team", guess.Team)
	span := guess.Periods[0]
	if last := len(guess.Periods) - 1; last > 0 {
		span += " to " + guess.Periods[last]
	}
	add("periods", span, text.Count(len(guess.Periods), guess.Period))
}

// InitJSON is the document of init.
type InitJSON struct {
	Created []string `json:"created"`
	*guessJSON
}

type guessJSON struct {
	Key       *string     `json:"key"`
	Cost      *string     `json:"cost"`
	Profit    *string     `json:"profit"`
	Limit     lang.Number `json:"limit"`
	Unit      string      `json:"unit"`
	Rows      int         `json:"rows"`
	LeftOut   int         `json:"rows_left_out"`
	Status    *string     `json:"status_column"`
	Requires  []string    `json:"requires"`
	Conflicts []string    `json:"conflicts"`
	Periods   []string    `json:"periods,omitzero"`
	Duration  string      `json:"duration,omitzero"`
	Due       string      `json:"due,omitzero"`
	Team      string      `json:"team,omitzero"`
	Notes     []string    `json:"notes"`
}

// JSON returns the document.
func (done Initialized) JSON() (document InitJSON) {
	for _, file := range done.Files {
		document.Created = append(document.Created, filepath.ToSlash(file.Path))
	}
	if g := done.Guess; g != nil {
		column := func(choice scaffold.Choice) *string { return report.NullUnless(choice.Column != "", choice.Column) }
		columns := func(choices []scaffold.Choice) (names []string) {
			for _, choice := range choices {
				names = append(names, choice.Column)
			}
			return names
		}
		document.guessJSON = &guessJSON{
			Key: column(g.Key), Cost: column(g.Cost), Profit: column(g.Profit), Status: column(g.Status),
			Limit: g.Limit, Unit: g.Unit.Name(), Rows: g.Rows, LeftOut: g.LeftOut,
			Requires: columns(g.Requires), Conflicts: columns(g.Conflicts),
			Periods: g.Periods, Duration: g.Duration.Column, Due: g.Due.Column, Team: g.Team.Column,
			Notes: g.Notes,
		}
	}
	return document
}
