package scaffold

import (
	"slices"
	"strconv"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// state says whether a row becomes an element, and if not, why.
type state uint8

const (
	ready    state = iota
	finished       // done or cancelled
	unready        // still to do, but without a usable cost or profit
)

// keepsBlankProfits reports whether a row with no profit stays. It counts 0 where another
// row may need it, and 1 on a scale or in an order, where an empty cell means the lowest priority.
func (d *draft) keepsBlankProfits() bool {
	return d.links.hasDependencies() || d.isRanked()
}

func (d *draft) isRanked() bool {
	return d.profit != nil && (d.profit.scale != nil || d.reversedFrom != nil)
}

func (d *draft) stateOf(row int) state {
	if d.status.isFinished(row) {
		return finished
	}
	if d.cost != nil {
		if sign, ok := d.cost.usable(row); !ok || sign < 0 {
			return unready
		}
	}
	if d.profit != nil {
		if _, ok := d.profit.usable(row); !ok && (d.profit.Text(row) != "" || !d.keepsBlankProfits()) {
			return unready
		}
	}
	return ready
}

// sortRows gives each row its state, and says what is left out.
func (d *draft) sortRows() lang.Diagnostics {
	var unreadyRows []int
	d.states = make([]state, d.table.Len())
	for row := range d.states {
		d.states[row] = d.stateOf(row)
		switch d.states[row] {
		case ready:
			d.kept = append(d.kept, int32(row))
		case unready:
			unreadyRows = append(unreadyRows, row)
		}
	}
	d.LeftOut = d.Rows - len(d.kept)
	if len(d.kept) == 0 {
		return problem(d.table.Range(0), "No row has both a cost and a profit",
			"Each row is finished, lacks a number, or has a negative cost. "+
				"Name other columns with --cost and --profit, or keep finished rows with --status none.")
	}
	if done := d.status.count(d.table.Len()); done > 0 {
		d.note("Left out %s with %s. To keep finished rows, pass --status none.",
			text.Count(done, "row"), d.status.sign())
	}
	if len(unreadyRows) > 0 {
		d.note("Left out %s without a usable cost or profit: %s.",
			text.Count(len(unreadyRows), "row"), text.ListOf(unreadyRows, mostPlaces, d.whyUnready))
	}
	if d.hasBlankProfits() {
		d.note("A row with no %s stays, and counts %d.", d.Profit.Column, d.blankProfit())
	}
	return nil
}

func (d *draft) blankProfit() int {
	if d.isRanked() {
		return 1
	}
	return 0
}

func (d *draft) hasBlankProfits() bool {
	return d.profit != nil && slices.ContainsFunc(d.kept, func(row int32) bool { return d.profit.Text(int(row)) == "" })
}

// mostPlaces is how many unready rows a note points at.
const mostPlaces = 3

// whyUnready points at the cell that makes a row unready.
func (d *draft) whyUnready(row int) string {
	at := d.profit
	if d.cost != nil {
		if sign, ok := d.cost.usable(row); !ok || sign < 0 {
			at = d.cost
		}
	}
	if at.Text(row) == "" {
		return "no " + at.Name() + " at " + at.Range(row).String()
	}
	return strconv.Quote(at.Text(row)) + " at " + at.Range(row).String()
}

// usableRows separates the open rows that are ready from the others. It tests only for what the table now holds.
func (d *draft) usableRows() (c conditions) {
	for i, s := range []*survey{d.cost, d.profit} {
		if s == nil {
			continue
		}
		isCost := i == 0
		var empty, negative bool
		var strays []string
		for row, state := range d.states {
			if state == finished || state == ready && s.Text(row) != "" {
				continue
			}
			sign, ok := s.usable(row)
			empty, negative = empty || s.Text(row) == "", negative || sign < 0
			if !ok && s.Text(row) != "" && !slices.Contains(strays, s.Text(row)) {
				strays = append(strays, s.Text(row))
			}
		}
		if empty && (isCost || !d.keepsBlankProfits()) {
			c.add(s.Name(), " is not null", " is null")
			empty = false
		}
		c.addNoneOf(s.Name(), strays, empty)
		if isCost && negative {
			c.add(s.Name(), " >= 0", " < 0")
		}
	}
	return c
}
