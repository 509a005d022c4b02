package command

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/lang"
)

// exitCode is returned by a command that has said all there is to say.
type exitCode int

const (
	exitDone    exitCode = 0
	exitError   exitCode = 1
	exitChanges exitCode = 2 // something would change
	exitStopped exitCode = 3 // a limit came before the guarantee
)

// errInfeasible is the exitError of a command that has reported why the model has no selection.
var errInfeasible = fmt.Errorf("the model is infeasible: %w", exitError)

func (c exitCode) Error() string { return "exit code " + strconv.Itoa(int(c)) }

// diagnosticError is a failure that has no place in a source file.
type diagnosticError struct{ lang.Diagnostic }

func (e diagnosticError) Error() string { return e.Summary }

// failure returns an error that is shown as a diagnostic.
func failure(code lang.Code, summary, detail string) error {
	return diagnosticError{
		lang.Diagnostic{Severity: lang.Error, Code: code, Summary: summary, Detail: strings.TrimSpace(detail)},
	}
}

// usageError is a mistake on the command line. A pointer to the command's help is added to the advice.
func usageError(summary, advice string) error { return failure(lang.CodeUsage, summary, advice) }

// writeError is the failure to write a file, or "the output".
func writeError(name string, err error, advice string) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return failure(lang.CodeWriteFailed, fmt.Sprintf("Cannot write %s: %v", name, err), advice)
}

func indent(block string) string {
	return "  " + strings.ReplaceAll(strings.TrimRight(block, "\n"), "\n", "\n  ")
}

// finish prints whatever a command left to the frame, and settles the exit code.
func (s *session) finish(err error) exitCode {
	code, explained := errors.AsType[exitCode](err)
	if err != nil && !explained {
		code = exitError
		s.report(project.Sources{}, s.diagnose(err))
		if s.printedJSON && s.stdout.Retract() { // the fault came in the middle of the document
			s.printedJSON = false
		}
	}
	if code == exitError && s.format == formatJSON && !s.printedJSON {
		s.printDocument(report.HeadJSON{Status: "error", Infeasible: s.foundOnlyInfeasible()}, s.failureJSON())
	}
	if s.stats && s.format == formatText && code != exitError {
		s.stdout.Println("\n", s.taken.String())
	}
	printed := s.stdout.Buffered() > 0
	if err := s.stdout.Flush(); err != nil {
		code = exitError
		if !errors.Is(err, syscall.EPIPE) { // A closed pipe needs no message, as in `blmc solve | head`
			s.report(project.Sources{}, s.diagnose(writeError("the output", err, "What was written is incomplete.")))
		}
	}
	if printed && len(s.findings) > 0 && s.stdout.Interactive {
		s.stderr.Println()
	}
	view.Findings(s.stderr, s.findings, s.all)
	if s.stats && s.format != formatText && s.format != formatJSON && code != exitError {
		s.stderr.Println(s.taken.String())
	}
	_ = s.stderr.Flush() // there is nowhere left to complain
	return code
}

// foundOnlyInfeasible reports whether errors have been reported, and all say that the model is infeasible.
func (s *session) foundOnlyInfeasible() bool {
	errs := slices.DeleteFunc(slices.Clone(s.findings),
		func(f project.Finding) bool { return f.Severity != lang.Error })
	isMistake := func(f project.Finding) bool { return f.Code != lang.CodeInfeasible }
	return len(errs) > 0 && !slices.ContainsFunc(errs, isMistake)
}

func (s *session) failureJSON() any {
	if fields := s.failureFields[s.command]; fields != nil {
		return fields()
	}
	return nil
}

func (s *session) diagnose(err error) lang.Diagnostic {
	if errors.Is(err, engine.ErrTooLarge) {
		err = failure(lang.CodeLimitExceeded, "The model is too large for the reference method",
			"Its table would not fit in memory. Leave out --method reference, or give it an --epsilon.")
	}
	if errors.Is(err, engine.ErrNotTree) {
		err = usageError("The reference method cannot solve this model",
			"It takes only rules that fit the tree of groups. Leave out --method reference.")
	}
	if errors.Is(err, decide.ErrNoRecord) {
		err = usageError("There is no lock file to count changes from",
			"Record a selection first with `blmc solve --save`, or name the file with --lock.")
	}
	known, ok := errors.AsType[diagnosticError](err)
	if !ok {
		return unforeseen(err)
	}
	if known.Code == lang.CodeUsage && s.command != nil {
		known.Detail = strings.TrimSpace(known.Detail + "\nRun `" + s.command.CommandPath() + " --help` for usage.")
	}
	return known.Diagnostic
}

// unforeseen words an error that no command has worded. Lines after its first are a trace.
func unforeseen(err error) lang.Diagnostic {
	message, trace, _ := strings.Cut(err.Error(), "\n")
	d := lang.Diagnostic{Severity: lang.Error, Code: lang.CodeUnreadableFile, Summary: "Cannot go on: " + message}
	if _, ok := errors.AsType[*fs.PathError](err); !ok {
		d.Code = lang.CodeInternalError
		d.Detail = strings.TrimSpace("This is a bug in blmc, not in your model. " +
			"Please report it with the model and this message.\n\n" + indent(trace))
	}
	return d
}
