package decide

import (
	"github.com/blm-lang/blmc/internal/decide/lockfile"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/steady"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/lower"
)

// Action is what happens to an element, spelt as in JSON output.
type Action string

// The actions.
const (
	Add    Action = "add"
	Drop   Action = "drop"
	Update Action = "update" // kept, with another option, other units, or another cost or profit
)

// Change is one line of a plan.
type Change struct {
	Action  Action
	Address string
	Before  *lockfile.Entry // nil for an addition
	// Now is the element as it is selected, or for a drop as it was recorded but at today's amounts.
	// It is nil if the model no longer has the element.
	Now *measure.Row
	// Moved and Resized say that an update gives the element another option, and other units.
	Moved, Resized bool
}

// AltersSelection reports whether the change is more than another cost or profit of what stays as it is.
func (c Change) AltersSelection() bool { return c.Action != Update || c.Moved || c.Resized }

// Plan is the way from the recorded selection to the best one.
type Plan struct {
	// Recorded is nil if there is no record. Its totals are exact where the amounts have not changed.
	Recorded *lockfile.Lock
	Changes  []Change // sorted by address
	// Gone names the recorded elements, and the recorded options, that the model no longer has.
	Gone []string
	// BadUnits holds the recorded elements that can no longer have their units.
	BadUnits []measure.Row
	// Broken holds the rules that the remaining ones break, by today's numbers. It also holds
	// a limit or a constraint that they keep to only by digits that are lost in rounding.
	Broken []measure.Reading
}

// Fits reports whether the recorded selection, if there is one, is still feasible.
func (p Plan) Fits() bool { return len(p.Gone)+len(p.BadUnits)+len(p.Broken) == 0 }

// MakePlan finds the selection that solve shows, and the way to it from the recorded one. Where
// there is no selection, the plan has no changes, and says only why the record does not fit.
func MakePlan(run *Run, p *project.Project, steadiness Steadiness) (Result, Plan, error) {
	result, err := Shown(run, p, AllOfTheTime, steadiness)
	if err != nil {
		return result, Plan{}, err
	}
	answer := result.Answer
	answer.Missing = !result.HasSelection()
	return result, record{result.record}.planTo(answer), nil
}

// NewPlan compares an answer with a record, which may be nil. An answer that is Missing changes nothing.
func NewPlan(program *lower.Program, answer lower.Answer, recorded *lockfile.Lock) Plan {
	return record{steady.NewRecord(program, recorded)}.planTo(answer)
}

func (r record) planTo(answer lower.Answer) (p Plan) {
	if r.Exists {
		p.Recorded = r.withExactTotals()
		p.Gone, p.BadUnits = r.lost()
		p.Broken = r.broken()
	}
	if !answer.Missing {
		p.Changes = r.changesTo(answer)
	}
	return p
}

// Addresses returns those of the changes with an action.
func (p Plan) Addresses(action Action) []string {
	var addresses []string
	for _, change := range p.Changes {
		if change.Action == action {
			addresses = append(addresses, change.Address)
		}
	}
	return addresses
}
