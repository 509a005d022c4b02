package command

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/cmd/blmc/internal/lsp"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/lang"
)

func (s *session) lspCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lsp",
		Short: "Run the language server, for an editor",
		Long: `Speak the Language Server Protocol on standard input and output. An editor starts
this command, and gets diagnostics while you type, completion, hover with the
best selection, go to definition, an outline and formatting.`,
		Example: "  blmc lsp\n  blmc lsp --var-file prod.blmvars",
		Args:    argsBetween(0, 0),
	}
	model, flags := s.modelFlags(cmd), cmd.Flags()
	singleFile := flags.Bool("single-file", false, "take each file as a model, rather than each directory")
	flags.Bool("stdio", true, "")
	for _, name := range []string{"stdio", "all", "stats"} { // some clients insist on --stdio
		_ = flags.MarkHidden(name)
	}
	cmd.RunE = func(*cobra.Command, []string) error {
		s.stats, model.Checker.Environment = false, os.Environ()
		s.stdout.SetSyntax(terminal.Verbatim)
		if err := lsp.Serve(s.stdin, s.stdout.Writer, lsp.Options{Model: *model, SingleFile: *singleFile}); err != nil {
			return failure(lang.CodeUsage, "The language server stopped: "+err.Error(),
				"This command is meant to be started by an editor.")
		}
		return nil
	}
	return cmd
}
