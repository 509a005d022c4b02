package parser

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// unexpectedArgument reports an argument that a block does not take, and returns the one that was likely meant.
func (d *decoder) unexpectedArgument(attribute *hclsyntax.Attribute, block *hclsyntax.Block) (meant string) {
	d.config.Incomplete = true
	schema := d.schema(block.Type)
	if !d.Advised(lang.CodeInvalidBlock) {
		d.Report(syntax.Problem(lang.CodeInvalidBlock, syntax.Range(attribute.NameRange), "", ""))
		d.source.Damaged[block.Body] = true // so that what it stands for is not counted as missing
		return ""
	}
	unset := slices.DeleteFunc(schema.ArgumentNames(), func(name string) bool { return block.Body.Attributes[name] != nil })
	candidates := meanings(attribute.Name, unset)
	instead, meant := insteadOfArgument(attribute.Name, block.Type)
	detail := fmt.Sprintf("The arguments of %s blocks are %s.", block.Type, text.List(schema.ArgumentNames(), len(schema.Arguments)))
	switch {
	case slices.Contains(schema.Blocks, attribute.Name):
		detail = asBlock(attribute.Name)
	case instead != "":
		detail = instead
	case len(candidates) > 0:
		detail, meant = offer(candidates, schema), candidates[0]
	case block.Type == "element":
		detail += fmt.Sprintf(" Data of your own goes in labels: labels = { %s = ... }.", text.Shorten(attribute.Name))
	}
	d.Report(syntax.Problem(lang.CodeInvalidBlock, syntax.Range(attribute.NameRange), fmt.Sprintf("Unknown argument %s", text.Quote(attribute.Name)), detail))
	return meant
}

func asBlock(blockType string) string {
	header := blockType
	if configs.SchemaOf(blockType).Named {
		header += ` "name"`
	}
	return fmt.Sprintf("Here %s is a block, written without an equals sign: %s { ... }.", blockType, header)
}

func (d *decoder) topLevelArgument(attribute *hclsyntax.Attribute) {
	d.config.Incomplete = true
	d.config.Missed.Add(attribute.Name)
	detail := "The top level of a model holds only blocks. Move this into its block; a named value belongs in a locals block, and a variable's value in a .blmvars file."
	if d.Advised(lang.CodeInvalidBlock) {
		switch meant := nearest(attribute.Name, d.schema("").Blocks); meant {
		case "budget":
			detail, d.maybeBudget = "The budget is a block:\n\n  budget {\n    limit = "+d.amountIn(attribute)+"\n  }", true
		case attribute.Name:
			detail, d.config.Missed.Everything = asBlock(meant), true
		}
	}
	if !d.source.Damaged[d.source.Body] { // or else a stray brace may have put it here
		d.Report(syntax.Problem(lang.CodeInvalidBlock, syntax.Range(attribute.NameRange), fmt.Sprintf("Argument %s is outside any block", text.Quote(attribute.Name)), detail))
	}
}

// amountIn returns an argument's value as it is written, or "..." if that is no short amount.
func (d *decoder) amountIn(attribute *hclsyntax.Attribute) string {
	at := attribute.Expr.Range()
	source, _ := d.config.Source(at.Filename)
	if written := source[at.Start.Byte:at.End.Byte]; !syntax.IsUnknown(attribute.Expr) && written == text.Shorten(written) && !strings.ContainsAny(written, "{\n") {
		return written
	}
	return "..."
}

// unexpectedBlock reports a block that is not allowed in body, which belongs to a block of the parent type.
func (d *decoder) unexpectedBlock(block *hclsyntax.Block, parent string, body *hclsyntax.Body) {
	if !d.Advised(lang.CodeInvalidBlock) {
		d.Report(syntax.Problem(lang.CodeInvalidBlock, syntax.Range(block.TypeRange), "", ""))
		d.config.Incomplete, d.config.Missed.Everything, d.maybeBudget = true, true, true
		return
	}
	d.discard(block)
	schema := d.schema(parent)
	meant := nearest(block.Type, schema.Blocks)
	d.maybeBudget = d.maybeBudget || meant == "budget" || holdsBudget(block)
	if meant == "include" || block.Type == "include" {
		d.loseEverything()
	}
	summary, detail := fmt.Sprintf("Unknown block type %s", text.Quote(block.Type)), expectedBlocks(parent, schema)
	switch home := homeOf(block.Type); {
	case home != "" && d.source.Damaged[body]:
		return // a missing brace may have put it here
	case home != "":
		summary, detail = fmt.Sprintf("The %s block is not allowed here", block.Type), fmt.Sprintf("Move it to %s. %s", home, detail)
	case parent == "locals" || slices.Contains(schema.ArgumentNames(), block.Type):
		summary = fmt.Sprintf("%s is an argument, not a block", text.Quote(block.Type))
		detail = fmt.Sprintf("Set it with an equals sign: %s = { ... }.", text.Shorten(block.Type))
	case insteadOfBlock(block.Type) != "":
		detail = insteadOfBlock(block.Type)
	case meant != "":
		detail = fmt.Sprintf("Did you mean %q? %s", meant, detail)
	}
	d.Report(syntax.Problem(lang.CodeInvalidBlock, syntax.Range(block.TypeRange), summary, detail))
}

func holdsBudget(block *hclsyntax.Block) bool {
	return block.Type == "budget" || slices.ContainsFunc(block.Body.Blocks, holdsBudget)
}

// homeOf says where a type of block belongs, or "" for one that does not exist.
func homeOf(blockType string) string {
	switch {
	case blockType == "validation":
		return "a variable block"
	case blockType == "units":
		return "an element block"
	case blockType == "at_most" || blockType == "at_least":
		return "a constraint block"
	case slices.Contains(configs.SchemaOf("group").Blocks, blockType):
		return "the top level or a group"
	case slices.Contains(configs.SchemaOf("").Blocks, blockType):
		return "the top level"
	}
	return ""
}

func expectedBlocks(parent string, schema configs.Schema) string {
	switch blocks := text.List(schema.Blocks, len(schema.Blocks)); {
	case parent == "":
		return fmt.Sprintf("A model is made of %s blocks.", blocks)
	case blocks == "":
		return fmt.Sprintf("No block is allowed in %s blocks.", parent)
	default:
		return fmt.Sprintf("Only %s blocks are allowed in %s blocks.", blocks, parent)
	}
}
