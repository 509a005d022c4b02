package report

import (
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/text/jsonout"
)

// CompareJSON is the document of compare.
type CompareJSON struct {
	Status    string                       `json:"status,omitzero"` // of the solve that proved least
	StoppedBy decide.Stop                  `json:"stopped_by,omitzero"`
	Scenarios jsonout.Stream[scenarioJSON] `json:"scenarios"`
	Always    jsonout.Stream[string]       `json:"always"`
	Sometimes jsonout.Stream[string]       `json:"sometimes"`
	Never     jsonout.Stream[string]       `json:"never"`
}

type scenarioJSON struct {
	Name        string `json:"name"`
	Description string `json:"description"`
	TotalsJSON
	// Changes counts the elements that differ from base. It is null where either has no selection.
	Changes  *int                         `json:"changes_from_base"`
	Selected jsonout.Stream[RowJSON]      `json:"selected" layout:"line"`
	Conflict *jsonout.Stream[FindingJSON] `json:"conflict,omitzero"` // why it is infeasible
}

// JSON returns the document.
func (c Comparison) JSON(withLabels bool) CompareJSON {
	addresses := func(presence Presence) jsonout.Stream[string] {
		return jsonout.Each(c.With(presence, true), func(e Compared) string { return e.Address })
	}
	return CompareJSON{
		Status:    StatusName(c.Status),
		StoppedBy: c.Stop,
		Scenarios: jsonout.Range(len(c.Scenarios), func(i int) scenarioJSON { return c.scenarioJSON(i, withLabels) }),
		Always:    addresses(Always),
		Sometimes: addresses(Sometimes),
		Never:     addresses(Never),
	}
}

func (c Comparison) scenarioJSON(i int, withLabels bool) scenarioJSON {
	s := c.Scenarios[i]
	member := scenarioJSON{Name: s.Name, Description: s.Description, TotalsJSON: s.totalsJSON()}
	if s.IsInfeasible() {
		member.Conflict = new(FindingsJSON(s.Sources.Findings(s.InfeasibleErrors(true, true)...), false))
	}
	if s.HasSelection() {
		member.Selected = RowsJSON(s.Model, s.Answer, withLabels)
		member.Changes = NullUnless(c.Base().HasSelection(), c.Changes(i, true))
	}
	return member
}
