package parser

import (
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// decode fills a declaration from a block, nested blocks aside, and reports whether it can be used.
func (d *decoder) decode(block *hclsyntax.Block, decl *configs.Decl, into configs.Fields) bool {
	if !d.header(block, decl) {
		return false
	}
	schema, found := d.schema(block.Type), 0
	for i, argument := range schema.Arguments {
		if attribute, set := block.Body.Attributes[argument.Name]; set {
			*into[i] = attribute.Expr
			d.CheckKeys(attribute.Expr)
			found++
		}
	}
	// What is misspelt or misplaced stands in as unknown for what it was meant to be.
	standIn := func(meant string, stray hclsyntax.Node) {
		decl.Broken = true
		if i := slices.Index(schema.ArgumentNames(), meant); i >= 0 && *into[i] == nil {
			*into[i] = syntax.Unknown(stray.Range())
		}
	}
	if found < len(block.Body.Attributes) {
		for _, attribute := range syntax.InOrder(block.Body.Attributes) {
			if !slices.Contains(schema.ArgumentNames(), attribute.Name) {
				standIn(d.unexpectedArgument(attribute, block), attribute)
			}
		}
	}
	for _, inner := range block.Body.Blocks {
		if !slices.Contains(schema.Blocks, inner.Type) {
			d.unexpectedBlock(inner, block.Type, block.Body)
			standIn(inner.Type, inner)
		}
	}
	for i, argument := range schema.Arguments {
		if argument.Required && *into[i] == nil {
			d.missingArgument(omission{argument, block, decl, into[i], d.source.Damaged[block.Body]})
		}
	}
	return true
}

// omission is a required argument that a block lacks.
type omission struct {
	argument configs.Argument
	block    *hclsyntax.Block
	decl     *configs.Decl
	field    *hcl.Expression
	damaged  bool // a syntax error in the block may have hidden it
}

// missingArgument waits until all files are read with an argument that the budget can make optional.
func (d *decoder) missingArgument(o omission) {
	switch o.argument.Name {
	case "limit", "profit", "cost":
		d.omissions = append(d.omissions, o)
	default:
		d.reportOmission(o)
	}
}

// settleOmissions leaves it to the checker to find out whether a minimize or an unlimited that is written is true.
func (d *decoder) settleOmissions() {
	for _, o := range d.omissions {
		if o.damaged || !d.mayOmit(o) {
			d.reportOmission(o)
			continue
		}
		*o.field = &hclsyntax.LiteralValueExpr{Val: cty.NullVal(cty.DynamicPseudoType), SrcRange: o.block.DefRange()}
	}
}

func (d *decoder) mayOmit(o omission) bool {
	budget := d.config.Budget
	minimizes := budget != nil && budget.Minimize != nil
	isUnlimited := budget != nil && budget.Unlimited != nil
	switch o.argument.Name {
	case "limit":
		return minimizes || isUnlimited
	case "cost":
		return isUnlimited || o.block.Body.Attributes["profile"] != nil
	}
	return minimizes
}

func (d *decoder) reportOmission(o omission) {
	*o.field, o.decl.Broken = syntax.Unknown(o.block.DefRange()), true
	if o.damaged {
		return
	}
	d.Report(syntax.Problem(lang.CodeInvalidBlock, syntax.Range(o.block.DefRange()),
		fmt.Sprintf("Missing required argument %q", o.argument.Name),
		fmt.Sprintf("Every %s block needs %s. %s For example:\n\n  %[2]s = %[4]s",
			o.block.Type, o.argument.Name, o.argument.Doc, o.argument.Example)))
}

func (d *decoder) budget(block *hclsyntax.Block) {
	b := &configs.Budget{}
	if d.decode(block, &b.Decl, b.Fields()) && d.declare(declaration{kind: configs.KindBudget}, &b.Decl) {
		d.config.Budget = b
	}
}

func (d *decoder) element(siblings []*configs.Element, block *hclsyntax.Block) []*configs.Element {
	e := &configs.Element{}
	if d.decode(block, &e.Decl, e.Fields()) && d.declare(declaration{kind: configs.KindElement, name: e.Name}, &e.Decl) {
		d.units(e, block)
		d.checkLag(e, block)
		return append(siblings, e)
	}
	return siblings
}

func (d *decoder) group(siblings []*configs.Group, block *hclsyntax.Block, parent *configs.Group) []*configs.Group {
	g := &configs.Group{}
	usable := d.decode(block, &g.Decl, g.Fields()) && d.declare(declaration{configs.KindGroup, g.Name, parent}, &g.Decl)
	d.checkRepetition(g, block)
	nested := 0
	for _, inner := range block.Body.Blocks {
		switch inner.Type {
		case "element":
			g.Elements = d.element(g.Elements, inner)
		case "group":
			g.Groups = d.group(g.Groups, inner, g)
		default:
			continue
		}
		nested++
	}
	g.Broken = g.Broken || len(g.Elements)+len(g.Groups) < nested
	if !usable {
		d.discard(block)
		return siblings
	}
	return append(siblings, g)
}

func (d *decoder) constraint(block *hclsyntax.Block) {
	c := &configs.Constraint{}
	if !d.decode(block, &c.Decl, c.Fields()) {
		return
	}
	d.checkRepetition(&c.Group, block)
	c.AtLeast = d.comparison(c, block, "at_least", "min")
	c.AtMost = d.comparison(c, block, "at_most", "max")
	isBounded := c.Min != nil || c.Max != nil || c.AtLeast != nil || c.AtMost != nil
	if !isBounded && !c.Broken {
		d.Report(syntax.Problem(lang.CodeInvalidBlock, c.DeclRange, "A constraint needs min or max",
			"Without a bound it limits nothing. For example:\n\n  max = 3"))
		c.Broken = true
	}
	if d.declare(declaration{kind: configs.KindConstraint, name: c.Name}, &c.Decl) {
		d.config.Constraints = append(d.config.Constraints, c)
	}
}

// checkRepetition refuses the arguments of a group or a constraint that make no sense together.
func (d *decoder) checkRepetition(g *configs.Group, block *hclsyntax.Block) {
	by := block.Body.Attributes["by"]
	forEach := block.Body.Attributes["for_each"]
	values := block.Body.Attributes["values"]
	if by != nil && forEach != nil {
		advice := "Keep one, or put a group with by inside the group with for_each."
		if block.Type == "constraint" {
			advice = `Keep one. To split by two labels, list both: by = ["team", "region"].`
		}
		d.Report(syntax.Problem(lang.CodeInvalidBlock, syntax.Range(by.NameRange),
			fmt.Sprintf("A %s cannot have both for_each and by", block.Type),
			fmt.Sprintf("Each of them repeats the %s and sets each.key. %s", block.Type, advice),
			lang.Related{Message: "for_each is set here", Range: syntax.Range(forEach.NameRange)}))
	}
	if g.By != nil && g.ForEach != nil {
		g.By = nil
		g.Values = nil
		g.ForEach = syntax.Unknown(g.ForEach.Range())
		g.Broken = true
		d.config.Incomplete = true
	}
	if g.Values != nil && g.By == nil {
		if values != nil && !g.Broken {
			d.Report(syntax.Problem(lang.CodeInvalidBlock, syntax.Range(values.NameRange),
				fmt.Sprintf("A %s with values needs by", block.Type),
				"The values are those expected of the label that by names. Add by = \"label\", or remove values."))
		}
		if g.ForEach == nil {
			g.By = syntax.Unknown(g.Values.Range())
		}
		g.Values = nil
		g.Broken = true
		d.config.Incomplete = true
	}
}

func (d *decoder) table(block *hclsyntax.Block) {
	t := &configs.Table{}
	if d.decode(block, &t.Decl, t.Fields()) && d.declare(declaration{kind: configs.KindTable, name: t.Name}, &t.Decl) {
		d.config.Tables = append(d.config.Tables, t)
	}
}

func (d *decoder) variable(block *hclsyntax.Block) {
	v := &configs.Variable{}
	if !d.decode(block, &v.Decl, v.Fields()) {
		return
	}
	if syntax.IsUnknown(v.Type) {
		v.Type = nil
	}
	if v.Broken && v.Default == nil {
		v.Default = syntax.Unknown(block.DefRange())
	}
	for _, inner := range block.Body.Blocks {
		if rule := (&configs.Validation{}); inner.Type == "validation" && d.decode(inner, &rule.Decl, rule.Fields()) {
			v.Validations = append(v.Validations, rule)
		}
	}
	if d.declare(declaration{kind: configs.KindVariable, name: v.Name}, &v.Decl) {
		d.config.Variables = append(d.config.Variables, v)
	}
}

func (d *decoder) locals(block *hclsyntax.Block) {
	d.header(block, &configs.Decl{})
	for _, attribute := range syntax.InOrder(block.Body.Attributes) {
		d.CheckKeys(attribute.Expr)
		l := &configs.Local{Value: attribute.Expr, Decl: configs.Decl{
			Name: attribute.Name, DeclRange: syntax.Range(attribute.NameRange),
			Span: syntax.Range(attribute.SrcRange), Broken: syntax.IsUnknown(attribute.Expr),
		}}
		if d.declare(declaration{kind: configs.KindLocal, name: l.Name}, &l.Decl) {
			d.config.Locals = append(d.config.Locals, l)
		}
	}
	for _, inner := range block.Body.Blocks {
		d.config.Missed.Add(inner.Type)
		d.unexpectedBlock(inner, block.Type, block.Body)
	}
}
