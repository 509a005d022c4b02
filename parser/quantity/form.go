package quantity

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/units"
	"github.com/blm-lang/blmc/lang"
)

const expected = `Expected a number, or a quantity such as "1h30m", "512MiB" or "$1,200.50".`

// form is what a shape means: the value is the sum of its numerals, each times its scale.
type form struct {
	scales   []lang.Number
	unit     lang.Unit
	negative bool
	clock    bool
	calendar lang.Calendar
	fault    *Error // with an offset into the shape
}

func newForm(shape string, calendar lang.Calendar) *form {
	f := &form{calendar: calendar}
	if strings.Trim(shape, " -") == string(placeholder) && strings.Count(shape, "-") <= 1 {
		// Plain numbers spare a small model the building of the grammar.
		f.scales, f.negative = []lang.Number{lang.NewNumber(1, 0)}, strings.Contains(shape, "-")
		return f
	}
	tree, err := grammar().ParseString("", shape)
	if err != nil {
		f.fault = &Error{Message: expected}
		if located, ok := errors.AsType[participle.Error](err); ok {
			f.fault.Offset = located.Position().Offset
		}
		return f
	}
	f.fault = f.sign(tree)
	if f.fault == nil {
		f.fault = f.amount(tree)
	}
	return f
}

func (f *form) sign(tree *syntax) *Error {
	signs := 0
	for _, present := range []bool{tree.Open, tree.InnerOpen, tree.Sign != "", tree.InnerSign != "",
		tree.LastSign != ""} {
		if present {
			signs++
		}
	}
	if signs > 1 || tree.Close != (tree.Open || tree.InnerOpen) || tree.LastSign == "+" {
		return &Error{Message: expected}
	}
	f.negative = signs == 1 && tree.Sign+tree.InnerSign != "+"
	return nil
}

func (f *form) amount(tree *syntax) *Error {
	var currencies []word
	for _, outer := range []*word{tree.Prefix, tree.Suffix} {
		if outer == nil {
			continue
		}
		if !isCurrency(outer.Text) {
			return &Error{Offset: outer.Pos.Offset, Message: expected}
		}
		currencies = append(currencies, *outer)
	}
	if len(tree.Terms) == 0 {
		return f.money(nil, currencies)
	}
	first := tree.Terms[0]
	words := first.Words
	for len(words) > 0 && isCurrency(words[len(words)-1].Text) {
		words, currencies = words[:len(words)-1], append(currencies, words[len(words)-1])
	}
	single := len(tree.Terms) == 1
	switch {
	case single && len(first.Clock) > 0 && len(currencies)+len(words) == 0:
		return f.timeOfClock(first)
	case single && len(first.Clock) == 0 && len(currencies) > 0:
		return f.money(words, currencies)
	case len(currencies) > 0:
		return &Error{Offset: first.Pos.Offset, Message: expected}
	case single && len(first.Clock) == 0 && f.plainOrSize(words):
		return nil
	}
	return f.duration(tree.Terms)
}

func (f *form) timeOfClock(clock term) *Error {
	switch len(clock.Clock) {
	case 1:
		return &Error{Offset: clock.Pos.Offset,
			Message: "A time in two parts could be hours and minutes, or minutes and seconds. " +
				"Write it like 1:30:00, 0:01:30 or 1h30m."}
	case 2:
		f.clock, f.unit = true, lang.Unit{Dimension: lang.Duration, Symbol: "h", Calendar: f.calendar}
		f.scales = []lang.Number{lang.NewNumber(3600, 0), lang.NewNumber(60, 0), lang.NewNumber(1, 0)}
		return nil
	}
	return &Error{Offset: clock.Pos.Offset, Message: expected}
}

func (f *form) money(words, currencies []word) *Error {
	symbol := currencies[0].Text
	for _, other := range currencies[1:] {
		if other.Text == symbol || !sameCurrency(symbol, other.Text) {
			return &Error{Offset: other.Pos.Offset, Message: "An amount has one currency."}
		}
		if len(codesOf(other.Text)) < len(codesOf(symbol)) {
			symbol = other.Text // "$5 CAD" is in CAD
		}
	}
	power := 0
	for i, multiplier := range words {
		power = moneyMultiplier(multiplier.Text)
		if power == 0 || i > 0 {
			return &Error{
				Offset:  multiplier.Pos.Offset,
				Message: fmt.Sprintf("An amount of money takes k, M or bn, but not %q.", multiplier.Text),
			}
		}
	}
	f.unit, f.scales = lang.Unit{Dimension: lang.Money, Symbol: symbol}, []lang.Number{lang.NewNumber(1, power)}
	return nil
}

