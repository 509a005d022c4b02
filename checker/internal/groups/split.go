package groups

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/checker/internal/elements"
	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// part is the entries that share a value for each name of a by.
type part struct {
	values  []lang.Label
	members []int32
}

// key joins the values, as each.key does.
func (p *part) key() string {
	if len(p.values) == 1 {
		return p.values[0].Value
	}
	values := make([]string, len(p.values))
	for i, v := range p.values {
		values[i] = v.Value
	}
	return strings.Join(values, text.KeySeparator)
}

// scope returns the scope of a part's instance.
func (s *splitting) scope(p *part, enclosing eval.Scope) eval.Scope {
	if s.isList {
		return enclosing.ByAll(p.key(), &p.values)
	}
	return enclosing.By(p.key())
}

// split makes the groups of a `by` block, and returns what each holds.
func (f *filler) split(block *configs.Group, at place) []subset {
	whole := f.whole(block, at)
	s, ok := f.readBy(block, at.scope)
	if !ok || !whole.known || !f.checkShortRuns(s, whole.list) {
		return f.unknown(block, at)
	}
	parts, ok := f.parts(s, whole.list, at.parent == lang.NoGroup)
	if !ok || !f.checkKeys(s, parts) {
		return f.unknown(block, at)
	}
	made, enclosing := make([]subset, 0, len(parts)), at.scope
	cells, address := make([]lang.Cell, len(parts)), f.prefix(at)+block.Name
	for i := range parts {
		if f.allowance.exceeded {
			break
		}
		p := &parts[i]
		at.scope, at.declared = s.scope(p, enclosing), nil
		g := f.open(block, lang.Address{Name: block.Name, Key: p.key(), Keyed: true}, at)
		cells[i] = lang.Cell{Block: address, By: p.values}
		f.instances[g].cell = &cells[i]
		made = append(made, f.close(g, known(p.members), at))
	}
	return made
}

// whole returns the entries that a `by` block divides.
func (f *filler) whole(block *configs.Group, at place) subset {
	chosen, chooses := f.choose(block, at)
	chosen = f.union(chosen, f.declaredIn(block, at.declared))
	if !chooses {
		return at.among
	}
	return chosen
}

// parts divides entries by the labels of a splitting. It returns false if one has a value that is not expected.
// Where warns is false, those without a label go unreported, as the bounds of an outer group still count them.
func (f *filler) parts(s *splitting, members []int32, warns bool) ([]part, bool) {
	parts := []part{{members: members}}
	for _, by := range s.names {
		var finer []part
		var unlabelled []int32
		for _, p := range parts {
			var lacking []int32
			finer, lacking = f.partition(finer, p, by)
			unlabelled = append(unlabelled, lacking...)
		}
		if parts = finer; warns {
			f.reportMissingLabel(s.block, by.label, unlabelled)
		}
		f.allowance.addMembers(len(unlabelled), s.block)
	}
	if s.listsValues {
		var ok bool
		if parts, ok = f.expect(s, parts); !ok {
			return nil, false
		}
	}
	if len(parts) == 0 {
		f.Unsplit[s.block] = true
	}
	f.allowance.addGroups(len(parts), s.block)
	return parts, true
}

// partition divides a part by one more label, and appends the result to parts.
//
// It is a counting sort: f.tally first counts the entries with each value, and then holds
// the next free place in that value's part. It touches only the values that occur, so
// that splitting a small group does not take time in the size of the whole label.
func (f *filler) partition(parts []part, whole part, by byName) (_ []part, unlabelled []int32) {
	label := by.label
	if len(f.tally) < len(label.Values) {
		f.tally = make([]int32, len(label.Values))
	}
	var present []int32
	for _, e := range whole.members {
		code := label.Codes[e]
		if code == elements.NoValue {
			unlabelled = append(unlabelled, e)
			continue
		}
		if f.tally[code] == 0 {
			present = append(present, code)
		}
		f.tally[code]++
	}
	slices.Sort(present)
	sorted, start := make([]int32, len(whole.members)-len(unlabelled)), int32(0)
	width := len(whole.values) + 1
	values := make([]lang.Label, 0, width*len(present)) // of all the new parts, one after another
	parts = slices.Grow(parts, len(present))
	for _, code := range present {
		end := start + f.tally[code]
		values = append(values, whole.values...)
		values = append(values, lang.Label{Name: by.name, Value: label.Values[code]})
		parts = append(parts, part{slices.Clip(values[len(values)-width:]), sorted[start:end:end]})
		f.tally[code], start = start, end
	}
	for _, e := range whole.members {
		if code := label.Codes[e]; code != elements.NoValue {
			sorted[f.tally[code]] = e
			f.tally[code]++
		}
	}
	for _, code := range present {
		f.tally[code] = 0
	}
	return parts, unlabelled
}

// checkKeys refuses two combinations whose values join to the same key, as their instances would have one address.
func (f *filler) checkKeys(s *splitting, parts []part) bool {
	if len(parts) == 0 || len(parts[0].values) == 1 {
		return true
	}
	seen := make(map[string]*part, len(parts))
	for i := range parts {
		key := parts[i].key()
		other := seen[key]
		if other == nil {
			seen[key] = &parts[i]
			continue
		}
		list := func(p *part) string {
			return text.ListOf(p.values, len(p.values), func(v lang.Label) string { return text.Quote(v.Value) })
		}
		f.Report(lang.Diagnostic{
			Severity: lang.Error, Code: lang.CodeDuplicateKey, Range: syntax.Range(s.block.By.Range()),
			Summary: fmt.Sprintf("%s has two instances with the key %s", f.allowance.title(s.block), text.Quote(key)),
			Detail: fmt.Sprintf("One is for %s, and the other for %s. Take the %q out of one of these values.",
				list(other), list(&parts[i]), text.KeySeparator),
		})
		return false
	}
	return true
}
