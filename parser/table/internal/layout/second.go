package layout

import (
	"math/bits"
	"slices"

	"github.com/blm-lang/blmc/internal/text"
)

// A file may hold a second table under the first. Its header is a row of words, but so is a row of
// data whose numbers are not known yet. So the first table ends only on several signs at once.

// start holds the signs that a row starts another table.
type start uint32

const (
	// What comes before the row.
	afterBreak   start = 1 << iota // An empty row or a title.
	afterGap                       // An empty row.
	afterGaps                      // Several.
	afterTitle                     // A row of one cell.
	afterUnusual                   // The first break, if it is an empty row, or a title under many rows.
	firstBreak                     // The first break, under two rows or more.
	threeAbove                     // Three rows of data or more.
	twoAbove                       // Two or more.

	// What the row and the next are like.
	repeatsHeader // It is the first table's header again.
	overNumbers   // The next row has a number.
	asWide        // It reaches the header's last name.

	// These hold only for a row of words that all differ, none of them a value in its column.
	turned      // It has a word in a column of numbers.
	turnedTwice // It has two.
	flipped     // The next row has a word where there were numbers, or the reverse.
	reshaped    // It has another width than the header, and the next row agrees with it.

	// These hold for any row at the first break, since a header may have numbers, as in "size,10,20", or be missing.
	sameName    // It has a column's name, in that column.
	renamed     // It has words between numbers: in two columns, or in the first.
	retyped     // A column goes on with numbers in place of words.
	wider       // It and the next row have cells beyond the header.
	narrower    // Both have fewer cells than any row before.
	axis        // It has years, months or percentages between plain amounts.
	oddity      // It shows one of these six.
	twoOddities // It shows two.
	series      // Its numbers rise in equal steps, which those of a row of data do too often to count alone.

	// These hold at the first break too, for a row that otherwise looks just like the data.
	borrowsName // It has the name of any column.
	restarts    // It and the next row start as earlier ones do, which all differed.
	recoded     // It and the next row start with another kind of code than all the earlier ones.
	outsized    // It and the next row have numbers with two digits more than any in their column.
)

var secondTableRules = []rule[start]{
	{yes, repeatsHeader | afterBreak},

	{yes, turned | reshaped | overNumbers},
	{yes, turned | reshaped | afterBreak},
	{yes, turned | flipped | afterGap},
	{yes, turned | flipped | afterUnusual},
	{yes, turned | overNumbers | afterUnusual},
	{yes, turned | overNumbers | afterGap | afterTitle},
	{yes, turnedTwice | flipped | afterBreak},
	{yes, turnedTwice | flipped | overNumbers | threeAbove},
	{yes, turnedTwice | overNumbers | afterBreak},
	{maybe, turnedTwice | overNumbers | asWide | twoAbove},

	// Where the first table has no numbers to turn.
	{yes, reshaped | afterGap | afterTitle},
	{yes, reshaped | afterGap | overNumbers},
	{yes, flipped | afterGap | afterTitle},

	{yes, twoOddities},
	{yes, oddity | series},
	{yes, wider | afterGap},
	{maybe, oddity},
}

// twinTableRules find a second table in the shape of the first. One empty row alone is no sign, since people space
// rows.
var twinTableRules = []rule[start]{
	{maybe, firstBreak | afterGaps},
	{maybe, firstBreak | afterGap | afterTitle},
	{maybe, borrowsName},
	{maybe, restarts},
	{maybe, recoded | threeAbove},
	{maybe, outsized | threeAbove},
}

// signsOf computes the signs of a candidate, given the row under it.
func (p *profile) signsOf(c *candidate, next row) start {
	const manyRows = 5 // full ones, after which a row of one cell is a likely title
	shown := when(afterBreak, c.isBreak()) | when(repeatsHeader, c.repeats)
	if c.repeats || next.filled < 2 {
		return shown
	}
	shown |= when(afterGap, c.gaps > 0) |
		when(afterGaps, c.gaps > 1) |
		when(afterTitle, c.title) |
		when(afterUnusual, c.isFirst && (c.gaps > 0 || c.title && p.seen >= manyRows)) |
		when(firstBreak, c.isFirst && c.isBreak() && p.seen > 1) |
		when(threeAbove, p.seen > 2) |
		when(twoAbove, p.seen > 1) |
		when(overNumbers, !next.wordy) |
		when(asWide, c.reach >= p.reach)
	if c.wordy && p.mayBeNames(c.row, next) {
		shown |= p.signsOfNames(c, next, shown&(afterGap|afterUnusual) != 0)
	}
	if shown&firstBreak != 0 {
		shown |= p.oddities(c.row, next) | p.signsOfTwin(c.row, next)
	}
	return shown
}

// mayBeNames reports whether cells could be a header: after a margin they are all filled and
// all differ, and none is also a value in its column.
func (p *profile) mayBeNames(r, next row) bool {
	names := map[string]bool{}
	for field, cell := range r.cells[:r.reach] {
		if cell == "" && len(names) == 0 {
			continue
		}
		if cell == "" || names[cell] || p.isValue(field, cell, next) {
			return false
		}
		names[cell] = true
	}
	return true
}

