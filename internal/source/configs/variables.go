package configs

import (
	"fmt"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// ReadVariableFile reads a file of `name = value` lines, in source order. The user names the
// file, not the model, so its path is relative to the working directory and may lead anywhere.
func (c *Config) ReadVariableFile(path string) ([]Assignment, lang.Diagnostics) {
	return assignments(c.ParseGiven(path))
}

// ReadAutoVariables adds the assignments of one of the model's own variable files.
func (c *Config) ReadAutoVariables(name string) lang.Diagnostics {
	found, diags := assignments(c.Parse(name, ""))
	c.AutoVariables = append(c.AutoVariables, found...)
	c.Incomplete = c.Incomplete || diags.HasErrors()
	return diags
}

func assignments(source *syntax.File, diags lang.Diagnostics) ([]Assignment, lang.Diagnostics) {
	if source == nil {
		return nil, diags
	}
	var f syntax.Findings
	f.Keep(diags)
	var found []Assignment
	for _, attribute := range syntax.InOrder(source.Body.Attributes) {
		f.CheckKeys(attribute.Expr)
		found = append(found,
			Assignment{Name: attribute.Name, NameRange: syntax.Range(attribute.NameRange), Value: attribute.Expr})
	}
	for _, block := range source.Body.Blocks {
		example := block.Type + " = { ... }"
		if block.Type == "variable" && len(block.Labels) > 0 {
			example = block.Labels[0] + " = ..."
		}
		f.Report(syntax.Problem(lang.CodeInvalidBlock, syntax.Range(block.DefRange()), "A variable file cannot hold blocks",
			fmt.Sprintf("It only gives values to variables that the model declares, one to a line: %s", text.Shorten(example))))
	}
	return found, f.All()
}

// ParseExpression parses a value given outside any file, such as on the command line, under the
// same limits as a file. The text becomes the source of filename. After an error the expression is unknown.
func (c *Config) ParseExpression(filename, text string) (hcl.Expression, lang.Diagnostics) {
	if len(text) > fileset.MaxSourceSize {
		return syntax.Unknown(hcl.Range{}), lang.Diagnostics{fileset.TooLargeSource(filename, lang.Range{})}
	}
	text = strings.ToValidUTF8(text, "\ufffd")
	c.AddSource(filename, text)
	expr, diags := syntax.ParseExpression(filename, text)
	var f syntax.Findings
	f.Keep(diags)
	f.CheckKeys(expr)
	return expr, f.All()
}
