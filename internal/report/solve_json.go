package report

import (
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/text/jsonout"
	"github.com/blm-lang/blmc/lang"
)

// Each JSON document is a struct. Unless its comment says otherwise, the zero value is the document of
// a failed run. File names are relative to the model's directory, wherever the command runs.

// TotalsJSON says what a result is worth and what is proven of it.
type TotalsJSON struct {
	Status    string       `json:"status,omitzero"` // after a failure, the frame writes "error"
	StoppedBy decide.Stop  `json:"stopped_by,omitzero"`
	Profit    *lang.Number `json:"profit"`
	Cost      *lang.Number `json:"cost"`
	Penalty   *lang.Number `json:"penalty"`
	Objective *lang.Number `json:"objective"`
	Budget    *lang.Number `json:"budget"`
	Unit      string       `json:"unit,omitzero"`
	proofJSON
	Epsilon *lang.Number `json:"epsilon"`
	Rounded bool         `json:"rounded,omitzero"`
}

// proofJSON bounds the objective of any selection: from above, or under minimize from below.
type proofJSON struct {
	UpperBound *lang.Number `json:"upper_bound"`
	LowerBound *lang.Number `json:"lower_bound,omitzero"`
}

// ResultJSON is a selection with its groups and constraints.
type ResultJSON struct {
	TotalsJSON
	ChangesMade *int                           `json:"changes_made,omitzero"` // from the lock file, if there is one
	Steady      *steadyJSON                    `json:"steady,omitzero" layout:"line"`
	Selected    jsonout.Stream[RowJSON]        `json:"selected" layout:"line"`
	Groups      jsonout.Stream[groupJSON]      `json:"groups" layout:"line"`
	Constraints jsonout.Stream[constraintJSON] `json:"constraints" layout:"line"`
}

// SolveJSON is the document of solve.
type SolveJSON struct {
	ResultJSON
	Alternatives *jsonout.Stream[AlternativeJSON] `json:"alternatives,omitzero"` // with --top
}

// AlternativeJSON is one selection of a ranking.
type AlternativeJSON struct {
	Rank      int         `json:"rank"`
	Status    string      `json:"status"`
	Profit    lang.Number `json:"profit"`
	Cost      lang.Number `json:"cost"`
	Penalty   lang.Number `json:"penalty"`
	Objective lang.Number `json:"objective"`
	proofJSON
	DifferenceJSON
	Selected jsonout.Stream[RowJSON] `json:"selected" layout:"line"`
}

type groupJSON struct {
	Address string `json:"address"`
	boundsJSON
	Size     int            `json:"size"`
	Selected int            `json:"selected"`
	Parent   *string        `json:"parent"`
	Cost     *lang.Number   `json:"cost"`
	Limit    *lang.Number   `json:"limit"`
	By       jsonout.Object `json:"by,omitzero"`
}

// constraintJSON gives a bound that is a share both as the amount that it comes to, and as a fraction.
type constraintJSON struct {
	Address  string         `json:"address"`
	Value    *lang.Number   `json:"value"` // null for the mean of nothing
	Min      *lang.Number   `json:"min"`
	Max      *lang.Number   `json:"max"`
	MinShare *lang.Number   `json:"min_share,omitzero"`
	MaxShare *lang.Number   `json:"max_share,omitzero"`
	Unit     string         `json:"unit,omitzero"`
	Tight    bool           `json:"tight"`
	Missing  int            `json:"missing,omitzero"`
	Passed   *lang.Number   `json:"passed,omitzero"` // by how much a soft bound is passed
	Penalty  *lang.Number   `json:"penalty,omitzero"`
	By       jsonout.Object `json:"by,omitzero"`
	Hidden   bool           `json:"hidden,omitzero"`
}

type boundsJSON struct {
	Cap *int `json:"cap"`
	Min int  `json:"min"`
}

// JSON returns the document.
func (r Report) JSON() SolveJSON {
	document := SolveJSON{ResultJSON: r.Overall().resultJSON(r.WithLabels)}
	if r.Ranking != nil {
		document.Alternatives = new(jsonout.Range(len(r.Ranking.Selections), r.alternativeJSON))
	}
	return document
}

