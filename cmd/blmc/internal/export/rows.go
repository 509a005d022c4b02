package export

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// addRules adds the rows of every rule. All required elements share one row, as do all excluded ones.
func (p *Program) addRules() {
	rules := ruleNames{Program: p}
	for metric := range measure.Metrics(p.lowered.Model) {
		if metric.Kind == measure.Choice || metric.Kind == measure.Presence {
			continue
		}
		at := origin{metric.Address, cmp.Or(metric.Max, metric.Min, &lang.Bound{}).Range}
		names := rules.of(metric)
		for k, c := range p.rowsOf(metric) {
			if metric.Kind == measure.Link && k > 0 { // after has a row for each period
				names.most = rules.link(metric, "."+strconv.Itoa(k+1))
			}
			if metric.Penalty != nil {
				p.namePassed(c, rules.legal)
			}
			p.add(at, names, c)
		}
	}
	p.addOwnRows()
	var required, excluded []engine.Term
	for i := range p.lowered.Model.Elements {
		switch e := p.lowered.Instance.Elements[i]; {
		case e.Required && e.Excluded:
			p.addRow(row{name: "impossible" + strconv.Itoa(i+1), sense: atLeast, bound: 1})
		case e.Required:
			required = append(required, engine.Term{Element: i, Weight: 1})
		case e.Excluded:
			excluded = append(excluded, engine.Term{Element: i, Weight: 1})
		}
	}
	p.addRow(row{name: "required", terms: required, sense: exactly, bound: int64(len(required))})
	p.addRow(row{name: "excluded", terms: excluded, sense: exactly})
}

// rowsOf returns a rule in the engine's whole numbers.
func (p *Program) rowsOf(metric measure.Metric) []engine.Constraint {
	switch metric.Kind {
	case measure.Count:
		return []engine.Constraint{countRow(p.lowered.Model, metric)}
	case measure.Spending:
		limit := p.lowered.Budget(metric.Max.Value)
		return []engine.Constraint{{Terms: p.lowered.Spending(metric.Index), Min: engine.NoMin, Max: limit}}
	}
	kind := lower.ConstraintRow
	if metric.Kind == measure.Link {
		kind = lower.LinkRow
	}
	firstOf := func(index int) int {
		at, _ := slices.BinarySearchFunc(p.lowered.Rows, index, func(r lower.Row, index int) int {
			return cmp.Or(cmp.Compare(r.Kind, kind), cmp.Compare(r.Index, index))
		})
		return at
	}
	return p.lowered.Instance.Constraints[firstOf(metric.Index):firstOf(metric.Index+1)]
}

func countRow(model *lang.Model, metric measure.Metric) engine.Constraint {
	c := engine.Constraint{Min: engine.NoMin, Max: engine.NoMax}
	if metric.Index == lang.NoGroup {
		c.Terms = make([]engine.Term, 0, len(model.Elements))
		for i := range model.Elements {
			c.Terms = append(c.Terms, engine.Term{Element: i, Weight: 1})
		}
	} else {
		members := model.Groups[metric.Index].Members
		c.Terms = make([]engine.Term, 0, len(members))
		for _, i := range members {
			c.Terms = append(c.Terms, engine.Term{Element: int(i), Weight: 1})
		}
	}
	if metric.Min != nil {
		c.Min, _ = metric.Min.Value.Int64()
	}
	if metric.Max != nil {
		c.Max, _ = metric.Max.Value.Int64()
	}
	if c.Max == 0 {
		c.Min = 0
	}
	return c
}

// namePassed names the variable by which a soft row may be passed. It is the row's last, if there is one.
func (p *Program) namePassed(c engine.Constraint, rule string) {
	if len(c.Terms) == 0 {
		return
	}
	last := c.Terms[len(c.Terms)-1]
	if passed := &p.variables[last.Element]; passed.name == "" && last.Weight < 0 {
		passed.name = "over_" + rule
	} else if passed.name == "" {
		passed.name = "under_" + rule
	}
}

