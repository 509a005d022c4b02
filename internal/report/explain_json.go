package report

import (
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/text/jsonout"
	"github.com/blm-lang/blmc/lang"
)

// NoExplanationJSON is the document of explain after a failure.
type NoExplanationJSON struct {
	TotalsJSON
	Address  *string      `json:"address"`
	Selected *bool        `json:"selected"`
	Loss     *lang.Number `json:"loss"`
	swapsJSON
}

// subjectJSON has the totals of the selection, and what is explained.
type subjectJSON struct {
	TotalsJSON
	blockJSON
}

type blockJSON struct {
	Address string `json:"address"`
	sourceJSON
}

// instancesJSON is the document for all the instances of a group or a constraint.
type instancesJSON[T groupInstanceJSON | constraintInstanceJSON] struct {
	TotalsJSON
	Address   string            `json:"address"`
	Instances jsonout.Stream[T] `json:"instances"`
}

type elementAnswerJSON struct {
	subjectJSON
	Element       elementFactsJSON `json:"element" layout:"line"`
	Selected      bool             `json:"selected"`
	Loss          *lang.Number     `json:"loss"`
	LossRange     *doubtJSON       `json:"loss_range,omitzero" layout:"line"`
	Flip          *lang.Number     `json:"flip_profit"`
	FlipRange     *doubtJSON       `json:"flip_profit_range,omitzero" layout:"line"`
	FlipCost      *lang.Number     `json:"flip_cost,omitzero"` // under minimize, where flip_profit is null
	FlipCostRange *doubtJSON       `json:"flip_cost_range,omitzero" layout:"line"`
	effectJSON
	IfFree  *outcomeJSON             `json:"if_free,omitzero"`
	Reasons jsonout.Stream[ruleJSON] `json:"reasons" layout:"line"`
}

type elementFactsJSON struct {
	amountsJSON
	Required bool `json:"required"`
	Excluded bool `json:"excluded"`
}

type groupAnswerJSON struct {
	TotalsJSON
	groupInstanceJSON
}

type groupInstanceJSON struct {
	blockJSON
	boundsJSON
	Size     int `json:"size"`
	Selected int `json:"selected"`
	placesJSON
	Spent        lang.Number    `json:"spent"`
	Limit        *lang.Number   `json:"limit"`
	WithoutLimit *outcomeJSON   `json:"without_limit"`
	HigherLimit  *looseningJSON `json:"higher_limit"`
}

type constraintAnswerJSON struct {
	TotalsJSON
	constraintInstanceJSON
}

type constraintInstanceJSON struct {
	blockJSON
	Constraint constraintJSON `json:"constraint" layout:"line"`
	Slack      *lang.Number   `json:"slack"`
	IfDropped  *outcomeJSON   `json:"if_dropped"`
	LowerMin   *looseningJSON `json:"lower_min"`
	HigherMax  *looseningJSON `json:"higher_max"`
}

// looseningJSON is the least move of a bound that gains anything. A share is a fraction.
type looseningJSON struct {
	By      lang.Number   `json:"by"`
	ByRange *doubtJSON    `json:"by_range,omitzero" layout:"line"`
	To      lang.Number   `json:"to"`
	Exact   *fractionJSON `json:"exact,omitzero" layout:"line"` // where To had to be rounded
	*outcomeJSON
}

type fractionJSON struct {
	Numerator   lang.Number `json:"numerator"`
	Denominator lang.Number `json:"denominator"`
}

type budgetAnswerJSON struct {
	subjectJSON
	Unspent    *lang.Number `json:"unspent"`
	Extra      *lang.Number `json:"extra_budget"`
	ExtraRange *doubtJSON   `json:"extra_budget_range,omitzero" layout:"line"`
	WithExtra  *outcomeJSON `json:"with_extra"`
	placesJSON
}

// placesJSON has a member for every move, null where it means nothing for the group.
type placesJSON struct {
	OneMore   *placeJSON `json:"one_more"`
	OneFewer  *placeJSON `json:"one_fewer"`
	HigherMin *placeJSON `json:"higher_min"`
	LowerMin  *placeJSON `json:"lower_min"`
}

type placeJSON struct {
	boundsJSON
	*outcomeJSON
}

