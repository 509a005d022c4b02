package command

import (
	"bufio"

	"github.com/blm-lang/blmc/internal/source/configs"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/cmd/blmc/internal/atomicfile"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/lockfile"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// lockFlag declares --lock.
func lockFlag(cmd *cobra.Command, options *project.Options) {
	file := pathValue("FILE", func(path string) { options.Lock = path })
	cmd.Flags().Var(&flagValue{kind: file.kind, set: func(path string) error {
		if path == "true" || path == "false" {
			return advice("Unlike Terraform's -lock, it names the file that records the selection.")
		}
		return file.set(path)
	}}, "lock", "use this lock file, not the one beside the model")
	_ = cmd.MarkFlagFilename("lock", "json")
}

// maySave reports whether a result may be recorded, and warns if not.
// One that falls short of its guarantee must be accepted.
func (s *session) maySave(result decide.Result, accept bool) bool {
	if result.HasSelection() && (accept || result.Stop == decide.NotStopped) {
		return true
	}
	detail := "The search stopped before it reached the guarantee, so " + result.Lock().Shown + " is as it was. " +
		"Give it more time or memory, allow a gap with --epsilon, or save what it found with --accept."
	if !result.HasSelection() {
		detail = "The search stopped before it found a selection, so " + result.Lock().Shown + " is as it was. " +
			"Give it more time or memory."
	}
	s.report(result.Sources, lang.Diagnostic{
		Severity: lang.Warning, Code: lang.CodeNotSaved, Summary: "The selection was not saved", Detail: detail,
	})
	return false
}

// saveLock records a result with its bound.
func (s *session) saveLock(result decide.Result) error {
	lock, settings := result.Lock(), result.Settings
	err := atomicfile.Write(lock.Path, func(out *bufio.Writer) error {
		lockfile.New(result.Model, result.Answer).Write(out)
		return nil
	})
	if err != nil {
		return writeError(lock.Shown, err, "The selection was not saved, and any earlier lock file is as it was.")
	}
	s.report(result.Sources, checker.ShiftingKeys(result.Parsed)...)
	isScenario := settings.Scenario != "" && settings.Scenario != configs.BaseScenario
	isForced := len(settings.Require)+len(settings.Exclude) > 0
	if isForced || settings.Limit != "" || isScenario {
		s.report(result.Sources, lang.Diagnostic{
			Severity: lang.Warning, Code: lang.CodeWhatIfSaved,
			Summary: "The saved selection depends on --require, --exclude, --limit or --scenario",
			Detail: "The lock file does not record these flags, so a plan without them may show changes. " +
				"To make the choice last, set `required` or `excluded` on the element, or edit the budget's `limit`.",
		})
	}
	return nil
}

// announceSave follows the result, on standard error if standard output is a document.
func (s *session) announceSave(lock *project.Lock) {
	switch message := "Saved to " + text.Visible(lock.Shown) + "."; s.format {
	case formatText:
		s.stdout.Println(s.stdout.Paint(terminal.Strong, message))
	case formatJSON:
	default:
		s.stderr.Println(message)
	}
}
