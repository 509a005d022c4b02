package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/decide/conflict"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Clause is one rule in words, or several that are alike.
type Clause struct {
	Text  string
	Range lang.Range // of the first
	Rules int
}

// Clauses words a conflict. In a long one, unless each is wanted, the rules
// that say the same of several instances of one block become one clause.
func Clauses(found conflict.Conflict, each bool) (clauses []Clause) {
	const long, several, mostKeys = 10, 3, 20
	type wording struct{ block, predicate string }
	wordingOf := func(rule conflict.Rule) wording {
		subject, predicate := clauseOf(found.Model, rule)
		return wording{blockOf(subject), predicate}
	}
	keys := map[wording][]string{}
	for k := 0; k < len(found.Rules) && len(found.Rules) > long && !each; k++ {
		rule := found.Rules[k]
		if subject, _ := clauseOf(found.Model, rule); blockOf(subject) != subject {
			_, key, _ := strings.Cut(strings.TrimSuffix(subject, "]"), "[")
			keys[wordingOf(rule)] = append(keys[wordingOf(rule)], key)
		}
	}
	said := map[wording]bool{}
	for _, rule := range found.Rules {
		alike := wordingOf(rule)
		switch count := len(keys[alike]); {
		case count < several:
			clauses = append(clauses, Clause{RuleClause(found.Model, rule), rule.Range, 1})
		case !said[alike]:
			said[alike] = true
			slices.SortFunc(keys[alike], text.CompareNaturally)
			words := fmt.Sprintf("%s %s, for each of %s", alike.block, alike.predicate, text.List(keys[alike], mostKeys))
			clauses = append(clauses, Clause{words, rule.Range, count})
		}
	}
	return clauses
}

// RulesIn counts the rules behind some clauses.
func RulesIn(clauses []Clause) (rules int) {
	for _, clause := range clauses {
		rules += clause.Rules
	}
	return rules
}

// blockOf returns an address without its key, if it has just one and ends with it.
func blockOf(address string) string {
	if strings.Count(address, `["`) != 1 || !strings.HasSuffix(address, `"]`) {
		return address
	}
	block, _, _ := strings.Cut(address, `["`)
	return block
}

// ownerOf names the block that a rule is written in.
func ownerOf(model *lang.Model, rule measure.Rule) string {
	switch {
	case rule.Index == lang.NoGroup:
		return "the budget"
	case rule.Kind == measure.Choice:
		return model.Elements[rule.Index].String()
	}
	return rule.Metric(model).Address
}

// BoundName names the number in a bound: its argument, or the plus of one that is another sum.
func BoundName(model *lang.Model, rule measure.Rule) string {
	if rule.Kind == measure.Constraint && rule.Bound(model).Other != nil {
		return "plus"
	}
	return rule.Argument()
}

// Amount prints a value as a rule's bound is written.
func Amount(model *lang.Model, rule measure.Rule, value lang.Number) string {
	switch rule.Kind {
	case measure.Spending:
		return figure.Cost(model.Budget.Unit, value)
	case measure.Constraint:
		return figure.Bound(&model.Constraints[rule.Index], &lang.Bound{Value: value, Share: rule.Bound(model).Share})
	}
	return figure.Number(value)
}

// RuleClause words a rule with its number, as in "group.team allows at most 3 elements".
func RuleClause(model *lang.Model, rule conflict.Rule) string {
	subject, predicate := clauseOf(model, rule)
	return subject + " " + predicate
}

func clauseOf(model *lang.Model, rule conflict.Rule) (subject, predicate string) {
	switch {
	case rule.IsBound():
		return ownerOf(model, rule.Rule), boundPredicate(model, rule.Rule)
	case rule.Kind == measure.Link:
		link := &model.Links[rule.Index]
		return withOptions(model, link.Holders()), linkPredicate(model, link)
	}
	e := &model.Elements[rule.Index]
	subject = e.String()
	if rule.Options != nil {
		subject = withOptions(model, rule.Options)
	}
	switch rule.Name {
	case conflict.FewestUnits:
		return subject, "takes at least " + unitCount(rule.Units) + ", if any"
	case conflict.MostUnits:
		return subject, "takes at most " + unitCount(rule.Units)
	case "required", "excluded":
		return subject, "is " + rule.Name
	case "options":
		return e.String(), "has no options to choose from"
	case "duration":
		return e.String(), "has a duration of " + rule.Value + ", and must end within the timeline"
	case "deadline":
		return e.String(), "has a deadline of " + rule.Value + takes(model, rule.Index, ", and")
	case "earliest":
		return e.String(), "has an earliest start of " + rule.Value
	}
	return e.String(), "must start in " + rule.Value
}

