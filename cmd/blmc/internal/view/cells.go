package view

import (
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Plain returns a cell without a style.
func Plain(s string) terminal.Cell { return terminal.Text(terminal.Plain, s) }

// Faint returns a cell that stands back.
func Faint(s string) terminal.Cell { return terminal.Text(terminal.Faint, s) }

// CellIf returns a cell, or an empty one if it is not shown.
func CellIf(shown bool, cell terminal.Cell) terminal.Cell {
	if !shown {
		return nil
	}
	return cell
}

// Places shows how many of a group's places are taken. A cap that binds stands out.
func Places(r report.Result, g int) terminal.Cell {
	bounds, selected := r.Model.Groups[g].Bounds, r.Answer.Counts[g]
	cell := terminal.Text(terminal.Accent, figure.Whole(selected)+"/"+figure.Whole(bounds.Cap))
	switch {
	case bounds.Cap == lang.NoCap:
		cell[0].Text = figure.Whole(selected)
	case r.Measured.Full(g):
		return append(cell, terminal.Span{Style: terminal.Caution, Text: " full"})
	}
	if bounds.Min > 0 {
		cell[0].Text += " (min " + figure.Whole(bounds.Min) + ")"
	}
	return cell
}