// addOwnRows adds those that give options, units and running sums their meaning.
func (p *Program) addOwnRows() {
	for i, source := range p.lowered.Rows {
		c := p.lowered.Instance.Constraints[i]
		switch source.Kind {
		case lower.OnceRow:
			name := "once" + p.stemOf(source.Index)
			p.add(p.originOf(source.Index), rowNames{most: name, exact: name}, c)
		case lower.TieRow:
			own := strings.TrimPrefix(p.variables[source.Index].name, "x")
			p.add(p.originOf(source.Index), rowNames{most: "most" + own}, c)
			steps, _ := p.lowered.Steps(source.Index)
			if least := p.unitColumns[steps].least; least > 0 {
				terms := []engine.Term{{Element: source.Index, Weight: -least}, {Element: steps, Weight: 1}}
				p.addRow(row{name: "least" + own, terms: terms, sense: atLeast})
			}
		case lower.SumRow:
			name := sumName(source.Index)
			p.add(origin{address: name}, rowNames{exact: "define_" + name}, c)
		}
	}
}

// origin is the rule that a row comes from, for a warning.
type origin struct {
	address string
	source  lang.Range
}

func (p *Program) originOf(entry int) origin {
	element := &p.lowered.Model.Elements[entry]
	return origin{element.String(), element.Range()}
}

// stemOf returns "_job.j17" for any entry of that element.
func (p *Program) stemOf(entry int) string {
	stem, _, _ := strings.Cut(p.variables[entry].name, optionMark)
	return strings.TrimPrefix(stem, "x")
}

// add writes a constraint as one row for each side, or one for an equality.
func (p *Program) add(from origin, names rowNames, c engine.Constraint) {
	c.Terms = p.inAllSteps(c.Terms)
	c, divisor := inLowestTerms(c)
	p.divided = p.divided || divisor > 1
	for _, term := range c.Terms {
		if weight := lang.NewNumber(term.Weight, 0); len(p.Warnings) == 0 && weight.Magnitude() >= largestMagnitude {
			subject := "In the row of " + from.address + ", the coefficient of " + p.variables[term.Element].name
			p.warn(subject, weight, from.source)
		}
	}
	halvings := halvingsOf(c.Terms)
	p.halved = p.halved || halvings > 0
	if c.Min == c.Max {
		p.addRow(row{names.exact, c.Terms, exactly, c.Max, halvings})
		return
	}
	if c.Max != engine.NoMax {
		p.addRow(row{names.most, c.Terms, atMost, c.Max, halvings})
	}
	if c.Min != engine.NoMin {
		p.addRow(row{names.least, c.Terms, atLeast, c.Min, halvings})
	}
}

// addRow leaves out a row without terms, which LP cannot state, unless it makes the model infeasible.
func (p *Program) addRow(r row) {
	if len(r.terms) == 0 {
		if r.sense.allows(0, r.bound) {
			return
		}
		r.terms = []engine.Term{{}}
	}
	p.rows = append(p.rows, r)
}

// rowNames are those of a rule's lower bound, its upper bound, and both where they are equal.
type rowNames struct{ least, most, exact string }

// ruleNames names the rows of the rules, which must come in order.
type ruleNames struct {
	*Program
	address, legal string // of the last rule, since a group or an element may have several
	links          int    // how many links that element has had
}

func (n *ruleNames) of(metric measure.Metric) rowNames {
	if metric.Address != n.address {
		n.address, n.legal = metric.Address, "all"
		n.links = 0
		if kind, steps, named := strings.Cut(metric.Address, "."); named && metric.Kind != measure.Link {
			n.legal = n.names.name(kind+"_", kind+".", steps)
		}
	}
	switch {
	case metric.Kind == measure.Link:
		n.links++
		return rowNames{most: n.link(metric, "")}
	case metric.Kind == measure.Spending && metric.Index == lang.NoGroup:
		return rowNames{most: "budget"}
	case metric.Kind == measure.Spending:
		return rowNames{most: "limit_" + n.legal}
	case metric.Kind == measure.Count:
		return rowNames{"min_" + n.legal, "cap_" + n.legal, "exact_" + n.legal}
	}
	return rowNames{"min_" + n.legal, "max_" + n.legal, "exact_" + n.legal}
}

// link names a row of the last link, as in requires2_job.j17, with a suffix after its number.
func (n *ruleNames) link(metric measure.Metric, suffix string) string {
	link := &n.lowered.Model.Links[metric.Index]
	return link.Kind.String() + strconv.Itoa(n.links) + suffix + n.stemOf(int(link.Element))
}
