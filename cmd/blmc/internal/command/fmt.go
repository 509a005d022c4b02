package command

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/cmd/blmc/internal/atomicfile"
	"github.com/blm-lang/blmc/cmd/blmc/internal/format"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
)

// fmtRun holds the flags of fmt, and what it has found so far.
type fmtRun struct {
	check, diff, recursive, write, list bool
	allowPaths                          []string

	files     int
	changed   []string
	patch     strings.Builder
	formatted *string // standard input, laid out
	failed    bool
}

func (s *session) fmtCommand() *cobra.Command {
	run := &fmtRun{}
	cmd := &cobra.Command{
		Use:   "fmt [PATH...]",
		Short: "Lay out model and variable files canonically",
		Long: `Rewrite *.blm.hcl and *.blmvars files in the canonical layout, and list those that
changed. Comments, line ends and the encoding are kept. A file with a syntax
error is left as it is. The path - reads standard input and writes the result.`,
		Example: `  blmc fmt
  blmc fmt --check --diff --recursive
  blmc fmt - < main.blm.hcl`,
		RunE: func(_ *cobra.Command, args []string) error { return s.runFmt(args, run) },
	}
	s.formatFlag(cmd, formatText, formatJSON)
	flags := cmd.Flags()
	flags.BoolVar(&run.check, "check", false, "write nothing, and exit 2 if a file would change")
	flags.BoolVar(&run.diff, "diff", false, "show the changes")
	flags.BoolVar(&run.recursive, "recursive", false, "take in subdirectories too")
	flags.BoolVar(&run.write, "write", true, "rewrite the files")
	flags.BoolVar(&run.list, "list", true, "list the files that change")
	flags.Var(pathValue("DIR", func(dir string) { run.allowPaths = append(run.allowPaths, dir) }),
		"allow-path", "follow symbolic links to here too; repeatable")
	s.failureFields[cmd] = run.json
	return cmd
}

func (s *session) runFmt(paths []string, run *fmtRun) error {
	s.rebaseJSON = true
	if slices.Contains(paths, "-") {
		if len(paths) > 1 {
			return usageError("Standard input cannot be mixed with other paths", "")
		}
		return s.fmtStream(run)
	}
	if len(paths) == 0 {
		paths = []string{"."}
	}
	sources, err := format.Find(paths, run.recursive, run.allowPaths)
	if err != nil {
		return err
	}
	for _, source := range sources {
		result := format.File(source, run.allowPaths)
		if result.Changed() && run.write && !run.check {
			if err := atomicfile.WriteBytes(filepath.FromSlash(result.Path), result.Data); err != nil {
				s.report(project.Sources{}, s.diagnose(writeError(result.Path, err, "The file is as it was.")))
				run.failed = true
				continue
			}
		}
		s.noteFormatted(result, run)
	}
	return s.endFmt(run)
}

func (s *session) fmtStream(run *fmtRun) error {
	result, err := format.Stream(s.stdin)
	if err != nil {
		return err
	}
	run.list = false
	s.noteFormatted(result, run)
	wanted := !run.failed && !run.check && !run.diff
	if wanted && s.format == formatText {
		s.stdout.SetSyntax(terminal.Verbatim) // an editor puts this in place of the file
		_, _ = s.stdout.Write(result.Data)    // the frame reports a failed write
	}
	if wanted {
		run.formatted = &result.After
	}
	return s.endFmt(run)
}

func (s *session) noteFormatted(result format.Result, run *fmtRun) {
	run.files++
	if result.Diagnostics.HasErrors() {
		s.report(result.Sources, result.Diagnostics...)
		run.failed = true
	}
	if !result.Changed() {
		return
	}
	run.changed = append(run.changed, result.Path)
	if run.list && s.format == formatText {
		s.stdout.Println(text.Visible(result.Path))
	}
	switch {
	case run.diff && s.format == formatText:
		view.Diff(s.stdout, result.Diff())
	case run.diff:
		run.patch.WriteString(result.Diff())
	}
}

func (s *session) endFmt(run *fmtRun) error {
	if run.failed {
		return exitError
	}
	if s.format == formatJSON {
		s.printJSON(run.json())
	}
	if run.check && len(run.changed) > 0 {
		return exitChanges
	}
	return nil
}

func (run *fmtRun) json() any {
	document := report.FmtJSON{Files: run.files, Changed: run.changed, Formatted: run.formatted}
	if run.diff {
		document.Diff = new(run.patch.String())
	}
	return document
}
