package decide

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/lockfile"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// record is a recorded selection as it stands in today's program.
type record struct {
	program *lower.Program
	lock    *lockfile.Lock
	matches []lockfile.Match // for each of lock.Selected
}

// newRecord takes a lock, or nil for a record of nothing.
func newRecord(program *lower.Program, lock *lockfile.Lock) record {
	if lock == nil {
		lock = &lockfile.Lock{}
	}
	return record{program: program, lock: lock, matches: lock.Match(program.Model)}
}

// selection returns the entries and the units of the matches that pass a test. The units are nil if all are 1.
func (r record) selection(wanted func(lockfile.Match) bool) (entries []int, units []lang.Number) {
	isPlain := func(m lockfile.Match) bool {
		return !wanted(m) || r.program.Model.Elements[m.Entry].Units == nil && m.Allowed
	}
	hasUnits := slices.ContainsFunc(r.matches, func(m lockfile.Match) bool { return !isPlain(m) })
	for _, match := range r.matches {
		if !wanted(match) {
			continue
		}
		entries = append(entries, match.Entry)
		if hasUnits {
			units = append(units, match.Units)
		}
	}
	return entries, units
}

func isAllowed(match lockfile.Match) bool { return match.Allowed }
func hasEntry(match lockfile.Match) bool  { return match.Entry != lockfile.Missing }

// startIn has a solve begin with the recorded elements that can still be as they were.
func (r record) startIn(options engine.Options) engine.Options {
	if len(r.matches) > 0 {
		options.Start, options.StartCounts, _ = r.program.Start(r.selection(isAllowed))
	}
	return options
}

// row returns a recorded element at today's amounts, or nil if the model no longer has it.
func (r record) row(match lockfile.Match) *measure.Row {
	switch {
	case match.Element == lockfile.Missing:
		return nil
	case match.Entry == lockfile.Missing:
		return new(measure.NewRow(r.program.Model, match.Element, lang.Number{}))
	}
	return new(measure.NewRow(r.program.Model, match.Entry, match.Units))
}

// changesTo lists the changes from the record to an answer, by address.
func (r record) changesTo(answer lower.Answer) (changes []Change) {
	model := r.program.Model
	wasRecorded := make([]bool, len(answer.Selected))
	for i, match := range r.matches {
		before := &r.lock.Selected[i]
		place, kept := placeOf(model, answer, match.Element)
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

// placeOf finds in answer.Selected the option of the element that has a first entry, which may be missing.
func placeOf(model *lang.Model, answer lower.Answer, first int) (place int, selected bool) {
	if first == lockfile.Missing {
		return 0, false
	}
	_, end := model.Entries(first)
	place, _ = slices.BinarySearch(answer.Selected, first)
	return place, place < len(answer.Selected) && answer.Selected[place] < end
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
	lock := *r.lock
	lock.Cost, lock.Profit = lang.Number{}, lang.Number{}
	for i, match := range r.matches {
		cost, profit := lock.Selected[i].Cost, lock.Selected[i].Profit
		if hasEntry(match) {
			now := measure.NewRow(r.program.Model, match.Entry, match.Units)
			cost, profit = exact(cost, now.Cost), exact(profit, now.Profit)
		}
		lock.Cost, lock.Profit = lock.Cost.Add(cost), lock.Profit.Add(profit)
	}
	return &lock
}

// lost returns what the model no longer has, and the elements that can no longer have their units.
func (r record) lost() (gone []string, badUnits []measure.Row) {
	for i, match := range r.matches {
		switch {
		case match.Element == lockfile.Missing:
			gone = append(gone, r.lock.Selected[i].Address)
		case match.Entry == lockfile.Missing && r.lock.Selected[i].Options == nil:
			gone = append(gone, r.lock.Selected[i].Address+" without options")
		case match.Entry == lockfile.Missing:
			gone = append(gone, r.lock.Selected[i].String())
		case !match.Allowed && !r.onlyOverLimit(match):
			badUnits = append(badUnits, *r.row(match))
		}
	}
	return gone, badUnits
}

// onlyOverLimit reports whether units pass a max that nobody wrote. The limit behind it is then the rule that is broken.
func (r record) onlyOverLimit(match lockfile.Match) bool {
	units := r.program.Model.Elements[match.Entry].Units
	return units != nil && units.Open && match.Units.Cmp(units.Max) > 0
}

// broken returns the rules that the recorded elements break, as far as the model still has them.
func (r record) broken() (broken []measure.Reading) {
	model := r.program.Model
	entries, units := r.selection(hasEntry)
	selection := measure.Of(model, lower.Measure(model, entries, units))
	rounded := r.brokenWhenRounded()
	for metric := range measure.Metrics(model) {
		reading := selection.Read(metric)
		if reading.Broken() != nil || metric.Penalty == nil && rounded[measure.Rule{Kind: metric.Kind, Index: metric.Index}] {
			broken = append(broken, reading)
		}
	}
	return broken
}

// brokenWhenRounded marks the limits and constraints that the record breaks in the instance's numbers, on either side.
func (r record) brokenWhenRounded() map[measure.Rule]bool {
	program := r.program
	if !program.Rounded {
		return nil
	}
	elements, counts, ok := program.Start(r.selection(hasEntry))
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
