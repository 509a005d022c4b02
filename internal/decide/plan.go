package decide

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/lockfile"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Action is what happens to an element, spelt as in JSON output.
type Action string

// The actions.
const (
	Add    Action = "add"
	Drop   Action = "drop"
	Update Action = "update" // kept, with another cost or profit
)

// Change is one line of a plan.
type Change struct {
	Action  Action
	Address string
	Before  *lockfile.Entry // nil for an addition
	Element *lang.Element   // nil if the model no longer has it
}

// Plan is the way from the recorded selection to the best one.
type Plan struct {
	Recorded *lockfile.Lock // nil if there is none
	Changes  []Change       // sorted by address
	Gone     []string       // the recorded elements that the model no longer has
	// Broken holds the rules that the remaining ones break, by today's numbers. It also holds
	// a limit or a constraint that they keep to only by digits that are lost in rounding.
	Broken []measure.Reading
}

// Fits reports whether the recorded selection, if there is one, is still feasible.
func (p Plan) Fits() bool { return len(p.Gone)+len(p.Broken) == 0 }

// MakePlan finds the best selection, and the way to it from the recorded one. Where
// there is no selection, the plan has no changes, and says only why the record does not fit.
func MakePlan(run *Run, p *project.Project) (Result, Plan, error) {
	result, err := Best(run, p, AllOfTheTime)
	if err != nil {
		return result, Plan{}, err
	}
	answer := result.Answer
	answer.Missing = !result.HasSelection()
	return result, NewPlan(p.Program, answer, p.Lock().Recorded), nil
}

// NewPlan compares an answer with a record, which may be nil. An answer that is Missing changes nothing.
func NewPlan(program *lower.Program, answer lower.Answer, recorded *lockfile.Lock) Plan {
	p, model := Plan{Recorded: recorded}, program.Model
	wasSelected := make([]bool, len(model.Elements))
	if recorded != nil {
		var remaining []int
		for i, index := range recorded.Locate(model) {
			change := Change{Action: Drop, Address: recorded.Selected[i].Address, Before: &recorded.Selected[i]}
			if index >= 0 {
				wasSelected[index], change.Element = true, &model.Elements[index]
				remaining = append(remaining, index)
			} else {
				p.Gone = append(p.Gone, change.Address)
			}
			if _, kept := slices.BinarySearch(answer.Selected, index); kept {
				if change.Element.Cost.Cmp(change.Before.Cost) == 0 && change.Element.Profit.Cmp(change.Before.Profit) == 0 {
					continue
				}
				change.Action = Update
			}
			p.Changes = append(p.Changes, change)
		}
		p.Broken = brokenBy(program, remaining)
	}
	for _, index := range answer.Selected {
		if element := &model.Elements[index]; !wasSelected[index] {
			p.Changes = append(p.Changes, Change{Action: Add, Address: element.String(), Element: element})
		}
	}
	if answer.Missing {
		p.Changes = nil
	}
	slices.SortFunc(p.Changes, func(a, b Change) int { return strings.Compare(a.Address, b.Address) })
	return p
}

func brokenBy(program *lower.Program, selected []int) (broken []measure.Reading) {
	selection := measure.Of(program.Model, program.Answer(engine.Solution{Selected: selected}))
	rounded := brokenWhenRounded(program, selection.In)
	for q := range measure.Metrics(program.Model) {
		r := selection.Read(q)
		if r.Broken() != nil || rounded[measure.Rule{Kind: q.Kind, Index: q.Index}] {
			broken = append(broken, r)
		}
	}
	return broken
}

// brokenWhenRounded marks the limits and constraints that a selection breaks in the instance's numbers, on either side.
func brokenWhenRounded(program *lower.Program, in []bool) map[measure.Rule]bool {
	if !program.Rounded {
		return nil
	}
	broken := map[measure.Rule]bool{measure.BudgetLimit(): measure.Sum(measure.BudgetLimit().Terms(program), in) > program.Instance.Budget}
	for i, row := range program.Instance.Constraints {
		if total := measure.Sum(row.Terms, in); total < row.Min || total > row.Max {
			broken[measure.RuleOfRow(program.Rows[i], false)] = true
		}
	}
	return broken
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
