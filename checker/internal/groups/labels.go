package groups

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/checker/internal/elements"
	"github.com/blm-lang/blmc/checker/internal/selector"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// shown is how many elements or values a report points at.
const shown = 3

// expected is the values that one name of a by may have.
type expected struct {
	values []string
	places map[string]int // by folded value
}

func (x *expected) add(value string) {
	value = strings.TrimSpace(value)
	folded := text.Fold(value)
	if _, repeats := x.places[folded]; !repeats && value != "" {
		x.places[folded] = len(x.values)
		x.values = append(x.values, value)
	}
}

// expect returns a part for each combination of a block's values, and reports any other value that occurs.
// A name without a list expects the values that it has. A key is spelt as in values, so that
// a group's address does not change with the spelling in its rows.
func (f *filler) expect(s *splitting, found []part) ([]part, bool) {
	names := make([]expected, len(s.names))
	count := 1
	for i, by := range s.names {
		var ok bool
		if names[i], ok = f.expectedOf(s, i, by, found); !ok {
			return nil, false
		}
		count = min(count*len(names[i].values), f.allowance.groupLimit+1)
	}
	if !f.allowance.hasRoomFor(count, s.block) {
		return nil, false
	}
	parts := make([]part, count)
	for number := range parts {
		values, rest := make([]lang.Label, len(names)), number
		for i, x := range slices.Backward(names) {
			values[i] = lang.Label{Name: s.names[i].name, Value: x.values[rest%len(x.values)]}
			rest /= len(x.values)
		}
		parts[number].values = values
	}
	for _, p := range found {
		if number, isExpected := numberOf(p, names); isExpected {
			parts[number].members = p.members
		}
	}
	return parts, true
}

// numberOf returns the place of a part among all the expected combinations.
func numberOf(p part, names []expected) (number int, isExpected bool) {
	for i, x := range names {
		place, found := x.places[text.Fold(p.values[i].Value)]
		if !found {
			return 0, false
		}
		number = number*len(x.values) + place
	}
	return number, true
}

// expectedOf returns the values of the name at one place in a by, and reports those that occur but are not listed.
func (f *filler) expectedOf(s *splitting, place int, by byName, found []part) (expected, bool) {
	x := expected{places: map[string]int{}}
	for _, value := range by.values {
		x.add(value)
	}
	var strays []stray
	for _, p := range found {
		value := p.values[place].Value
		if !by.listsValues {
			x.add(value)
		} else if _, isListed := x.places[text.Fold(value)]; !isListed {
			strays = append(strays, stray{value, p.members})
		}
	}
	if len(strays) > 0 {
		f.reportUnexpected(strays, by, s.block)
	}
	return x, len(strays) == 0
}

// stray is a value that a block does not expect, with some entries that have it.
type stray struct {
	value   string
	members []int32
}

// reportUnexpected speaks once for a block, however often it is repeated.
func (f *filler) reportUnexpected(strays []stray, by byName, block *configs.Group) {
	if f.surprised[block] {
		return
	}
	f.surprised[block] = true
	first, label := strays[0], by.label
	suggestion := f.Suggester().Suggest(first.value, "They are", func() []string {
		return slices.Sorted(slices.Values(by.values))
	})
	d := lang.Diagnostic{
		Severity: lang.Error,
		Code:     lang.CodeInvalidValue,
		Summary:  fmt.Sprintf("%s does not expect the %s %s", f.allowance.title(block), label.Name, text.Quote(first.value)),
		Detail: fmt.Sprintf("%s has this value, which is not among the %s's values.%s Correct the label, "+
			"or add it to values.",
			&f.set.Elements[first.members[0]], f.allowance.noun, suggestion),
		Range:   label.Range(int(first.members[0])),
		Related: []lang.Related{{Message: "the expected values", Range: syntax.Range(block.Values.Range())}},
	}
	var affected []int32
	values := map[string]bool{}
	for _, other := range strays {
		if !values[other.value] && len(values) > 0 && len(values) < shown {
			message := text.Quote(other.value) + " is not expected either"
			d.Related = append(d.Related, lang.Related{Message: message, Range: label.Range(int(other.members[0]))})
		}
		values[other.value] = true
		affected = append(affected, other.members...)
	}
	if count := len(f.set.Distinct(affected)); count > 1 {
		d.Detail += fmt.Sprintf(" In all, %s have %s.",
			text.Count(count, "element"), text.Count(len(values), "unexpected value"))
	}
	f.Report(d)
}

// reportMissingLabel warns of the entries that a by leaves out, if there are any that could be selected.
func (f *filler) reportMissingLabel(block *configs.Group, label *elements.Label, entries []int32) {
	unlabelled := slices.DeleteFunc(f.set.Distinct(entries), func(e int32) bool {
		option := f.set.Elements[e].Option
		return option != nil && option.None
	})
	if len(unlabelled) == 0 {
		return
	}
	subject := f.set.Elements[unlabelled[0]].String()
	if len(unlabelled) > 1 {
		subject = text.Count(len(unlabelled), "element")
	}
	remedy := "Give it the label."
	if f.set.Timeline.IsCalled(label.Name) {
		remedy = "Put it on the timeline, as with duration = 1."
	}
	d := lang.Diagnostic{
		Severity: lang.Warning,
		Code:     lang.CodeMissingLabel,
		Summary:  fmt.Sprintf("%s finds no %s for %s", f.allowance.title(block), label.Name, subject),
		Detail: fmt.Sprintf("An element without the label joins none of these %ss, so their bounds do not count it. "+
			"%s If such elements are meant to go free, %s", f.allowance.noun, remedy, OnlyLabelled(block, label.Name)),
		Range: syntax.Range(block.By.Range()),
	}
	for _, i := range unlabelled[:min(len(unlabelled), shown)] {
		e := &f.set.Elements[i]
		d.Related = append(d.Related, lang.Related{Message: fmt.Sprintf("%s has no %s", e, label.Name), Range: e.Range()})
	}
	f.Report(d)
}

// OnlyLabelled says how to narrow a block to the elements that have a label. A where adds to the
// members, so it cannot narrow those.
func OnlyLabelled(block *configs.Group, label string) string {
	test := selector.Word(label) + " is not null"
	switch {
	case block.Members != nil || len(block.Elements) > 0:
		return "take them out of the block."
	case block.Where != nil:
		return fmt.Sprintf("put the where's condition in parentheses, and add: and %s", test)
	}
	return fmt.Sprintf("add: where = %q", test)
}
