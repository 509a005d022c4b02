package command

import (
	"io"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/parser"
	"github.com/blm-lang/blmc/parser/table"
)

// replaceTableFlag declares --table.
func (s *session) replaceTableFlag(cmd *cobra.Command, options *project.Options) {
	options.Checker.Tables = map[string]string{}
	cmd.Flags().Var(&flagValue{kind: "NAME=FILE", set: func(assignment string) error {
		name, file, _ := strings.Cut(assignment, "=")
		name = strings.TrimPrefix(strings.TrimSpace(name), "table.")
		if name == "" || file == "" {
			return advice("Write a table's name, an equals sign and a file, as in --table jobs=today.csv.")
		}
		options.Checker.Tables[name] = file
		return s.claimStdin(cmd, file, "--table "+name)
	}}, "table", "read a table from this file, or from standard input with -; repeatable")
	completeFlag(cmd, "table", completeTables)
}

// claimStdin gives standard input to a flag, if its file means that and nothing else needs it.
func (s *session) claimStdin(cmd *cobra.Command, file, flag string) error {
	switch {
	case !fileset.IsStdin(file):
		return nil
	case cmd.Name() == "console" || cmd.Name() == "lsp":
		return advice("This command needs standard input for itself. Give a file.")
	case s.piped.flag != "":
		return advice("Standard input can be read only once, and " + s.piped.flag + " takes it already.")
	}
	s.piped = pipedData{flag, sync.OnceValues(func() ([]byte, error) {
		return io.ReadAll(io.LimitReader(s.stdin, table.MaxSize+1))
	})}
	return nil
}

// pipedData is standard input, where a flag names it as its file.
type pipedData struct {
	flag string
	read func() ([]byte, error)
}

func completeTables(_ *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if strings.Contains(typed, "=") {
		return nil, cobra.ShellCompDirectiveDefault
	}
	var names []cobra.Completion
	for _, block := range project.Declarations(typedPath(args), parser.Options{}).Tables {
		names = append(names, block.Name+"=")
	}
	return names, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}
