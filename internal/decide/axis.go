package decide

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
)

// AxisOf finds what a frontier is to vary: "budget", a constraint, var.NAME or "changes". Where
// a constraint has two bounds, .min or .max after its address says which. An empty word means the usual axis.
func AxisOf(ctx context.Context, p *project.Project, word string) (whatif.Axis, error) {
	switch word {
	case "":
		return usualAxis(p)
	case "budget":
		return whatif.AxisOfBudget(p.Model), nil
	case "changes":
		return changesAxis(p)
	}
	name, isVariable := strings.CutPrefix(word, "var.")
	if isVariable || declaresVariable(p, word) && !strings.Contains(word, ".") && called(p.Model, word) == nil {
		return variableAxis(ctx, p, name)
	}
	return targetAxis(p.Model, word)
}

func usualAxis(p *project.Project) (whatif.Axis, error) {
	model := p.Model
	if model.Budget.Minimize {
		if target, ok := whatif.DefaultTarget(model); ok {
			return target, nil
		}
	}
	if model.Budget.Minimize || !model.Budget.Unlimited {
		return whatif.AxisOfBudget(model), nil
	}
	return whatif.Axis{}, misuse("The budget has no limit, so say what to vary", waysToVary(p))
}

// waysToVary lists some flags that the model has a use for.
func waysToVary(p *project.Project) string {
	const mostOfEach = 4
	var variables, targets []string
	for _, variable := range p.Config.Variables {
		variables = append(variables, "--vary var."+variable.Name)
	}
	for _, block := range whatif.ConstraintBlocks(p.Model) {
		c := &p.Model.Constraints[block[0]]
		if c.Hidden || c.Min == nil && c.Max == nil {
			continue
		}
		name := "'" + c.Address + "'"
		if axis, alike := whatif.AxisOfTarget(p.Model, block, c.Max == nil); alike && !strings.Contains(axis.Name, "[") {
			name = axis.Name
		}
		targets = append(targets, "--target "+name)
	}
	flags := slices.Concat(variables[:min(len(variables), mostOfEach)], targets[:min(len(targets), mostOfEach)])
	return "Give one flag such as these:\n\n  " + strings.Join(append(flags, "--target budget"), "\n  ")
}

func targetAxis(model *lang.Model, word string) (whatif.Axis, error) {
	address := strings.TrimPrefix(word, "constraint.")
	address, saysMin := strings.CutSuffix(address, ".min")
	address, saysMax := strings.CutSuffix(address, ".max")
	reference, err := configs.ParseAddress("constraint." + address)
	if err != nil {
		return whatif.Axis{}, misuse("A frontier cannot vary "+word, "Write budget, constraint.NAME, var.NAME or changes.")
	}
	subject, err := find(model, reference)
	if err != nil {
		return whatif.Axis{}, err
	}
	first := &model.Constraints[subject.Indexes[0]]
	isMin := saysMin || !saysMax && first.Min != nil
	// A least-cost model pays for its min, so that is the one to move.
	isTwoSided := first.Min != nil && first.Max != nil
	namesSide := saysMin || saysMax
	if isTwoSided && !namesSide && !model.Budget.Minimize {
		return whatif.Axis{}, misuse(subject.Address+" has both a min and a max",
			fmt.Sprintf("Say which to move: %s.min or %[1]s.max.", subject.Address))
	}
	axis, alike := whatif.AxisOfTarget(model, subject.Indexes, isMin)
	argument := measure.Rule{Kind: measure.Constraint, IsMin: isMin}.Argument()
	switch {
	case alike:
		return axis, nil
	case subject.Repeated:
		summary := fmt.Sprintf("The instances of %s do not all have the same %s", subject.Address, argument)
		if last := subject.Indexes[len(subject.Indexes)-1]; model.Constraints[last].Previous != nil {
			summary = fmt.Sprintf("The %s of %s is cumulative, and so differs by period", argument, subject.Address)
		}
		return axis, misuse(summary,
			fmt.Sprintf("Name one, as in --target '%s', or move a variable that they read with --vary var.NAME.", first.Address))
	}
	return axis, misuse(subject.Address+" has no "+argument, "")
}

func declaresVariable(p *project.Project, name string) bool {
	return slices.ContainsFunc(p.Config.Variables, func(v *configs.Variable) bool { return v.Name == name })
}

func variableAxis(ctx context.Context, p *project.Project, name string) (whatif.Axis, error) {
	axis := whatif.Axis{Kind: whatif.VariableAxis, Name: "var." + name}
	if !declaresVariable(p, name) {
		var names []string
		for _, variable := range p.Config.Variables {
			names = append(names, "var."+variable.Name)
		}
		advice := "It declares no variables."
		if names != nil {
			advice = "It has " + text.List(names, 5) + "." + text.DidYouMean(axis.Name, names)
		}
		return axis, refusal(lang.CodeUnknownReference, "The model has no "+axis.Name, advice)
	}
	settings := p.Settings
	settings.Info = &checker.Info{}
	p.With(ctx, settings)
	written := settings.Info.Values[axis.Name]
	if unquoted, err := strconv.Unquote(written); err == nil {
		written = unquoted
	}
	percent, isShare := strings.CutSuffix(written, "%")
	value, unit, err := quantity.Parse(percent)
	switch {
	case written == "null" || ctx.Err() != nil:
		return axis, nil
	case err != nil:
		return axis, misuse(axis.Name+" is not a number",
			"Its value is "+written+". A frontier moves a number or a quantity, such as 8h.")
	case isShare:
		value = value.Shift(-2)
	}
	axis.Current, axis.Unit, axis.Share = &value, unit, isShare
	return axis, nil
}

func changesAxis(p *project.Project) (whatif.Axis, error) {
	if p.Lock().Recorded == nil {
		return whatif.Axis{}, misuse("There is no recorded selection to count changes from",
			"Record one with `blmc solve --save`.")
	}
	return whatif.Axis{Kind: whatif.ChangesAxis, Name: "changes", Whole: true}, nil
}
