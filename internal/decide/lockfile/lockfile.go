// Package lockfile reads and writes the record of a selection that is kept in version control.
//
// The file is JSON with one line for each selected element, sorted by address, so that
// a change of selection is a small difference. It holds nothing that depends on
// when or where it was written.
package lockfile

import (
	"bufio"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/text/jsonout"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// The formats. A model without options or units is still written in the first, which every release reads.
const (
	plainVersion = 1
	// Version is the newest format. It adds options, units and the penalty.
	Version = 2
)

// MaxSize allows for ten million selected elements.
const MaxSize = 2 << 30

// Lock is a recorded selection. One of least cost has two more members, which older releases pass over.
// Those releases need a Budget and a Bound, so it has the nearest true values for them.
type Lock struct {
	Version    int          `json:"format_version"`
	Profit     lang.Number  `json:"profit"`
	Cost       lang.Number  `json:"cost"`
	Penalty    lang.Number  `json:"penalty,omitzero"`
	Budget     lang.Number  `json:"budget"` // where there is no limit, the cost
	Unlimited  bool         `json:"unlimited,omitzero"`
	Unit       string       `json:"unit,omitzero"`          // of the costs, as [lang.Unit.Name] gives it
	Bound      lang.Number  `json:"upper_bound"`            // under minimize, all the profit that the model has
	LowerBound *lang.Number `json:"lower_bound,omitzero"`   // on the cost, under minimize
	Selected   []Entry      `json:"selected" layout:"line"` // sorted by address
}

// Entry is a selected element as it was when recorded. Its Cost and Profit are the totals of its units.
type Entry struct {
	Address string         `json:"address"`
	Options jsonout.Object `json:"options,omitzero"` // as in [lang.Option.Keys]
	Units   *lang.Number   `json:"units,omitzero"`   // nil for an element without units
	Cost    lang.Number    `json:"cost"`
	Profit  lang.Number    `json:"profit"`
}

// String gives the address with the options, as a flag takes it: element.job["j17"]@quarter=Q1.
func (e Entry) String() string { return e.Address + (&lang.Option{Keys: e.Options}).String() }

// Name returns the name of the lock file beside a model file, or for "" that of a directory.
func Name(modelFile string) string {
	const name = "blm.lock.json"
	if modelFile == "" {
		return name
	}
	return strings.TrimSuffix(strings.TrimSuffix(modelFile, ".hcl"), ".blm") + "." + name
}

// New records an answer. Every number is kept as it prints, so the totals are those of the entries as written.
func New(model *lang.Model, answer lower.Answer) *Lock {
	lock := &Lock{
		Version: plainVersion, Penalty: answer.Penalty.Decimal(), Bound: answer.Bound.Decimal(),
		Budget: model.Budget.Limit.Decimal(), Unit: model.Budget.Unit.Name(),
		Selected: make([]Entry, 0, len(answer.Selected)),
	}
	if slices.ContainsFunc(model.Elements, func(e lang.Element) bool { return e.Option != nil || e.Units != nil }) {
		lock.Version = Version
	}
	for row := range measure.Rows(model, answer) {
		entry := Entry{
			Address: row.Address(),
			Options: row.Options(),
			Cost:    row.Cost.Decimal(),
			Profit:  row.Profit.Decimal(),
		}
		if row.HasUnits() {
			entry.Units = new(row.Units.Decimal())
		}
		lock.add(entry)
	}
	if model.Budget.Unlimited {
		lock.Budget, lock.Unlimited = lock.Cost, true
	}
	if model.Budget.Minimize {
		lock.Bound, lock.LowerBound = allProfit(model).Decimal(), new(lock.Bound)
	}
	return lock
}

func (l *Lock) add(entry Entry) {
	l.Selected = append(l.Selected, entry)
	l.Cost, l.Profit = l.Cost.Add(entry.Cost), l.Profit.Add(entry.Profit)
}

// allProfit returns a profit that no selection passes.
func allProfit(model *lang.Model) (total lang.Number) {
	for i := range model.Elements {
		if e := &model.Elements[i]; e.Profit.Sign() > 0 {
			_, most := e.UnitRange()
			total = total.Add(e.ProfitFor(most))
		}
	}
	return total
}

// Write writes the file. Errors stay in out until it is flushed.
func (l *Lock) Write(out *bufio.Writer) { jsonout.Write(out, l) }
