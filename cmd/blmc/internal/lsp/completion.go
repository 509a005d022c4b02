package lsp

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/internal/text"
)

// completer gathers what may be written at one cursor. The client filters it by what has been typed.
type completer struct {
	cursor
	declared declarations
	inside   *declaration // the innermost around the cursor, or nil
	model    *model
	snippets bool

	replace protocol.Range
	items   []protocol.CompletionItem
	offered map[string]bool
}

func (s *server) completion(_ *glsp.Context, params *protocol.CompletionParams) (any, error) {
	d, config := s.parse(params.TextDocument.URI)
	if d == nil {
		return nil, nil
	}
	before := d.text[:d.offset(params.Position)]
	c := &completer{
		cursor: cursorAfter(before), declared: declarationsOf(config), model: s.models[d.model],
		snippets: s.client.Capabilities.TextDocument.Completion.CompletionItem.SnippetSupport,
		replace:  d.between(len(before)-len(wordBefore(before)), len(before)),
		items:    []protocol.CompletionItem{}, offered: map[string]bool{},
	}
	if len(c.Blocks) > 0 {
		c.inside = c.declared.around(d.filename(), c.Blocks[len(c.Blocks)-1])
	}
	line := before[strings.LastIndexByte(before, '\n')+1:]
	switch {
	case fileset.IsVariableFile(d.path):
		if c.spot == inName {
			c.names(configs.KindVariable, "")
		}
	case c.spot == inName:
		c.statements()
	case c.spot == inExpression && c.isIn("scenario", "variables") && startsItem(line):
		c.names(configs.KindVariable, "")
	case c.spot == inExpression:
		c.references(stepsBefore(line))
	case c.spot == inString:
		quote := strings.LastIndexByte(line, '"')
		if c.argument != "where" {
			c.replace = d.between(len(before)-len(line)+quote+1, len(before))
		}
		c.inString(line, quote)
	}
	return protocol.CompletionList{Items: c.items}, nil
}

// startsItem reports whether a line ends where the key of an item in a map goes.
func startsItem(line string) bool {
	before := strings.TrimSpace(strings.TrimSuffix(line, wordBefore(line)))
	return before == "" || strings.HasSuffix(before, "{") || strings.HasSuffix(before, ",")
}

// offer adds an item, unless there is one with that label, and returns whether it did.
func (c *completer) offer(kind protocol.CompletionItemKind, label, detail string) bool {
	if c.offered[label] {
		return false
	}
	c.offered[label] = true
	item := protocol.CompletionItem{
		Label: label, Kind: &kind, TextEdit: protocol.TextEdit{Range: c.replace, NewText: label},
	}
	if detail != "" {
		item.Detail = &detail
	}
	c.items = append(c.items, item)
	return true
}

func (c *completer) offerWords(kind protocol.CompletionItemKind, words ...string) {
	for _, word := range words {
		c.offer(kind, word, "")
	}
}

// offerSnippet is offer, but a client that understands snippets inserts one.
func (c *completer) offerSnippet(kind protocol.CompletionItemKind, label, detail, snippet string) {
	if c.offer(kind, label, detail) && c.snippets {
		item := &c.items[len(c.items)-1]
		item.InsertTextFormat = new(protocol.InsertTextFormatSnippet)
		item.TextEdit = protocol.TextEdit{Range: c.replace, NewText: snippet}
	}
}

func (c *completer) statements() {
	schema := configs.SchemaOf(c.Block)
	for _, argument := range schema.Arguments {
		if !slices.Contains(c.Earlier, argument.Name) {
			c.offerSnippet(protocol.CompletionItemKindProperty, argument.Name, argument.Doc, argument.Name+" = $0")
		}
	}
	for _, blockType := range schema.Blocks {
		c.offerSnippet(protocol.CompletionItemKindKeyword, blockType,
			configs.SchemaOf(blockType).Doc, blockSnippet(blockType))
	}
}

func blockSnippet(blockType string) string {
	schema := configs.SchemaOf(blockType)
	header, body := blockType, ""
	if schema.Named {
		header += ` "${1:name}"`
	}
	for i, argument := range schema.Arguments {
		if argument.Required {
			body += fmt.Sprintf("\t%s = $%d\n", argument.Name, i+2)
		}
	}
	if body == "" {
		body = "\t$0\n"
	}
	return header + " {\n" + body + "}"
}

