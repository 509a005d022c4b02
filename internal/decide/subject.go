package decide

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/internal/codes"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Refusal is the error for a question that cannot be asked of a model, such as one about an element that it lacks.
type Refusal struct{ lang.Diagnostics }

func (r Refusal) Error() string { return r.Diagnostics[0].Summary }

func refusal(code lang.Code, summary, detail string) error {
	return Refusal{lang.Diagnostics{{Severity: lang.Error, Code: code, Summary: summary, Detail: detail}}}
}

func misuse(summary, advice string) error { return refusal(lang.CodeUsage, summary, advice) }

// Subject is what an address names.
type Subject struct {
	Kind    configs.Kind
	Address string
	// Indexes point into the model's list of that kind, and there are none for the budget.
	// Constraints by period come in the order of time.
	// Of one element they are the entries that are meant, and of a repeated block each element's first.
	Indexes  []int
	Repeated bool // a key was left out, so that it names all the instances of a block
}

// SubjectOf finds what an address, a key or a name means, with any options after it.
// If the word is a row that a table's where has dropped and there is the checker's info, the error says so.
func SubjectOf(model *lang.Model, info *checker.Info, word string) (Subject, error) {
	isKnown := func(part string) bool {
		_, err := lookUp(model, part)
		return err == nil
	}
	name, keys := configs.CutOption(word, isKnown)
	subject, err := lookUp(model, name)
	if err == nil && keys != nil {
		return withOptions(model, subject, keys)
	}
	if err == nil || info == nil || called(model, name) != nil {
		return subject, err
	}
	row := lang.Address{Key: name, Keyed: true}
	if reference, failed := configs.ParseAddress(name); failed == nil && reference.Kind == configs.KindElement {
		row = reference.Steps[0]
	}
	if dropped := info.Dropped(row); len(dropped) > 0 {
		return Subject{}, Refusal{dropped}
	}
	return Subject{}, err
}

func lookUp(model *lang.Model, word string) (Subject, error) {
	reference, err := configs.ParseAddress(word)
	if err != nil {
		if reference, err = resolveWord(model, word, err); err != nil {
			return Subject{}, err
		}
	}
	return find(model, reference)
}

// withOptions narrows an element to those of its options that have some keys.
func withOptions(model *lang.Model, element Subject, keys []lang.Label) (Subject, error) {
	if element.Kind != configs.KindElement || element.Repeated {
		return Subject{}, misuse(element.Address+" cannot be followed by an option",
			"Only one element can, as in P12@quarter=Q1.")
	}
	all := element.Indexes
	narrowed := element
	narrowed.Address += (&lang.Option{Keys: keys}).String()
	narrowed.Indexes = slices.DeleteFunc(slices.Clone(all), func(entry int) bool {
		return !configs.HasKeys(&model.Elements[entry], keys)
	})
	if len(narrowed.Indexes) > 0 {
		return narrowed, nil
	}
	why := configs.NoSuchOption(model.Elements[all[0]:all[len(all)-1]+1], keys)
	unknown := lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeUnknownReference, Summary: "The model has no " + narrowed.Address, Detail: why,
	}
	if bar := barOn(model, model.Elements[all[0]].Address, keys); bar != nil {
		unknown.Range, unknown.Detail = bar.Range, fmt.Sprintf("Its %s, %s, rules that out. %s", bar.Argument, bar.Value, why)
	}
	return Subject{}, Refusal{lang.Diagnostics{unknown}}
}

// barOn returns an argument that rules out an element's options with some keys, or nil.
func barOn(model *lang.Model, address lang.Address, keys []lang.Label) *lang.Bar {
	if model.Widen == nil {
		return nil
	}
	wider := cmp.Or(model.Widen(), model)
	for i := range wider.Elements {
		e := &wider.Elements[i]
		if e.Address == address && configs.HasKeys(e, keys) && len(e.Option.Bars) > 0 {
			return &e.Option.Bars[0]
		}
	}
	return nil
}

