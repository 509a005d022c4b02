package command

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
)

// amountFlag is an end of a frontier. What a plain number means is known only once the model is.
type amountFlag struct{ name, given string }

func newAmountFlag(cmd *cobra.Command, name, usage string) *amountFlag {
	flag := &amountFlag{name: name}
	cmd.Flags().Var(&flagValue{kind: "AMOUNT", set: func(value string) error {
		if _, _, err := quantity.Parse(strings.TrimSuffix(value, "%")); err != nil {
			return advice("It must be a number, a quantity or a share, such as 250, 8h, 2GiB, 1.5M EUR or 20%.")
		}
		flag.given = value
		return nil
	}}, name, usage)
	completeFlag(cmd, name, oneOf())
	return flag
}

// declareAmount declares a flag that takes a number or a quantity, and keeps it as it is written.
func declareAmount(cmd *cobra.Command, given *string, name, usage string) {
	cmd.Flags().Var(&flagValue{kind: "AMOUNT", set: func(value string) error {
		if amount, _, err := quantity.Parse(value); err != nil || amount.Sign() < 0 {
			return advice("It must be a number or a quantity, not negative, such as 250, 8h, 2GiB or 1.5M EUR.")
		}
		*given = value
		return nil
	}}, name, usage)
	completeFlag(cmd, name, oneOf())
}

// example is the argument in the model that an amount on the command line takes the place of.
type example struct {
	unitName, argument string
	value              lang.Number
	unit               lang.Unit
	plainIsInUnit      bool // the budget names its unit, and so says what a plain number means
	share              bool
	mayBeNegative      bool
}

// readAs reads the amount as the example would be read. It returns nil if the flag was not given.
func (f *amountFlag) readAs(like example) (*lang.Number, error) {
	number, isShare := strings.CutSuffix(f.given, "%")
	amount, unit, _ := quantity.Parse(number) // the flag has checked it
	switch plain := unit.Dimension == lang.Plain; {
	case f.given == "":
		return nil, nil
	case amount.Sign() < 0 && !like.mayBeNegative:
		return nil, usageError(fmt.Sprintf("--%s %s is negative",
			f.name, f.given), "Give a "+like.argument+" that is not negative.")
	case isShare && like.share && plain:
		return new(amount.Shift(-2)), nil
	case isShare != like.share && amount.Sign() != 0:
		// A share is written as one, since 20 may be meant as 20% or as 2000%.
	case plain && like.plainIsInUnit:
		return new(amount.Mul(figure.Scale(like.unit))), nil
	case unit.Dimension == lang.Duration && like.unit.Dimension == lang.Duration:
		seconds, _, err := (&quantity.Parser{Calendar: like.unit.Calendar}).Parse(f.given)
		return &seconds, err
	case amount.Sign() == 0, quantity.SameMeasure(unit, like.unit),
		plain && like.unit.Dimension == lang.Money, unit.Dimension == lang.Money && like.unit == lang.Unit{}:
		return &amount, nil
	}
	return nil, failure(lang.CodeMixedUnits, fmt.Sprintf("--%s %s is not in %s", f.name, f.given, like.unitName),
		fmt.Sprintf("Write it as the %s is written, which is %s.",
			like.argument, report.OnAxis(whatif.Axis{Unit: like.unit, Share: like.share}, like.value)))
}

// countFlag declares a flag that takes a whole number from 1 to most. A default of 0 means none.
func countFlag(cmd *cobra.Command, name, usage string, byDefault, most int) *int {
	count := &byDefault
	value := &flagValue{kind: "N", set: func(value string) (err error) {
		*count, err = strconv.Atoi(value)
		if err != nil || *count < 1 || *count > most {
			return advice("It must be a whole number from 1 to " + figure.Whole(most) + ".")
		}
		return nil
	}}
	if byDefault > 0 {
		value.shown = strconv.Itoa(byDefault)
	}
	cmd.Flags().Var(value, name, usage)
	completeFlag(cmd, name, oneOf())
	return count
}
