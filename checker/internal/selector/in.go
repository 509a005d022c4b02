package selector

import (
	"math/bits"
	"slices"

	"github.com/blm-lang/blmc/internal/text/date"
	"github.com/blm-lang/blmc/lang"
)

// in compiles `in`, and `=` as a list of one. Texts, days and plain numbers are
// looked up rather than compared one by one, so that a long list costs no more for each row.
func (b *binder) in(subject term, list []term, want bool) condition {
	if !b.single(subject) {
		return constant(false)
	}
	if subject.column == nil && len(list) == 1 && list[0].column != nil {
		subject, list = list[0], []term{subject}
	}
	b.once += len(list) * stepsPerOperand
	var texts []Value
	var numbers []term
	var days []date.Date
	var parts []condition
	equality := ordering("=", want)
	for _, item := range list {
		isText := subject.column != nil && subject.column.Text != nil && item.value.Kind == Text
		day, isDay := item.day()
		switch {
		case isText && isDay && len(list) > 1:
			days = append(days, day)
		case isText && !item.isDate(equality) && !b.isMeantAsDate(subject.column, item, equality):
			b.review.checkSpelling(subject.column, item)
			texts = append(texts, item.value)
		case subject.column != nil && subject.column.PlainUnit == "" && item.isPlainNumber():
			b.checkTwins(subject, item)
			numbers = append(numbers, item)
		default:
			b.perRow += stepsPerText
			parts = append(parts, b.compare(subject, item, equality))
		}
	}
	if len(days) > 0 {
		parts = append(parts, b.guard(subject, b.inDays(subject, days, want)))
	}
	if len(numbers) > 0 {
		parts = append(parts, b.inNumbers(subject, numbers, want))
	}
	if len(texts) > 0 || len(list) == 0 && subject.column != nil && subject.column.Text != nil {
		parts = slices.Insert(parts, 0, b.guard(subject, b.inTexts(subject.column, texts, want)))
	}
	return combine(parts, !want)
}

// inTexts also matches a quantity that is spelled another way, '1h' and 60m. Yet it does not fault
// a cell that is no quantity, since names such as '3M' or '5s' only happen to read as one.
func (b *binder) inTexts(c *column, texts []Value, want bool) condition {
	x := c.index()
	var listed []int32
	var quantities []amount
	for _, value := range texts {
		if code, known := x.codeOf[fold(value.Text)]; known && code >= 0 {
			listed = append(listed, code)
		}
		if a, err := b.amount(value); err == nil && a.unit.Dimension != lang.Plain {
			quantities = append(quantities, a)
		}
	}
	slices.Sort(listed)
	listed = slices.Compact(listed)
	b.perRow += bits.Len(uint(len(listed))) + len(quantities)*stepsPerNumber
	result := condition{holds: func(row int) bool {
		code := x.codes[row]
		_, found := slices.BinarySearch(listed, code)
		return code >= 0 && (found || len(quantities) > 0 && c.equalsAny(row, quantities)) == want
	}}
	if want && len(quantities) == 0 {
		result.candidates = x.candidates(listed)
	}
	return result
}

func (c *column) equalsAny(row int, quantities []amount) bool {
	cell, err := c.amount(row)
	return err == nil && slices.ContainsFunc(quantities, func(a amount) bool {
		return cell.number.Cmp(a.number) == 0 && a.comparable(cell)
	})
}

func (b *binder) inNumbers(subject term, list []term, want bool) condition {
	b.perRow += stepsPerNumber
	numbers := make([]lang.Number, len(list))
	for i, item := range list {
		numbers[i] = item.value.Number
	}
	slices.SortFunc(numbers, lang.Number.Cmp)
	numbers = slices.CompactFunc(numbers, func(a, b lang.Number) bool { return a.Cmp(b) == 0 })
	// All are plain, so a cell's unit suits them all if it suits those furthest from zero.
	least, greatest := amount{number: numbers[0]}, amount{number: numbers[len(numbers)-1]}
	read, faults := b.reader(subject, term{}), b.watch(subject, notANumber)
	mixed := b.watch(term{column: subject.column, span: list[0].span}, mixedUnits)
	result := condition{fallible: true, holds: func(row int) bool {
		cell, err := read(row)
		if err != nil {
			faults.add(row, err)
			return false
		}
		if !cell.comparable(least) || !cell.comparable(greatest) {
			mixed.add(row, unitsError{cell, least})
			return false
		}
		_, found := slices.BinarySearchFunc(numbers, cell.number, lang.Number.Cmp)
		return found == want
	}}
	if ranking := b.numberRanking(subject.column, least, greatest); want && ranking != nil {
		result.candidates, result.fallible = &candidates{}, len(ranking.odd) > 0
		result.candidates.add(ranking.odd)
		for _, n := range numbers {
			equal := ranking.equal(subject.column.parsed.against(n))
			result.candidates.add(equal.sorted[equal.start:equal.end])
		}
	}
	return result
}

func (t term) isPlainNumber() bool { return t.value.Kind == Number && t.value.Unit == lang.Unit{} }
