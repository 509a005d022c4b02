package lsp

import (
	"slices"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/internal/text"
)

// capabilities is the part of the initialize request that the server heeds. What a client does not declare, it lacks.
type capabilities struct {
	Capabilities struct {
		TextDocument struct {
			Completion     struct{ CompletionItem struct{ SnippetSupport bool } }
			Hover          struct{ ContentFormat []protocol.MarkupKind } // the preferred first
			DocumentSymbol struct {
				HierarchicalDocumentSymbolSupport bool
				SymbolKind                        struct{ ValueSet []protocol.SymbolKind }
			}
		}
		Workspace struct {
			DidChangeWatchedFiles struct{ DynamicRegistration bool }
		}
	}
}

// knowsSymbolKind reports whether the client can show a kind. One that lists none knows those from File to Array.
func (c *capabilities) knowsSymbolKind(kind protocol.SymbolKind) bool {
	if listed := c.Capabilities.TextDocument.DocumentSymbol.SymbolKind.ValueSet; len(listed) > 0 {
		return slices.Contains(listed, kind)
	}
	return kind <= protocol.SymbolKindArray
}

func (c *capabilities) hoverMarkup() markup {
	for _, kind := range c.Capabilities.TextDocument.Hover.ContentFormat {
		if kind == protocol.MarkupKindMarkdown || kind == protocol.MarkupKindPlainText {
			return markup(kind)
		}
	}
	return markup(protocol.MarkupKindPlainText)
}

// markup writes the parts of a hover as Markdown or as plain text.
type markup protocol.MarkupKind

func (m markup) isMarkdown() bool { return m == markup(protocol.MarkupKindMarkdown) }

// text takes words that may come from the user.
func (m markup) text(s string) string {
	if m.isMarkdown() {
		return view.Markdown(s)
	}
	return text.Visible(s)
}

func (m markup) code(s string) string {
	if m.isMarkdown() {
		return view.MarkdownCode(s)
	}
	return text.Visible(s)
}

// strong takes what [markup.text] has already made safe.
func (m markup) strong(s string) string {
	if m.isMarkdown() {
		return "**" + s + "**"
	}
	return s
}