// plainOrSize reports whether the words after a lone numeral make it a plain number or a size.
func (f *form) plainOrSize(words []word) bool {
	switch {
	case len(words) == 0:
		f.scales = []lang.Number{lang.NewNumber(1, 0)}
	case len(words) > 1:
	case plainMultiplier(words[0].Text) > 0:
		f.scales = []lang.Number{lang.NewNumber(1, plainMultiplier(words[0].Text))}
	default:
		if size, known := units.Size(words[0].Text); known && !mayBeBits(words[0].Text) {
			f.unit, f.scales = lang.Unit{Dimension: lang.Size, Symbol: words[0].Text}, []lang.Number{scaleOf(size)}
		}
	}
	return f.scales != nil
}

func (f *form) duration(terms []term) *Error {
	var previous units.Unit
	for i, part := range terms {
		if len(part.Words) != 1 || len(part.Clock) > 0 {
			return &Error{Offset: part.Pos.Offset, Message: expected}
		}
		name := part.Words[0]
		unit, known := units.Duration(strings.TrimRight(name.Text, ".,"))
		switch {
		case !known:
			return &Error{Offset: name.Pos.Offset, Message: unknownUnit(name.Text)}
		case i == 0:
			f.unit = lang.Unit{
				Dimension: lang.Duration, Symbol: strings.TrimRight(name.Text, ".,"),
				Calendar: f.calendar,
			}
		case scaleOf(unit).Cmp(scaleOf(previous)) >= 0:
			return &Error{
				Offset:  name.Pos.Offset,
				Message: "The parts of a duration go from the largest unit to the smallest, as in 1h30m.",
			}
		}
		previous = unit
		f.scales = append(f.scales, scaleOf(unit.Working(f.calendar.Day, f.calendar.Week)))
	}
	return nil
}

func unknownUnit(name string) string {
	_, isSize := units.Size(name)
	switch singular := strings.TrimSuffix(strings.ToLower(name), "s"); {
	case name == "%":
		return "A percentage could count as its points or as a fraction. Write 12% as 12 or as 0.12."
	case isSize && mayBeBits(name):
		return fmt.Sprintf("%q could mean bits or bytes. For bytes, write %q.", name, strings.TrimSuffix(name, "b")+"B")
	case isSize:
		return "A size has one part, as in 1.5GiB."
	case slices.Contains([]string{"mo", "month", "y", "yr", "year"}, singular):
		return "Months and years have no one length. Use weeks or days, or plain numbers with the budget's unit."
	case name[0] == '.' || name[0] == ',' || name[0] == '/':
		return expected
	}
	suggestion := ""
	if len(name) > 2 {
		suggestion = text.DidYouMean(name, []string{"seconds", "minutes", "hours", "days", "weeks", "bytes", "KiB",
			"MiB", "GiB", "TiB", "EUR", "USD", "GBP"})
	}
	return fmt.Sprintf("%q is not a unit of time, size or money.%s", name, suggestion)
}

func mayBeBits(name string) bool {
	return strings.HasSuffix(name, "b") && name != strings.ToLower(name)
}

// plainMultiplier returns a power of ten, or 0. With no currency, "m" is minutes and "B" is bytes.
func plainMultiplier(name string) int {
	switch name {
	case "k", "K":
		return 3
	case "M", "million":
		return 6
	case "bn", "billion":
		return 9
	}
	return 0
}

func moneyMultiplier(name string) int {
	switch strings.ToLower(strings.TrimSuffix(name, ".")) {
	case "k", "tsd", "thousand":
		return 3
	case "m", "mm", "mn", "mio", "million":
		return 6
	case "b", "bn", "mrd", "billion":
		return 9
	}
	return 0
}

func scaleOf(unit units.Unit) lang.Number { return lang.NewNumber(unit.Coefficient, unit.Exponent) }
