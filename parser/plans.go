package parser

import (
	"fmt"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

func (d *decoder) timeline(block *hclsyntax.Block) {
	t := &configs.Timeline{}
	if d.decode(block, &t.Decl, t.Fields()) && d.declare(declaration{kind: configs.KindTimeline}, &t.Decl) {
		d.config.Timeline = t
	}
}

func (d *decoder) report(block *hclsyntax.Block) {
	r := &configs.Report{}
	if d.decode(block, &r.Decl, r.Fields()) && d.declare(declaration{kind: configs.KindReport}, &r.Decl) {
		d.config.Report = r
	}
}

// single returns a block's nested block of one type, or nil. It reports any further one.
func (d *decoder) single(blockType string, outer *hclsyntax.Block, decl *configs.Decl) *hclsyntax.Block {
	var first *hclsyntax.Block
	for _, inner := range outer.Body.Blocks {
		switch {
		case inner.Type != blockType:
		case first == nil:
			first = inner
		default:
			decl.Broken = true
			d.Report(syntax.Problem(lang.CodeInvalidBlock, syntax.Range(inner.DefRange()),
				fmt.Sprintf("The %s has two %s blocks", outer.Type, blockType), "It may have one. Remove the other.",
				lang.Related{Message: "the first is here", Range: syntax.Range(first.DefRange())}))
		}
	}
	return first
}

func (d *decoder) units(e *configs.Element, element *hclsyntax.Block) {
	if block := d.single("units", element, &e.Decl); block != nil {
		e.Units = &configs.Units{}
		d.decode(block, &e.Units.Decl, e.Units.Fields())
		e.Broken = e.Broken || e.Units.Broken
	}
}

// checkLag refuses a lag that has nothing to wait for.
func (d *decoder) checkLag(e *configs.Element, block *hclsyntax.Block) {
	if e.Lag == nil || e.After != nil || e.Broken {
		return
	}
	e.Broken = true
	d.Report(syntax.Problem(lang.CodeInvalidBlock, syntax.Range(block.Body.Attributes["lag"].NameRange),
		"An element with lag needs after",
		"The lag is how long the element waits once those in after have ended. Add after, or remove lag."))
}

// comparison decodes a constraint's at_least or at_most, which takes the place of the given argument.
func (d *decoder) comparison(
	c *configs.Constraint, constraint *hclsyntax.Block, blockType, argument string,
) *configs.Comparison {
	block := d.single(blockType, constraint, &c.Decl)
	if block == nil {
		return nil
	}
	if fixed := constraint.Body.Attributes[argument]; fixed != nil {
		c.Broken = true
		d.Report(syntax.Problem(lang.CodeInvalidBlock, syntax.Range(block.DefRange()),
			fmt.Sprintf("A constraint cannot have both %s and %s", argument, blockType),
			"Each is a bound on the same side. To add a number to the other count or sum, set plus in the block. "+
				"For two separate bounds, write a second constraint.",
			lang.Related{Message: argument + " is set here", Range: syntax.Range(fixed.NameRange)}))
		return nil
	}
	side := &configs.Comparison{}
	d.decode(block, &side.Decl, side.Fields())
	side.Name = blockType
	c.Broken = c.Broken || side.Broken
	return side
}
