package checker

import (
	"maps"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/checker/internal/coarse"
	"github.com/blm-lang/blmc/checker/internal/constraints"
	"github.com/blm-lang/blmc/checker/internal/elements"
	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/feasibility"
	"github.com/blm-lang/blmc/checker/internal/groups"
	"github.com/blm-lang/blmc/checker/internal/implied"
	"github.com/blm-lang/blmc/checker/internal/laminar"
	"github.com/blm-lang/blmc/checker/internal/lint"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

// verifier runs the checks that look at an evaluated model as a whole.
// Each runs on as much of the model as is known, provided that its findings then still hold.
type verifier struct {
	config    *configs.Config
	options   Options
	evaluator *eval.Evaluator
	set       *elements.Set
	filled    groups.Filled
	made      constraints.Made
	implied   *implied.State
	timing    *implied.Timing
	found     lang.Diagnostics
	// reportUnknown says that the report block could not be evaluated.
	reportUnknown bool
}

func (v *verifier) verify() (*lang.Model, lang.Diagnostics) {
	family := laminar.Infer(v.filled.Groups, len(v.set.Elements))
	model := v.assemble(family)
	v.found = v.evaluator.Diagnostics()
	known, view := v.set.Known, coarse.OfPlain(model)
	if !v.set.IsPlain() {
		view = coarse.Of(model, v.set.Stranded)
	}
	if !v.options.AllowCrossing {
		v.found = append(v.found, family.Report(model.Elements, v.config)...)
	}
	// Leaving a rule out only loosens the model, so what is infeasible without it is infeasible with it.
	if known.Elements && known.Choices && known.Units {
		v.checkFeasibility(view)
	}
	if v.options.Lint && !v.filled.Abandoned {
		maps.Copy(v.filled.Doubtful, family.LeftOut())
		maps.Copy(v.filled.Doubtful, v.made.Doubtful)
		v.found = append(v.found, lint.Run(lint.Subject{
			Config: v.config, Model: model, View: view, Known: v.facts(), Implied: v.implied, Timing: v.timing,
			Used: v.evaluator.Used, Doubtful: v.filled.Doubtful, Unsplit: v.filled.Unsplit,
		})...)
	}
	sound := v.complete() && !v.found.HasErrors()
	diagnostics, idle := lint.Silence(v.config, v.found)
	if v.options.Lint {
		diagnostics = append(diagnostics, lint.UnusedIgnores(v.config, idle, sound && family.IsLaminar())...)
	}
	diagnostics.Sort()
	if !sound && !v.onlyInfeasible() {
		return nil, diagnostics
	}
	if !family.IsLaminar() {
		model.Groups, model.Crossing = family.Braces(model.Elements), true
	}
	return model, diagnostics
}

// assemble puts the parts of the model together, and evaluates what is left.
func (v *verifier) assemble(family *laminar.Family) *lang.Model {
	set := v.set
	// The units are bounded by all the groups, even by those that cross and are left out of the tree.
	model := &lang.Model{Budget: set.Budget, Elements: set.Elements, Groups: v.filled.Groups}
	model.Constraints, model.Links = v.made.Constraints, set.Links
	model.Scenarios = v.evaluator.Scenarios()
	set.BoundUnits(model, set.Known.Costs && set.Known.Limit && v.filled.Complete && len(v.made.Doubtful) == 0)
	model.Groups = family.Tree(set.Elements)
	if set.Timeline != nil {
		model.Timeline = &set.Timeline.Timeline
	}
	if block := v.config.Report; block != nil {
		title, _, titleOK := v.evaluator.Root().Text(block.Title)
		profit, _, profitOK := v.evaluator.Root().Text(block.Profit)
		model.Report = lang.Report{Title: strings.TrimSpace(title), Profit: strings.TrimSpace(profit)}
		v.reportUnknown = !titleOK || !profitOK
	}
	return model
}

func (v *verifier) checkFeasibility(view *coarse.View) {
	priced := v.set.Known.Costs && v.set.Known.Limit
	found := feasibility.Check(view, priced)
	hasLinks := len(view.Fine.Links) > 0
	isRequired := func(e lang.Element) bool { return e.Required }
	if len(found) == 0 && hasLinks && (v.options.Lint || slices.ContainsFunc(view.Elements, isRequired)) {
		v.implied = implied.Follow(view.Model)
		found = feasibility.CheckLinks(view.Model, v.implied)
	}
	// These may blame more rules than it takes. A solve finds the same by search, and then names the fewest.
	if len(found) == 0 && hasLinks && v.options.Lint {
		v.timing = implied.FollowAfter(view)
		if found = feasibility.CheckTiming(view, v.implied, v.timing); len(found) == 0 {
			found = feasibility.CheckImplied(view, v.implied, priced)
		}
	}
	v.found = append(v.found, found...)
}

// complete reports whether every part of the model could be evaluated.
func (v *verifier) complete() bool {
	return v.set.Known.All() && v.filled.Complete && len(v.made.Doubtful) == 0 && !v.reportUnknown
}

// onlyInfeasible reports whether [Options.AllowInfeasible] covers every error.
func (v *verifier) onlyInfeasible() bool {
	return v.options.AllowInfeasible && v.complete() &&
		!slices.ContainsFunc(v.found, func(d lang.Diagnostic) bool {
			return d.Severity == lang.Error && d.Code != lang.CodeInfeasible
		})
}

func (v *verifier) facts() (facts lint.Facts) {
	found := func(codes ...lang.Code) bool {
		return slices.ContainsFunc(v.found, func(d lang.Diagnostic) bool { return slices.Contains(codes, d.Code) })
	}
	known := v.set.Known
	budget := v.config.Budget
	goalKnown := known.Limit || budget != nil && budget.Minimize == nil
	minKnown := known.Bounds || budget != nil && budget.Min == nil
	constraintsKnown := len(v.made.Doubtful) == 0 && (known.Elements || len(v.config.Constraints) == 0)
	for fact, holds := range map[lint.Facts]bool{
		// What a misspelt or unread reference meant is not unused.
		lint.References: !v.config.Incomplete && !found(lang.CodeUnknownReference, lang.CodeSyntax, lang.CodeLimitExceeded),
		lint.NoErrors:   !v.found.HasErrors(),
		lint.Elements:   known.Elements,
		lint.Costs:      known.Costs && known.Units,
		lint.Profits:    known.Profits,
		lint.Rules:      known.Links && goalKnown && constraintsKnown,
		lint.Limit:      known.Limit && !found(lang.CodeMixedUnits),
		lint.Choices:    known.Choices && known.Units && minKnown,
	} {
		if holds {
			facts |= fact
		}
	}
	return facts
}
