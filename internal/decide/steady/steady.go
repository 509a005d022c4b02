// Package steady solves with regard to a recorded selection: from it, or with few changes from it.
//
// A change is an element that is added, dropped, moved or given other units. Their number is a
// weighted sum of the instance's columns (changes.go), so it can be bounded by a row, or be the objective.
package steady

import (
	"context"
	"slices"
	"sync"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/lockfile"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Record is a recorded selection as it stands in one program. It is safe for concurrent use.
// Its methods take and return solutions of the program's own instance.
type Record struct {
	Program *lower.Program
	Exists  bool // false for a record of nothing, which has an empty Lock
	Lock    *lockfile.Lock
	Matches []lockfile.Match // for each of Lock.Selected

	counter func() *counter
}

// NewRecord takes a lock, which may have been made for another model, or nil for a record of nothing.
func NewRecord(program *lower.Program, lock *lockfile.Lock) *Record {
	exists := lock != nil
	if !exists {
		lock = &lockfile.Lock{}
	}
	r := &Record{Program: program, Exists: exists, Lock: lock, Matches: lock.Match(program.Model)}
	r.counter = sync.OnceValue(r.newCounter)
	return r
}

// Selection returns the entries and the units of the matches that pass a test. The units are nil if none has any.
func (r *Record) Selection(wanted func(lockfile.Match) bool) (entries []int, units []lang.Number) {
	hasUnits := slices.ContainsFunc(r.Matches, func(m lockfile.Match) bool {
		return wanted(m) && (r.Program.Model.Elements[m.Entry].Units != nil || !m.Allowed)
	})
	for _, match := range r.Matches {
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

// start returns the recorded elements that can still be as they were, as columns of the instance.
func (r *Record) start() (selected []int, counts []int64) {
	if len(r.Matches) > 0 {
		selected, counts, _ = r.Program.Start(r.Selection(func(m lockfile.Match) bool { return m.Allowed }))
	}
	return selected, counts
}

// Solve is [engine.Solve] from the record. It keeps the record if that is as good as any selection, and otherwise
// lets no recorded element give way to an identical one. Unlike [Record.Nearest], it takes no longer than any solve.
func (r *Record) Solve(ctx context.Context, options engine.Options) (engine.Solution, error) {
	options.Start, options.StartCounts = r.start()
	solution, err := engine.Solve(ctx, r.Program.Instance, options)
	solution.Selected = keepTwins(r.Program.Instance, solution.Selected, options.Start)
	return solution, err
}

// Changes counts the changes from the record to an answer.
func (r *Record) Changes(answer lower.Answer) int {
	changes := len(r.Matches) + len(answer.Selected)
	for _, match := range r.Matches {
		place, selected := PlaceOf(r.Program.Model, answer, match.Element)
		switch {
		case !selected:
		case answer.Selected[place] == match.Entry && answer.UnitsAt(place).Cmp(match.Units) == 0:
			changes -= 2 // It is neither dropped nor added.
		default:
			changes-- // It is moved or resized, which is one change.
		}
	}
	return changes
}

// PlaceOf finds in answer.Selected the element that has a first entry, which may be [lockfile.Missing].
func PlaceOf(model *lang.Model, answer lower.Answer, first int) (place int, selected bool) {
	if first == lockfile.Missing {
		return 0, false
	}
	_, end := model.Entries(first)
	place, _ = slices.BinarySearch(answer.Selected, first)
	return place, place < len(answer.Selected) && answer.Selected[place] < end
}
