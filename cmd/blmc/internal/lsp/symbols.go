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

// symbols gives the outline of a document: as a tree, or for a client that takes none as a list.
func (s *server) symbols(_ *glsp.Context, params *protocol.DocumentSymbolParams) (any, error) {
	d := s.documents[pathOf(params.TextDocument.URI)]
	if d == nil || fileset.IsVariableFile(d.path) {
		return []protocol.DocumentSymbol{}, nil
	}
	// The file is loaded alone, so that it keeps what another file declares too.
	config := project.Declarations(d.path, s.parsing())
	isIncluded := func(decl *declaration) bool { return config.IsIncluded(decl.Span.Filename) }
	declared := slices.DeleteFunc(declarationsOf(config), isIncluded)
	slices.SortStableFunc(declared, func(a, b *declaration) int {
		return cmp.Compare(a.Span.Start.Byte, b.Span.Start.Byte)
	})
	if !s.client.Capabilities.TextDocument.DocumentSymbol.HierarchicalDocumentSymbolSupport {
		return s.flatOutline(d, params.TextDocument.URI, declared), nil
	}
	children := map[*declaration]declarations{}
	for _, decl := range declared {
		children[decl.parent] = append(children[decl.parent], decl)
	}
	return s.outline(d, nil, children), nil
}

func (s *server) outline(
	d *document, parent *declaration, children map[*declaration]declarations,
) []protocol.DocumentSymbol {
	symbols := []protocol.DocumentSymbol{}
	for _, decl := range children[parent] {
		symbols = append(symbols, protocol.DocumentSymbol{
			Name: decl.label(), Detail: new(string(decl.kind)), Kind: s.symbolKind(decl.kind),
			Range: d.span(decl.Span), SelectionRange: d.span(decl.DeclRange), Children: s.outline(d, decl, children),
		})
	}
	return symbols
}

func (s *server) flatOutline(d *document, uri string, declared declarations) []protocol.SymbolInformation {
	symbols := []protocol.SymbolInformation{}
	for _, decl := range declared {
		symbol := protocol.SymbolInformation{
			Name:     decl.label(),
			Kind:     s.symbolKind(decl.kind),
			Location: protocol.Location{URI: uri, Range: d.span(decl.Span)},
		}
		if decl.parent != nil {
			symbol.ContainerName = new(decl.parent.label())
		}
		symbols = append(symbols, symbol)
	}
	return symbols
}

// label names a declaration in the outline, which takes no empty name.
func (d *declaration) label() string { return cmp.Or(strings.TrimSpace(d.Name), string(d.kind)) }

// symbolKind returns the fittest kind that the client knows. The last of each list is one that all clients know.
func (s *server) symbolKind(kind configs.Kind) protocol.SymbolKind {
	kinds, found := map[configs.Kind][]protocol.SymbolKind{
		configs.KindBudget:     {protocol.SymbolKindNumber},
		configs.KindElement:    {protocol.SymbolKindObject, protocol.SymbolKindClass},
		configs.KindGroup:      {protocol.SymbolKindNamespace},
		configs.KindConstraint: {protocol.SymbolKindOperator, protocol.SymbolKindBoolean},
		configs.KindTimeline:   {protocol.SymbolKindEnum},
		configs.KindReport:     {protocol.SymbolKindString},
		configs.KindTable:      {protocol.SymbolKindArray},
		configs.KindVariable:   {protocol.SymbolKindVariable},
		configs.KindLocal:      {protocol.SymbolKindConstant},
		configs.KindScenario:   {protocol.SymbolKindEvent, protocol.SymbolKindFunction},
		kindInclude:            {protocol.SymbolKindModule},
	}[kind]
	if !found { // a part of another block
		return protocol.SymbolKindProperty
	}
	if i := slices.IndexFunc(kinds, s.client.knowsSymbolKind); i >= 0 {
		return kinds[i]
	}
	return kinds[len(kinds)-1]
}
