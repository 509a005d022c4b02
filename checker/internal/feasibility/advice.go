package feasibility

import (
	"slices"
	"strconv"

	"github.com/blm-lang/blmc/checker/internal/coarse"
	"github.com/blm-lang/blmc/lang"
)

// Advice names a new value for a bound only where the model is known to have a selection with it.
// Elsewhere another rule may ask for more, which takes a search to find out.

// isKnownFeasible reports whether a model without options has only the rules that need no search, and meets them.
func isKnownFeasible(model *lang.Model) bool {
	if len(model.Links)+len(model.Constraints) > 0 {
		return false
	}
	t := &tree{View: coarse.OfPlain(model), nodes: make([]node, len(model.Groups)+1)}
	if len(t.count()) > 0 {
		return false
	}
	costs := t.cheapest()
	if costs[0].Cmp(model.Budget.Limit) > 0 {
		return false
	}
	// The cheapest selection of all is the cheapest within each group too, unless a min around the
	// group takes more from it.
	for g, group := range model.Groups {
		if group.Limit != nil && (costs[g+1].Cmp(group.Limit.Value) > 0 || t.isDrawnOn(g+1)) {
			return false
		}
	}
	return true
}

// isDrawnOn reports whether a min around a node needs more elements than the bounds inside it do.
func (t *tree) isDrawnOn(n int) bool {
	for n > 0 {
		if n = t.parent(n); t.bounds(n).Min > t.nodes[n].demand {
			return true
		}
	}
	return false
}

// suffices reports whether the model is known to have a selection once one node's bounds or limit are changed.
func (t *tree) suffices(n int, change func(bounds *lang.Bounds, limit *lang.Number)) bool {
	const mostTrials = 8 // each takes as long as the whole check
	if t.trials++; t.trials > mostTrials || !t.IsExact() || !t.priced {
		return false
	}
	changed := *t.Model
	if n == 0 {
		change(&changed.Budget.Bounds, &changed.Budget.Limit)
		return isKnownFeasible(&changed)
	}
	changed.Groups = slices.Clone(t.Groups)
	group, limit := &changed.Groups[n-1], lang.Bound{}
	if group.Limit != nil {
		limit, group.Limit = *group.Limit, &limit
	}
	change(&group.Bounds, &limit.Value)
	return isKnownFeasible(&changed)
}

// toCap returns " to 3" if raising a node's cap to that is enough, and otherwise nothing.
func (t *tree) toCap(n, most int) string {
	if t.suffices(n, func(bounds *lang.Bounds, _ *lang.Number) { bounds.Cap = most }) {
		return " to " + strconv.Itoa(most)
	}
	return ""
}

// toMin is [tree.toCap] for lowering a min.
func (t *tree) toMin(n, least int) string {
	if t.suffices(n, func(bounds *lang.Bounds, _ *lang.Number) { bounds.Min = least }) {
		return " to " + strconv.Itoa(least)
	}
	return ""
}
