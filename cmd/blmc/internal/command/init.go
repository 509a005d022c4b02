package command

import (
	"errors"
	"io"
	"io/fs"
	"time"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/cmd/blmc/internal/scaffold"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/initialize"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/lang"
)

func (s *session) initCommand() *cobra.Command {
	var request scaffold.Request
	cmd := &cobra.Command{
		Use:     "init [PATH]",
		GroupID: groupMain,
		Short:   "Write a first model, from nothing or from a spreadsheet",
		Long: `Write a small commented model in the directory PATH, or as the file PATH if that
ends in .blm.hcl. With --from, the model reads a table: CSV, TSV, xlsx, JSON or a
JUnit report. Each guess at a column is shown and has a flag; for no such
column, pass "none". What cannot be guessed is asked. With --periods, the model
is a roadmap. Nothing is ever overwritten.`,
		Example: `  blmc init
  blmc init --from projects.xlsx
  blmc init plans --from export.csv --cost hours --profit rank --reverse-profit
  blmc init --from tracker.csv --limit 20d --status Estado --finished Lista
  blmc init --from backlog.csv --periods 4`,
		Args: argsBetween(0, 1),
		RunE: func(_ *cobra.Command, args []string) error { return s.runInit(pathArg(args, 0), request) },
	}
	s.formatFlag(cmd, formatText, formatJSON)
	initFlags(cmd, &request)
	s.failureFields[cmd] = func() any { return initialize.InitJSON{} }
	return cmd
}

// draft guesses the model of a table. If a person is there to read and type, it asks what it cannot guess.
func (s *session) draft(model string, request scaffold.Request) (*scaffold.Proposal, error) {
	var ask scaffold.Asker
	if prompt := terminal.NewPrompt(s.stdin, s.stdout, nil); prompt.Interactive() && s.format == formatText {
		ask = func(q scaffold.Question) ([]int, error) { return initialize.Ask(s.stdout, prompt.ReadLine, q) }
	}
	proposal, findings, err := scaffold.FromTable(s.command.Context(), model, request, ask)
	s.findings = append(s.findings, findings...)
	switch {
	case errors.Is(err, io.EOF):
		s.stdout.Println("Nothing was written.")
	case err != nil || proposal != nil:
		return proposal, err
	}
	return nil, exitError
}

func (s *session) runInit(path string, request scaffold.Request) error {
	if err := s.checkInitFlags(request); err != nil {
		return err
	}
	if fileset.IsTable(path) {
		return usageError("PATH is where the model goes, but "+path+" is a table",
			"To start from it, run `blmc init --from "+path+"`.")
	}
	model, obstacle := scaffold.Target(path)
	if obstacle != "" {
		return alreadyExists(obstacle)
	}
	done := initialize.Initialized{Path: path, Files: []scaffold.File{scaffold.Starter(model)}}
	if request.From != "" {
		request.Command, request.Today = s.initCommandLine(path), time.Now()
		proposal, err := s.draft(model, request)
		if err != nil {
			return err
		}
		done.Files, done.Guess = proposal.Files, &proposal.Guess
		done.Command = proposal.Command
	}
	if err := scaffold.Create(done.Files); err != nil {
		return creationError(err)
	}
	if s.format == formatJSON {
		s.printJSON(done.JSON())
	} else {
		initialize.Text(s.stdout, done)
	}
	return nil
}

func alreadyExists(path string) error {
	return failure(lang.CodeWriteFailed, path+" already exists",
		"Nothing was written. To draft it again, delete it. "+
			"To start another model, name another directory, as in `blmc init plans`.")
}

func creationError(err error) error {
	name := "the model"
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		name = failed.Path
	}
	if errors.Is(err, fs.ErrExist) {
		return alreadyExists(name)
	}
	return writeError(name, err, "Nothing was written.")
}
