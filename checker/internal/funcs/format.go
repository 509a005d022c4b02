package funcs

import (
	"strconv"
	"strings"

	"github.com/zclconf/go-cty/cty/function/stdlib"

	"github.com/blm-lang/blmc/checker/internal/fraction"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// maxWidth bounds a format verb's width and precision.
const maxWidth = 10_000

func formatFunctions() []Function {
	return []Function{
		define("format", format, str("format"), anything("values").anyNumber()),
		define("formatlist", formatList, str("format"), anything("lists").anyNumber()),
	}
}

// verb is one %-sequence of a format. Width and precision are -1 where they are not given.
type verb struct {
	flags            string
	width, precision int
	argument         int // from 1, or 0 for the next
	letter           byte
}

func format(c *Call) (value.Value, *value.Fault) { return c.format(c.Args[1:]) }

func formatList(c *Call) (value.Value, *value.Fault) {
	count := -1
	for i, arg := range c.Args {
		if !arg.IsSequence() {
			continue
		}
		if count >= 0 && arg.Len() != count {
			return c.reject(i, "All the lists must have one length. This has %d items, and an earlier one has %d.",
				arg.Len(), count)
		}
		count = arg.Len()
	}
	if count < 0 {
		count = 1
	}
	fault := c.SpendItems(count * len(c.Args))
	if fault != nil {
		return value.Value{}, fault
	}
	results, row := make([]value.Value, count), make([]value.Value, len(c.Args)-1)
	for i := range results {
		for j, arg := range c.Args[1:] {
			row[j] = arg
			if arg.IsSequence() {
				row[j] = arg.At(i)
			}
		}
		results[i], fault = c.format(row)
		if fault != nil {
			return value.Value{}, fault
		}
	}
	return c.NewList(results)
}

// format splits the format into verbs itself, so as to bound each before it is expanded.
func (c *Call) format(args []value.Value) (value.Value, *value.Fault) {
	var out strings.Builder
	next, highest := 1, 0
	c.Charge(len(c.text(0)))
	for rest := c.text(0); rest != ""; {
		literal, after, found := strings.Cut(rest, "%")
		out.WriteString(literal)
		rest = after
		if !found {
			break
		}
		if strings.HasPrefix(rest, "%") {
			out.WriteByte('%')
			rest = rest[1:]
			continue
		}
		v, ok := cutVerb(&rest)
		if v.argument > 0 {
			next = v.argument
		}
		switch {
		case !ok:
			return c.reject(0, "%s does not begin with a verb such as %%s, %%d or %%.2f. "+
				"Write %%%% for a percent sign.", text.Quote("%"+after))
		case max(v.width, v.precision) > maxWidth:
			return value.Value{}, value.Exceeded("Format too wide", "A verb's width and precision may be at most %s.",
				value.Thousands(maxWidth))
		case next > len(args):
			return c.reject(0, "The format asks for value number %d, but is given only %d.", next, len(args))
		}
		piece, fault := c.expand(v, args[next-1])
		if fault == nil {
			c.Charge(10 + len(piece)/8)
			fault = value.CheckText(out.Len() + len(piece))
		}
		if fault != nil {
			return value.Value{}, c.blame(next, fault)
		}
		out.WriteString(piece)
		next, highest = next+1, max(highest, next)
	}
	if highest < len(args) {
		return c.reject(highest+1, "The format has no verb for this value.")
	}
	return c.NewString(out.String())
}

// cutVerb takes what follows a percent sign off the front of rest.
func cutVerb(rest *string) (v verb, ok bool) {
	s := strings.TrimLeft(*rest, "#0+- ")
	v.flags = (*rest)[:len(*rest)-len(s)]
	v.width, v.precision = cutDigits(&s), -1
	s, ok = strings.CutPrefix(s, ".")
	if ok {
		v.precision = max(0, cutDigits(&s))
	}
	s, ok = strings.CutPrefix(s, "[")
	if ok {
		v.argument = cutDigits(&s)
		s, ok = strings.CutPrefix(s, "]")
		if !ok || v.argument < 1 {
			return v, false
		}
	}
	if s == "" || !strings.ContainsAny(s[:1], "vtbdoxXeEfgGsq") {
		return v, false
	}
	v.letter, *rest = s[0], s[1:]
	return v, true
}

// cutDigits takes a number off the front of s. It returns -1 if there is none.
func cutDigits(s *string) int {
	after := strings.TrimLeft(*s, "0123456789")
	digits := (*s)[:len(*s)-len(after)]
	*s = after
	if digits == "" {
		return -1
	}
	n, _ := strconv.Atoi(digits) // too many digits give the greatest int, which is then refused
	return n
}

func (v verb) String() string {
	s := "%" + v.flags
	if v.width >= 0 {
		s += strconv.Itoa(v.width)
	}
	if v.precision >= 0 {
		s += "." + strconv.Itoa(v.precision)
	}
	return s + string(v.letter)
}

// expand formats one value. The common cases are done here, for speed, and the rest by go-cty.
func (c *Call) expand(v verb, arg value.Value) (piece string, fault *value.Fault) {
	switch v.letter {
	case 'v':
		v, arg, fault = c.resolveAnyVerb(v, arg)
	case 's', 'q':
		arg, fault = arg.ToString()
	case 't':
		var truth bool
		truth, fault = arg.AsBool()
		arg = value.OfBool(truth)
	default:
		arg, fault = arg.ToNumber()
	}
	n := arg.Number()
	switch {
	case fault != nil:
		return "", fault
	case strings.ContainsAny(string(v.letter), "bdoxX") && !n.IsWhole():
		return "", arg.Wanted("a whole number")
	case v.letter == 's' && v.width < 0 && v.precision < 0:
		return arg.AsString()
	case v.letter == 'd' && v.precision < 0:
		return v.padNumber(n.String()), c.Spend(n.Effort())
	case v.letter == 'f':
		return v.padNumber(fixed(n, v.precision)), c.Spend(10 + 2*n.Effort() + v.precision*v.precision/100)
	case arg.Kind() == value.Number:
		c.Charge(3000 + 10*v.precision) // printing a 512-bit float
	}
	result, fault := c.callCty(stdlib.FormatFunc, value.OfString(v.String()), arg)
	if fault != nil {
		return "", fault
	}
	return result.AsString()
}

// resolveAnyVerb turns %v into %s of some text, but for a number that may need an exponent.
func (c *Call) resolveAnyVerb(v verb, arg value.Value) (verb, value.Value, *value.Fault) {
	var fault *value.Fault
	switch kind := arg.Kind(); {
	case strings.Contains(v.flags, "#") || kind != value.String && kind != value.Number:
		arg, fault = c.encodeJSON(arg)
	case kind == value.Number && (arg.Number().Magnitude() < -4 || arg.Number().Magnitude() >= 6):
		return v, arg, nil
	default:
		arg, fault = arg.ToString()
	}
	v.letter, v.precision = 's', -1
	return v, arg, fault
}

// fixed prints n with exactly so many decimals, 6 by default. A half goes to the even digit, as in Terraform.
func fixed(n fraction.Fraction, decimals int) string {
	if decimals < 0 {
		decimals = 6
	}
	sign := ""
	if n.Sign() < 0 {
		sign, n = "-", n.Neg()
	}
	below, rounded := n.Round(decimals, lang.Down), n.Round(decimals, lang.Nearest)
	isHalf := n.Cmp(fraction.Of(below.Add(lang.NewNumber(5, -decimals-1)))) == 0
	if isHalf && below.Shift(decimals).Mul(lang.NewNumber(5, -1)).Decimals() == 0 {
		rounded = below
	}
	digits := sign + rounded.String()
	if rounded.Decimals() == 0 && decimals > 0 {
		digits += "."
	}
	return digits + strings.Repeat("0", decimals-rounded.Decimals())
}

func (v verb) padNumber(digits string) string {
	sign := ""
	switch {
	case digits[0] == '-':
		sign, digits = "-", digits[1:]
	case strings.Contains(v.flags, "+"):
		sign = "+"
	case strings.Contains(v.flags, " "):
		sign = " "
	}
	missing := max(0, v.width-len(sign)-len(digits))
	switch {
	case strings.Contains(v.flags, "-"):
		return sign + digits + strings.Repeat(" ", missing)
	case strings.Contains(v.flags, "0"):
		return sign + strings.Repeat("0", missing) + digits
	}
	return strings.Repeat(" ", missing) + sign + digits
}
