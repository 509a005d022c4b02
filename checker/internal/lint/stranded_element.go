package lint

import (
	"github.com/blm-lang/blmc/lang"
)

// strandedElement reports the elements that have no option left. It leaves a required one to the infeasible error.
func strandedElement() rule {
	return rule{lang.CodeImpossibleElement, Elements | Choices, func(p *pass) lang.Diagnostics {
		view := p.View
		if len(view.Stranded) == 0 {
			return nil
		}
		return p.checkElements(elementCheck{
			applies: func(i int) bool { return view.Bars(int32(i)) != nil && !view.Elements[i].Required },
			source:  func(i int) lang.Range { return view.Bars(int32(i))[0].Range },
			related: func(i int) []lang.Related {
				_, places := view.WhyStranded(int32(i))
				e := &view.Elements[i]
				return append(places[1:], lang.Related{Message: e.String() + " is declared here", Range: e.Range()})
			},
			summary: "No selection can hold %s",
			detail: func(i int) string {
				why, _ := view.WhyStranded(int32(i))
				return why + " Change that, or leave the element out on purpose with excluded or the table's where."
			},
		})
	}}
}