// withOptions names the element of some entries. If they are not all that it has, it names what they have in common.
func withOptions[Entry int | int32](model *lang.Model, entries []Entry) string {
	e := &model.Elements[entries[0]]
	first, end := model.Entries(int(entries[0]))
	if len(entries) == end-first {
		return e.String()
	}
	shared := slices.Clone(e.Option.Keys)
	for _, entry := range entries {
		shared = slices.DeleteFunc(shared, func(key lang.Label) bool {
			return !slices.Contains(model.Elements[entry].Option.Keys, key)
		})
	}
	sharing := 0
	for entry := first; entry < end; entry++ {
		lacks := func(key lang.Label) bool { return !slices.Contains(model.Elements[entry].Option.Keys, key) }
		if !slices.ContainsFunc(shared, lacks) {
			sharing++
		}
	}
	if sharing == len(entries) {
		return e.String() + (&lang.Option{Keys: shared}).String()
	}
	const mostNamed = 3
	options := text.ListOf(entries, mostNamed, func(entry Entry) string { return model.Elements[entry].Option.String() })
	return e.String() + ", at " + options + ","
}

// takes says how long an entry's element runs, after a joining word. It is "" unless
// all its options take as long, and over a period.
func takes(model *lang.Model, entry int, joiner string) string {
	first, end := model.Entries(entry)
	duration := model.Elements[first].Option.Duration
	differs := func(e lang.Element) bool { return e.Option.Duration != duration }
	if duration <= 1 || slices.ContainsFunc(model.Elements[first:end], differs) {
		return ""
	}
	return joiner + " takes " + text.Count(int(duration), "period")
}

func boundPredicate(model *lang.Model, rule measure.Rule) string {
	bound, format := rule.Bound(model), "allows%s at most %s"
	if rule.IsMin {
		format = "needs%s at least %s"
	}
	switch rule.Kind {
	case measure.Spending:
		return "has a limit of " + Amount(model, rule, bound.Value)
	case measure.Count:
		return fmt.Sprintf(format, "", ElementCount(bound.Value))
	}
	c := &model.Constraints[rule.Index]
	amount := figure.Bound(c, bound)
	if bound.Share {
		amount += " of the whole selection's"
	}
	if c.Previous != nil {
		amount += " up to then"
	}
	return fmt.Sprintf(format, " a "+figure.Measure(c)+" of", amount)
}

func linkPredicate(model *lang.Model, link *lang.Link) string {
	others := othersOf(model, link)
	switch {
	case link.Kind == lang.Conflicts:
		return "conflicts with " + namesOf(others)
	case link.Kind == lang.After && link.Wait.Lag != 0:
		return fmt.Sprintf("comes after %s%s, with a lag of %d",
			others[0], takes(model, int(link.Others[0]), ", which"), link.Wait.Lag)
	case link.Kind == lang.After:
		return "comes after " + others[0] + takes(model, int(link.Others[0]), ", which")
	case len(others) > 1:
		return "requires one of " + namesOf(others)
	}
	return "requires " + namesOf(others)
}

// othersOf lists the addresses of the elements that a link names, each once.
func othersOf(model *lang.Model, link *lang.Link) (addresses []string) {
	for _, entry := range link.Others {
		addresses = append(addresses, model.Elements[entry].String())
	}
	return slices.Compact(addresses)
}

func namesOf(addresses []string) string {
	const mostNamed = 3
	return text.List(addresses, mostNamed)
}

// OthersOf names the first few elements that a link names.
func (r Result) OthersOf(link *lang.Link) string { return namesOf(othersOf(r.Model, link)) }

// NamesSeveral reports whether a link names more than one element, however many options each has.
func (r Result) NamesSeveral(link *lang.Link) bool { return Size(r.Model, link.Others, true) > 1 }

// ruleJSON is one bound, link or other argument.
type ruleJSON struct {
	// Rule is the argument: limit, cap, min, max, required, excluded, requires, requires_any,
	// conflicts, after, start, earliest, deadline, duration, options, units.min or units.max.
	Rule    string       `json:"rule"`
	Address string       `json:"address"`
	Bound   *lang.Number `json:"bound,omitzero"`
	Share   bool         `json:"share,omitzero"`
	Value   string       `json:"value,omitzero"` // of start, earliest, deadline or duration
	Others  []string     `json:"others,omitzero"`
	Message string       `json:"message"`
	sourceJSON
}

func (r Result) ruleJSON(rule measure.Rule) ruleJSON {
	return newRuleJSON(r.Model, conflict.RuleOf(r.Model, rule))
}

func newRuleJSON(model *lang.Model, rule conflict.Rule) ruleJSON {
	entry := ruleJSON{
		Rule: rule.Name, Address: rule.Metric(model).Address, Value: rule.Value,
		Message: RuleClause(model, rule), sourceJSON: sourceOf(rule.Range),
	}
	switch {
	case rule.IsBound():
		bound := rule.Bound(model)
		entry.Bound, entry.Share = &bound.Value, bound.Share
	case rule.Kind == measure.Link:
		entry.Others = othersOf(model, &model.Links[rule.Index])
	default:
		entry.Address = model.Elements[rule.Index].String()
		if rule.Units.Sign() != 0 {
			entry.Bound = &rule.Units
		}
	}
	return entry
}
