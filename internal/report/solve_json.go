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
	Budget    *lang.Number `json:"budget"`
	Unit      string       `json:"unit,omitzero"`
	proofJSON
	Epsilon *lang.Number `json:"epsilon"`
	Rounded bool         `json:"rounded,omitzero"`
}

// proofJSON bounds the profit of any selection, or under minimize its cost.
type proofJSON struct {
	UpperBound *lang.Number `json:"upper_bound"`
	LowerBound *lang.Number `json:"lower_bound,omitzero"`
}

// ResultJSON is a selection with its groups and constraints.
type ResultJSON struct {
	TotalsJSON
	Selected    jsonout.Stream[elementJSON]    `json:"selected" layout:"line"`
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
	Rank   int         `json:"rank"`
	Status string      `json:"status"`
	Profit lang.Number `json:"profit"`
	Cost   lang.Number `json:"cost"`
	proofJSON
	swapsJSON
	Selected jsonout.Stream[elementJSON] `json:"selected" layout:"line"`
}

type elementJSON struct {
	Address string `json:"address"`
	amountsJSON
	sourceJSON
	Name        string  `json:"name"`
	Key         *string `json:"key"`
	Description string  `json:"description"`
}

type amountsJSON struct {
	Cost   lang.Number `json:"cost"`
	Profit lang.Number `json:"profit"`
}

// sourceJSON is a block or a table row. All of it is left out where there is none.
type sourceJSON struct {
	File  string `json:"file,omitzero"`
	Sheet string `json:"sheet,omitzero"`
	Line  int    `json:"line,omitzero"`
}

type groupJSON struct {
	Address string `json:"address"`
	boundsJSON
	Size     int          `json:"size"`
	Selected int          `json:"selected"`
	Parent   *string      `json:"parent"`
	Cost     *lang.Number `json:"cost"`
	Limit    *lang.Number `json:"limit"`
}

// constraintJSON gives a bound that is a share both as the amount that it comes to, and as a fraction.
type constraintJSON struct {
	Address  string       `json:"address"`
	Value    *lang.Number `json:"value"` // null for the mean of nothing
	Min      *lang.Number `json:"min"`
	Max      *lang.Number `json:"max"`
	MinShare *lang.Number `json:"min_share,omitzero"`
	MaxShare *lang.Number `json:"max_share,omitzero"`
	Unit     string       `json:"unit,omitzero"`
	Tight    bool         `json:"tight"`
	Missing  int          `json:"missing,omitzero"`
}

type boundsJSON struct {
	Cap *int `json:"cap"`
	Min int  `json:"min"`
}

type swapsJSON struct {
	Add  jsonout.Stream[string] `json:"add"`
	Drop jsonout.Stream[string] `json:"drop"`
}

// JSON returns the document.
func (r Report) JSON() SolveJSON {
	document := SolveJSON{ResultJSON: r.Overall().resultJSON()}
	if r.Ranking != nil {
		document.Alternatives = new(jsonout.Range(len(r.Ranking.Selections), func(k int) AlternativeJSON {
			a := r.Ranking.Alternative(k)
			return AlternativeJSON{a.Rank, StatusName(a.Status), a.Profit, a.Cost, r.proofJSON(a.Bound), r.swapsJSON(a.Add, a.Drop), r.elementsJSON(a.Selected)}
		}))
	}
	return document
}

func (r Result) totalsJSON() TotalsJSON {
	budget := r.Model.Budget
	totals := TotalsJSON{
		Status: StatusName(r.Answer.Status), StoppedBy: r.Stop,
		Budget: NullUnless(!budget.Unlimited, budget.Limit), Unit: budget.Unit.Name(), Epsilon: &r.Epsilon, Rounded: r.Program.Rounded,
	}
	if r.Solution.Status != engine.Infeasible { // a frontier is drawn even where it is
		totals.Profit, totals.Cost = NullUnless(!r.Answer.Missing, r.Answer.Profit), NullUnless(!r.Answer.Missing, r.Answer.Cost)
		totals.proofJSON = r.proofJSON(r.Answer.Bound)
	}
	return totals
}

func (r Result) proofJSON(bound lang.Number) proofJSON {
	if r.Model.Budget.Minimize {
		return proofJSON{LowerBound: &bound}
	}
	return proofJSON{UpperBound: &bound}
}

func (r Result) resultJSON() ResultJSON {
	return ResultJSON{r.totalsJSON(), r.elementsJSON(r.Answer.Selected),
		jsonout.Range(len(r.Model.Groups), r.groupJSON).OnTwoCores(), jsonout.Range(len(r.Model.Constraints), r.constraintJSON)}
}

func (r Result) elementsJSON(indexes []int) jsonout.Stream[elementJSON] {
	return jsonout.Each(indexes, func(i int) elementJSON {
		e := &r.Model.Elements[i]
		var key *string
		if e.Address.Keyed {
			key = new(e.WrittenKey())
		}
		return elementJSON{e.String(), amountsJSON{e.Cost, e.Profit}, sourceOf(e.Range()), e.Address.Name, key, e.Description()}
	}).OnTwoCores()
}

func (r Result) groupJSON(g int) groupJSON {
	group := &r.Model.Groups[g]
	entry := groupJSON{Address: group.Address, boundsJSON: boundsOf(group.Min, group.Cap), Size: len(group.Members), Selected: r.Answer.Counts[g]}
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
		}
		return &bound.Value, nil
	}
	entry := constraintJSON{
		Address: c.Address, Value: NullUnless(found && (reading.Count > 0 || !c.Mean), reading.Value()),
		Unit: c.Unit.Name(), Tight: found && r.IsTight(reading), Missing: reading.Missing,
	}
	entry.Min, entry.MinShare = side(c.Min)
	entry.Max, entry.MaxShare = side(c.Max)
	return entry
}

func (r Result) swapsJSON(add, drop []int) swapsJSON {
	address := func(i int) string { return r.Model.Elements[i].String() }
	return swapsJSON{jsonout.Each(add, address), jsonout.Each(drop, address)}
}

func sourceOf(r lang.Range) sourceJSON { return sourceJSON{r.Filename, r.Sheet, r.Start.Line} }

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
