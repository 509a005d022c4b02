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
	Before  *sideJSON     `json:"before"`
	Now     *sideJSON     `json:"now"`
	sourceJSON
	Hidden bool `json:"hidden,omitzero"`
}

// sideJSON is an element before or after a change.
type sideJSON struct {
	amountsJSON
	ChoiceJSON
}

type recordedJSON struct {
	Profit    lang.Number                `json:"profit"`
	Cost      lang.Number                `json:"cost"`
	Penalty   lang.Number                `json:"penalty"`
	Objective lang.Number                `json:"objective"`
	Budget    *lang.Number               `json:"budget"`
	Fits      bool                       `json:"fits"`
	Reasons   jsonout.Stream[reasonJSON] `json:"reasons" layout:"line"`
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
		document.Recorded = &recordedJSON{
			Profit:    lock.Profit,
			Cost:      lock.Cost,
			Penalty:   lock.Penalty,
			Objective: p.RecordedObjective(),
			Budget:    NullUnless(!lock.Unlimited, lock.Budget),
			Fits:      p.Fits(),
			Reasons:   reasons,
		}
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
		choice := ChoiceJSON{Options: before.Options, Units: before.Units}
		entry.Before = &sideJSON{amountsJSON{before.Cost, before.Profit}, choice}
	}
	if now := change.Now; now != nil {
		entry.Now = &sideJSON{amountsJSON{now.Cost, now.Profit}, NewChoiceJSON(*now)}
		entry.sourceJSON, entry.Hidden = sourceOf(now.Element.Range()), now.Hidden()
	}
	return entry
}
