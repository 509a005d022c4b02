package report

import (
	"github.com/blm-lang/blmc/internal/decide/conflict"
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
	DifferenceJSON
}

type blockJSON struct {
	Address string `json:"address"`
	sourceJSON
}

// instancesJSON is the document for all the instances of a block.
type instancesJSON[T elementInstanceJSON | groupInstanceJSON | constraintInstanceJSON] struct {
	TotalsJSON
	Address   string            `json:"address"`
	Instances jsonout.Stream[T] `json:"instances"`
}

type elementAnswerJSON struct {
	TotalsJSON
	elementInstanceJSON
	Reasons jsonout.Stream[ruleJSON] `json:"reasons" layout:"line"`
	// These are there only for an element with other options, or one that is selected and has units.
	OtherOptions []wayJSON `json:"other_options,omitzero"`
	OptionsLeft  int       `json:"options_not_tried,omitzero"`
	OneMore      *wayJSON  `json:"one_more,omitzero"`
	OneFewer     *wayJSON  `json:"one_fewer,omitzero"`
}

// wayJSON is the best selection with one option of an element, or so many of its units.
type wayJSON struct {
	ChoiceJSON
	Loss *lang.Number `json:"loss"`
	*outcomeJSON
}

type elementInstanceJSON struct {
	blockJSON
	Rank          int              `json:"rank,omitzero"` // in a block, from 1 for the most firmly in
	Element       elementFactsJSON `json:"element" layout:"line"`
	Selected      bool             `json:"selected"`
	Loss          *lang.Number     `json:"loss"`
	LossRange     *doubtJSON       `json:"loss_range,omitzero" layout:"line"`
	Flip          *lang.Number     `json:"flip_profit"`
	FlipRange     *doubtJSON       `json:"flip_profit_range,omitzero" layout:"line"`
	FlipCost      *lang.Number     `json:"flip_cost,omitzero"` // under minimize, where flip_profit is null
	FlipCostRange *doubtJSON       `json:"flip_cost_range,omitzero" layout:"line"`
	effectJSON
	IfFree *outcomeJSON `json:"if_free,omitzero"`
}

type elementFactsJSON struct {
	amountsJSON
	Required   bool `json:"required"`
	Excluded   bool `json:"excluded"`
	ChoiceJSON      // as it is selected, or else as it would best be
	Hidden     bool `json:"hidden,omitzero"`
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
	IfKept     *outcomeJSON   `json:"if_kept,omitzero"` // for a soft bound that is passed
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
	TotalsJSON
	blockJSON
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
	Penalty   *lang.Number `json:"penalty"`
	Objective *lang.Number `json:"objective"`
	Endless   string       `json:"endless,omitzero"` // an element whose units nothing bounds any more
	Gain      *lang.Number `json:"gain"`
	GainRange *doubtJSON   `json:"gain_range,omitzero" layout:"line"`
	effectJSON
}

// effectJSON has the swaps that follow a change, or what prevents it.
type effectJSON struct {
	DifferenceJSON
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
	case x.Ranking != nil:
		return instancesJSON[elementInstanceJSON]{x.overallJSON(), x.Address, jsonout.Range(len(x.Ranking), x.rankedJSON)}
	case x.Group != nil:
		return groupAnswerJSON{x.overallJSON(), x.groupInstanceJSON(*x.Group)}
	case x.Groups != nil:
		return instancesJSON[groupInstanceJSON]{x.overallJSON(), x.Address, jsonout.Each(x.Groups, x.groupInstanceJSON)}
	case x.Constraint != nil:
		return constraintAnswerJSON{x.overallJSON(), x.constraintInstanceJSON(*x.Constraint)}
	case x.Constraints != nil:
		return instancesJSON[constraintInstanceJSON]{
			x.overallJSON(), x.Address, jsonout.Each(x.Constraints, x.constraintInstanceJSON),
		}
	}
	a := x.Budget
	document := budgetAnswerJSON{
		TotalsJSON: x.overallJSON(), blockJSON: blockJSON{"budget", sourceOf(x.Model.Budget.Range)},
		Unspent: NullUnless(!x.Model.Budget.Unlimited, a.Unspent), placesJSON: x.placesJSON(a.Places),
	}
	if a.Extra != nil {
		document.Extra, document.ExtraRange = figureJSON(*a.Extra)
		document.WithExtra = x.outcomeJSON(a.Outcome)
	}
	return document
}

func (x Explanation) overallJSON() TotalsJSON { return x.WithStatus(x.Status, x.Stopped).totalsJSON() }

