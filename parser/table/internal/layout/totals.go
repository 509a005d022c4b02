package layout

import "slices"

// A totals row would be the most expensive and most profitable element of all, yet "Total" is also a
// firm's name, and 3 is also 1 + 2. So a row is skipped only on two of three signs: it is called a
// total, its numbers are the sums of other rows, and it lacks text that every other row has.

// maxFooter is how many lines of notes may follow a closing totals row.
const maxFooter = 5

// Totals is what [FindTotals] finds. Rows are numbered from 0, and each list ascends.
type Totals struct {
	Skipped   []int // rows that are totals
	Doubted   []int // rows that only may be
	Closing   int   // the last row, or the last before a few lines of notes if it is called a total
	IsAverage bool  // the closing row is not doubted, but holds the averages of the rows above it
	// Forced says that the closing row is skipped only because the table is declared to have totals, and looks like
	// data.
	Forced bool
}

// FindTotals judges the rows of a table. If it is declared to have totals, what would be doubted is
// skipped, and so is the closing row if it is called a total or no other row is suspected.
func FindTotals(columns []Column, rows int, declared bool) Totals {
	if rows < 2 || len(columns) == 0 {
		return Totals{}
	}
	s := newSums(columns, rows)
	if s.closing < 1 {
		return Totals{}
	}
	found := Totals{Closing: s.closing}
	found.Skipped, found.Doubted = s.subtotals()
	shown := s.signsOfClosing(found.Skipped)
	switch decide(closingRules, shown) {
	case yes:
		found.Skipped = append(found.Skipped, s.closing)
	case maybe:
		found.Doubted = append(found.Doubted, s.closing)
	case no:
		found.IsAverage = !declared && s.isAverage(found.Skipped)
	}
	if !declared {
		return found
	}
	suspected := slices.Concat(found.Skipped, found.Doubted)
	found.Forced = len(suspected) == 0 && shown&(called|partlyCalled|bare|noneSmall) == 0
	// A table whose first row is its total has none at the end.
	if len(suspected) == 0 || shown&called != 0 && suspected[0] > 0 {
		suspected = append(suspected, s.closing)
	}
	slices.Sort(suspected)
	found.Skipped, found.Doubted = slices.Compact(suspected), nil
	return found
}

// total holds the signs that a row is a total of some others.
type total uint32

const (
	// Its name.
	called       total = 1 << iota // It is called a total and nothing else.
	partlyCalled                   // Its name is like "Platform total" or "All".
	calledAside                    // It has a name of its own, and "Total" in another cell, which may be a label.

	// Its numbers, other than zeros.
	allSums    // It has some, and each is the sum of its column.
	oneSum     // One is.
	twoSums    // Two are.
	manySums   // The sums have so many terms in all that chance seldom gives them.
	allNear    // It has some, and each is within a tenth of the sum.
	hasNumbers // It has any.
	noneLow    // None is further below the sum than that.
	noneSmall  // None is below one of the other rows.
	unsaved    // It has none though the first row has, as when its formulas were never calculated.

	// Its other cells.
	bare     // It lacks text that all the other rows have.
	keyless  // It is empty in the column that names rows.
	lacksKey // That column is the table's key.
	onlyName // It has just one cell that is no number.

	// Its place.
	underTwo     // It would add up two rows or more.
	underThree   // It would add up three or more.
	endsSection  // It is called some kind of total, and adds up the rows since the last subtotal.
	laterSection // A subtotal has been found above.
	afterTotal   // A total is a few rows above, so it may be an average or a count.
)

var closingRules = []rule[total]{
	{yes, endsSection},
	{maybe, afterTotal},

	{yes, called | allSums},
	{yes, called | oneSum | underThree}, // The other columns may be averages.
	{yes, called | oneSum | noneSmall | underTwo},
	{yes, called | bare | noneLow},
	{yes, called | bare | oneSum},
	{yes, called | bare | keyless},
	{yes, called | unsaved},
	{yes, called | onlyName | allNear | underThree}, // It was typed in, and not updated since.
	{maybe, called | hasNumbers | noneSmall | underTwo},
	{maybe, called | oneSum | underTwo},

	{yes, partlyCalled | allSums | underTwo},
	{yes, partlyCalled | allSums | bare},
	{yes, partlyCalled | oneSum | bare | underThree},

	{yes, calledAside | allSums | underTwo},
	{yes, calledAside | twoSums | underTwo},
	{maybe, calledAside | oneSum | underThree},

	// Whatever it is called. Two small rows often add up to a third by chance.
	{yes, allSums | bare | keyless | underTwo},
	{yes, allSums | bare | lacksKey},
	{yes, allSums | bare | twoSums | underThree},
	{maybe, allSums | bare | underThree},
	{maybe, allSums | manySums | underTwo},
}

