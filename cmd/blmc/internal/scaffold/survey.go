package scaffold

import (
	"errors"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/date"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
	"github.com/blm-lang/blmc/parser/table"
)

// mostStrays is how many different strays a column may hold. A stray is a cell
// that is no amount, such as "n/a" or "8-44", in a column of amounts.
const mostStrays = 50

// survey is what a column holds, read as amounts.
type survey struct {
	*table.Column
	name                 columnName
	amounts, empty, zero int
	words                int       // cells that are filled, but with no amount
	garbled              int       // those of them that start as a number does, and are no date
	dates                int       // those of them that are dates
	unit                 lang.Unit // the largest that an amount has
	strays               []string
	scale                []grade // if the column holds words such as High and Low in place of numbers
	// parts are the columns that this one is the sum of, and isPart says that it is among those of another.
	parts  []*survey
	isPart bool
	// faultyRow has a cell that makes the column unfit, for the reason in fault.
	faultyRow int
	fault     error
}

func (d *draft) surveyColumns() lang.Diagnostics {
	for _, column := range d.table.Columns() {
		if !column.Several() {
			d.surveys = append(d.surveys, newSurvey(column, d.table.Len()))
		}
	}
	findSums(d.surveys, d.table.Len())
	for _, s := range d.surveys {
		if s.parts != nil {
			d.addUpperHeader(s)
		}
	}
	return nil
}

// addUpperHeader makes "Cost Total" of a "Total" that stands under "Cost" in a header of two rows.
// The table gives only the lower name, but finds the column by both.
func (d *draft) addUpperHeader(s *survey) {
	for upper := range strings.FieldsSeq("cost costs budget kosten benefit benefits value") {
		if column, _ := d.table.Column(upper + " " + s.Name()); column == s.Column {
			s.name = nameOf(upper + " " + s.Name())
		}
	}
}

// surveyOf returns the survey of any column, even one with several values in a row.
func (d *draft) surveyOf(column *table.Column) *survey {
	if i := slices.IndexFunc(d.surveys, func(s *survey) bool { return s.Column == column }); i >= 0 {
		return d.surveys[i]
	}
	return newSurvey(column, d.table.Len())
}

func newSurvey(column *table.Column, rows int) *survey {
	s := &survey{Column: column, name: nameOf(column.Name())}
	// A column of names is known as one long before its end.
	const convincingWords = 1000
	firstGarbled := 0
	for row := 0; row < rows && s.words <= s.amounts+convincingWords; row++ {
		n, unit, err := column.Number(row)
		if err == nil {
			s.count(n, unit)
			continue
		}
		if s.garbled == 0 {
			firstGarbled = row
		}
		s.note(row, err)
	}
	// A few odd cells are slips. Many are numbers in a form that cannot be read, and must not be dropped.
	if s.fault == nil && 2*s.garbled > s.amounts {
		_, _, s.fault = column.Number(firstGarbled)
		s.faultyRow = firstGarbled
	}
	return s
}

func (s *survey) note(row int, err error) {
	cell, failed := s.Text(row), s.Err(row) != nil
	if cell == "" && !failed {
		s.empty++
		return
	}
	s.words++
	switch {
	case !hasDigit(cell):
	case date.HasForm(cell):
		s.dates++
	case startsAsNumber(cell):
		s.garbled++
	}
	switch {
	case s.fault != nil || slices.Contains(s.strays, cell):
	case len(s.strays) < mostStrays && !failed && !errors.Is(err, table.ErrDecimalMark) && !isBareClock(err):
		s.strays = append(s.strays, cell)
	default:
		s.faultyRow, s.fault = row, err
	}
}

func (s *survey) count(n lang.Number, unit lang.Unit) {
	s.amounts++
	if n.Sign() == 0 {
		s.zero++
	}
	if s.unit.Dimension == lang.Plain || quantity.SameMeasure(unit, s.unit) && isLarger(unit, s.unit) {
		s.unit = unit
	}
}

func isLarger(a, b lang.Unit) bool {
	if a == b {
		return false
	}
	_, scaleA := quantity.ParseUnit(a.Symbol)
	_, scaleB := quantity.ParseUnit(b.Symbol)
	return scaleA.Cmp(scaleB) > 0
}

// holdsAmounts reports whether the column is one of amounts, even if some of its cells are faulty.
func (s *survey) holdsAmounts() bool {
	return s.Kind() == table.Numeric || s.Kind() == table.Quantity || s.words > 0 && s.amounts > s.words
}

func (s *survey) isMeasured() bool {
	return s.unit.Dimension == lang.Duration || s.unit.Dimension == lang.Size
}

// isSparse reports whether two rows in three have 0 or no amount.
func (s *survey) isSparse() bool { return 2*(s.amounts-s.zero) <= s.zero+s.empty+s.words }

// every reports whether each amount in the column meets a condition.
func (s *survey) every(condition func(n lang.Number) bool) bool {
	for row := range s.amounts + s.empty + s.words {
		if n, _, err := s.Number(row); err == nil && !condition(n) {
			return false
		}
	}
	return true
}

