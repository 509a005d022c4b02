package feasibility

import (
	"fmt"

	"github.com/blm-lang/blmc/checker/internal/coarse"
	"github.com/blm-lang/blmc/checker/internal/implied"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// checkOptions reports the required elements that have no option left, once for each block.
func (t *tree) checkOptions() lang.Diagnostics {
	var diags lang.Diagnostics
	var others [][]string // for each of diags, the further elements of its block
	for i := range int32(len(t.Elements)) {
		e := &t.Elements[i]
		if !e.Required || !e.Excluded {
			continue
		}
		if last := len(diags) - 1; last >= 0 && others[last][0] == e.Address.Name {
			others[last] = append(others[last], e.String())
			continue
		}
		diags, others = append(diags, t.noOption(i)), append(others, []string{e.Address.Name})
	}
	for i, list := range others {
		if len(list) > 1 {
			diags[i].Detail += " No option is left for " + text.List(list[1:], shown) + " either."
		}
	}
	return diags
}

func (t *tree) noOption(element int32) lang.Diagnostic {
	e := &t.Elements[element]
	d := lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeInfeasible, Range: e.Range(),
		Summary: fmt.Sprintf("The required %s cannot be selected", e),
		Detail:  "Each of its options is excluded. Allow one, or do not require the element.",
	}
	if t.Bars(element) == nil {
		return d
	}
	why, places := t.WhyStranded(element)
	d.Detail = why + " Change that, or do not require the element."
	d.Range = places[0].Range
	d.Related = places[1:]
	d.Related = append(d.Related, lang.Related{Message: e.String() + " is required", Range: e.Range()})
	return d
}

// checkSharedMinimums reports each min that the view has dropped, since its group holds only some
// options of an element, and that is above the number of elements with any option there.
func (t *tree) checkSharedMinimums() lang.Diagnostics {
	var found findings
	for g := range t.Groups {
		group := &t.Fine.Groups[g]
		if group.Min == t.Groups[g].Min {
			continue
		}
		if count := t.Count(group.Members); count < group.Min {
			found.add(group.MinRange, group.Address, func() lang.Diagnostic {
				return lang.Diagnostic{
					Summary: unmetMin(group.Min, group.Address, count),
					Detail: fmt.Sprintf("It holds options of %s, and each is selected at most once. "+
						"Lower the min, or give it more elements to choose from.", text.Count(count, "element")),
				}
			})
		}
	}
	return found.all()
}

// CheckTiming reports an element that must be selected, but that a chain of after leaves no start. Timing may be nil.
func CheckTiming(view *coarse.View, state *implied.State, timing *implied.Timing) lang.Diagnostics {
	if timing == nil {
		return nil
	}
	for _, element := range timing.Late {
		if state.Verdict(element) != implied.In {
			continue
		}
		reason, places := timing.Why("It", element)
		needs, more := state.Why(element).Tell(view.Model)
		return lang.Diagnostics{{
			Severity: lang.Error, Code: lang.CodeInfeasible, Range: places[0].Range,
			Summary: fmt.Sprintf("The chain of after leaves no time for %s", &view.Elements[element]),
			Detail:  fmt.Sprintf("%s But it must be selected: %s. Shorten the chain, or allow it more time.", reason, needs),
			Related: append(places[1:], more...),
		}}
	}
	return nil
}
