package project

import (
	"fmt"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

// blockAround returns the header of the innermost block that holds r, such as `element "cache"`.
// It returns "" where r is on that header's own line, which a snippet shows anyway.
func blockAround(config *configs.Config, r lang.Range) (header string) {
	consider := func(kind string, decl configs.Decl) {
		span := decl.Span
		if span.Filename != r.Filename || r.Start.Byte < span.Start.Byte || r.Start.Byte >= span.End.Byte {
			return
		}
		switch {
		case decl.DeclRange.Start.Line == r.Start.Line:
			header = ""
		case decl.Name == "":
			header = kind
		default:
			header = fmt.Sprintf("%s %q", kind, decl.Name)
		}
	}
	if config.Budget != nil {
		consider("budget", config.Budget.Decl)
	}
	for _, table := range config.Tables {
		consider("table", table.Decl)
	}
	for _, variable := range config.Variables {
		consider("variable", variable.Decl)
	}
	for _, scenario := range config.Scenarios {
		consider("scenario", scenario.Decl)
	}
	for _, constraint := range config.Constraints {
		consider("constraint", constraint.Decl)
	}
	configs.Walk(config.Elements, config.Groups,
		func(e *configs.Element) { consider("element", e.Decl) },
		func(g *configs.Group) { consider("group", g.Decl) })
	return header
}
