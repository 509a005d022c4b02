package lint

import (
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// minWithoutValues needs no facts: where a group could not be evaluated, its text is evidence enough.
func minWithoutValues() rule {
	return rule{lang.CodeMinWithoutValues, 0, func(p *pass) (diags lang.Diagnostics) {
		check := func(noun string, b *configs.Group, demandsNothing bool) {
			if b.By == nil || b.Min == nil || b.Values != nil || b.Broken || demandsNothing {
				return
			}
			example := `["a", "b"]`
			if _, isList := b.By.(*hclsyntax.TupleConsExpr); isList {
				example = `{ team = ["a", "b"] }`
			}
			diags = append(diags, lang.Diagnostic{
				Summary: fmt.Sprintf("%s %q has by and min, but no values", noun, b.Name),
				Detail: "by makes an instance only for the values that occur, so when the last element with some value goes, " +
					"its min vanishes unnoticed. List the values that you expect, as in values = " + example + ".",
				Range: syntax.Range(b.Min.Range()),
			})
		}
		for _, b := range p.groups {
			check("Group", b.Group, b.all(func(g int) bool { return p.Model.Groups[g].Min == 0 }))
		}
		for _, b := range p.constraints { // a mean would hold over no elements, so nothing is lost with them
			demands := func(c *lang.Constraint) bool {
				return !c.Mean && c.Min != nil && c.Min.Value.Sign() > 0 && !p.isByPeriodAlone(c)
			}
			if len(b.instances) == 0 && p.Config.Timeline != nil { // it is not known, and may be by period
				continue
			}
			check("Constraint", &b.Group, b.Mean != nil || len(b.instances) > 0 && !slices.ContainsFunc(b.instances, demands))
		}
		return diags
	}}
}

// isByPeriodAlone reports whether a constraint is one of those that exist for every period, whatever runs in it.
func (p *pass) isByPeriodAlone(c *lang.Constraint) bool {
	timeline := p.Model.Timeline
	return timeline != nil && c.Cell != nil && len(c.Cell.By) == 1 && c.Cell.By[0].Name == timeline.Name
}