// find looks a reference up. Where the model has no such thing, the error has a suggestion.
func find(model *lang.Model, reference configs.Reference) (Subject, error) {
	found, advice := Subject{Kind: reference.Kind, Address: reference.String()}, ""
	switch reference.Kind {
	case configs.KindBudget:
		return found, nil
	case configs.KindElement:
		found.Indexes, found.Repeated = entriesAt(model, reference.Steps[0])
		if found.Indexes == nil {
			advice = suggestElement(model, reference.Steps[0])
		}
	default:
		addresses := addressesOf(model, reference.Kind)
		found.Indexes = instancesOf(addresses, reference)
		if found.Indexes == nil {
			advice = suggestBlock(addresses, reference)
		} else {
			found.Repeated = addresses[found.Indexes[0]] != reference.String()
		}
		if reference.Kind == configs.KindConstraint {
			slices.SortStableFunc(found.Indexes, measure.ByPeriod(model))
		}
	}
	if found.Indexes == nil {
		return found, refusal(lang.CodeUnknownReference, "The model has no "+reference.String(), advice)
	}
	return found, nil
}

// entriesAt returns all the entries of an element, or else the first entry of each instance of a repeated block.
func entriesAt(model *lang.Model, wanted lang.Address) (entries []int, repeated bool) {
	elements := model.Elements
	at, found := slices.BinarySearchFunc(elements, wanted, func(e lang.Element, a lang.Address) int {
		return e.Address.Compare(a)
	})
	if found {
		for first, end := model.Entries(at); first < end; first++ {
			entries = append(entries, first)
		}
		return entries, false
	}
	for ; !wanted.Keyed && at < len(elements) && elements[at].Address.Name == wanted.Name; _, at = model.Entries(at) {
		entries = append(entries, at)
	}
	return entries, true
}

// suggestElement words the advice for an element that the model lacks.
func suggestElement(model *lang.Model, wanted lang.Address) string {
	var names []string
	for i := range model.Elements {
		if name := model.Elements[i].Address.Name; len(names) == 0 || names[len(names)-1] != name {
			names = append(names, name)
		}
	}
	name, found := wanted.Name, slices.Contains(names, wanted.Name)
	if !found {
		name, found = text.Nearest(wanted.Name, names)
	}
	if !found {
		return "`blmc solve --format csv` lists the address of every element."
	}
	var keys []string
	for first := 0; first < len(model.Elements); _, first = model.Entries(first) {
		if address := model.Elements[first].Address; address.Name == name && address.Keyed {
			keys = append(keys, address.Key)
		}
	}
	if len(keys) == 0 || !wanted.Keyed {
		return fmt.Sprintf("Did you mean element.%s?", name)
	}
	key, found := wanted.Key, slices.Contains(keys, wanted.Key)
	if !found {
		key, found = text.Nearest(wanted.Key, keys)
	}
	if found {
		return fmt.Sprintf("Did you mean element.%s?", lang.Address{Name: name, Key: key, Keyed: true})
	}
	return fmt.Sprintf("element.%s has %s. Name one by its key, such as element.%s.",
		name, text.Count(len(keys), "instance"), lang.Address{Name: name, Key: keys[0], Keyed: true})
}

// addressesOf lists those of the groups or of the constraints.
func addressesOf(model *lang.Model, kind configs.Kind) (addresses []string) {
	if kind == configs.KindGroup {
		for g := range model.Groups {
			addresses = append(addresses, model.Groups[g].Address)
		}
		return addresses
	}
	for i := range model.Constraints {
		addresses = append(addresses, model.Constraints[i].Address)
	}
	return addresses
}

