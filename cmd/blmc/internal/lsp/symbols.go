package lsp

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/fileset"
)

// symbols gives the outline of a document.
func (s *server) symbols(_ *glsp.Context, params *protocol.DocumentSymbolParams) (any, error) {
	d := s.documents[pathOf(params.TextDocument.URI)]
	if d == nil || fileset.IsVariableFile(d.path) {
		return []protocol.DocumentSymbol{}, nil
	}
	// The file is loaded alone, so that it keeps what another file declares too.
	config := project.Declarations(d.path, s.parsing())
	isIncluded := func(decl *declaration) bool { return config.IsIncluded(decl.Span.Filename) }
	declared := slices.DeleteFunc(declarationsOf(config), isIncluded)
	slices.SortFunc(declared, func(a, b *declaration) int { return cmp.Compare(a.Span.Start.Byte, b.Span.Start.Byte) })
	children := map[*declaration]declarations{}
	for _, decl := range declared {
		children[decl.parent] = append(children[decl.parent], decl)
	}
	return d.outline(nil, children), nil
}

func (d *document) outline(parent *declaration, children map[*declaration]declarations) []protocol.DocumentSymbol {
	symbols := []protocol.DocumentSymbol{}
	for _, decl := range children[parent] {
		symbols = append(symbols, protocol.DocumentSymbol{
			Name: cmp.Or(strings.TrimSpace(decl.Name), string(decl.kind)), Detail: new(string(decl.kind)), Kind: symbolKind(decl.kind),
			Range: d.span(decl.Span), SelectionRange: d.span(decl.DeclRange), Children: d.outline(decl, children),
		})
	}
	return symbols
}

func symbolKind(kind configs.Kind) protocol.SymbolKind {
	switch kind {
	case configs.KindGroup:
		return protocol.SymbolKindNamespace
	case configs.KindConstraint:
		return protocol.SymbolKindOperator
	case configs.KindVariable:
		return protocol.SymbolKindVariable
	case configs.KindLocal:
		return protocol.SymbolKindConstant
	case configs.KindTable:
		return protocol.SymbolKindArray
	case configs.KindBudget:
		return protocol.SymbolKindNumber
	}
	return protocol.SymbolKindObject
}