func (x Explanation) groupInstanceJSON(a whatif.GroupAnswer) groupInstanceJSON {
	group := &x.Model.Groups[a.Group]
	entry := groupInstanceJSON{
		blockJSON: blockJSON{group.Address, sourceOf(group.Range)}, boundsJSON: boundsOf(group.Min, group.Cap),
		Size: Size(x.Model, group.Members, true), Selected: x.Answer.Counts[a.Group], placesJSON: x.placesJSON(a.Places),
		Spent: x.Measured.Costs[a.Group],
	}
	if a.Limit != nil {
		entry.Limit = &group.Limit.Value
		entry.WithoutLimit = x.outcomeJSON(a.Limit.Dropped)
		entry.HigherLimit = x.looseningJSON(a.Limit.Sides[0])
	}
	return entry
}

func (x Explanation) constraintInstanceJSON(a whatif.BoundAnswer) constraintInstanceJSON {
	c := &x.Model.Constraints[a.Index]
	entry := constraintInstanceJSON{
		blockJSON: blockJSON{c.Address, sourceOf(c.Range)}, Constraint: x.constraintJSON(a.Index),
		Slack: NullUnless(a.Count > 0 || !c.Mean, a.LeastSlack().Value()), IfDropped: x.outcomeJSON(a.Dropped),
	}
	if a.Kept != nil {
		entry.IfKept = x.outcomeJSON(*a.Kept)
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
	return &looseningJSON{
		l.Extra.Value, doubt, l.To, NullUnless(l.Rounded, fractionJSON{l.Over, l.Under}), x.outcomeJSON(l.Outcome),
	}
}

func (x Explanation) elementAnswerJSON(a whatif.ElementAnswer) elementAnswerJSON {
	document := elementAnswerJSON{
		TotalsJSON: x.overallJSON(), elementInstanceJSON: x.elementInstanceJSON(a), OptionsLeft: a.OptionsLeft,
		Reasons: jsonout.Each(a.Reasons, func(r measure.Reading) ruleJSON { return x.ruleJSON(r.Rule()) }),
		OneMore: x.wayJSON(a.More), OneFewer: x.wayJSON(a.Fewer),
	}
	document.Address = x.Address // which has any option that was asked about
	for _, way := range a.Options {
		document.OtherOptions = append(document.OtherOptions, *x.wayJSON(&way))
	}
	return document
}

func (x Explanation) wayJSON(way *whatif.Way) *wayJSON {
	if way == nil {
		return nil
	}
	choice := NewChoiceJSON(way.Shown())
	return &wayJSON{choice, NullUnless(way.Found(), way.Gain.Value.Neg()), x.outcomeJSON(way.Outcome)}
}

func (x Explanation) rankedJSON(place int) elementInstanceJSON {
	entry := x.elementInstanceJSON(x.Ranking[place])
	entry.Rank = place + 1
	return entry
}

func (x Explanation) elementInstanceJSON(a whatif.ElementAnswer) elementInstanceJSON {
	e := a.Element
	document := elementInstanceJSON{
		blockJSON: blockJSON{a.Address(), sourceOf(e.Range())}, Selected: a.Selected, effectJSON: x.effectJSON(a.Other),
		Element: elementFactsJSON{
			amountsJSON: amountsJSON{a.Cost, a.Profit}, Required: e.IsRequired(), Excluded: a.Freed != nil && !a.Selected,
			Hidden: e.Hidden,
		},
	}
	if a.Row.Selected() {
		document.Element.ChoiceJSON = NewChoiceJSON(a.Row)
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
		outcome.Penalty, outcome.Objective = &o.Penalty, &o.Objective
		outcome.Gain, outcome.GainRange = figureJSON(o.Gain)
	}
	if o.Endless != nil {
		outcome.Endless = o.Endless.String()
	}
	return outcome
}

func (x Explanation) effectJSON(o whatif.Outcome) effectJSON {
	effect := effectJSON{DifferenceJSON: NewDifferenceJSON(o.Difference)}
	switch r := o.Obstacle; {
	case o.Conflict != nil:
		describe := func(rule conflict.Rule) ruleJSON { return newRuleJSON(o.Conflict.Model, rule) }
		effect.Conflict = &conflictJSON{o.Conflict.Minimal, jsonout.Each(o.Conflict.Rules, describe)}
		if len(o.Conflict.Rules) == 0 {
			break
		}
		first := describe(o.Conflict.Rules[0])
		effect.Obstacle = &obstacleJSON{Rule: first.Rule, Address: first.Address, Bound: first.Bound}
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

// ExplanationForms returns a value of each type that [Explanation.JSON] may return, for the schema.
func ExplanationForms() []any {
	return []any{
		NoExplanationJSON{}, elementAnswerJSON{}, groupAnswerJSON{}, constraintAnswerJSON{}, budgetAnswerJSON{},
		instancesJSON[elementInstanceJSON]{},
		instancesJSON[groupInstanceJSON]{}, instancesJSON[constraintInstanceJSON]{},
	}
}
