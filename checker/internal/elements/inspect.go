package elements

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/checker/internal/fraction"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Describe returns what the element that a reference means has come to. For a repeated block, it
// returns a map of its instances.
func (s *Set) Describe(member value.Member) (value.Value, *value.Fault) {
	indexes, ok := s.Resolve(member)
	if !ok || !s.Known.Costs || !s.Known.Profits || !s.Known.Choices {
		return value.OfUnknown(), nil
	}
	indexes = s.Distinct(indexes)
	if len(indexes) == 1 && s.Elements[indexes[0]].Address == member.Address {
		return s.describeElement(indexes[0])
	}
	keys, items := make([]string, len(indexes)), make([]value.Value, len(indexes))
	for i, index := range indexes {
		item, fault := s.describeElement(index)
		if fault != nil {
			return value.Value{}, fault
		}
		keys[i], items[i] = s.Elements[index].Address.Key, item
	}
	return s.evaluator.Meter().NewMap(keys, items)
}

// describeElement returns, for an element with options, a map of them by their keys, as in "@person=Ana".
func (s *Set) describeElement(entry int32) (value.Value, *value.Fault) {
	if s.Elements[entry].Option == nil {
		return s.describe(&s.Elements[entry])
	}
	var keys []string
	var items []value.Value
	for first, end := s.entries(int(entry)); first < end && !s.Elements[first].Option.None; first++ {
		item, fault := s.describe(&s.Elements[first])
		if fault != nil {
			return value.Value{}, fault
		}
		keys, items = append(keys, s.Elements[first].Option.String()), append(items, item)
	}
	return s.evaluator.Meter().NewMap(keys, items)
}

func (s *Set) describe(e *lang.Element) (value.Value, *value.Fault) {
	var names []string
	var texts []value.Value
	for _, label := range e.Origin.AppendLabels(nil, int(e.Instance)) {
		names, texts = append(names, label.Name), append(texts, value.OfString(label.Value))
	}
	amount := func(n lang.Number, unit lang.Unit) value.Value {
		if unit.Dimension == lang.Plain {
			return value.OfNumber(fraction.Of(n))
		}
		return value.OfString(unit.Format(n))
	}
	meter := s.evaluator.Meter()
	meter.Charge(20 * (5 + len(names)))
	labels, fault := meter.NewMap(names, texts)
	if fault != nil {
		return value.Value{}, fault
	}
	keys := []string{"cost", "excluded", "labels", "profit", "required"}
	items := []value.Value{
		amount(e.Cost, s.Budget.Unit), value.OfBool(e.Excluded), labels,
		amount(e.Profit, s.profitScale.Unit), value.OfBool(e.IsRequired()),
	}
	if e.IsOnTimeline() {
		keys, items = append(keys, "duration"), append(items, value.OfInt(int(e.Option.Duration)))
	}
	if u := e.Units; u != nil {
		plain := lang.Unit{}
		units, fault := meter.NewMap([]string{"max", "min", "step"},
			[]value.Value{amount(u.Max, plain), amount(u.Min, plain), amount(u.Step, plain)})
		if fault != nil {
			return value.Value{}, fault
		}
		keys, items = append(keys, "fixed_cost", "units"), append(items, amount(u.FixedCost, s.Budget.Unit), units)
	}
	return meter.NewMap(keys, items)
}

// Dropped explains that there is no element with an address because a table's where has dropped its row.
// An address with no name means that key in any block. The result is empty if that is not the reason.
func (s *Set) Dropped(address lang.Address) lang.Diagnostics {
	for _, b := range s.blocks {
		if _, exists := s.find(b, address.Key); exists || address.Name != "" && address.Name != b.Name {
			continue
		}
		for _, t := range b.tables() {
			if row, dropped := t.Dropped(address.Key); dropped {
				return lang.Diagnostics{s.droppedRow(lang.Address{Name: b.Name, Key: address.Key, Keyed: true}, t.Name(), row)}
			}
		}
	}
	return nil
}

func (s *Set) droppedRow(address lang.Address, table string, row lang.Range) lang.Diagnostic {
	block := s.config.Tables[slices.IndexFunc(s.config.Tables, func(t *configs.Table) bool { return t.Name == table })]
	where, _, _ := s.evaluator.Root().Text(block.Where)
	return lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeUnknownReference, Summary: fmt.Sprintf("The model has no element.%v", address),
		Detail: fmt.Sprintf("The where of table.%s drops its row, since this is not true of it: %s",
			table, text.Shorten(strings.TrimSpace(where))),
		Range:   syntax.Range(block.Where.Range()),
		Related: []lang.Related{{Message: "the row that is dropped", Range: row}},
	}
}
