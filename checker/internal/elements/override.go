package elements

import (
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/internal/source/syntax"

	"github.com/hashicorp/hcl/v2"
	"github.com/zclconf/go-cty/cty"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// override applies the scenario's require and exclude, and then --require and --exclude.
// Each replaces what was said before.
func (s *Set) override(require, exclude []string) {
	if scenario := s.evaluator.Scenario(); scenario != nil {
		s.force(scenario.Require, scenario.Exclude, "")
	}
	words := func(flag string, given []string) (words []eval.Word) {
		for _, word := range given {
			words = append(words, eval.Word{Text: word, Range: s.evaluator.AddText("<"+flag+" "+word+">", word)})
		}
		return words
	}
	s.force(words("--require", require), words("--exclude", exclude), "--")
}

// force applies one pair of lists, which messages call require and exclude after a prefix.
func (s *Set) force(require, exclude []eval.Word, prefix string) {
	wanted := map[int][]int{} // for the first entry of each required element, the entries that would do
	for _, word := range require {
		for first, entries := range s.byElement(s.resolveWord(prefix+"require", word)) {
			if earlier, named := wanted[first]; named {
				entries = indexes.Without(entries, indexes.Without(entries, earlier))
			}
			if len(entries) == 0 {
				s.contradiction(word, "Required with two options",
					s.Elements[first].String()+" can have only one of them. Leave one out.")
				continue
			}
			wanted[first] = entries
		}
	}
	var unwanted []int
	for _, word := range exclude {
		for first, entries := range s.byElement(s.resolveWord(prefix+"exclude", word)) {
			unwanted = append(unwanted, entries...)
			if wanted[first] == nil {
				continue
			}
			if left := indexes.Without(wanted[first], entries); left != nil {
				wanted[first] = left
				continue
			}
			s.contradiction(
				word,
				"Both required and excluded",
				fmt.Sprintf("%s is named by both %srequire and %[2]sexclude. Leave one out.", &s.Elements[first],
					prefix),
			)
		}
	}
	for first, entries := range wanted {
		s.require(first, entries)
	}
	for _, entry := range unwanted {
		s.Elements[entry].Required, s.Elements[entry].Excluded = false, true
	}
	for first, entries := range s.byElement(slices.Compact(slices.Sorted(slices.Values(unwanted)))) {
		if all := s.optionsOf(first); len(entries) == len(all) {
			setRequired(all, false)
		}
	}
}

func (s *Set) contradiction(word eval.Word, summary, detail string) {
	s.evaluator.Report(
		lang.Diagnostic{
			Severity: lang.Error,
			Code:     lang.CodeInvalidValue,
			Summary:  summary,
			Detail:   detail,
			Range:    word.Range,
		},
	)
	s.Known.Choices = false
}

// require makes an element be selected with one of some entries. The model's own
// exclusions still narrow those down, unless they would leave none.
func (s *Set) require(first int, entries []int) {
	all := s.optionsOf(first)
	if all[0].Option == nil {
		all[0].Required, all[0].Excluded = true, false
		return
	}
	setRequired(all, true)
	anyLeft := slices.ContainsFunc(entries, func(entry int) bool { return !s.Elements[entry].Excluded })
	for i := range all {
		e := &all[i]
		_, isWanted := slices.BinarySearch(entries, first+i)
		switch isBarred := e.Option.None || e.Option.Bars != nil; {
		case !isWanted: // A single option that is required says enough, and makes a shorter conflict.
			e.Required, e.Excluded = false, e.Excluded || len(entries) > 1 || s.Elements[entries[0]].Option.Bars != nil
		case !isBarred:
			e.Required, e.Excluded = e.Required || len(entries) == 1, e.Excluded && anyLeft
		}
		e.Option.Displaced = e.Excluded && (e.Option.Displaced || !isWanted && len(entries) > 1)
	}
}

func setRequired(options []lang.Element, required bool) {
	for i := range options {
		if option := options[i].Option; option != nil {
			option.Required = required
		}
	}
}

// optionsOf returns all the entries of the element that has a first one.
func (s *Set) optionsOf(first int) []lang.Element {
	_, end := (&lang.Model{Elements: s.Elements}).Entries(first)
	return s.Elements[first:end]
}

// byElement splits ascending entries into those of each element, and gives that element's first entry with them.
func (s *Set) byElement(entries []int) iter.Seq2[int, []int] {
	model := &lang.Model{Elements: s.Elements}
	return func(yield func(int, []int) bool) {
		for len(entries) > 0 {
			first, end := model.Entries(entries[0])
			count, _ := slices.BinarySearch(entries, end)
			if !yield(first, entries[:count]) {
				return
			}
			entries = entries[count:]
		}
	}
}

// resolveWord returns the entries that an address, a key or a name means, with any options after it.
func (s *Set) resolveWord(argument string, word eval.Word) (entries []int) {
	element, keys := configs.CutOption(word.Text, func(part string) bool { return s.meanings(part) != nil })
	meant := s.meanings(element)
	if len(meant) != 1 {
		s.rejectWord(word, s.unknownElement(argument, element, meant))
		return nil
	}
	all, ok := s.Resolve(value.Member{Address: meant[0], Range: word.Range})
	s.Known.Choices = s.Known.Choices && ok
	for _, entry := range all {
		if configs.HasKeys(&s.Elements[entry], keys) {
			entries = append(entries, int(entry))
		}
	}
	if len(entries) == 0 && len(all) > 0 && ok {
		why := configs.NoSuchOption(s.Elements[all[0]:all[len(all)-1]+1], keys)
		s.rejectWord(word,
			value.Faultf(lang.CodeUnknownReference, "Unknown option of element."+meant[0].String(), "%s", why))
	}
	return entries
}

// meanings returns the elements and the blocks that a word may name.
func (s *Set) meanings(word string) []lang.Address {
	reference, err := configs.ParseAddress(word)
	if err == nil && reference.Kind == configs.KindElement && s.byName[reference.Steps[0].Name] != nil {
		return reference.Steps
	}
	return configs.Called(s.Elements, word)
}

// unknownElement says why a word does not name one element or block. It is nil if an earlier error may be the cause.
func (s *Set) unknownElement(argument, word string, meant []lang.Address) *value.Fault {
	reference, err := configs.ParseAddress(word)
	switch {
	case len(meant) > 1:
		return value.Faultf(lang.CodeUnknownReference, "Ambiguous element", "%s", configs.Ambiguity(meant))
	case !s.Known.Elements:
		return nil
	case err != nil || reference.Kind != configs.KindElement:
		return value.Faultf(lang.CodeUnknownReference, "Unknown element",
			`%s takes an element's key or name, or an address such as element.job["j17"].%s`, argument,
			s.suggestAddress(word))
	}
	name := reference.Steps[0].Name
	return value.Faultf(lang.CodeUnknownReference, "Unknown element", "The model has no element named %s.%s",
		text.Quote(name), s.suggestAddress(name))
}

func (s *Set) rejectWord(word eval.Word, fault *value.Fault) {
	s.Known.Choices = false
	if fault != nil {
		s.evaluator.Root().ReportFault(fault.At(word.Range))
	}
}

// suggestAddress offers the element whose name or key is like the given text, as a sentence with its leading space.
func (s *Set) suggestAddress(given string) string {
	words := slices.Sorted(maps.Keys(s.byName))
	for i := range s.Elements {
		if address := s.Elements[i].Address; address.Keyed {
			words = append(words, address.Key)
		}
	}
	nearest, found := given, slices.Contains(words, given)
	if !found {
		nearest, found = text.Nearest(given, words)
	}
	if meant := configs.Called(s.Elements, nearest); found && len(meant) > 0 {
		return " Did you mean element." + meant[0].String() + "?"
	}
	return ""
}

// OverrideLimit applies the scenario's limit, and then --limit unless it is empty. Results keep the model's own unit.
func (s *Set) OverrideLimit(limit string) {
	if scenario := s.evaluator.Scenario(); scenario != nil && scenario.Limit.Kind() != value.Null {
		s.setLimit(scenario.Block.Limit, scenario.Limit, "scenario's limit")
	}
	if limit != "" {
		at := s.evaluator.AddText("<--limit "+limit+">", limit)
		expr := hcl.StaticExpr(cty.NilVal,
			hcl.Range{Filename: at.Filename, Start: hcl.Pos(at.Start), End: hcl.Pos(at.End)})
		s.setLimit(expr, value.OfString(limit), "--limit flag")
	}
}

func (s *Set) setLimit(expr hcl.Expression, limit value.Value, role string) {
	scope := s.evaluator.Root()
	number, unit, ok := s.CostScale.Bound(scope, expr, limit, role)
	if number.Sign() < 0 {
		ok = !scope.Reject(expr, negative(lang.CodeInvalidValue, "limit", unit.Format(number), ""))
	}
	s.Known.Limit = s.Known.Limit && ok
	s.Budget.Limit, s.Budget.LimitRange = number, syntax.Range(expr.Range())
	s.Budget.Unlimited = false
}