// everyWhole is every, for a condition that only plain whole numbers can meet.
func (s *survey) everyWhole(condition func(n int64) bool) bool {
	return s.unit.Dimension == lang.Plain && s.every(func(n lang.Number) bool {
		whole, isWhole := n.Int64()
		return isWhole && condition(whole)
	})
}

// mayBeAmounts rules out what identifies, classifies or ranks a row, and what is 0 throughout.
func (s *survey) mayBeAmounts() bool {
	if !s.holdsAmounts() || s.Several() || s.amounts == s.zero && s.fault == nil {
		return false
	}
	if s.unit.Dimension != lang.Plain { // whatever its column is called, $3 is no label
		return true
	}
	isCounter := s.Name() == "#" || s.Name() == table.RowName
	isYear := s.name.has("year fy season") && s.holdsYears()
	isLabel := listed(labelWords, s.name.head) || s.name.isJust(thingWords) || s.name.has(rankWords)
	return !isCounter && !isYear && !isLabel
}

// countsRows reports whether the numbers go up by one from row to row.
func (s *survey) countsRows() bool {
	const fewRows = 5
	first, previous := true, int64(0)
	return s.amounts >= fewRows && s.everyWhole(func(n int64) bool {
		follows := first || n == previous+1
		first, previous = false, n
		return follows
	})
}

// holdsRanks reports whether the numbers are 1, 2, 3 and so on in some order, each once.
func (s *survey) holdsRanks() bool {
	const fewRows = 8 // fewer are so by chance
	seen := map[int64]bool{}
	return s.amounts >= fewRows && s.everyWhole(func(n int64) bool {
		isNew := !seen[n]
		seen[n] = true
		return isNew && 1 <= n && n <= int64(s.amounts)
	})
}

// repeatsCodes reports whether a few whole numbers are used again and again.
func (s *survey) repeatsCodes() bool {
	const rowsPerCode = 4
	seen := map[int64]bool{}
	return s.everyWhole(func(n int64) bool {
		seen[n] = true
		return len(seen)*rowsPerCode <= s.amounts
	})
}

// span returns the least and the greatest amount.
func (s *survey) span() (least, greatest lang.Number) {
	first := true
	s.every(func(n lang.Number) bool {
		if first || n.Cmp(least) < 0 {
			least = n
		}
		if first || n.Cmp(greatest) > 0 {
			greatest = n
		}
		first = false
		return true
	})
	return least, greatest
}

// holdsDates reports whether nearly all the cells that are filled are dates.
func (s *survey) holdsDates() bool { return s.dates > 0 && 4*s.dates >= 3*(s.words+s.amounts) }

// holdsPlaces tells the states of a country from those of a workflow, by their number or by codes such as CA.
func (s *survey) holdsPlaces() bool {
	const mostWorkflowStates = 12
	values, _ := s.Dictionary()
	isCode := func(cell string) bool { return len(cell) == 2 && cell == strings.ToUpper(cell) }
	return s.name.head == "state" && (len(values) > mostWorkflowStates || slices.ContainsFunc(values, isCode))
}

// sample shows a few of the column's cells.
func sample(column *table.Column) string {
	const shown, longest = 3, 14
	values, _ := column.Dictionary()
	cells := make([]string, min(len(values), shown))
	for i := range cells {
		cells[i] = text.ShortenTo(values[i], longest)
	}
	if len(values) > shown {
		cells = append(cells, "…")
	}
	return strings.Join(cells, "; ")
}

func hasEmptyCell(column *table.Column) bool {
	_, codes := column.Dictionary()
	return slices.Contains(codes, -1)
}

func (s *survey) holdsYears() bool {
	return s.everyWhole(func(n int64) bool { return 1950 <= n && n <= 2100 })
}

// holdsStoryPoints reports whether the numbers are all on the scale that teams estimate with.
func (s *survey) holdsStoryPoints() bool {
	return s.every(func(n lang.Number) bool { return among("0,0.5,1,2,3,5,8,13,20,21,34,40", n.String()) })
}

// usable reports whether a row has an amount, and returns its sign.
func (s *survey) usable(row int) (sign int, ok bool) {
	if s.scale != nil {
		return 1, s.Text(row) != "" && !slices.Contains(s.strays, s.Text(row))
	}
	n, _, err := s.Number(row)
	return n.Sign(), err == nil
}

func hasDigit(cell string) bool { return strings.ContainsAny(cell, "0123456789") }

// startsAsNumber tells "2 per kg" and "ca. 40" from an address or a name that merely has a digit.
func startsAsNumber(cell string) bool {
	const longestPrefix = len("approx. ")
	return strings.IndexAny(cell, "0123456789") <= longestPrefix && !strings.Contains(cell, "://")
}

func isBareClock(err error) bool { return errors.Is(err, table.ErrTimeFormat) }