// references offers what may come as the last of some steps.
func (c *completer) references(steps []string) {
	switch {
	case len(steps) == 1:
		c.roots()
	case len(steps) == 2 && steps[0] == "each":
		c.offerWords(protocol.CompletionItemKindField, "key", "value")
	case len(steps) == 2 && steps[0] == string(kindOption):
		for _, option := range c.declared.optionsFor(c.inside) {
			c.offer(protocol.CompletionItemKindVariable, option.Name, string(option.kind))
		}
	case len(steps) == 2:
		c.names(configs.Kind(steps[0]), "")
	case len(steps) == 3 && steps[0] == string(kindOption):
		c.offerWords(protocol.CompletionItemKindField, fieldsOf(c.declared.named(steps, c.inside))...)
	default:
		for _, column := range c.columnsOfRow(steps[:len(steps)-1]) {
			if name := spelling(column); hclsyntax.ValidIdentifier(name) {
				c.offer(protocol.CompletionItemKindField, name, "column "+column)
			}
		}
	}
}

// fieldsOf returns what can be read of an option, which may be nil. A table or a map has no order, and so no index.
func fieldsOf(option *declaration) []string {
	if option == nil {
		return nil
	}
	_, isMap := option.choices.(*hclsyntax.ObjectConsExpr)
	_, isReference := option.choices.(*hclsyntax.ScopeTraversalExpr)
	if option.kind == kindOption && (isMap || isReference && tableIn(option.choices) != "") {
		return []string{"key", "value"}
	}
	return []string{"key", "value", "index"}
}

// spelling returns a column's name as one word, where it has such a form.
func spelling(column string) string {
	if hclsyntax.ValidIdentifier(column) {
		return column
	}
	return text.FoldName(column)
}

func (c *completer) roots() {
	switch {
	case c.Block == "variable" && c.argument == "type":
		c.offerWords(protocol.CompletionItemKindKeyword,
			"number", "string", "bool", "list", "set", "map", "object", "tuple", "any")
		return
	case c.inSet() && c.argument == "members", c.inLink():
		c.names(configs.KindElement, "element.")
	}
	for _, kind := range []configs.Kind{configs.KindVariable, configs.KindLocal, configs.KindTable} {
		c.offer(protocol.CompletionItemKindModule, string(kind), "")
		c.names(kind, string(kind)+".")
	}
	if c.inElement() || c.inSet() {
		c.offerWords(protocol.CompletionItemKindVariable, "each", "each.key", "each.value")
	}
	if c.inElement() && !c.isIn("element", "options", "for_each", "required", "description") {
		for _, option := range c.declared.optionsFor(c.inside) {
			c.offer(protocol.CompletionItemKindModule, string(kindOption), "")
			for _, field := range fieldsOf(option) {
				c.offer(protocol.CompletionItemKindVariable, "option."+option.Name+"."+field, "")
			}
		}
	}
	c.offerWords(protocol.CompletionItemKindKeyword, "true", "false", "null")
	signatures := checker.Functions()
	for _, name := range slices.Sorted(maps.Keys(signatures)) {
		c.offerSnippet(protocol.CompletionItemKindFunction, name, signatures[name], name+"($0)")
	}
}

// names offers the declarations of a kind, if an expression can name those.
func (c *completer) names(kind configs.Kind, prefix string) {
	nameable := []configs.Kind{configs.KindVariable, configs.KindLocal, configs.KindTable, configs.KindElement}
	for _, d := range c.declared {
		if d.kind == kind && slices.Contains(nameable, kind) {
			description, _ := literalText(d.description)
			c.offer(protocol.CompletionItemKindVariable, prefix+d.Name, description)
		}
	}
}

// columnsOfRow returns the columns of the table whose row some steps lead to.
func (c *completer) columnsOfRow(steps []string) []string {
	switch {
	case slices.Equal(steps, []string{"each", "value"}) && c.inside != nil && len(itemsOf(c.inside.owner().by)) > 1:
		return literalTexts(c.inside.owner().by)
	case len(steps) == 3 && steps[0] == string(kindOption) && steps[2] == "value":
		if option := c.declared.named(steps, c.inside); option != nil {
			return c.model.knowledge().Columns[tableIn(option.choices)]
		}
	case slices.Equal(steps, []string{"each", "value"}):
		return c.model.knowledge().Columns[tableIn(c.inside.repetition())]
	case len(steps) == 3 && steps[0] == string(configs.KindTable):
		return c.model.knowledge().Columns[steps[1]]
	}
	return nil
}
