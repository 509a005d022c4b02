package lower

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// outOfRange reports each figure that does not fit even without decimals, at its largest value.
func (p *Program) outOfRange(figures ...scaling) lang.Diagnostics {
	var diags lang.Diagnostics
	for _, c := range figures {
		if c.fits {
			continue
		}
		var total, most lang.Number
		largest := 0
		for i, element := range p.Instance.Elements {
			copies := whole(max(1, element.Copies))
			value := c.value(p, i)
			total = total.Add(value.Round(0, c.rounding).Abs().Mul(copies))
			if all := value.Mul(copies); all.Abs().Cmp(most.Abs()) > 0 {
				largest, most = i, all
			}
		}
		owner, source := c.owner(p, largest)
		diags = append(diags, lang.Diagnostic{
			Severity: lang.Error,
			Code:     lang.CodeOutOfRange,
			Summary:  fmt.Sprintf("The %ss are too large to solve exactly", c.name),
			Detail: fmt.Sprintf("All %ss add up to %s, and the total must stay below 2^62, which is %s. "+
				"The largest is that of %s, %s. State the %ss in a larger unit, such as thousands or millions.",
				c.name, text.Thousands(total.String()), text.Thousands(strconv.FormatInt(ceiling, 10)),
				owner, text.Thousands(most.String()), c.name),
			Range: source,
		})
	}
	diags.Sort()
	return diags
}

// stepsOutOfRange reports units that are too fine for their range.
func stepsOutOfRange(e *lang.Element) lang.Diagnostic {
	return lang.Diagnostic{
		Severity: lang.Error,
		Code:     lang.CodeOutOfRange,
		Summary:  fmt.Sprintf("The units of %s have too many steps to solve exactly", e),
		Detail: fmt.Sprintf("They go up to %s in steps of %s, and there must be fewer than 2^61 steps. "+
			"Lower the max, or take a larger step.", text.Thousands(e.Units.Max.String()), e.Units.Step),
		Range: e.Units.MaxRange,
	}
}

// sumOutOfRange reports a constraint whose amounts do not fit even without decimals, at the largest of them.
func sumOutOfRange(model *lang.Model, c *lang.Constraint) lang.Diagnostic {
	read := c.Members
	if c.HasShare() {
		read = indexes.All(len(model.Elements))
	}
	var total, most lang.Number
	largest := 0
	for _, e := range read {
		_, units := model.Elements[e].UnitRange()
		amount := c.Whole(int(e)).For(units)
		total = total.Add(amount.Abs())
		if amount.Abs().Cmp(most.Abs()) > 0 {
			largest, most = int(e), amount
		}
	}
	summary := fmt.Sprintf("The amounts of %s are too large to solve exactly", c.Address)
	const advice = "State the amounts and the bounds in a larger unit, such as thousands or millions."
	// A plain sum of a label has one amount to blame. In any other, the bound or the other side may be at fault.
	isPlain := c.Penalty == nil && c.Previous == nil && !slices.ContainsFunc(sidesOf(c), side.hasOther)
	if !isPlain || c.Amounts == nil || c.Amounts.Locate == nil {
		return lang.Diagnostic{
			Severity: lang.Error, Code: lang.CodeOutOfRange, Summary: summary, Range: c.Range,
			Detail: "With all units, periods and bounds, they must add up to less than 2^60. " + advice,
		}
	}
	problem := fmt.Sprintf("Without their signs they add up to %s, and the total", text.Thousands(total.String()))
	if c.Mean {
		problem = "The total of their distances from the bound"
	}
	return lang.Diagnostic{
		Severity: lang.Error,
		Code:     lang.CodeOutOfRange,
		Summary:  summary,
		Detail: fmt.Sprintf("%s must stay below 2^62, which is %s. The largest is that of %s, %s. "+advice,
			problem, text.Thousands(strconv.FormatInt(ceiling, 10)), &model.Elements[largest], text.Thousands(most.String())),
		Range:   c.Amounts.Locate(largest),
		Related: []lang.Related{{Message: "added up by this constraint", Range: c.Range}},
	}
}
