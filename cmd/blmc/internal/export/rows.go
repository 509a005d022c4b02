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
func (p *Program) addRules(lowered *lower.Program, names *namer) {
	var required, excluded []engine.Term
	rules := ruleNames{namer: names, model: lowered.Model, variables: p.variables}
	for q := range measure.Metrics(lowered.Model) {
		switch {
		case q.Kind != measure.Choice:
			rowNames := rules.of(q)
			for _, c := range rowsOf(lowered, q) {
				p.add(q, rowNames, c)
			}
		case q.Min != nil:
			required = append(required, engine.Term{Element: q.Index, Weight: 1})
		default:
			excluded = append(excluded, engine.Term{Element: q.Index, Weight: 1})
		}
	}
	p.addRow(row{"required", required, exactly, int64(len(required))})
	p.addRow(row{"excluded", excluded, exactly, 0})
}

// rowsOf returns a quantity in the engine's whole numbers.
func rowsOf(lowered *lower.Program, q measure.Metric) []engine.Constraint {
	instance := lowered.Instance
	switch rule := (measure.Rule{Kind: q.Kind, Index: q.Index}); {
	case rule == measure.BudgetLimit():
		return []engine.Constraint{{Terms: rule.Terms(lowered), Min: engine.NoMin, Max: instance.Budget}}
	case q.Kind == measure.Count:
		return []engine.Constraint{countRow(q, rule.Terms(lowered))}
	}
	kind := [...]lower.RowKind{measure.Spending: lower.LimitRow, measure.Constraint: lower.ConstraintRow, measure.Link: lower.LinkRow}[q.Kind]
	firstOf := func(index int) int {
		at, _ := slices.BinarySearchFunc(lowered.Rows, index, func(r lower.Row, index int) int {
			return cmp.Or(cmp.Compare(r.Kind, kind), cmp.Compare(r.Index, index))
		})
		return at
	}
	return instance.Constraints[firstOf(q.Index):firstOf(q.Index+1)]
}

func countRow(q measure.Metric, terms []engine.Term) engine.Constraint {
	c := engine.Constraint{Terms: terms, Min: engine.NoMin, Max: engine.NoMax}
	if q.Min != nil {
		c.Min, _ = q.Min.Value.Int64()
	}
	if q.Max != nil {
		c.Max, _ = q.Max.Value.Int64()
	}
	return c
}

// add writes a constraint as one row for each side, or one for an equality.
func (p *Program) add(q measure.Metric, names rowNames, c engine.Constraint) {
	c, divisor := inLowestTerms(c)
	p.divided = p.divided || divisor > 1
	for _, term := range c.Terms {
		if weight := lang.NewNumber(term.Weight, 0); len(p.Warnings) == 0 && weight.Magnitude() >= largestMagnitude {
			p.warn("In the row of "+q.Address+", the coefficient of "+p.variables[term.Element].name, weight, cmp.Or(q.Max, q.Min).Range)
		}
	}
	if c.Min == c.Max || q.Kind == measure.Count && c.Max == 0 {
		p.addRow(row{names.exact, c.Terms, exactly, c.Max})
		return
	}
	if c.Max != engine.NoMax {
		p.addRow(row{names.most, c.Terms, atMost, c.Max})
	}
	if c.Min != engine.NoMin {
		p.addRow(row{names.least, c.Terms, atLeast, c.Min})
	}
}

// addRow leaves out a row without terms, which LP cannot state, unless it makes the model infeasible.
func (p *Program) addRow(r row) {
	if len(r.terms) == 0 {
		if r.bound == 0 || r.sense == atMost && r.bound > 0 || r.sense == atLeast && r.bound < 0 {
			return
		}
		r.terms = []engine.Term{{}}
	}
	p.rows = append(p.rows, r)
}

// inLowestTerms divides a constraint by the greatest common divisor of its weights, and rounds the bounds
// inward, which allows the same selections. With sizes in bytes, GLPK otherwise calls selecting nothing optimal.
func inLowestTerms(c engine.Constraint) (reduced engine.Constraint, divisor int64) {
	for _, term := range c.Terms {
		for rest := max(term.Weight, -term.Weight); rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	if divisor <= 1 {
		return c, 1
	}
	c.Terms = slices.Clone(c.Terms)
	for i := range c.Terms {
		c.Terms[i].Weight /= divisor
	}
	roundDown := func(n int64) int64 { return (n - (n%divisor+divisor)%divisor) / divisor }
	if c.Max != engine.NoMax {
		c.Max = roundDown(c.Max)
	}
	if c.Min != engine.NoMin {
		c.Min = -roundDown(-c.Min)
	}
	return c, divisor
}

// rowNames are those of a rule's lower bound, its upper bound, and both where they are equal.
type rowNames struct{ least, most, exact string }

// ruleNames names the rows of the rules, which must come in order.
type ruleNames struct {
	*namer
	model     *lang.Model
	variables []variable

	address, legal string // of the last rule, since a group or an element may have several
	links          int    // how many links that element has had
}

func (n *ruleNames) of(q measure.Metric) rowNames {
	if q.Address != n.address {
		n.address, n.legal, n.links = q.Address, "all", 0
		if kind, steps, named := strings.Cut(q.Address, "."); named && q.Kind != measure.Link {
			n.legal = n.name(kind+"_", kind+".", steps)
		}
	}
	switch {
	case q.Kind == measure.Link:
		link := &n.model.Links[q.Index]
		n.links++
		return rowNames{most: link.Kind.String() + strconv.Itoa(n.links) + strings.TrimPrefix(n.variables[link.Element].name, "x")}
	case q.Kind == measure.Spending && q.Index == lang.NoGroup:
		return rowNames{most: "budget"}
	case q.Kind == measure.Spending:
		return rowNames{most: "limit_" + n.legal}
	case q.Kind == measure.Count:
		return rowNames{"min_" + n.legal, "cap_" + n.legal, "exact_" + n.legal}
	}
	return rowNames{"min_" + n.legal, "max_" + n.legal, "exact_" + n.legal}
}