// subtotalRules are for a row in the midst of the table that is called some kind of total.
// The fewer rows it adds up, the more they ask for, since a small sum is more easily met by chance.
var subtotalRules = []rule[total]{
	{yes, allSums | underTwo},
	{yes, called | oneSum | underThree},
	{yes, allSums | twoSums | called},
	{yes, allSums | twoSums | laterSection},
	{yes, allSums | twoSums | bare},
	{maybe, called | allNear | underTwo},
	{maybe, called | oneSum | noneSmall | underTwo},
}

// firstRowRules are for a first row that is called a total, and would add up all the others.
var firstRowRules = []rule[total]{
	{yes, allSums},
	{maybe, allNear | underTwo},
	{maybe, oneSum | noneSmall | underTwo},
}

// signs returns those of the numbers and the place of a row, which would add up so many others.
func (e evidence) signs(terms int) total {
	const unlikely = 6
	return when(allSums, e.allEqual()) |
		when(oneSum, e.equal > 0) |
		when(twoSums, e.equal > 1) |
		when(manySums, terms*e.equal >= unlikely) |
		when(allNear, e.numbers > 0 && e.near == e.numbers) |
		when(hasNumbers, e.numbers > 0) |
		when(noneLow, e.low == 0) |
		when(noneSmall, e.small == 0) |
		when(underTwo, terms > 1) |
		when(underThree, terms > 2)
}

func (s *sums) signsOfClosing(subtotals []int) total {
	row, name := s.closing, s.label(s.closing)
	numbers := s.weigh(row, 0, row, subtotals)
	shown := numbers.signs(row-len(subtotals)) |
		when(called, name == labelled) |
		when(partlyCalled, name == partlyLabelled) |
		when(calledAside, name == noLabel && labelIn(s.columns, row) == labelled) |
		when(unsaved, numbers.numbers == 0 && s.weigh(0, 0, 0, nil).numbers > 0) |
		when(bare, s.lacksText(row, subtotals)) |
		when(keyless, s.isKeyless(row)) |
		when(lacksKey, s.isKeyless(row) && s.key != nil) |
		when(onlyName, s.filled(row) == numbers.numbers+1)
	if len(subtotals) == 0 {
		return shown
	}
	last := subtotals[len(subtotals)-1]
	return shown |
		when(endsSection, name != noLabel && s.weigh(row, last+1, row, nil).allEqual()) |
		when(afterTotal, last > 0 && row-last <= maxFooter && labelIn(s.columns, last) == labelled)
}

// subtotals returns the rows before the closing one that are called totals and add up
// the rows since the last such row, all the rows above or, at the very top, all the others.
// It doubts those that are called totals and come close to that sum.
func (s *sums) subtotals() (skipped, doubted []int) {
	// Any candidate that is not a plain subtotal costs a pass over the rows above it.
	const mostPasses = 20
	start, passes := 0, 0
	for row := 1; row < s.closing && passes < mostPasses; row++ {
		name := s.label(row)
		if name == noLabel {
			continue
		}
		shown := s.weigh(row, start, row, nil).signs(row-start) |
			when(called, name == labelled) |
			when(laterSection, len(skipped) > 0) |
			when(bare, row-start == 1 && len(skipped) == 0 && s.lacksText(row, nil))
		judged := decide(subtotalRules, shown)
		if judged != yes {
			passes++
			if len(skipped) > 0 && s.weigh(row, 0, row, skipped).allEqual() {
				judged = yes
			}
		}
		switch judged {
		case yes:
			skipped, start = append(skipped, row), row+1
		case maybe:
			doubted, start = append(doubted, row), row+1
		}
	}
	if s.closing < 2 || labelIn(s.names, 0) != labelled {
		return skipped, doubted
	}
	// A total that is out of date may or may not have counted the subtotals.
	exact := s.weigh(0, 1, s.closing+1, skipped).signs(s.closing) & allSums
	switch decide(firstRowRules, exact|s.weigh(0, 1, s.closing+1, nil).signs(s.closing)&^allSums) {
	case yes:
		skipped = slices.Insert(skipped, 0, 0)
	case maybe:
		doubted = slices.Insert(doubted, 0, 0)
	}
	return skipped, doubted
}