type outcomeJSON struct {
	Status    string       `json:"status"`
	Profit    *lang.Number `json:"profit"`
	Cost      *lang.Number `json:"cost"`
	Gain      *lang.Number `json:"gain"`
	GainRange *doubtJSON   `json:"gain_range,omitzero" layout:"line"`
	effectJSON
}

// effectJSON has the swaps that follow a change, or what prevents it.
type effectJSON struct {
	swapsJSON
	Obstacle *obstacleJSON `json:"obstacle,omitzero" layout:"line"`
	Conflict *conflictJSON `json:"conflict,omitzero"`
}

type conflictJSON struct {
	Minimal bool                     `json:"minimal"`
	Rules   jsonout.Stream[ruleJSON] `json:"rules" layout:"line"`
}

type obstacleJSON struct {
	Rule      string       `json:"rule"`
	LeastCost *lang.Number `json:"least_cost,omitzero"`
	Address   string       `json:"address,omitzero"`
	Bound     *lang.Number `json:"bound,omitzero"`
	Count     *lang.Number `json:"count,omitzero"`
}

// doubtJSON is the range of a figure that is not proven.
type doubtJSON struct {
	Low  lang.Number `json:"low"`
	High lang.Number `json:"high"`
}

// JSON returns the document, whose type depends on what is explained.
func (x Explanation) JSON() any {
	switch {
	case x.Answer.Missing:
		return NoExplanationJSON{TotalsJSON: x.totalsJSON(), Address: &x.Address}
	case x.Element != nil:
		return x.elementAnswerJSON(*x.Element)
	case x.Group != nil:
		return groupAnswerJSON{x.overallJSON(), x.groupInstanceJSON(*x.Group)}
	case x.Groups != nil:
		return instancesJSON[groupInstanceJSON]{x.overallJSON(), x.Address, jsonout.Each(x.Groups, x.groupInstanceJSON)}
	case x.Constraint != nil:
		return constraintAnswerJSON{x.overallJSON(), x.constraintInstanceJSON(*x.Constraint)}
	case x.Constraints != nil:
		return instancesJSON[constraintInstanceJSON]{x.overallJSON(), x.Address, jsonout.Each(x.Constraints, x.constraintInstanceJSON)}
	}
	a := x.Budget
	document := budgetAnswerJSON{subjectJSON: x.subjectJSON("budget", x.Model.Budget.Range), Unspent: NullUnless(!x.Model.Budget.Unlimited, a.Unspent), placesJSON: x.placesJSON(a.Places)}
	if a.Extra != nil {
		document.Extra, document.ExtraRange = figureJSON(*a.Extra)
		document.WithExtra = x.outcomeJSON(a.Raised)
	}
	return document
}

func (x Explanation) subjectJSON(address string, source lang.Range) subjectJSON {
	return subjectJSON{x.overallJSON(), blockJSON{address, sourceOf(source)}}
}

func (x Explanation) overallJSON() TotalsJSON { return x.WithStatus(x.Status, x.Stopped).totalsJSON() }

func (x Explanation) groupInstanceJSON(a whatif.GroupAnswer) groupInstanceJSON {
	group := &x.Model.Groups[a.Group]
	entry := groupInstanceJSON{
		blockJSON: blockJSON{group.Address, sourceOf(group.Range)}, boundsJSON: boundsOf(group.Min, group.Cap),
		Size: len(group.Members), Selected: x.Answer.Counts[a.Group], placesJSON: x.placesJSON(a.Places), Spent: x.Measured.Costs[a.Group],
	}
	if a.Limit != nil {
		entry.Limit, entry.WithoutLimit, entry.HigherLimit = &group.Limit.Value, x.outcomeJSON(a.Limit.Dropped), x.looseningJSON(a.Limit.Sides[0])
	}
	return entry
}

func (x Explanation) constraintInstanceJSON(a whatif.BoundAnswer) constraintInstanceJSON {
	c := &x.Model.Constraints[a.Index]
	entry := constraintInstanceJSON{
		blockJSON: blockJSON{c.Address, sourceOf(c.Range)}, Constraint: x.constraintJSON(a.Index),
		Slack: NullUnless(a.Count > 0 || !c.Mean, a.LeastSlack().Value()), IfDropped: x.outcomeJSON(a.Dropped),
	}
	for _, side := range a.Sides {
		if side.IsMin {
			entry.LowerMin = x.looseningJSON(side)
		} else {
			entry.HigherMax = x.looseningJSON(side)
		}
	}
	return entry
}

