package command

import (
	"context"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text/jsonout"
	"github.com/blm-lang/blmc/lang"
)

// The formats that several commands have.
const (
	formatText     = "text"
	formatJSON     = "json"
	formatMarkdown = "markdown"
)

// session is the state of one run of the program, which its one command shares with the frame.
type session struct {
	stdin          io.Reader
	piped          pipedData
	stdout, stderr *terminal.Writer
	command        *cobra.Command

	format              string // the command's default once its flags are read, unless one was given
	all, stats, noColor bool

	// failureFields return the struct of members that a command's JSON has even when it fails.
	failureFields map[*cobra.Command]func() any
	findings      []project.Finding // reported and not yet printed
	rebaseJSON    bool              // diagnostics in JSON name files from the working directory
	printedJSON   bool

	taken report.Stats

	interrupted    context.Context
	releaseSignals func()
}

func newSession(stdin io.Reader, stdout, stderr *terminal.Writer) *session {
	return &session{
		stdin: stdin, stdout: stdout, stderr: stderr,
		failureFields:  map[*cobra.Command]func() any{},
		releaseSignals: func() {},
	}
}

// report queues diagnostics. They go into the JSON document, or else to standard error when the command returns.
func (s *session) report(sources project.Sources, diagnostics ...lang.Diagnostic) {
	s.findings = append(s.findings, sources.Findings(diagnostics...)...)
}

// printJSON writes the run's one JSON document, with the members of a struct and the diagnostics reported so far.
func (s *session) printJSON(members any) { s.printDocument(report.HeadJSON{}, members) }

func (s *session) printDocument(head report.HeadJSON, members any) {
	head.FormatVersion, s.printedJSON = report.FormatVersion, true
	s.stdout.SetSyntax(terminal.JSON) // A mistake in the flags may come before the format is settled.
	tail := report.TailJSON{Diagnostics: report.FindingsJSON(s.findings, s.rebaseJSON)}
	if s.stats {
		tail.Stats = s.taken.JSON()
	}
	jsonout.Write(s.stdout.Writer, head, members, tail)
	s.findings = nil
}

// context returns a context that ends on the first Ctrl-C or SIGTERM. A second one kills the process.
// Signals are caught only from the first call on, so that commands that never ask die as usual.
func (s *session) context() context.Context {
	if s.interrupted == nil {
		ctx, cancel := context.WithCancel(context.Background())
		s.interrupted, s.releaseSignals = ctx, cancel
		go func() { // catching signals starts threads, which a short run should not wait for
			caught, release := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
			<-caught.Done()
			release()
			cancel()
		}()
	}
	return s.interrupted
}
