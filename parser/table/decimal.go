package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text/rate"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// "1,200" is a number with either decimal mark, so a column that holds only such cells borrows the
// mark from the other columns. But "1,2" may be a list of two rows and "1.2" a version. A column of
// those is evidence only if the model reads it as numbers.

// votes counts the cells that can be read with only one decimal mark, or the columns of such cells.
type votes struct {
	count [comma + 1]int // by mark
	first [comma + 1]int // the row of the first vote for each mark
}

func (v *votes) add(m mark, row int) {
	v.count[m]++
	if v.count[m] == 1 {
		v.first[m] = row
	}
}

// majority returns the mark with more votes, the point on a tie, or 0 if there are none.
func (v *votes) majority() mark {
	switch {
	case v.count[comma] > v.count[point]:
		return comma
	case v.count[point] > 0:
		return point
	}
	return 0
}

// columnMarks is what the cells of one column show of its decimal mark.
type columnMarks struct {
	votes
	lists           bool // a cell such as "1,2,3" or "2.0.1", beside which "1,2" or "2.1" is no number either
	onlyNumber      bool // a vote such as "0,5" or "$2.50", which could not well be a list or a version
	unround         bool // a cell such as "1.125", which is not round enough to suggest thousands
	ambiguousPoints int  // cells such as "1.200"
	ambiguousCommas int  // cells such as "1,200"
}

// tableMarks is what all the columns of amounts show.
type tableMarks struct {
	votes
	certainComma bool // a vote for the comma comes from a column that is known to hold numbers
	unreadComma  bool // a column that has no vote, since it may hold lists, suggests the comma
}

// decimalMark returns the column's mark, or 0 if nothing settles it.
func (c *Column) decimalMark() mark {
	c.markOnce.Do(func() { c.mark = c.detectMark() })
	return c.mark
}

// detectMark asks the table's argument, then the column's own cells, then the other columns, then the format.
func (c *Column) detectMark() mark {
	if c.table.declaredMark != 0 {
		return c.table.declaredMark
	}
	own := c.ownMarks()
	if own.majority() != 0 {
		return own.majority()
	}
	if c.inSeconds {
		return own.markOfTimes()
	}
	others := c.table.marksOfAmounts()
	maybeLists := others.count[comma] > 0 && !others.certainComma && c.table.delimiter != ';'
	maybeThousands := own.ambiguousPoints > 0 && !own.unround
	switch {
	case others.count[point] > 0 && others.count[comma] > 0:
		return 0
	case maybeLists && own.unround:
		return 0
	case others.majority() != 0:
		return others.majority()
	case others.unreadComma && maybeThousands:
		return 0
	}
	return c.table.usualMark
}

// markOfTimes judges the times in a test report, which have three decimals. Runners write them in
// the machine's locale, and some group thousands too. One test may take exactly 1,250 seconds, but two do not.
func (m *columnMarks) markOfTimes() mark {
	switch {
	case m.ambiguousPoints > 0 || m.ambiguousCommas == 0:
		return point
	case m.ambiguousCommas > 1:
		return comma
	}
	return 0
}

func (c *Column) ownMarks() *columnMarks {
	c.marksOnce.Do(func() {
		for row, cell := range c.cells {
			// A workbook's own numbers say nothing of how its author types.
			if text := c.Text(row); cell.Kind() == grid.Typed && hasMark(text) {
				c.marks.note(text, row, c.table.parsers)
			}
		}
	})
	return &c.marks
}

func (m *columnMarks) note(cell string, row int, with parsers) {
	figure, _ := rate.Cut(strings.TrimSuffix(cell, "%"))
	switch _, shown := with.classify(figure); shown {
	case point:
		m.add(point, row)
		m.onlyNumber = m.onlyNumber || !mayBeVersion(cell)
	case comma:
		m.add(comma, row)
		m.onlyNumber = m.onlyNumber || !isAscendingPair(cell)
	case ambiguous:
		digits, _ := fractionOf(cell)
		m.unround = m.unround || digits > 0 && !strings.HasSuffix(cell, "0")
		if strings.Contains(cell, ",") {
			m.ambiguousCommas++
		} else {
			m.ambiguousPoints++
		}
	case 0:
		m.lists = m.lists || strings.Trim(cell, "0123456789., ") == ""
	}
}

// isAscendingPair is true of "1,2" and "7,13", and false of "12,5", "0,5" and "1,05".
func isAscendingPair(cell string) bool {
	first, second, _ := strings.Cut(cell, ",")
	if !grid.IsDigits(first) || !grid.IsDigits(second) || first[0] == '0' || second[0] == '0' {
		return false
	}
	return cmp.Or(len(first)-len(second), strings.Compare(first, second)) < 0
}

// mayBeVersion is true of "1.1", "22.04" and "2024.1", and false of "0.125", "199.99" and "$2.50".
func mayBeVersion(cell string) bool {
	major, minor, _ := strings.Cut(cell, ".")
	isYear := len(major) == len("2024") && strings.HasPrefix(major, "20")
	isShort := len(minor) <= 2 && (len(major) <= 2 || isYear)
	return isShort && grid.IsDigits(major) && grid.IsDigits(minor)
}

// marksOfAmounts asks each column that holds amounts.
func (t *Table) marksOfAmounts() *tableMarks {
	t.marksOnce.Do(func() {
		for _, column := range t.columns {
			// In a column that names rows, 1.1 is more likely the number of a heading.
			if !t.isKey(column) && !column.unnamed && column.holdsAmounts() {
				t.marks.ask(column)
			}
		}
	})
	return &t.marks
}

func (m *tableMarks) ask(column *Column) {
	own := column.ownMarks()
	shown := own.majority()
	if shown == 0 || own.lists {
		return
	}
	readAsNumber := column.table.options.ReadAsNumber
	isRead := readAsNumber != nil && readAsNumber(column.name)
	switch {
	case !isRead && column.namesRows():
	case isRead || own.onlyNumber:
		m.add(shown, 0)
		m.certainComma = m.certainComma || shown == comma
	case readAsNumber == nil:
		m.add(shown, 0)
	default:
		m.unreadComma = m.unreadComma || shown == comma
	}
}

// holdsAmounts counts percentages too, which are text to a model but show the mark as well as any number.
func (c *Column) holdsAmounts() bool {
	if kind := c.Kind(); kind != Text {
		return kind != Boolean
	}
	first := slices.IndexFunc(c.cells, func(cell grid.Cell) bool { return !cell.Empty() })
	return first >= 0 && strings.HasSuffix(c.Text(first), "%")
}

// namesRows reports whether every cell with a mark is a list of the table's own keys, as links are.
// Without a key, the first column stands for it.
func (c *Column) namesRows() bool {
	key, err := c.table.Column(c.table.options.Key)
	if err != nil {
		key = c.table.columns[0]
	}
	if key == c {
		return false
	}
	unseen := map[string]bool{}
	for row := range c.cells {
		if cell := c.Text(row); hasMark(cell) {
			for piece := range strings.SplitSeq(cell, ",") {
				unseen[strings.TrimSpace(piece)] = true
			}
		}
	}
	for row := range key.cells {
		delete(unseen, key.Text(row))
	}
	return len(unseen) == 0
}
