package parser

import (
	"fmt"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// decoder turns the parsed files of a model into its Config.
type decoder struct {
	config *configs.Config
	syntax.Findings
	source      *syntax.File // the file being decoded
	declared    map[declaration]*configs.Decl
	schemas     map[string]configs.Schema
	omissions   []omission // see [decoder.missingArgument]
	maybeBudget bool       // the budget block may be in text that could not be read
}

// declaration identifies a name. Those of groups need differ only among siblings.
type declaration struct {
	kind   configs.Kind
	name   string
	parent *configs.Group
}

func newDecoder(c *configs.Config) *decoder {
	return &decoder{config: c, declared: map[declaration]*configs.Decl{}, schemas: map[string]configs.Schema{}}
}

// schema is SchemaOf, built once for each type.
func (d *decoder) schema(blockType string) configs.Schema {
	schema, built := d.schemas[blockType]
	if !built {
		schema = configs.SchemaOf(blockType)
		d.schemas[blockType] = schema
	}
	return schema
}

func (d *decoder) file(name string) {
	source, diags := d.config.Parse(name, ignoreMarker)
	d.Keep(diags)
	if diags.HasErrors() {
		d.config.Incomplete, d.maybeBudget = true, true
	}
	if source == nil {
		d.config.Missed.Everything = true
		return
	}
	d.source = source
	for _, lost := range source.Lost {
		d.config.Missed.Add(lost)
	}
	for _, directive := range source.Directives {
		if ignore, ok := readIgnore(directive); ok {
			d.config.Ignores = append(d.config.Ignores, ignore)
		}
	}
	for _, attribute := range syntax.InOrder(source.Body.Attributes) {
		d.topLevelArgument(attribute)
	}
	for _, block := range source.Body.Blocks {
		d.topLevelBlock(block)
	}
}

func (d *decoder) finish(firstFile string) lang.Diagnostics {
	d.settleOmissions()
	if d.config.Budget == nil && !d.maybeBudget {
		d.Report(syntax.Problem(lang.CodeMissingBudget, syntax.TopOf(firstFile), "The model has no budget",
			"Every model needs exactly one budget block, which says how much may be spent:\n\n  budget {\n    limit = 100\n  }"))
	}
	return d.All()
}

func (d *decoder) topLevelBlock(block *hclsyntax.Block) {
	switch block.Type {
	case "budget":
		d.budget(block)
	case "element":
		d.config.Elements = d.element(d.config.Elements, block)
	case "group":
		d.config.Groups = d.group(d.config.Groups, block, nil)
	case "constraint":
		d.constraint(block)
	case "timeline":
		d.timeline(block)
	case "report":
		d.report(block)
	case "table":
		d.table(block)
	case "variable":
		d.variable(block)
	case "scenario":
		d.scenario(block)
	case "include":
		d.include(block)
	case "locals":
		d.locals(block)
	default:
		d.unexpectedBlock(block, "", d.source.Body)
	}
}

// header starts a declaration from a block that takes a name, or none. It reports whether the block can be used.
func (d *decoder) header(block *hclsyntax.Block, decl *configs.Decl) bool {
	*decl = configs.Decl{DeclRange: syntax.Range(block.DefRange()), Span: syntax.Range(block.Range()), Broken: d.source.Damaged[block.Body]}
	wanted := 0
	if d.schema(block.Type).Named {
		wanted = 1
	}
	if len(block.Labels) < wanted {
		d.Report(syntax.Problem(lang.CodeInvalidBlock, decl.DeclRange, fmt.Sprintf("The %s block has no name", block.Type),
			fmt.Sprintf("Give it a name in quotes: %s \"name\" {.", block.Type)))
		d.config.Incomplete, d.config.Missed.Everything = true, true // any reference may mean it
		return false
	}
	if len(block.Labels) > wanted {
		d.surplusLabels(block, wanted)
	}
	if wanted == 1 {
		decl.Name = block.Labels[0]
		d.checkName(block)
	}
	return true
}

func (d *decoder) surplusLabels(block *hclsyntax.Block, wanted int) {
	where := syntax.Range(hcl.RangeBetween(block.LabelRanges[wanted], block.LabelRanges[len(block.Labels)-1]))
	if wanted == 0 {
		d.Report(syntax.Problem(lang.CodeInvalidBlock, where, fmt.Sprintf("The %s block takes no name", block.Type), fmt.Sprintf("Write it as: %s {.", block.Type)))
		return
	}
	d.config.Missed.Add(block.Labels[1])
	d.Report(syntax.Problem(lang.CodeInvalidBlock, where, fmt.Sprintf("The %s block takes only one name", block.Type),
		fmt.Sprintf("Write it as: %s %s {.", block.Type, text.Quote(block.Labels[0]))))
}

// declare claims a name, and reports whether it was free.
func (d *decoder) declare(key declaration, decl *configs.Decl) bool {
	first, taken := d.declared[key]
	if !taken {
		d.declared[key] = decl
		return true
	}
	summary := fmt.Sprintf("%s.%s is declared twice", key.kind, text.Shorten(key.name))
	detail := "Each name may be declared once in a model, whichever of its files holds it. Rename or remove one of the two."
	switch key.kind {
	case configs.KindBudget:
		summary, detail = "The model has two budget blocks", "A model has exactly one budget, whichever of its files holds it. "+
			"To limit what a part of the model costs, give a group a limit. For a second resource, give the elements a label and add it up in a constraint:\n\n"+
			"  constraint \"memory\" {\n    sum = \"memory\"\n    max = 64\n  }"
	case configs.KindTimeline:
		summary = "The model has two timeline blocks"
		detail = "A model has at most one timeline, whichever of its files holds it. Keep the one with the shorter periods."
	case configs.KindReport:
		summary = "The model has two report blocks"
		detail = "A model has at most one report block, whichever of its files holds it. Merge the two."
	case configs.KindElement:
		detail = "An element's name is unique in the whole model, whichever file or group holds it. Rename one of the two; to put one element in a second group, list it in that group's members."
	case configs.KindGroup:
		summary = fmt.Sprintf("Group %s is declared twice", text.Quote(key.name))
		detail = "Groups with the same parent need different names, whichever files hold them. Rename one of the two, or merge them."
	}
	d.Report(syntax.Problem(lang.CodeDuplicateName, decl.DeclRange, summary, detail, lang.Related{Message: "first declared here", Range: first.DeclRange}))
	d.config.Incomplete = true
	return false
}

// discard notes that a block is left out, with all that it declares.
func (d *decoder) discard(block *hclsyntax.Block) {
	d.config.Incomplete = true
	source, _ := d.config.Source(block.TypeRange.Filename)
	if block.Type == "locals" || nearest(block.Type, d.schema("").Blocks) == "locals" {
		d.config.Missed.Add(source[block.TypeRange.Start.Byte:block.CloseBraceRange.End.Byte])
	}
	for _, label := range block.Labels {
		d.config.Missed.Add(label)
	}
	for _, inner := range block.Body.Blocks {
		d.discard(inner)
	}
}
