package command

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/codes"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser"
)

func (s *session) completionCommand() *cobra.Command {
	shells := []string{"bash", "zsh", "fish", "powershell"}
	return &cobra.Command{
		Use:   "completion SHELL",
		Short: "Print a completion script for bash, zsh, fish or powershell",
		Long: `Print a script with which the shell completes commands, flags and their values,
diagnostic codes, and a model's variables and addresses.`,
		Example: `  source <(blmc completion bash)    # in ~/.bashrc; needs bash-completion
  source <(blmc completion zsh)     # in ~/.zshrc, after compinit
  blmc completion fish > ~/.config/fish/completions/blmc.fish
  blmc completion powershell | Out-String | Invoke-Expression`,
		Args:      argsBetween(1, 1),
		ValidArgs: shells,
		RunE: func(cmd *cobra.Command, args []string) error {
			const withDescriptions = true
			s.stdout.SetSyntax(terminal.Verbatim)
			switch root := cmd.Root(); args[0] {
			case "bash":
				return root.GenBashCompletionV2(s.stdout, withDescriptions)
			case "zsh":
				return root.GenZshCompletion(s.stdout)
			case "fish":
				return root.GenFishCompletion(s.stdout, withDescriptions)
			case "powershell":
				return root.GenPowerShellCompletionWithDesc(s.stdout)
			default:
				return usageError(fmt.Sprintf("Unknown shell %q", args[0]),
					"There are scripts for "+text.List(shells, len(shells))+".")
			}
		},
	}
}

// completeFlag says how the shell completes a flag's value.
func completeFlag(cmd *cobra.Command, name string, complete cobra.CompletionFunc) {
	_ = cmd.RegisterFlagCompletionFunc(name, complete) // this fails only for a flag that does not exist
}

// oneOf offers these values, and no file names.
func oneOf(values ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)
}

func completeWarnings(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var warnings []cobra.Completion
	for _, doc := range codes.All() {
		if doc.Severity == lang.Warning {
			warnings = append(warnings, cobra.CompletionWithDesc(string(doc.Code), doc.Summary))
		}
	}
	return warnings, cobra.ShellCompDirectiveNoFileComp
}

func completeVariables(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
	config := project.Declarations(typedPath(args), parser.Options{})
	var names []cobra.Completion
	for _, variable := range config.Variables {
		names = append(names, variable.Name+"=")
	}
	return names, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

func completeScenarios(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var names []cobra.Completion
	for _, scenario := range project.Declarations(typedPath(args), parser.Options{}).Scenarios {
		names = append(names, scenario.Name)
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// completeElements offers the addresses of the model that the options load.
func completeElements(options *project.Options) cobra.CompletionFunc {
	const most = 500
	return func(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		var addresses []cobra.Completion
		if model := project.Load(cmd.Context(), typedPath(args), *options).Model; model != nil {
			for i := 0; i < len(model.Elements) && len(addresses) < most; _, i = model.Entries(i) {
				if address := model.Elements[i].String(); strings.HasPrefix(address, typed) {
					addresses = append(addresses, address)
				}
			}
		}
		return addresses, cobra.ShellCompDirectiveNoFileComp
	}
}

// typedPath returns the model's path among the arguments typed so far.
func typedPath(args []string) string {
	for _, arg := range slices.Backward(args) {
		if _, err := os.Stat(arg); err == nil {
			return arg
		}
	}
	return "."
}
