package command

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/text"
)

// flagValue is a flag that is checked as it is read. The error of set is advice, in whole sentences.
type flagValue struct {
	kind  string // what help shows after the flag's name
	shown string // the default, and later the value given
	set   func(string) error
}

func (v *flagValue) Type() string   { return v.kind }
func (v *flagValue) String() string { return v.shown }

func (v *flagValue) Set(value string) error {
	v.shown = value
	return v.set(value)
}

// advice is an error worded for the user, in whole sentences.
type advice string

func (a advice) Error() string { return string(a) }

// choiceFlag declares a flag that takes one of a few words, the first by default.
func choiceFlag(cmd *cobra.Command, name, usage string, choices []string, chosen func(index int)) {
	either := strings.Join(choices[:len(choices)-1], ", ") + " or " + choices[len(choices)-1]
	cmd.Flags().Var(&flagValue{kind: "NAME", shown: choices[0], set: func(value string) error {
		index := slices.Index(choices, value)
		if index < 0 {
			return advice(fmt.Sprintf("It must be %s.%s", either, text.DidYouMean(value, choices)))
		}
		chosen(index)
		return nil
	}}, name, usage+": "+either)
	completeFlag(cmd, name, oneOf(choices...))
}

// formatFlag declares --format and --json, which set s.format. The first format is the default.
func (s *session) formatFlag(cmd *cobra.Command, formats ...string) {
	choiceFlag(cmd, "format", "output format", formats, func(index int) { s.format = formats[index] })
	cmd.Flags().Bool("json", false, "the same as --format json")
}

// labelsFlag declares --labels, for a command whose JSON lists selected elements.
func labelsFlag(cmd *cobra.Command, labels *bool) {
	cmd.Flags().BoolVar(labels, "labels", false, "add each element's labels to JSON")
}

// settleFlags applies the flags that every command shares, once all are read.
func (s *session) settleFlags(cmd *cobra.Command) error {
	if s.noColor {
		s.stdout.Color, s.stderr.Color = false, false
	}
	format := cmd.Flags().Lookup("format")
	if format == nil {
		return nil
	}
	s.format = format.Value.String()
	if json, _ := cmd.Flags().GetBool("json"); json {
		s.format = formatJSON
		if format.Changed && format.Value.String() != formatJSON {
			return usageError("The flag --json contradicts --format "+format.Value.String(), "Give only one of them.")
		}
	}
	s.stdout.SetSyntax(syntaxOf(s.format))
	return nil
}

func syntaxOf(format string) terminal.Syntax {
	switch format {
	case formatJSON, formatSARIF, formatGitLab:
		return terminal.JSON
	case formatHTML, formatSVG, formatJUnit:
		return terminal.Markup
	case formatGitHub:
		return terminal.Annotations
	case formatKeys, formatKeys0:
		return terminal.Verbatim
	}
	return terminal.Prose
}
