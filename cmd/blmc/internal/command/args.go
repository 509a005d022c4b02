package command

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/blm-lang/blmc/internal/text"
)

// canonicalArgs rewrites what Terraform's users type into what cobra reads: one dash
// before a long name, as in -var, and flags before the command.
func canonicalArgs(root *cobra.Command, args []string) []string {
	args = append([]string{}, args...) // never nil, which cobra takes to mean os.Args
	if len(args) > 0 && slices.Contains([]string{"-v", "-V", "-version", "--version"}, args[0]) {
		args[0] = "version"
	}
	sawCommand := false
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		if arg := args[i]; !strings.HasPrefix(arg, "-") {
			if !sawCommand {
				copy(args[1:], args[:i])
				args[0], sawCommand = arg, true
			}
			continue
		}
		name, _, hasValue := strings.Cut(strings.TrimLeft(args[i], "-"), "=")
		if len(name) > 1 && args[i][1] != '-' {
			args[i] = "-" + args[i]
		}
		if !hasValue && takesValue(root, name) {
			i++
		}
	}
	return args
}

// takesValue reports whether a flag of any command is followed by its value.
func takesValue(root *cobra.Command, name string) bool {
	return slices.ContainsFunc(root.Commands(), func(cmd *cobra.Command) bool {
		flag := cmd.Flags().Lookup(name)
		if len(name) == 1 {
			flag = cmd.Flags().ShorthandLookup(name)
		}
		return flag != nil && flag.NoOptDefVal == ""
	})
}

// anticipate finds the flags that say how to show an error, since a mistake before them stops the real parse.
func (s *session) anticipate(args []string) {
	for i, arg := range args {
		isJSONFlag := arg == "--json" || arg == "--json=true" || arg == "--format=json"
		followsFormat := i > 0 && args[i-1] == "--format"
		switch {
		case arg == "--":
			return
		case arg == "--no-color":
			s.stdout.Color, s.stderr.Color = false, false
		case isJSONFlag, arg == formatJSON && followsFormat:
			s.format = formatJSON
		}
	}
}

// flagError words the errors of the flag parser.
func flagError(cmd *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		advice := invalid.Unwrap().Error()
		switch invalid.GetFlag().Value.Type() {
		case "bool":
			advice = "The flag takes no value, or true or false."
		case "int":
			advice = "It must be a whole number."
		}
		return usageError(fmt.Sprintf("Invalid value %q for --%s", invalid.GetValue(), invalid.GetFlag().Name), advice)
	}
	if missing, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		return usageError(fmt.Sprintf("The flag --%s needs a value", missing.GetFlag().Name), "")
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		return unknownFlag(cmd, unknown.GetSpecifiedName())
	}
	return usageError("Invalid flag: "+err.Error(), "")
}

func unknownFlag(cmd *cobra.Command, name string) error {
	if !cmd.HasParent() && cmd.Flags().NArg() > 0 {
		return unknownCommand(cmd, cmd.Flags().Args()) // A misspelt command has made its flags unknown.
	}
	given := "--" + name
	if len(name) == 1 {
		given = "-" + name
	}
	var names, owners []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, "--"+flag.Name) })
	for _, other := range cmd.Root().Commands() {
		if other.Flags().Lookup(name) != nil {
			owners = append(owners, "`"+other.Name()+"`")
		}
	}
	advice := text.DidYouMean(given, names)
	completed := slices.IndexFunc(names, func(n string) bool { return strings.HasPrefix(n, given) })
	if advice == "" && completed >= 0 && len(name) > 1 {
		advice = fmt.Sprintf("Did you mean %q?", names[completed])
	}
	if len(owners) > 0 {
		advice = "It is a flag of " + text.List(owners, len(owners)) + "."
	}
	return usageError("Unknown flag "+given, advice)
}

// argsBetween checks the number of a command's arguments.
func argsBetween(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch usage := "The form is: blmc " + cmd.Use; {
		case len(args) < least:
			return usageError("An argument is missing", usage)
		case len(args) > most:
			return usageError(fmt.Sprintf("Unexpected argument %q", args[most]), usage)
		default:
			return nil
		}
	}
}

// pathArg returns the optional PATH at an index.
func pathArg(args []string, index int) string {
	if index < len(args) {
		return args[index]
	}
	return "."
}
