package elements

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/units"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
)

// usage is the amounts that one expression gave in one measure. It holds that of the first element by address.
type usage struct {
	expr    hcl.Expression
	unit    lang.Unit
	period  string
	source  value.Value
	element int32
	count   int
	role    string // "limit", "max" or the like, if it is not one of the amounts themselves
	label   *Label // if the amounts are a label's; expr then only names it
}

// place returns where the amount is written.
func (u *usage) place() lang.Range {
	if u.label != nil {
		return u.label.Range(int(u.element))
	}
	return cellOf(u.source).rangeOr(u.expr)
}

// measure is a unit without the difference between hours and minutes, or MB and GB.
func measure(u lang.Unit) lang.Unit {
	if u.Dimension == lang.Duration || u.Dimension == lang.Size {
		u.Symbol = ""
	}
	return u
}

// ledger gathers usages. Those of one expression are noted one after another.
type ledger []usage

func (l *ledger) note(expr hcl.Expression, a *amount, element int32) {
	for i := len(*l) - 1; i >= 0 && (*l)[i].expr == expr; i-- {
		if u := &(*l)[i]; measure(u.unit) == measure(a.unit) && u.period == a.period {
			u.count++
			if element < u.element {
				u.unit = a.unit
				u.source = a.source
				u.element = element
			}
			return
		}
	}
	*l = append(*l, usage{expr: expr, unit: a.unit, period: a.period, source: a.source, element: element, count: 1})
}

// byWeight returns the usages with those of the commonest measure first, so that the odd ones out get the blame.
func (l ledger) byWeight() []*usage {
	type kind struct {
		measure lang.Unit
		period  string
	}
	kindOf := func(u *usage) kind { return kind{measure(u.unit), u.period} }
	totals, usages := map[kind]int{}, make([]*usage, len(l))
	for i := range l {
		usages[i] = &l[i]
		totals[kindOf(&l[i])] += l[i].count
	}
	if len(totals) > 1 {
		slices.SortFunc(usages, func(a, b *usage) int {
			return cmp.Or(cmp.Compare(totals[kindOf(b)], totals[kindOf(a)]), cmp.Compare(a.element, b.element))
		})
	}
	return usages
}

// inOrderOfTrust lists the budget's unit, the limit and the costs. A limit that fits no cost comes last.
func (p *pricing) inOrderOfTrust() []*usage {
	usages := p.costs.byWeight()
	if p.limit != nil {
		fitsLimit := func(cost *usage) bool { return mixes(cost.unit, p.limit.unit) && !cost.differsInPeriod(p.limit) }
		if slices.ContainsFunc(usages, fitsLimit) {
			usages = slices.Insert(usages, 0, p.limit)
		} else {
			usages = append(usages, p.limit)
		}
	}
	if p.set.CostScale.declared != nil {
		usages = slices.Insert(usages, 0, p.set.CostScale.declared)
	}
	return usages
}

// mixes reports whether amounts in two units can be added. A number with no unit at all can be money.
func mixes(a, b lang.Unit) bool {
	isBareMoney := func(bare, money lang.Unit) bool { return bare == lang.Unit{} && money.Dimension == lang.Money }
	return a == b || quantity.SameMeasure(a, b) || isBareMoney(a, b) || isBareMoney(b, a)
}

// isLike reports whether two usages have the same measure and period.
func (u *usage) isLike(other *usage) bool {
	return measure(u.unit) == measure(other.unit) && u.period == other.period
}

// differsInPeriod reports whether two amounts are rates for different periods.
// One without a period is taken to be for that of the others.
func (u *usage) differsInPeriod(other *usage) bool {
	return u.period != "" && other.period != "" && u.period != other.period
}

// contrast says what each of two amounts that do not mix is, and what to do.
func contrast(a, b *usage, noun string) (first, second, advice string) {
	if !mixes(a.unit, b.unit) {
		return describeUnit(a.unit), describeUnit(b.unit), adviceOnMix(a, b, noun)
	}
	describe := func(period string) string { return "per " + strings.ReplaceAll(period, " ", " per ") }
	return describe(a.period), describe(b.period),
		"Periods are never converted. Convert the amounts to one period, as in quantity(price) / 12, " +
			"whose result counts as being for the period of the others."
}

func describeUnit(u lang.Unit) string {
	switch {
	case u.Dimension == lang.Duration:
		return "a duration"
	case u.Dimension == lang.Size:
		return "a size"
	case u.Dimension == lang.Money:
		return "money in " + u.Symbol
	case u.Symbol != "":
		return "in " + text.Quote(u.Symbol)
	}
	return "a plain number"
}

func adviceOnMix(a, b *usage, noun string) string {
	if a.unit == (lang.Unit{}) {
		a, b = b, a
	}
	switch isPlain := b.unit == (lang.Unit{}); {
	case isPlain && b.role != "" && noun != "cost":
		return "Write the " + b.role + " with its unit."
	case isPlain && noun != "cost":
		return "Write the unit with each " + noun +
			". If they are all plain numbers, write any bound on them as one too, in the same unit."
	case isPlain && a.unit.Symbol == "m" && a.role != "":
		return adviceOnPlain(b, a.unit.Dimension) + ` The "m" is read as minutes; for millions, write "M".`
	case isPlain:
		return adviceOnPlain(b, a.unit.Dimension)
	case a.unit.Dimension == lang.Money && b.unit.Dimension == lang.Money:
		return "Convert every amount into one currency, as in quantity(price) * rate. The result is a plain number, " +
			"which counts as the currency of the others."
	}
	return "Amounts that are added up must all measure the same thing."
}

// adviceOnPlain asks for the unit of plain costs. The unit of the other amounts is no evidence for it: a limit
// of "10m" is often set over timings in seconds. The name of their column may be, as in time_ms.
func adviceOnPlain(plain *usage, dimension lang.Dimension) string {
	if plain.role != "" {
		return "Write the " + plain.role + " with its unit."
	}
	find, example := units.Duration, `unit = "s" if they are seconds, "h" if they are hours, and so on`
	if dimension == lang.Size {
		find, example = units.Size, `unit = "B" if they are bytes, "MB" if they are megabytes, and so on`
	}
	if column, _ := plain.source.Source(); column != nil {
		for word := range strings.FieldsFuncSeq(column.Name(), func(r rune) bool { return !unicode.IsLetter(r) }) {
			if unit, isUnit := find(word); isUnit && len(word) > 1 {
				example = fmt.Sprintf("unit = %q if they are %ss", unit.Symbol, unit.Word)
			}
		}
	}
	return "Write the unit with each number, or say in the budget block what the plain numbers are in: " + example + "."
}

// displayUnit is the budget's unit, or else the limit's, or else that of the first cost that has one.
func (p *pricing) displayUnit() lang.Unit {
	if p.set.CostScale.declared != nil {
		return p.set.CostScale.declared.unit
	}
	if p.limit != nil && p.limit.unit.Dimension != lang.Plain {
		return p.limit.unit
	}
	return p.costs.firstUnit()
}

// firstUnit returns the unit of the first element whose amount has one.
func (l ledger) firstUnit() lang.Unit {
	first := usage{element: MaxElements}
	for _, u := range l {
		if u.unit.Dimension != lang.Plain && u.element < first.element {
			first = u
		}
	}
	return first.unit
}
