package lint

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/lang"
)

// emptyGroup reports only the outermost of empty blocks, and leaves one with a min to the infeasible error.
func emptyGroup() rule {
	return rule{lang.CodeEmptyGroup, Elements, func(p *pass) (diags lang.Diagnostics) {
		isEmpty := func(b *groupBlock) bool {
			foundNoValue := p.Unsplit[b.Group] && !p.Doubtful[b.DeclRange] && len(b.instances) == 0
			return foundNoValue || b.all(func(g int) bool { return len(p.Model.Groups[g].Members) == 0 })
		}
		hasMin := func(g int) bool { return p.Model.Groups[g].Min > 0 }
		empty := map[*groupBlock]bool{}
		for _, b := range p.groups {
			empty[b] = isEmpty(b)
			if !empty[b] || empty[b.outer] || slices.ContainsFunc(b.instances, hasMin) {
				continue
			}
			advice := "Declare elements inside it, or give it members, where or by."
			switch {
			case b.Where != nil:
				advice = "No element in its scope matches its where. A subgroup chooses only among its parent's elements."
			case b.By != nil:
				advice = "No element in its scope has the label that it is split by."
			case b.Members != nil || len(b.Elements)+len(b.Groups) > 0:
				advice = "All that it lists or declares turns out to be empty."
			}
			diags = append(diags, lang.Diagnostic{
				Summary: fmt.Sprintf("Group %q holds no element", b.Name),
				Detail:  "Its bounds limit nothing. " + advice,
				Range:   b.DeclRange,
			})
		}
		return diags
	}}
}
