package lint

import (
	"fmt"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

func unusedDeclaration() rule {
	return rule{lang.CodeUnusedDeclaration, References, func(p *pass) (diags lang.Diagnostics) {
		check := func(noun string, kind configs.Kind, decl configs.Decl) {
			// Another model may use what an included file declares.
			if !p.Used(kind, decl.Name) && !p.Config.IsIncluded(decl.DeclRange.Filename) {
				diags = append(diags, lang.Diagnostic{
					Summary: fmt.Sprintf("%s %q is never used", noun, decl.Name),
					Detail:  fmt.Sprintf("Nothing refers to %s.%s. Use it, or remove it.", kind, decl.Name),
					Range:   decl.DeclRange,
				})
			}
		}
		for _, v := range p.Config.Variables {
			check("Variable", configs.KindVariable, v.Decl)
		}
		for _, l := range p.Config.Locals {
			check("Local", configs.KindLocal, l.Decl)
		}
		for _, t := range p.Config.Tables {
			check("Table", configs.KindTable, t.Decl)
		}
		return diags
	}}
}
