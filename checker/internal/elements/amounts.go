package elements

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Summand is what a constraint adds up: the costs, the profits, or a label as numbers.
// A label is read only for the elements that some constraint holds, so a where can step around cells such as "tbd".
type Summand struct {
	*lang.Amounts
	set   *Set
	scale Scale  // of the costs or the profits
	label *Label // nil for those
	// folded is the name as profiles are searched for it, or "" if none has it.
	folded string

	// By element, for a label.
	states  []readState
	units   []lang.Unit      // nil until an amount has one
	periods map[int32]string // of those that are rates
	// inProfile holds the first cell of each amount that is the total of a profile.
	inProfile map[int32]cell
}

type readState uint8

const (
	unread readState = iota
	readWell
	unreadable
)

// Summand returns what a name in a constraint's sum or mean stands for. It returns
// false if that is not known, and reports a label that no element has.
func (s *Set) Summand(name string, at lang.Range) (*Summand, bool) {
	folded := text.FoldName(name)
	if m := s.summands[folded]; m != nil {
		return m, true
	}
	m := &Summand{set: s, periods: map[int32]string{}, inProfile: map[int32]cell{}, Amounts: &lang.Amounts{Name: folded}}
	inProfile, isInProfile := s.labels.inProfiles[folded]
	if isInProfile {
		m.folded = folded
	}
	var own func(*lang.Element) lang.Number // nil for a label
	var ok bool
	switch folded {
	case "cost":
		own = func(e *lang.Element) lang.Number { return e.Cost }
		ok = s.Known.Costs
		m.scale = s.CostScale
		m.Locate = s.locator(lang.Origin.CostRange)
	case "profit":
		own = func(e *lang.Element) lang.Number { return e.Profit }
		ok = s.Known.Profits
		m.scale = s.profitScale
		m.Locate = s.locator(lang.Origin.ProfitRange)
	default:
		if isInProfile && s.labels.byFolded[folded] == nil {
			m.label, ok = &Label{Name: inProfile, set: s, folded: folded}, !s.labels.allOpen
			break
		}
		m.label, ok = s.findLabel(name, at, []string{"cost", "profit"}, "")
	}
	const stepsPerElement = 4 // the memory of one amount
	if !ok || !s.evaluator.Spend(stepsPerElement*len(s.Elements), at) {
		return nil, false
	}
	m.Values = make([]lang.Number, len(s.Elements))
	if own == nil {
		m.Name, m.Locate = m.label.Name, m.locate
		m.states = make([]readState, len(s.Elements))
	} else {
		for i := range s.Elements {
			m.Values[i] = own(&s.Elements[i])
		}
	}
	if folded == "cost" && s.hasUnits {
		m.Fixed = s.fixedCosts()
	}
	s.summands[folded] = m
	return m, true
}

// fixedCosts returns [lang.Amounts.Fixed] for the costs.
func (s *Set) fixedCosts() []lang.Number {
	var fixed []lang.Number
	for i := range s.Elements {
		if units := s.Elements[i].Units; units != nil && units.FixedCost.Sign() != 0 {
			if fixed == nil {
				fixed = make([]lang.Number, len(s.Elements))
			}
			fixed[i] = units.FixedCost
		}
	}
	return fixed
}

// phased returns what an entry's profile says of the summand, or nil.
func (m *Summand) phased(element int) *phased {
	if m.folded == "" {
		return nil
	}
	b, entry := m.set.origin(element)
	return b.phasedOf(entry, m.folded)
}

// locate returns where an entry's amount is written, if that is a label or in its profile.
func (m *Summand) locate(element int) lang.Range {
	if at, found := m.inProfile[int32(element)]; found {
		b, _ := m.set.origin(element)
		return at.rangeOr(b.block.Profile)
	}
	return m.label.Range(element)
}

// InPeriod splits what an entry adds into the amount that its profile gives for one period of its run, counted
// from 0, and the rest, which is a single amount for the whole run. The entry must have been read.
func (m *Summand) InPeriod(element int, period int32) (own lang.Number, single lang.Amount, isPhased bool) {
	single.Each = m.Values[element]
	if m.Fixed != nil {
		single.Once = m.Fixed[element]
	}
	p := m.phased(element)
	if p == nil || p.unsound {
		return lang.Number{}, single, false
	}
	single.Each = lang.Number{}
	if b, entry := m.set.origin(element); m.folded == "cost" {
		single.Each = b.variants[entry].fixedCost
	}
	return p.amounts[period].number.Settled(), single, true
}

func (s *Set) locator(source func(lang.Origin, int) lang.Range) lang.Locator {
	return func(element int) lang.Range { return source(s.origin(element)) }
}

