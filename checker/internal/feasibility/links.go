package feasibility

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/checker/internal/coarse"
	"github.com/blm-lang/blmc/checker/internal/implied"
	"github.com/blm-lang/blmc/lang"
)

// CheckLinks reports links that contradict the required and excluded elements.
func CheckLinks(model *lang.Model, state *implied.State) lang.Diagnostics {
	story := state.Clash()
	if story == nil {
		return nil
	}
	// Selecting nothing meets every link, so a clash always involves a required element.
	isRequirement := func(s implied.Step) bool { return s.Link == nil && model.Elements[s.Element].Required }
	required := story[slices.IndexFunc(story, isRequirement)]
	at := story[slices.IndexFunc(story, func(s implied.Step) bool { return s.Link != nil })].Place(model)
	list, places := story.Tell(model)
	return lang.Diagnostics{{
		Severity: lang.Error, Code: lang.CodeInfeasible, Range: at.Range,
		Summary: fmt.Sprintf("The required %s cannot be selected", &model.Elements[required.Element]),
		Detail:  "These cannot all hold: " + list + ". Change or remove one of them.",
		Related: slices.DeleteFunc(places, func(place lang.Related) bool { return place == at }),
	}}
}

// CheckImplied is [Check] again, with the elements that links force in or out taken as required or excluded.
func CheckImplied(view *coarse.View, state *implied.State, priced bool) lang.Diagnostics {
	forced := *view.Model
	forced.Elements = slices.Clone(view.Elements)
	causes := map[*lang.Element]*lang.Link{}
	for i := range int32(len(forced.Elements)) {
		if link := state.Cause(i); link != nil {
			e := &forced.Elements[i]
			e.Required, e.Excluded = state.Verdict(i) == implied.In, state.Verdict(i) == implied.Out
			causes[e] = link
		}
	}
	if len(causes) == 0 {
		return nil
	}
	narrowed := *view
	narrowed.Model = &forced
	diags := (&tree{View: &narrowed, priced: priced, causes: causes}).check()
	for i := range diags {
		diags[i].Detail += " An element counts as required or excluded here if requires, requires_any, " +
			"conflicts or after leaves no choice."
	}
	return diags
}

// pointAt shows where elements are required or excluded, or else the links that make them so.
func (t *tree) pointAt(elements []*lang.Element) []lang.Related {
	var related []lang.Related
	for _, e := range elements[:min(len(elements), shown)] {
		place := lang.Related{Message: e.String() + " " + implied.StateOf(e), Range: e.Range()}
		if link := t.causes[e]; link != nil {
			place = implied.Step{Link: link}.Place(t.Model)
		}
		related = append(related, place)
	}
	return related
}
