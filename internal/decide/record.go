package decide

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/decide/steady"

	"github.com/blm-lang/blmc/internal/decide/lockfile"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// record compares a recorded selection with today's model, and with its answer.
type record struct{ *steady.Record }

func hasEntry(match lockfile.Match) bool { return match.Entry != lockfile.Missing }

// row returns a recorded element at today's amounts, or nil if the model no longer has it.
func (r record) row(match lockfile.Match) *measure.Row {
	switch {
	case match.Element == lockfile.Missing:
		return nil
	case match.Entry == lockfile.Missing:
		return new(measure.NewRow(r.Program.Model, match.Element, lang.Number{}))
	}
	return new(measure.NewRow(r.Program.Model, match.Entry, match.Units))
}

// changesTo lists the changes from the record to an answer, by address.
func (r record) changesTo(answer lower.Answer) (changes []Change) {
	model := r.Program.Model
	wasRecorded := make([]bool, len(answer.Selected))
	for i, match := range r.Matches {
		before := &r.Lock.Selected[i]
		place, kept := steady.PlaceOf(model, answer, match.Element)
		if !kept {
			changes = append(changes, Change{Action: Drop, Address: before.Address, Before: before, Now: r.row(match)})
			continue
		}
		wasRecorded[place] = true
		now := measure.RowAt(model, answer, place)
		update := Change{
			Action: Update, Address: before.Address, Before: before,
			Moved: now.Entry != match.Entry, Resized: now.Units.Cmp(match.Units) != 0,
		}
		sameAmounts := lockfile.SameAmount(before.Cost, now.Cost) && lockfile.SameAmount(before.Profit, now.Profit)
		if update.AltersSelection() || !sameAmounts {
			update.Now = new(now)
			changes = append(changes, update)
		}
	}
	for place, recorded := range wasRecorded {
		if !recorded {
			now := measure.RowAt(model, answer, place)
			changes = append(changes, Change{Action: Add, Address: now.Address(), Now: &now})
		}
	}
	slices.SortFunc(changes, func(a, b Change) int { return strings.Compare(a.Address, b.Address) })
	return changes
}

// withExactTotals returns the lock with the digits that its totals lost in writing. Three
// thirds of 100 are recorded as 99.9999999999999, which must not look like a change.
func (r record) withExactTotals() *lockfile.Lock {
	exact := func(recorded, now lang.Number) lang.Number {
		if lockfile.SameAmount(recorded, now) {
			return now
		}
		return recorded
	}
	lock := *r.Lock
	lock.Cost, lock.Profit = lang.Number{}, lang.Number{}
	for i, match := range r.Matches {
		cost, profit := lock.Selected[i].Cost, lock.Selected[i].Profit
		if hasEntry(match) {
			now := measure.NewRow(r.Program.Model, match.Entry, match.Units)
			cost, profit = exact(cost, now.Cost), exact(profit, now.Profit)
		}
		lock.Cost, lock.Profit = lock.Cost.Add(cost), lock.Profit.Add(profit)
	}
	return &lock
}

// lost returns what the model no longer has, and the elements that can no longer have their units.
func (r record) lost() (gone []string, badUnits []measure.Row) {
	for i, match := range r.Matches {
		switch {
		case match.Element == lockfile.Missing:
			gone = append(gone, r.Lock.Selected[i].Address)
		case match.Entry == lockfile.Missing && r.Lock.Selected[i].Options == nil:
			gone = append(gone, r.Lock.Selected[i].Address+" without options")
		case match.Entry == lockfile.Missing:
			gone = append(gone, r.Lock.Selected[i].String())
		case !match.Allowed && !r.onlyOverLimit(match):
			badUnits = append(badUnits, *r.row(match))
		}
	}
	return gone, badUnits
}

// onlyOverLimit reports whether units pass a max that nobody wrote.
// The limit behind it is then the rule that is broken.
func (r record) onlyOverLimit(match lockfile.Match) bool {
	units := r.Program.Model.Elements[match.Entry].Units
	return units != nil && units.Open && match.Units.Cmp(units.Max) > 0
}

// broken returns the rules that the recorded elements break, as far as the model still has them.
func (r record) broken() (broken []measure.Reading) {
	model := r.Program.Model
	entries, units := r.Selection(hasEntry)
	selection := measure.Of(model, lower.Measure(model, entries, units))
	rounded := r.brokenWhenRounded()
	for metric := range measure.Metrics(model) {
		reading := selection.Read(metric)
		lostToRounding := metric.Penalty == nil && rounded[measure.Rule{Kind: metric.Kind, Index: metric.Index}]
		if reading.Broken() != nil || lostToRounding {
			broken = append(broken, reading)
		}
	}
	return broken
}

// brokenWhenRounded marks the limits and constraints that the record breaks in the instance's numbers, on either side.
func (r record) brokenWhenRounded() map[measure.Rule]bool {
	program := r.Program
	if !program.Rounded {
		return nil
	}
	elements, counts, ok := program.Start(r.Selection(hasEntry))
	if !ok {
		return nil
	}
	copies, cost := make([]int64, len(program.Instance.Elements)), int64(0)
	for k, element := range elements {
		copies[element] = 1
		if counts != nil {
			copies[element] = counts[k]
		}
		cost += copies[element] * program.Instance.Elements[element].Cost
	}
	broken := map[measure.Rule]bool{measure.BudgetLimit(): cost > program.Instance.Budget}
	kinds := map[lower.RowKind]measure.Kind{lower.LimitRow: measure.Spending, lower.ConstraintRow: measure.Constraint}
	for i, row := range program.Instance.Constraints {
		var total int64
		for _, term := range row.Terms {
			total += term.Weight * copies[term.Element]
		}
		if kind, rounds := kinds[program.Rows[i].Kind]; rounds && (total < row.Min || total > row.Max) {
			broken[measure.Rule{Kind: kind, Index: program.Rows[i].Index}] = true
		}
	}
	return broken
}
