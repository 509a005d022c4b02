package eval

import (
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// name is what a reference begins with, such as var.weeks.
type name struct {
	kind  configs.Kind
	label string
}

func (n name) String() string { return string(n.kind) + "." + n.label }

func noun(kind configs.Kind) string {
	if kind == configs.KindVariable {
		return "variable"
	}
	return string(kind)
}

// declaration is a variable, a local or a table.
type declaration struct {
	name name
	used bool

	// One of these is set.
	variable *variable
	local    *configs.Local
	table    *configs.Table

	value    value.Value // unknown until it is resolved
	reads    []read
	resolved bool
	depth    int  // from 1, on the path of references that is being followed; otherwise 0
	inCycle  bool // it has been reported as part of a cycle
}

func (e *Evaluator) declare() {
	add := func(kind configs.Kind, label string, d declaration) {
		d.name = name{kind, label}
		d.value = value.OfUnknown()
		d.resolved = d.variable != nil
		e.declarations[d.name] = &d
		e.declared = append(e.declared, &d)
	}
	for _, v := range e.config.Variables {
		add(configs.KindVariable, v.Name, declaration{variable: &variable{Variable: v}})
	}
	for _, local := range e.config.Locals {
		add(configs.KindLocal, local.Name, declaration{local: local})
	}
	for _, table := range e.config.Tables {
		add(configs.KindTable, table.Name, declaration{table: table})
	}
}

// elementBlocks returns the element blocks by name. Few models refer to one, and some have very many.
func (e *Evaluator) elementBlocks() map[string]*configs.Element {
	if e.elements == nil {
		e.elements = map[string]*configs.Element{}
		add := func(block *configs.Element) { e.elements[block.Name] = block }
		configs.Walk(e.config.Elements, e.config.Groups, add, func(*configs.Group) {})
	}
	return e.elements
}

func (e *Evaluator) isDeclared(n name) bool {
	if n.kind == configs.KindElement {
		return e.elementBlocks()[n.label] != nil
	}
	return e.declarations[n] != nil
}

// names lists the declarations of one kind, in order.
func (e *Evaluator) names(kind configs.Kind) []string {
	if kind == configs.KindElement {
		return slices.Sorted(maps.Keys(e.elementBlocks()))
	}
	var labels []string
	for _, d := range e.declared {
		if d.name.kind == kind {
			labels = append(labels, d.name.label)
		}
	}
	slices.Sort(labels)
	return labels
}

// visit is a declaration on the path of references, and how many of its own have been followed.
type visit struct {
	*declaration
	followed int
	filter   *tableFilter // of a table, once its where has been evaluated
}

// resolve evaluates a local or table, after all that it refers to. It keeps its own
// stack, since a chain of locals can be as long as a file allows.
func (e *Evaluator) resolve(start *declaration) {
	if start.resolved {
		return
	}
	path := e.enter(nil, start)
	for len(path) > 0 {
		top := &path[len(path)-1]
		switch {
		case top.followed < len(top.reads):
			target := top.reads[top.followed].target
			top.followed++
			if target.depth > 0 {
				e.reportCycle(path[target.depth-1:])
			} else if !target.resolved {
				path = e.enter(path, target)
			}
		case top.table != nil && top.filter == nil:
			// What a selector refers to is known only now that its text is.
			top.filter = e.tableFilter(top.table)
			top.reads = append(top.reads, e.readsOf(top.filter.references()...)...)
		default:
			if top.table != nil {
				top.value = e.loadTable(top.table, top.filter)
			} else {
				top.value = e.Root().Value(top.local.Value)
			}
			top.resolved, top.depth = true, 0
			path = path[:len(path)-1]
		}
	}
}

func (e *Evaluator) enter(path []visit, d *declaration) []visit {
	if t := d.table; t != nil {
		for _, argument := range t.Fields() {
			d.reads = append(d.reads, e.readsOf(*argument)...)
		}
	} else {
		d.reads = e.readsOf(d.local.Value)
	}
	d.depth = len(path) + 1
	return append(path, visit{declaration: d})
}

// readsOf compiles expressions, which may be nil, and returns their references.
func (e *Evaluator) readsOf(exprs ...hcl.Expression) []read {
	var reads []read
	for _, expr := range exprs {
		if expr != nil && !isLiteral(expr) {
			reads = append(reads, e.program(expr).reads...)
		}
	}
	return reads
}

func (e *Evaluator) reportCycle(cycle []visit) {
	const shown = 20
	first, last := cycle[0], cycle[len(cycle)-1]
	if first.inCycle || last.inCycle {
		return
	}
	last.inCycle = true
	d := lang.Diagnostic{Severity: lang.Error, Code: lang.CodeInvalidValue, Summary: "Cycle of references"}
	var names []string
	for i, step := range cycle[:min(shown, len(cycle))] {
		step.inCycle = true
		names = append(names, step.name.String())
		if next := step.reads[step.followed-1]; i == 0 {
			d.Range = next.at
		} else {
			d.Related = append(d.Related,
				lang.Related{Message: step.name.String() + " refers to " + next.target.name.String(), Range: next.at})
		}
	}
	if len(cycle) > shown {
		names = append(names, "("+text.Count(len(cycle)-shown, "other")+")")
	}
	d.Detail = "A value cannot be computed from itself: " + strings.Join(append(names, names[0]), " -> ") +
		". Remove one of these references."
	e.Report(d)
}