func (x Explanation) looseningJSON(l whatif.Loosening) *looseningJSON {
	if l.Extra == nil {
		return nil
	}
	_, doubt := figureJSON(*l.Extra)
	return &looseningJSON{l.Extra.Value, doubt, l.To, NullUnless(l.Rounded, fractionJSON{l.Over, l.Under}), x.outcomeJSON(l.Outcome)}
}

func (x Explanation) elementAnswerJSON(a whatif.ElementAnswer) elementAnswerJSON {
	e := &x.Model.Elements[a.Element]
	document := elementAnswerJSON{
		subjectJSON: x.subjectJSON(e.String(), e.Range()), Selected: a.Selected, effectJSON: x.effectJSON(a.Other),
		Element: elementFactsJSON{amountsJSON{e.Cost, e.Profit}, e.Required, e.Excluded},
		Reasons: jsonout.Each(a.Reasons, func(r measure.Reading) ruleJSON { return x.ruleJSON(r.Rule()) }),
	}
	if a.Other.Found() {
		document.Loss, document.LossRange = figureJSON(a.Other.Gain.Neg())
	}
	if a.Flip != nil && x.Model.Budget.Minimize {
		document.FlipCost, document.FlipCostRange = figureJSON(*a.Flip)
	} else if a.Flip != nil {
		document.Flip, document.FlipRange = figureJSON(*a.Flip)
	}
	if a.Freed != nil {
		document.IfFree = x.outcomeJSON(*a.Freed)
	}
	return document
}

func (x Explanation) placesJSON(places []whatif.Place) placesJSON {
	byMove := map[whatif.Move]*placeJSON{}
	for _, place := range places {
		byMove[place.Move] = &placeJSON{boundsOf(place.Min, place.Cap), x.outcomeJSON(place.Outcome)}
	}
	return placesJSON{byMove[whatif.RaiseCap], byMove[whatif.LowerCap], byMove[whatif.RaiseMin], byMove[whatif.LowerMin]}
}

func (x Explanation) outcomeJSON(o whatif.Outcome) *outcomeJSON {
	outcome := &outcomeJSON{Status: StatusName(o.Status), effectJSON: x.effectJSON(o)}
	if o.Found() {
		outcome.Profit, outcome.Cost = &o.Profit, &o.Cost
		outcome.Gain, outcome.GainRange = figureJSON(o.Gain)
	}
	return outcome
}

func (x Explanation) effectJSON(o whatif.Outcome) effectJSON {
	effect := effectJSON{swapsJSON: x.swapsJSON(o.Add, o.Drop)}
	switch r := o.Obstacle; {
	case o.Conflict != nil:
		first := x.ruleJSON(o.Conflict.Rules[0])
		effect.Obstacle = &obstacleJSON{Rule: first.Rule, Address: first.Address, Bound: first.Bound}
		effect.Conflict = &conflictJSON{o.Conflict.Minimal, jsonout.Each(o.Conflict.Rules, x.ruleJSON)}
		if fixes := o.Conflict.Fixes; len(fixes) > 0 && fixes[0].Least {
			effect.Obstacle.LeastCost = &fixes[0].To
		}
	case r == nil:
	case r.Kind == measure.Spending:
		effect.Obstacle = &obstacleJSON{Rule: r.Argument(), LeastCost: &r.Total}
	case r.Kind == measure.Count:
		effect.Obstacle = &obstacleJSON{Rule: r.Argument(), Address: r.Address, Bound: &r.Broken().Value, Count: &r.Total}
	default:
		effect.Obstacle = &obstacleJSON{Rule: r.Argument()}
	}
	return effect
}

func figureJSON(f whatif.Figure) (*lang.Number, *doubtJSON) {
	return &f.Value, NullUnless(!f.Proven(), doubtJSON{f.Low, f.High})
}

// CodeJSON is the document of explain for a diagnostic code.
type CodeJSON struct {
	Code          lang.Code     `json:"code"`
	Severity      lang.Severity `json:"severity"`
	Summary       string        `json:"summary"`
	Documentation string        `json:"documentation"`
}
