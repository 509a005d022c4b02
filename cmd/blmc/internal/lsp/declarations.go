package lsp

import (
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// The kinds of declaration that only an editor needs a name for.
const (
	kindInclude configs.Kind = "include"
	kindOption  configs.Kind = "option" // one name in an element's options
	kindUnits   configs.Kind = "units"
	kindAtLeast configs.Kind = "at_least"
	kindAtMost  configs.Kind = "at_most"
)

// declaration is any one declaration, with what the editor features need of it. Each expression may be nil.
type declaration struct {
	configs.Decl
	kind                             configs.Kind
	parent                           *declaration // the block around it
	forEach, by, labels, description hcl.Expression
	choices                          hcl.Expression // the values of an option, or the periods of a timeline
	mentions                         []mention
	files                            []string // of an include
}

// declarations lists each block before what it holds.
type declarations []*declaration

func declarationsOf(config *configs.Config) (all declarations) {
	if config.Budget != nil {
		all = append(all, &declaration{Decl: config.Budget.Decl, kind: configs.KindBudget})
	}
	if t := config.Timeline; t != nil {
		all = append(all, &declaration{Decl: t.Decl, kind: configs.KindTimeline, choices: t.Periods})
	}
	if config.Report != nil {
		all = append(all, &declaration{Decl: config.Report.Decl, kind: configs.KindReport})
	}
	for _, i := range config.Includes {
		all = append(all, &declaration{Decl: i.Decl, kind: kindInclude, files: i.Files})
	}
	for _, v := range config.Variables {
		all = append(all, &declaration{Decl: v.Decl, kind: configs.KindVariable, description: v.Description})
	}
	for _, l := range config.Locals {
		all = append(all, &declaration{Decl: l.Decl, kind: configs.KindLocal})
	}
	for _, t := range config.Tables {
		all = append(all, &declaration{Decl: t.Decl, kind: configs.KindTable})
	}
	for _, s := range config.Scenarios {
		mentions := []mention{{s.Variables, variableSteps}, {s.Require, forcedSteps}, {s.Exclude, forcedSteps}}
		all = append(all, &declaration{
			Decl: s.Decl, kind: configs.KindScenario, description: s.Description, mentions: mentions,
		})
	}
	for _, c := range config.Constraints {
		constraint := setDeclaration(&c.Group, configs.KindConstraint, nil)
		all = append(all, constraint)
		if c.AtLeast != nil {
			all = append(all, &declaration{Decl: c.AtLeast.Decl, kind: kindAtLeast, parent: constraint})
		}
		if c.AtMost != nil {
			all = append(all, &declaration{Decl: c.AtMost.Decl, kind: kindAtMost, parent: constraint})
		}
	}
	return all.withContents(nil, config.Elements, config.Groups)
}

func setDeclaration(g *configs.Group, kind configs.Kind, parent *declaration) *declaration {
	return &declaration{
		Decl: g.Decl, kind: kind, parent: parent, forEach: g.ForEach, by: g.By, mentions: []mention{{g.By, labelSteps}},
	}
}

func (all declarations) withContents(
	parent *declaration, elements []*configs.Element, groups []*configs.Group,
) declarations {
	for _, e := range elements {
		all = all.withElement(parent, e)
	}
	for _, g := range groups {
		group := setDeclaration(g, configs.KindGroup, parent)
		all = append(all, group).withContents(group, g.Elements, g.Groups)
	}
	return all
}

func (all declarations) withElement(parent *declaration, e *configs.Element) declarations {
	element := &declaration{
		Decl: e.Decl, kind: configs.KindElement, parent: parent, forEach: e.ForEach,
		labels: e.Labels, mentions: elementMentions(e),
	}
	all = append(all, element)
	if e.Units != nil {
		all = append(all, &declaration{Decl: e.Units.Decl, kind: kindUnits, parent: element})
	}
	if options, isWrittenOut := e.Options.(*hclsyntax.ObjectConsExpr); isWrittenOut {
		for _, item := range options.Items {
			if name, isWord := wordOf(item.KeyExpr); isWord {
				key := item.KeyExpr.Range()
				span := hcl.RangeBetween(key, item.ValueExpr.Range())
				decl := configs.Decl{Name: name, DeclRange: syntax.Range(key), Span: syntax.Range(span)}
				all = append(all, &declaration{Decl: decl, kind: kindOption, parent: element, choices: item.ValueExpr})
			}
		}
	}
	return all
}

// isOption reports whether option.NAME can read the declaration. The timeline is the option of the start.
func (d *declaration) isOption() bool { return d.kind == kindOption || d.kind == configs.KindTimeline }

// owner returns the element or constraint that a declaration is a part of, or else the declaration, which may be nil.
func (d *declaration) owner() *declaration {
	if d != nil && d.parent != nil && d.parent.kind != configs.KindGroup {
		return d.parent
	}
	return d
}

func (all declarations) timeline() *declaration {
	return all.last(func(d *declaration) bool { return d.kind == configs.KindTimeline })
}

// named returns the declaration that a reference such as var.weeks starts with, or nil.
// Several elements may have an option of one name, so it matters inside which declaration the reference is.
func (all declarations) named(steps []string, inside *declaration) *declaration {
	if len(steps) < 2 {
		return nil
	}
	if steps[0] != string(kindOption) {
		return all.last(func(d *declaration) bool { return string(d.kind) == steps[0] && d.Name == steps[1] })
	}
	return all.optionsFor(inside).last(func(d *declaration) bool { return d.Name == steps[1] })
}

// optionsFor returns the options that can be named inside a declaration: an element's own, and elsewhere those of all.
func (all declarations) optionsFor(inside *declaration) declarations {
	owner := inside.owner()
	return slices.DeleteFunc(slices.Clone(all), func(d *declaration) bool {
		isOfAnother := d.kind == kindOption && owner != nil && owner.kind == configs.KindElement && d.parent != owner
		return !d.isOption() || isOfAnother
	})
}

// around returns the innermost declaration that holds an offset, or nil.
func (all declarations) around(filename string, offset int) *declaration {
	return all.last(func(d *declaration) bool { return holds(d.Span, filename, offset) })
}

func (all declarations) last(matches func(*declaration) bool) *declaration {
	for _, d := range slices.Backward(all) {
		if matches(d) {
			return d
		}
	}
	return nil
}

func holds(r lang.Range, filename string, offset int) bool {
	return r.Filename == filename && r.Start.Byte <= offset && offset < r.End.Byte
}

// repetition returns the innermost for_each that applies to a declaration, or nil. The declaration may be nil too.
func (d *declaration) repetition() hcl.Expression {
	for ; d != nil; d = d.parent {
		if d.forEach != nil {
			return d.forEach
		}
	}
	return nil
}

// tableIn returns the name of the first table that an expression mentions, or "".
func tableIn(expr hcl.Expression) string {
	if expr == nil {
		return ""
	}
	for _, traversal := range expr.Variables() {
		if len(traversal) > 1 && traversal.RootName() == string(configs.KindTable) {
			if step, ok := traversal[1].(hcl.TraverseAttr); ok {
				return step.Name
			}
		}
	}
	return ""
}
