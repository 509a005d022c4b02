package funcs

import (
	"errors"
	"strings"

	"github.com/zclconf/go-cty/cty"
	"github.com/zclconf/go-cty/cty/function"
	"github.com/zclconf/go-cty/cty/function/stdlib"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text"
)

func stringFunctions() []Function {
	return []Function{
		define("chomp", changing(func(s string) string { return strings.TrimRight(s, "\r\n") }), str("text")),
		define("endswith", asking(strings.HasSuffix), str("text"), str("suffix")),
		define("formatdate", fromCty(stdlib.FormatDateFunc), str("format"), str("timestamp")),
		define("indent", indent, whole("spaces"), str("text")),
		define("join", join, str("separator"), sequence("lists").oneOrMore()),
		define("lower", changing(strings.ToLower), str("text")).keepingMark(0),
		define("replace", replace, str("text"), str("old"), str("new")).keepingMark(0),
		define("split", split, str("separator"), written("text")).keepingMark(1),
		define("startswith", asking(strings.HasPrefix), str("text"), str("prefix")),
		define("strcontains", asking(strings.Contains), str("text"), str("part")),
		define("strlen", length, str("text")),
		define("strrev", fromCty(stdlib.ReverseFunc), str("text")),
		define("substr", substring, str("text"), whole("offset"), whole("length")).keepingMark(0),
		define("timeadd", fromCty(stdlib.TimeAddFunc), str("timestamp"), str("duration")),
		define("title", fromCty(stdlib.TitleFunc), str("text")),
		define("trim", trim, str("text"), str("characters")).keepingMark(0),
		define("trimprefix", cutting(strings.TrimPrefix), str("text"), str("prefix")).keepingMark(0),
		define("trimspace", changing(strings.TrimSpace), str("text")).keepingMark(0),
		define("trimsuffix", cutting(strings.TrimSuffix), str("text"), str("suffix")).keepingMark(0),
		define("upper", changing(strings.ToUpper), str("text")).keepingMark(0),
	}
}

// fromCty adopts a go-cty function whose arguments and result are primitive, and whose work is linear.
func fromCty(f function.Function) func(*Call) (value.Value, *value.Fault) {
	return func(c *Call) (value.Value, *value.Fault) { return c.callCty(f, c.Args...) }
}

func (c *Call) callCty(f function.Function, args ...value.Value) (value.Value, *value.Fault) {
	const stepsPerCall, stepsPerWeight = 120, 60
	converted := make([]cty.Value, len(args))
	c.Charge(stepsPerCall)
	for i, arg := range args {
		if fault := c.Spend(stepsPerWeight * arg.Weight()); fault != nil {
			return value.Value{}, fault
		}
		converted[i] = arg.Cty()
	}
	result, err := f.Call(converted)
	if _, panicked := errors.AsType[function.PanicError](err); panicked {
		return c.fail("It cannot work with these arguments.")
	}
	if err != nil {
		return c.fail("%s", sentence(err))
	}
	return value.FromCty(result)
}

// sentence words a library's error as advice.
func sentence(err error) string {
	const longest = 300
	s := strings.TrimSuffix(text.ShortenTo(err.Error(), longest), ".")
	return strings.ToUpper(s[:1]) + s[1:] + "."
}

func changing(change func(string) string) func(*Call) (value.Value, *value.Fault) {
	return func(c *Call) (value.Value, *value.Fault) {
		if fault := c.Spend(len(c.text(0)) / 2); fault != nil {
			return value.Value{}, fault
		}
		return c.NewString(change(c.text(0)))
	}
}

func cutting(cut func(s, part string) string) func(*Call) (value.Value, *value.Fault) {
	return func(c *Call) (value.Value, *value.Fault) { return c.NewString(cut(c.text(0), c.text(1))) }
}

func asking(test func(s, part string) bool) func(*Call) (value.Value, *value.Fault) {
	return func(c *Call) (value.Value, *value.Fault) {
		return value.OfBool(test(c.text(0), c.text(1))), c.Spend(len(c.text(0)) / 4)
	}
}

func trim(c *Call) (value.Value, *value.Fault) {
	// Each character of the text may be sought among all that are to go.
	if fault := c.Spend(len(c.text(0)) * c.Args[1].Weight()); fault != nil {
		return value.Value{}, fault
	}
	return c.NewString(strings.Trim(c.text(0), c.text(1)))
}

// substring leaves to go-cty, which takes many times as long, only what needs it to count characters.
func substring(c *Call) (value.Value, *value.Fault) {
	s := c.text(0)
	offset, length := c.whole(1), c.whole(2)
	if offset < 0 || !value.IsASCII(s) || strings.Contains(s, "\r\n") {
		return c.callCty(stdlib.SubstrFunc, c.Args...)
	}
	c.Charge(len(s) / 8)
	s = s[min(offset, len(s)):]
	if length >= 0 {
		s = s[:min(length, len(s))]
	}
	return c.NewString(s)
}

func indent(c *Call) (value.Value, *value.Fault) {
	spaces := c.whole(0)
	if spaces < 0 {
		return c.reject(0, "The number of spaces cannot be negative.")
	}
	if fault := c.SpendText(spaces); fault != nil {
		return value.Value{}, fault
	}
	return c.replaceAll(c.text(1), "\n", "\n"+strings.Repeat(" ", spaces))
}

// replace takes a pattern between slashes as a regular expression.
func replace(c *Call) (value.Value, *value.Fault) {
	old := c.text(1)
	if len(old) > 1 && old[0] == '/' && old[len(old)-1] == '/' {
		return c.replaceMatches(old[1 : len(old)-1])
	}
	return c.replaceAll(c.text(0), old, c.text(2))
}

func (c *Call) replaceAll(s, old, replacement string) (value.Value, *value.Fault) {
	count := strings.Count(s, old)
	if fault := value.CheckText(len(s) + count*(len(replacement)-len(old))); fault != nil {
		return value.Value{}, fault
	}
	if fault := c.Spend(len(s)/4 + 2*count); fault != nil {
		return value.Value{}, fault
	}
	return c.NewString(strings.ReplaceAll(s, old, replacement))
}

func split(c *Call) (value.Value, *value.Fault) {
	separator, s := c.text(0), c.text(1)
	c.Charge(len(s) / 4)
	if fault := c.SpendGenerated(strings.Count(s, separator)); fault != nil {
		return value.Value{}, fault
	}
	return c.NewStrings(strings.Split(s, separator))
}

func join(c *Call) (value.Value, *value.Fault) {
	var parts []string
	size := 0
	for i := 1; i < len(c.Args); i++ {
		texts, fault := c.texts(i)
		if fault != nil {
			return value.Value{}, fault
		}
		for _, part := range texts {
			size += len(part)
		}
		parts = append(parts, texts...)
	}
	if fault := value.CheckText(size + (len(parts)-1)*len(c.text(0))); fault != nil {
		return value.Value{}, fault
	}
	return c.NewString(strings.Join(parts, c.text(0)))
}

// characters counts what a reader sees as the characters of a string.
func (c *Call) characters(s string) (int, *value.Fault) {
	if value.IsASCII(s) {
		return len(s) - strings.Count(s, "\r\n"), c.Spend(len(s) / 8)
	}
	count, fault := c.callCty(stdlib.StrlenFunc, value.OfString(s))
	if fault != nil {
		return 0, fault
	}
	return count.AsInt()
}