func (p *profile) isValue(field int, cell string, next row) bool {
	return p.values[fieldValue{field, cell}] || next.cell(field) == cell
}

func (p *profile) signsOfNames(c *candidate, next row, standsApart bool) start {
	// The only numbers in a row of words are years. They are names if they count up by one.
	years, step := steps(c.cells)
	yearsAreNames := years > 1 && step == 1
	turns, flips := 0, false
	for field, f := range p.fields[:min(len(p.fields), c.reach)] {
		if cell := c.cells[field]; f.mostlyNumbers() && p.header.Names[field] != "" && cell != "" {
			if !isWordCell(cell) && !yearsAreNames {
				return 0
			}
			turns++
		}
		below := next.cell(field)
		toWords := f.mostlyNumbers() && isWordCell(below)
		toNumbers := f.onlyWords() && isNumberCell(below)
		flips = flips || toWords || toNumbers
	}
	return when(turned, turns > 0) |
		when(turnedTwice, turns > 1) |
		when(flipped, flips) |
		when(reshaped, p.isReshaped(c, next, standsApart))
}

func (p *profile) isReshaped(c *candidate, next row, standsApart bool) bool {
	if c.reach > p.reach {
		return next.reach <= c.reach && (c.isBreak() || next.reach > p.reach)
	}
	if c.reach == p.reach || next.reach != c.reach {
		return false
	}
	// Rows of data may stop short too, so a narrow row counts only with two more signs.
	lacksDelimiters := p.isText && len(c.cells) < len(p.fields)
	if allWereFull := p.short == 0; allWereFull {
		return lacksDelimiters || standsApart
	}
	return lacksDelimiters && c.isBreak()
}

func (p *profile) oddities(r, next row) (shown start) {
	turns, retypedUnderName := 0, false
	for field, f := range p.fields[:min(len(p.fields), r.reach, len(next.cells))] {
		cell, name := r.cells[field], p.header.Names[field]
		if name == "" {
			continue
		}
		isName := len(cell) <= longestName && isWordCell(cell) && !p.isValue(field, cell, next)
		overNumber := isNumberCell(next.cells[field])
		if isName && overNumber && f.onlyNumbers() {
			turns++
		}
		retypedUnderName = retypedUnderName || isName && overNumber && f.onlyWords()
		shown |= when(sameName, isName && text.SameName(cell, name)) |
			when(retyped, isNumberCell(cell) && overNumber && f.onlyWords())
	}
	marks := p.axisMarks(r, next)
	namesNumbering := p.fields[0].onlyNumbers() && isWordCell(r.cells[0]) && isNumberCell(next.cells[0])
	bothShort := len(r.cells) < p.reach && len(next.cells) == len(r.cells)
	shown |= when(renamed, turns > 1 || namesNumbering) |
		when(retyped, retypedUnderName && turns > 0) |
		when(wider, p.isText && min(r.reach, next.reach) > len(p.fields)) |
		when(narrower, p.isText && bothShort && p.short == 0 && p.seen > 2) |
		when(axis, marks > 1 || marks > 0 && turns > 0)
	count := bits.OnesCount32(uint32(shown))
	return shown |
		when(oddity, count > 0) |
		when(twoOddities, count > 1) |
		when(series, isSeries(r.cells) && !isSeries(next.cells))
}

// axisMarks counts the different years, months or percentages that a row has where the rows around it have plain
// amounts.
func (p *profile) axisMarks(r, next row) int {
	var marks []string
	for field, f := range p.fields[:min(len(p.fields), r.reach, next.reach)] {
		amountsAbove := f.onlyNumbers() && f.marks == 0
		amountBelow := isNumberCell(next.cells[field]) && !isAxisMark(next.cells[field])
		if amountsAbove && amountBelow && isAxisMark(r.cells[field]) {
			marks = append(marks, r.cells[field])
		}
	}
	return len(slices.Compact(marks))
}

func (p *profile) signsOfTwin(r, next row) (shown start) {
	for field, f := range p.fields[:min(len(p.fields), r.reach)] {
		cell, below := r.cells[field], next.cell(field)
		isName := len(cell) <= longestName && isWordCell(cell) && !p.isValue(field, cell, next)
		areNumbers := f.onlyNumbers() && isNumberCell(cell) && isNumberCell(below)
		shown |= when(borrowsName, isName && p.names[text.FoldName(cell)]) |
			when(outsized, areNumbers && min(leadingDigits(cell), leadingDigits(below)) >= f.mostDigits+2)
	}
	first, second := r.cell(0), next.cell(0)
	return shown |
		when(restarts, !p.hasTwoAlike && p.leaders[first] && p.leaders[second]) |
		when(recoded, p.stem != "" && stemOf(first) != p.stem && stemOf(second) != p.stem)
}