// Read fills in the amounts of some elements for the given sum or mean argument, and returns
// the scale that they share. It reports text that is no number, and units that do not mix.
func (m *Summand) Read(elements []int32, argument hcl.Expression) (Scale, bool) {
	if m.label == nil {
		m.set.warnIfShadowed(m.Name, slices.Values(elements), syntax.Range(argument.Range()))
		return m.scale, m.scale.known
	}
	var seen, inProfiles ledger
	ok := true
	for _, e := range elements {
		if m.states[e] == unread {
			m.states[e] = m.read(int(e), argument)
		}
		ok = ok && m.states[e] == readWell
		if p := m.phased(int(e)); p != nil {
			p.noteUnits(&inProfiles, m.set, e)
		} else if m.Values[e].Sign() != 0 {
			seen.note(argument, &amount{unit: m.unit(e), period: m.periods[e]}, e)
		}
	}
	for i := range seen {
		seen[i].source = m.label.valueOf(int(seen[i].element))
		seen[i].label = m.label
	}
	seen = append(seen, inProfiles...)
	scale := Scale{set: m.set, noun: "amount of " + text.Quote(m.Name), Unit: seen.firstUnit(), known: true}
	return scale, scale.accept(seen.byWeight()) && ok
}

func (m *Summand) unit(element int32) lang.Unit {
	if m.units == nil {
		return lang.Unit{}
	}
	return m.units[element]
}

func (m *Summand) read(element int, argument hcl.Expression) readState {
	if p := m.phased(element); p != nil {
		if p.unsound {
			return unreadable
		}
		m.Values[element] = p.sum().number.Settled()
		m.inProfile[int32(element)] = cellOf(p.sum().source)
		return readWell
	}
	v := m.label.valueOf(element)
	if b, entry := m.set.origin(element); v.Kind() == value.Null && b.isNone(entry) {
		return readWell // it is never selected, so it lacks nothing
	}
	if fault := holdsObject(v); fault != nil {
		m.set.evaluator.Root().ReportFault(fault.At(syntax.Range(argument.Range())))
		return unreadable
	}
	if v.Kind() == value.Null {
		if m.Missing == nil {
			m.Missing = make([]bool, len(m.Values))
		}
		m.Missing[element] = true
		return readWell
	}
	a, fault := readAmount(m.set.evaluator.Quantities(), argument, v)
	if fault != nil {
		m.report(fault, element, argument)
		return unreadable
	}
	if m.units == nil && a.unit != (lang.Unit{}) {
		m.units = make([]lang.Unit, len(m.Values))
	}
	if m.units != nil {
		m.units[element] = a.unit
	}
	if a.period != "" {
		m.periods[int32(element)] = a.period
	}
	m.Values[element] = a.number.Settled()
	return readWell
}

// holdsObject is the fault of summing a cell that is empty only because its row has a JSON object there.
func holdsObject(cell value.Value) *value.Fault {
	column, row := cell.Source()
	if cell.Kind() != value.Null || column == nil {
		return nil
	}
	member := column.Member(row)
	if member == nil {
		return nil
	}
	return value.OfCell(member, row).Invalid("Not a number",
		"In this row %s is an object, which cannot be added up. Give it a number, or name one of its members, such as %s.",
		text.Quote(column.Name()), text.Quote(member.Name()))
}

// report places a fault at the element's cell, or else where its label is written.
func (m *Summand) report(fault *value.Fault, element int, argument hcl.Expression) {
	b, instance := m.set.origin(element)
	at := syntax.Range(argument.Range())
	if column, _ := fault.Culprit.Source(); column != nil {
		m.set.evaluator.Root().ReportFault(fault.At(at).Advise(func() string { return trimmingAdvice(fault.Culprit) }))
		return
	}
	fault.Related = []lang.Related{{Message: "the label is read as a number here", Range: at}}
	b.scopeOf(instance).ReportFault(fault.At(m.label.Range(element)))
}

// trimmingAdvice shows how to read a cell such as "350 kcal", whose unit blmc does not know.
func trimmingAdvice(cell value.Value) string {
	column, row := cell.Source()
	written := strings.TrimSpace(column.Text(row))
	number := strings.TrimRightFunc(written, func(r rune) bool { return unicode.IsLetter(r) || r == '%' })
	unit, name := written[len(number):], text.FoldName(column.Name())
	isNumber := strings.ContainsAny(number, "0123456789") && strings.Trim(number, "0123456789.,- ") == ""
	if unit == "" || !isNumber || !syntax.IsName(name) {
		return ""
	}
	return fmt.Sprintf(" If every cell ends in %[2]q, "+
		"write labels = { %[1]s = trimsuffix(each.value.%[1]s, %[2]q) } in the element.", name, unit)
}
