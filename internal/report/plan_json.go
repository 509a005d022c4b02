package report

import (
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/text/jsonout"
	"github.com/blm-lang/blmc/lang"
)

// PlanJSON is the document of plan.
type PlanJSON struct {
	ResultJSON
	Changes  changesJSON                `json:"changes"`
	Details  jsonout.Stream[changeJSON] `json:"change_details" layout:"line"`
	Recorded *recordedJSON              `json:"recorded"`
}

type changesJSON struct {
	Add    []string `json:"add"`
	Drop   []string `json:"drop"`
	Update []string `json:"update"`
}

type changeJSON struct {
	Action  decide.Action `json:"action"`
	Address string        `json:"address"`
	Before  *amountsJSON  `json:"before"`
	Now     *amountsJSON  `json:"now"`
	sourceJSON
}

type recordedJSON struct {
	Profit  lang.Number                `json:"profit"`
	Cost    lang.Number                `json:"cost"`
	Budget  *lang.Number               `json:"budget"`
	Fits    bool                       `json:"fits"`
	Reasons jsonout.Stream[reasonJSON] `json:"reasons" layout:"line"`
}

type reasonJSON struct {
	Message string `json:"message"`
	sourceJSON
	Rule    string `json:"rule,omitzero"`
	Address string `json:"address,omitzero"`
}

// JSON returns the document.
func (p Planned) JSON() PlanJSON {
	document := p.InfeasibleJSON()
	document.ResultJSON = p.resultJSON(p.WithLabels)
	return document
}

// InfeasibleJSON returns the document for a model that has no selection.
func (p Planned) InfeasibleJSON() PlanJSON {
	document := PlanJSON{
		Changes: changesJSON{p.Addresses(decide.Add), p.Addresses(decide.Drop), p.Addresses(decide.Update)},
		Details: jsonout.Each(p.Changes, changeOf),
	}
	if lock := p.Recorded; lock != nil {
		reasons := jsonout.Each(p.Misfits(), p.reasonJSON)
		document.Recorded = &recordedJSON{lock.Profit, lock.Cost, NullUnless(!lock.Unlimited, lock.Budget), p.Fits(), reasons}
	}
	return document
}

func (p Planned) reasonJSON(m Misfit) reasonJSON {
	reason := reasonJSON{Message: m.Message, sourceJSON: sourceOf(m.Range)}
	if m.Rule != nil {
		rule := p.ruleJSON(*m.Rule)
		reason.Rule, reason.Address = rule.Rule, rule.Address
	}
	return reason
}

func changeOf(change decide.Change) changeJSON {
	entry := changeJSON{Action: change.Action, Address: change.Address}
	if before := change.Before; before != nil {
		entry.Before = &amountsJSON{before.Cost, before.Profit}
	}
	if now := change.Now; now != nil {
		entry.Now, entry.sourceJSON = &amountsJSON{now.Cost, now.Profit}, sourceOf(now.Element.Range())
	}
	return entry
}