func (r Report) alternativeJSON(k int) AlternativeJSON {
	a := r.Ranking.Alternative(k)
	return AlternativeJSON{
		Rank:           a.Rank,
		Status:         StatusName(a.Status),
		Profit:         a.Profit,
		Cost:           a.Cost,
		Penalty:        a.Penalty,
		Objective:      a.Objective,
		proofJSON:      r.proofJSON(a.Bound),
		DifferenceJSON: NewDifferenceJSON(a.Difference),
		Selected:       RowsJSON(r.Model, a.Answer, r.WithLabels),
	}
}

func (r Result) totalsJSON() TotalsJSON {
	budget, answer := r.Model.Budget, r.Answer
	totals := TotalsJSON{
		Status:    StatusName(answer.Status),
		StoppedBy: r.Stop,
		Budget:    NullUnless(!budget.Unlimited, budget.Limit),
		Unit:      budget.Unit.Name(),
		Epsilon:   &r.Epsilon,
		Rounded:   r.Program.Rounded,
	}
	if r.Solution.Status == engine.Infeasible { // a frontier is drawn even then
		return totals
	}
	totals.proofJSON = r.proofJSON(answer.Bound)
	if !answer.Missing {
		totals.Profit, totals.Cost = &answer.Profit, &answer.Cost
		totals.Penalty, totals.Objective = &answer.Penalty, &answer.Objective
	}
	return totals
}

func (r Result) proofJSON(bound lang.Number) proofJSON {
	if r.Model.Budget.Minimize {
		return proofJSON{LowerBound: &bound}
	}
	return proofJSON{UpperBound: &bound}
}

func (r Result) resultJSON(withLabels bool) ResultJSON {
	changes, counted := r.ChangesMade()
	return ResultJSON{
		TotalsJSON:  r.totalsJSON(),
		ChangesMade: NullUnless(counted, changes),
		Steady:      r.steadyJSON(),
		Selected:    RowsJSON(r.Model, r.Answer, withLabels),
		Groups:      jsonout.Range(len(r.Model.Groups), r.groupJSON).OnTwoCores(),
		Constraints: jsonout.Range(len(r.Model.Constraints), r.constraintJSON),
	}
}

func (r Result) groupJSON(g int) groupJSON {
	group := &r.Model.Groups[g]
	entry := groupJSON{
		Address:    group.Address,
		boundsJSON: boundsOf(group.Min, group.Cap),
		Size:       Size(r.Model, group.Members, true),
		Selected:   r.Answer.Counts[g],
		By:         byJSON(group.Cell),
	}
	if !r.Answer.Missing {
		entry.Cost = &r.Measured.Costs[g]
	}
	if group.Limit != nil {
		entry.Limit = &group.Limit.Value
	}
	if group.Parent != lang.NoGroup {
		entry.Parent = &r.Model.Groups[group.Parent].Address
	}
	return entry
}

func (r Result) constraintJSON(i int) constraintJSON {
	c, reading := &r.Model.Constraints[i], r.Measured.Read(measure.ConstraintOf(r.Model, i))
	found := !r.Answer.Missing
	side := func(bound *lang.Bound) (amount, share *lang.Number) {
		switch {
		case bound == nil:
			return nil, nil
		case bound.Share:
			return NullUnless(found, reading.Threshold(bound)), &bound.Value
		case bound.Other != nil:
			return NullUnless(found, reading.Threshold(bound)), nil
		}
		return &bound.Value, nil
	}
	entry := constraintJSON{
		Address: c.Address, Value: NullUnless(found && (reading.Count > 0 || !c.Mean), reading.Value()),
		Unit: c.Unit.Name(), Tight: found && r.IsTight(reading), Missing: reading.Missing,
		By: byJSON(c.Cell), Hidden: c.Hidden,
	}
	if c.Penalty != nil && found {
		passed := c.Passed(reading.Tally)
		entry.Passed, entry.Penalty = &passed, new(passed.Mul(c.Penalty.Price))
	}
	entry.Min, entry.MinShare = side(c.Min)
	entry.Max, entry.MaxShare = side(c.Max)
	return entry
}

// byJSON gives the values of an instance whose key joins several, so that no caller has to split it.
func byJSON(cell *lang.Cell) jsonout.Object {
	if cell == nil || len(cell.By) < 2 {
		return nil
	}
	return cell.By
}

func boundsOf(least, most int) boundsJSON {
	return boundsJSON{NullUnless(most != lang.NoCap, most), least}
}

// NullUnless returns a member that is null unless its value is known.
func NullUnless[T any](known bool, value T) *T {
	if !known {
		return nil
	}
	return &value
}
