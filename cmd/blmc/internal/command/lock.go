package command

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/cmd/blmc/internal/atomicfile"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/lockfile"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// lockFlag is the value of --lock, or "" for the file beside the model.
type lockFlag struct{ path string }

func lockFlags(cmd *cobra.Command) *lockFlag {
	flag := &lockFlag{}
	file := pathValue("FILE", func(path string) { flag.path = path })
	cmd.Flags().Var(&flagValue{kind: file.kind, set: func(path string) error {
		if path == "true" || path == "false" {
			return advice("Unlike Terraform's -lock, it names the file that records the selection.")
		}
		return file.set(path)
	}}, "lock", "use this lock file, not the one beside the model")
	_ = cmd.MarkFlagFilename("lock", "json")
	return flag
}

// lockState is a model's lock file as this run found it.
type lockState struct {
	path     string         // to open
	shown    string         // for messages
	recorded *lockfile.Lock // nil if there is no file
	// start holds the recorded elements that the model still has, for engine.Options.Start.
	start []int
}

// readLock reads the lock file, if there is one. Return its error as it is.
func (s *session) readLock(p *project.Project, flag *lockFlag) (*lockState, error) {
	lock, sources, filename := &lockState{path: flag.path}, project.Sources{}, project.FromWorkingDirectory(flag.path)
	read := func() ([]byte, lang.Diagnostics) { return readNamedLock(flag.path) }
	if flag.path == "" {
		filename, sources.Dir = lockfile.Name(p.Config.File), p.Sources.Dir
		lock.path = filepath.Join(p.Config.Dir, filename)
		// It comes with the model, so it may be a link to anywhere and is trusted no more than a table.
		read = func() ([]byte, lang.Diagnostics) { return p.Config.ReadFile(filename, lockfile.MaxSize, lang.Range{}) }
	}
	lock.shown = sources.Rebase(lang.Range{Filename: filename}).Filename
	if _, err := os.Lstat(lock.path); errors.Is(err, fs.ErrNotExist) {
		return lock, nil
	}
	data, problems := read()
	if !problems.HasErrors() {
		lock.recorded, problems = lockfile.Parse(filename, data)
	}
	if problems.HasErrors() {
		source := string(data)
		sources.Text = func(string) (string, bool) { return source, true }
		s.report(sources, problems...)
		return nil, exitError
	}
	lock.start = lock.recorded.Remaining(p.Model)
	return lock, nil
}

// readNamedLock also reads a pipe, as in --lock <(git show main:blm.lock.json).
func readNamedLock(path string) (data []byte, problems lang.Diagnostics) {
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		data, err = io.ReadAll(io.LimitReader(file, lockfile.MaxSize))
	}
	if err != nil {
		return nil, lang.Diagnostics{{Severity: lang.Error, Code: lang.CodeBadLock, Summary: "Cannot read the lock file: " + err.Error()}}
	}
	return data, nil
}

// saveLock records a result, unless it falls short of its guarantee.
func (s *session) saveLock(lock *lockState, result report.Result, options *project.Options) error {
	if result.Stop != decide.NotStopped {
		s.report(result.Sources, lang.Diagnostic{
			Severity: lang.Warning, Code: lang.CodeNotSaved, Summary: "The selection was not saved",
			Detail: "The search stopped before it reached the guarantee, so " + lock.shown + " is as it was. " +
				"Give it more time or memory, or accept a gap with --epsilon.",
		})
		return nil
	}
	err := atomicfile.Write(lock.path, func(out *bufio.Writer) error {
		lockfile.New(result.Model, result.Answer).Write(out)
		return nil
	})
	if err != nil {
		return writeError(lock.shown, err, "The selection was not saved, and any earlier lock file is as it was.")
	}
	s.report(result.Sources, checker.ShiftingKeys(result.Parsed)...)
	if len(options.Checker.Require)+len(options.Checker.Exclude) > 0 || options.Checker.Limit != "" {
		s.report(result.Sources, lang.Diagnostic{
			Severity: lang.Warning, Code: lang.CodeWhatIfSaved, Summary: "The saved selection depends on --require, --exclude or --limit",
			Detail: "The lock file does not record these flags, so a plan without them may show changes. " +
				"To make the choice last, set `required` or `excluded` on the element, or edit the budget's `limit`.",
		})
	}
	return nil
}

// announceSave follows the result, on standard error if standard output is a document.
func (s *session) announceSave(lock *lockState) {
	switch message := "Saved to " + text.Visible(lock.shown) + "."; s.format {
	case formatText:
		s.stdout.Println(s.stdout.Paint(terminal.Strong, message))
	case formatJSON:
	default:
		s.stderr.Println(message)
	}
}
