package command

import (
	"strconv"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/source/configs"
)

// steadyFlags declares --keep-within and --max-changes, and returns what they fill.
func steadyFlags(cmd *cobra.Command) *decide.Steadiness {
	steadiness := &decide.Steadiness{}
	cmd.Flags().Var(&flagValue{kind: "SHARE", set: func(value string) error {
		share, ok := configs.ParseKeepWithin(value)
		if !ok {
			return advice(configs.KeepWithinAdvice)
		}
		steadiness.KeepWithin = &share
		return nil
	}}, "keep-within", "give up this much of the best objective for fewer changes from the lock file")
	cmd.Flags().Var(&flagValue{kind: "N", set: func(value string) error {
		most, err := strconv.ParseInt(value, 10, 32)
		if err != nil || most < 0 {
			return advice("It must be a whole number, 0 or more.")
		}
		steadiness.MaxChanges = new(int(most))
		return nil
	}}, "max-changes", "add, drop, move or resize at most N elements of the lock file")
	completeFlag(cmd, "keep-within", oneOf("0%", "1%", "2%", "5%"))
	completeFlag(cmd, "max-changes", oneOf())
	return steadiness
}
