package command

import (
	"cmp"
	"math"
	"time"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/cmd/blmc/internal/runner"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
)

// limitFlags declares the flags of every command that solves, and returns the limits that they fill.
func limitFlags(cmd *cobra.Command) *decide.Limits {
	limits, flags := &decide.Limits{Time: time.Minute, Memory: decide.DefaultMemoryLimit}, cmd.Flags()
	flags.Var(&flagValue{kind: "E", set: func(value string) (err error) {
		limits.Epsilon, err = parseEpsilon(value)
		return err
	}}, "epsilon", "settle for (1 - E) of the best profit, or (1 + E) of the least cost; exact by default")
	flags.Var(&flagValue{kind: "DURATION", shown: "60s", set: func(value string) (err error) {
		limits.Time, err = parseTimeLimit(value)
		return err
	}}, "time-limit", "stop searching after this long; 0 for no limit")
	flags.Var(&flagValue{kind: "SIZE", shown: "4GiB", set: func(value string) (err error) {
		limits.Memory, err = parseMemoryLimit(value)
		return err
	}}, "memory-limit", "stop searching at this much memory; 0 for no limit")
	cmd.PreRun = func(*cobra.Command, []string) { runner.LimitMemory(limits.Memory) }
	methods := []engine.Method{engine.Auto, engine.Reference, engine.Search}
	choiceFlag(cmd, "method", "how to solve", []string{"auto", "reference", "search"},
		func(i int) { limits.Method = methods[i] })
	completeFlag(cmd, "epsilon", oneOf("0", "0.001", "0.01"))
	completeFlag(cmd, "time-limit", oneOf("10s", "60s", "10m", "0"))
	completeFlag(cmd, "memory-limit", oneOf("512MiB", "4GiB", "0"))
	return limits
}

// solving runs work, which may solve many times, within the limits and under the progress line.
func (s *session) solving(p *project.Project, limits *decide.Limits, work func(*decide.Run) error) (err error) {
	run, end := runner.Start(s.context(), p.Program, *limits, s.stderr)
	defer func() {
		elapsed, failed := end()
		s.taken.Solve, err = s.taken.Solve+elapsed, cmp.Or(err, failed)
	}()
	return work(run)
}

func parseEpsilon(value string) (lang.Number, error) {
	epsilon, err := lang.ParseNumber(value)
	if err != nil || epsilon.Sign() < 0 || epsilon.Cmp(lang.NewNumber(1, 0)) >= 0 {
		return lang.Number{}, advice("It must be a number from 0 to below 1, such as 0.01 for one per cent.")
	}
	return epsilon, nil
}

func parseTimeLimit(value string) (time.Duration, error) {
	if limit, err := time.ParseDuration(value); err == nil && limit > 0 {
		return limit, nil
	}
	seconds, ok := parseAmount(value, lang.Duration)
	if !ok {
		return 0, advice("It must be a duration such as 500ms, 30s or 5m, or 0 for no limit.")
	}
	return time.Duration(wholeOrMost(seconds.Shift(9))), nil
}

func parseMemoryLimit(value string) (int64, error) {
	bytes, ok := parseAmount(value, lang.Size)
	if !ok {
		return 0, advice("It must be a size such as 512MiB or 2GB, or 0 for no limit.")
	}
	return wholeOrMost(bytes), nil
}

// parseAmount reads a quantity that is not negative. A plain number is in seconds or bytes.
func parseAmount(value string, dimension lang.Dimension) (lang.Number, bool) {
	amount, unit, err := quantity.Parse(value)
	return amount, err == nil && amount.Sign() >= 0 && (unit.Dimension == dimension || unit.Dimension == lang.Plain)
}

// wholeOrMost rounds up, so that a tiny limit does not become none.
func wholeOrMost(amount lang.Number) int64 {
	if whole, ok := amount.Round(0, lang.Up).Int64(); ok {
		return whole
	}
	return math.MaxInt64
}
