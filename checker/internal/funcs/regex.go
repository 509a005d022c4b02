package funcs

import (
	"io"
	"regexp"
	"regexp/syntax"
	"strings"
	"unicode/utf8"

	"github.com/blm-lang/blmc/checker/internal/value"
)

// maxPattern is the most bytes in a regular expression.
const maxPattern = 4096

func regexFunctions() []Function {
	return []Function{
		define("regex", regex, str("pattern"), written("text")).keepingMark(1),
		define("regexall", regexAll, str("pattern"), written("text")).keepingMark(1),
	}
}

// pattern is a compiled regular expression whose searches are metered. One search takes
// time of up to the text times the pattern, and finding all matches can take the
// square of that, so each search reads its text through a meteredText.
type pattern struct {
	fromStart *regexp.Regexp
	// fromWithin is the pattern as group 1, after any one character. A search in the middle
	// of a text begins a character early, so that ^ and \b see what came before.
	fromWithin *regexp.Regexp
	workload   *workload
}

// compile returns the pattern that is written in the given argument.
func (c *Call) compile(argument int, source string) (*pattern, *value.Fault) {
	if len(source) > maxPattern {
		return nil, value.Exceeded("Pattern too long", "A regular expression may hold at most %s bytes.",
			value.Thousands(maxPattern))
	}
	if p := c.library.patterns[source]; p != nil {
		return p, c.Spend(len(source) / 8)
	}
	const stepsPerByte, stepsPerInstruction = 500, 100 // a class such as \pL is short to write and slow to build
	if fault := c.Spend(stepsPerByte * len(source)); fault != nil {
		return nil, fault
	}
	p := &pattern{}
	tree, err := syntax.Parse(source, syntax.Perl)
	if err == nil {
		size := instructions(tree)
		if fault := c.Spend(stepsPerInstruction * size); fault != nil {
			return nil, fault
		}
		p.workload, err = newWorkload(tree)
	}
	if err == nil {
		p.fromStart, err = regexp.Compile(source)
	}
	if err == nil {
		p.fromWithin, err = regexp.Compile(`(?s:.)(` + source + `)`)
		if err != nil {
			p.fromWithin, err = regexp.Compile(`(?s:.)(` + source + `\E)`) // it ends within \Q
		}
	}
	if err != nil {
		_, fault := c.reject(argument, "%s", sentence(err))
		return nil, fault
	}
	c.library.patterns[source] = p
	return p, nil
}

// instructions estimates the size of a pattern once its repetitions are written out.
func instructions(tree *syntax.Regexp) int {
	size := 1
	if tree.Op == syntax.OpLiteral {
		size = len(tree.Rune)
	}
	for _, sub := range tree.Sub {
		size += instructions(sub)
	}
	return size * max(1, tree.Min, tree.Max)
}

// meteredText ends early when its meter runs out.
type meteredText struct {
	rest  string
	meter *value.Meter
	load  *workload
	state *searchState
}

// ReadRune implements [io.RuneReader].
func (t *meteredText) ReadRune() (rune, int, error) {
	if t.rest == "" || t.meter.Spend(t.state.steps) != nil {
		return 0, 0, io.EOF
	}
	r, size := utf8.DecodeRuneInString(t.rest)
	t.rest, t.state = t.rest[size:], t.load.next(t.state, r, t.meter)
	return r, size, nil
}

// find returns the offsets of the first match at or after from, and of its groups, or nil.
func (p *pattern) find(meter *value.Meter, s string, from int) ([]int, *value.Fault) {
	const stepsPerSearch = 10
	search, skipped := p.fromStart, 0
	if from > 0 {
		_, size := utf8.DecodeLastRuneInString(s[:from])
		search, skipped = p.fromWithin, 2
		from -= size
	}
	match := search.FindReaderSubmatchIndex(&meteredText{s[from:], meter, p.workload, p.workload.start})
	if fault := meter.Spend(stepsPerSearch + p.workload.start.steps); fault != nil || match == nil {
		return nil, fault
	}
	for i := range match {
		if match[i] >= 0 {
			match[i] += from
		}
	}
	return match[skipped:], nil
}

// each visits the matches that do not overlap, as [regexp.Regexp.FindAll] does.
func (p *pattern) each(meter *value.Meter, s string, visit func(match []int) *value.Fault) *value.Fault {
	for from, lastEnd := 0, -1; from <= len(s); {
		match, fault := p.find(meter, s, from)
		if match == nil {
			return fault
		}
		if match[1] > lastEnd { // an empty match straight after another does not count
			if fault := visit(match); fault != nil {
				return fault
			}
		}
		from, lastEnd = match[1], match[1]
		if match[0] == match[1] {
			_, size := utf8.DecodeRuneInString(s[from:])
			from += max(1, size)
		}
	}
	return nil
}

// result is the matched text; or a list of the groups; or a map of them if they have names.
func (p *pattern) result(c *Call, s string, match []int) (value.Value, *value.Fault) {
	if len(match) == 2 {
		return value.OfString(s[match[0]:match[1]]), c.SpendItems(1)
	}
	names := p.fromStart.SubexpNames()[1:]
	c.Charge(20 * len(names))
	groups := make([]value.Value, len(names))
	for i, name := range names {
		if (name == "") != (names[0] == "") {
			return c.reject(0, "A pattern's groups must all have names, or none.")
		}
		if start, end := match[2*i+2], match[2*i+3]; start >= 0 {
			groups[i] = value.OfString(s[start:end])
		}
	}
	if names[0] == "" {
		return c.NewList(groups)
	}
	return c.NewMap(names, groups)
}

func regex(c *Call) (value.Value, *value.Fault) {
	p, fault := c.compile(0, c.text(0))
	if fault != nil {
		return value.Value{}, fault
	}
	match, fault := p.find(c.Meter, c.text(1), 0)
	switch {
	case fault != nil:
		return value.Value{}, fault
	case match == nil:
		return c.reject(1, "The pattern matches no part of %v. To test for a match, wrap the call in can().", c.Args[1])
	}
	return p.result(c, c.text(1), match)
}

func regexAll(c *Call) (value.Value, *value.Fault) {
	p, fault := c.compile(0, c.text(0))
	if fault != nil {
		return value.Value{}, fault
	}
	var results []value.Value
	fault = p.each(c.Meter, c.text(1), func(match []int) *value.Fault {
		result, fault := p.result(c, c.text(1), match)
		results = append(results, result)
		return fault
	})
	if fault != nil {
		return value.Value{}, fault
	}
	return c.NewList(results)
}

// replaceMatches is the function replace, given a regular expression.
func (c *Call) replaceMatches(source string) (value.Value, *value.Fault) {
	p, fault := c.compile(1, source)
	if fault != nil {
		return value.Value{}, fault
	}
	s, template := c.text(0), c.text(2)
	references := strings.Count(template, "$")
	var out []byte
	copied := 0
	fault = p.each(c.Meter, s, func(match []int) *value.Fault {
		out, copied = append(out, s[copied:match[0]]...), match[1]
		longest := len(template) + references*(match[1]-match[0])
		if fault := value.CheckText(len(out) + longest); fault != nil {
			return fault
		}
		out = p.fromStart.ExpandString(out, template, s, match)
		return c.Spend(references*len(match) + longest/8)
	})
	if fault != nil {
		return value.Value{}, fault
	}
	return c.NewString(string(out) + s[copied:])
}