// instancesOf returns the addresses that a reference covers. A step without a key covers every key.
func instancesOf(addresses []string, wanted configs.Reference) (indexes []int) {
	if exact := slices.Index(addresses, wanted.String()); exact >= 0 {
		return []int{exact}
	}
	for i, address := range addresses {
		r, _ := configs.ParseAddress(address)
		if slices.EqualFunc(r.Steps, wanted.Steps, isCovered) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

func isCovered(step, wanted lang.Address) bool {
	return step == wanted || step.Name == wanted.Name && !wanted.Keyed
}

// withoutKeys returns the address of a block, which covers all its instances.
func withoutKeys(r configs.Reference) configs.Reference {
	r.Steps = slices.Clone(r.Steps)
	for i, step := range r.Steps {
		r.Steps[i] = lang.Address{Name: step.Name}
	}
	return r
}

// suggestBlock words the advice for a group or a constraint that is not among the addresses.
func suggestBlock(addresses []string, wanted configs.Reference) string {
	if len(addresses) == 0 {
		return fmt.Sprintf("It has no %ss at all.", wanted.Kind)
	}
	candidates := slices.Clone(addresses)
	for _, address := range addresses {
		if r, _ := configs.ParseAddress(address); !wanted.Steps[len(wanted.Steps)-1].Keyed {
			candidates = append(candidates, withoutKeys(r).String())
		}
	}
	if nearest, found := text.Nearest(wanted.String(), slices.Compact(candidates)); found {
		return fmt.Sprintf("Did you mean %s?", nearest)
	}
	last := "." + wanted.Steps[len(wanted.Steps)-1].String()
	for _, address := range addresses {
		if strings.HasSuffix(address, last) {
			return fmt.Sprintf("A group's address begins with those of the blocks around it. Did you mean %s?", address)
		}
	}
	return "It has " + text.List(addresses, 5) + "."
}

// resolveWord takes an argument that is no address, for the reason given, as a key or a name.
func resolveWord(model *lang.Model, word string, noAddress error) (configs.Reference, error) {
	meant := called(model, word)
	switch {
	case len(meant) == 1:
		return meant[0], nil
	case len(meant) > 1:
		return configs.Reference{}, misuse(fmt.Sprintf("%q has more than one meaning", word),
			"It is the key or name of "+text.ListOf(meant, 5, configs.Reference.String)+
				". Write the address of the one that you mean.")
	case strings.ContainsAny(word, ".["):
		return configs.Reference{}, misuse(noAddress.Error(), "")
	}
	return configs.Reference{}, misuse(fmt.Sprintf("%q is not an address, a key, a name or a diagnostic code", word),
		text.DidYouMean(word, slices.Concat(codes.Names(), []string{"budget"}, wordsOf(model)))+
			` An address is element.NAME, element.NAME["KEY"], group.NAME, constraint.NAME or budget.`)
}

// called returns the elements, groups and constraints that have a word as their name or key.
func called(model *lang.Model, word string) (meant []configs.Reference) {
	for _, address := range slices.Compact(configs.Called(model.Elements, word)) {
		meant = append(meant, configs.Reference{Kind: configs.KindElement, Steps: []lang.Address{address}})
	}
	blocks := map[string]bool{}
	addresses := slices.Concat(addressesOf(model, configs.KindGroup), addressesOf(model, configs.KindConstraint))
	for _, address := range addresses {
		r, _ := configs.ParseAddress(address)
		last, block := r.Steps[len(r.Steps)-1], withoutKeys(r)
		if last.Keyed && last.Key == word {
			meant = append(meant, r)
		} else if last.Name == word && !blocks[block.String()] {
			meant, blocks[block.String()] = append(meant, block), true
		}
	}
	return meant
}

// wordsOf lists the elements' keys and names, for a suggestion.
func wordsOf(model *lang.Model) (words []string) {
	for i := 0; i < len(model.Elements); i++ {
		words = append(words, cmp.Or(model.Elements[i].Address.Key, model.Elements[i].Address.Name))
	}
	return slices.Compact(words)
}
