package export

import (
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/text/jsonout"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Instance is the engine's instance as JSON, with the address of each element and group.
// The zero value is the document of a failed run.
type Instance struct {
	*scaleJSON
	Elements    jsonout.Stream[elementJSON]    `json:"elements" layout:"line"`
	Groups      jsonout.Stream[groupJSON]      `json:"groups" layout:"line"`
	Constraints jsonout.Stream[constraintJSON] `json:"constraints" layout:"line"`
}

type scaleJSON struct {
	Budget         int64  `json:"budget"`
	Unit           string `json:"unit,omitzero"`
	CostDecimals   int    `json:"cost_decimals"`
	ProfitDecimals int    `json:"profit_decimals"`
	CostDivisor    int64  `json:"cost_divisor,omitzero"`
	ProfitDivisor  int64  `json:"profit_divisor,omitzero"`
	Rounded        bool   `json:"rounded"`
	Minimize       bool   `json:"minimize"`
}

type elementJSON struct {
	Address  string         `json:"address"`
	Cost     int64          `json:"cost"`
	Profit   int64          `json:"profit"`
	Group    int            `json:"group"`
	Required bool           `json:"required"`
	Excluded bool           `json:"excluded"`
	Options  jsonout.Object `json:"options,omitzero"`
	Units    *lang.Number   `json:"units,omitzero"` // what one copy stands for
	// Only the columns that follow the model's own elements have these.
	Column string `json:"column,omitzero"`
	Copies int64  `json:"copies,omitzero"`
}

type groupJSON struct {
	Address string `json:"address"`
	Parent  *int   `json:"parent"`
	Min     int    `json:"min"`
	Cap     *int   `json:"cap"`
}

type constraintJSON struct {
	Address string                   `json:"address"`
	Rule    string                   `json:"rule"`
	Min     *int64                   `json:"min"`
	Max     *int64                   `json:"max"`
	Terms   jsonout.Stream[termJSON] `json:"terms"`
}

type termJSON struct {
	Element int   `json:"element"`
	Weight  int64 `json:"weight"`
}

// JSON returns the document for a laminar model.
func JSON(p *lower.Program) Instance {
	instance := p.Instance
	divisorOf := func(scale lower.Scale) int64 {
		if scale.Divisor <= 1 {
			return 0
		}
		return scale.Divisor
	}
	return Instance{
		scaleJSON: &scaleJSON{
			Budget:         instance.Budget,
			Unit:           p.Model.Budget.Unit.Name(),
			CostDecimals:   p.CostDecimals,
			ProfitDecimals: p.ProfitDecimals,
			CostDivisor:    divisorOf(p.CostScale()),
			ProfitDivisor:  divisorOf(p.ProfitScale()),
			Rounded:        p.Rounded,
			Minimize:       instance.Minimize,
		},
		Elements:    jsonout.Range(len(instance.Elements), func(i int) elementJSON { return elementOf(p, i) }),
		Groups:      jsonout.Range(len(instance.Groups), func(g int) groupJSON { return groupOf(p, g) }),
		Constraints: jsonout.Range(len(p.Rows), func(i int) constraintJSON { return constraintOf(p, i) }),
	}
}

func elementOf(p *lower.Program, i int) elementJSON {
	e, model := p.Instance.Elements[i], p.Model
	entry := elementJSON{Cost: e.Cost, Profit: e.Profit, Group: e.Group, Required: e.Required, Excluded: e.Excluded}
	describe := func(element *lang.Element) {
		entry.Address = element.String()
		if element.Option != nil {
			entry.Options = element.Option.Keys
		}
	}
	if i < len(model.Elements) {
		describe(&model.Elements[i])
		if units := model.Elements[i].Units; units != nil {
			entry.Units = &units.Min
		}
		return entry
	}
	entry.Copies = max(1, e.Copies)
	switch column := p.Columns[i-len(model.Elements)]; column.Kind {
	case lower.StepsColumn:
		describe(&model.Elements[column.Index])
		entry.Column, entry.Units = "steps", &model.Elements[column.Index].Units.Step
	case lower.PassedColumn:
		entry.Column, entry.Address = "passed", model.Constraints[column.Index].Address
	case lower.SumColumn:
		entry.Column, entry.Address = "sum", sumName(column.Index)
	}
	return entry
}

func groupOf(p *lower.Program, g int) groupJSON {
	group := &p.Instance.Groups[g]
	entry := groupJSON{Address: "budget", Min: group.Min}
	if g > 0 {
		entry.Address, entry.Parent = p.Model.Groups[g-1].Address, &group.Parent
	}
	if group.Cap != engine.NoCap {
		entry.Cap = &group.Cap
	}
	return entry
}

func constraintOf(p *lower.Program, i int) constraintJSON {
	c, model := &p.Instance.Constraints[i], p.Model
	entry := constraintJSON{Terms: jsonout.Each(c.Terms, func(t engine.Term) termJSON { return termJSON(t) })}
	switch source := p.Rows[i]; source.Kind {
	case lower.LimitRow:
		entry.Address, entry.Rule = measure.SpendingOf(model, source.Index).Address, "limit"
	case lower.ConstraintRow:
		entry.Address, entry.Rule = model.Constraints[source.Index].Address, "constraint"
	case lower.LinkRow:
		link := &model.Links[source.Index]
		entry.Address, entry.Rule = model.Elements[link.Element].String(), link.Kind.String()
	case lower.OnceRow:
		entry.Address, entry.Rule = model.Elements[source.Index].String(), "once"
	case lower.TieRow:
		entry.Address, entry.Rule = model.Elements[source.Index].String(), "units"
	case lower.SumRow:
		entry.Address, entry.Rule = sumName(source.Index), "sum"
	}
	if c.Min != engine.NoMin {
		entry.Min = &c.Min
	}
	if c.Max != engine.NoMax {
		entry.Max = &c.Max
	}
	return entry
}
