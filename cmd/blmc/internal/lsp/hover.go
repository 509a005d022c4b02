package lsp

import (
	"slices"
	"strings"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
)

func (s *server) hover(_ *glsp.Context, params *protocol.HoverParams) (*protocol.Hover, error) {
	d, config := s.parse(params.TextDocument.URI)
	if d == nil {
		return nil, nil
	}
	offset, declared := d.offset(params.Position), declarationsOf(config)
	r := d.referenceAt(declared, offset)
	m := s.client.hoverMarkup()
	var paragraphs []string
	subject, key := d.target(declared, r), ""
	signature, isFunction := checker.Functions()[r.steps[0]]
	switch {
	case isFunction && strings.HasPrefix(d.text[r.end:], "("):
		paragraphs = []string{m.code(signature)}
	case subject == nil:
		subject, paragraphs = declared.around(d.filename(), offset), manual(m, d.text[:r.end], r)
	case r.steps[0] == string(kindOption) && len(r.steps) > 2:
		paragraphs = optionField(m, r.steps[2])
	case len(r.steps) > 2:
		key = r.steps[2]
	}
	if subject != nil {
		paragraphs = append(s.models[d.model].describe(m, subject, key), paragraphs...)
	}
	if len(paragraphs) == 0 {
		return nil, nil
	}
	return &protocol.Hover{
		Contents: protocol.MarkupContent{Kind: protocol.MarkupKind(m), Value: strings.Join(paragraphs, "\n\n")},
		Range:    new(d.between(r.start, r.end)),
	}, nil
}

// manual returns the description of the argument or type of block that a text ends in, if it does.
func manual(m markup, before string, r reference) []string {
	c, word := cursorAfter(before), r.steps[0]
	if c.spot != inName {
		return nil
	}
	schema := configs.SchemaOf(c.Block)
	if slices.Contains(schema.Blocks, word) {
		return []string{m.code(word) + ": " + configs.SchemaOf(word).Doc}
	}
	for _, argument := range schema.Arguments {
		if argument.Name == word {
			return []string{m.code(word) + ": " + argument.Doc}
		}
	}
	return nil
}

// optionField describes the last step of a reference such as option.person.key.
func optionField(m markup, field string) []string {
	doc, found := map[string]string{
		"key":   "The name of the value that the element is selected with.",
		"value": "The value that the element is selected with: a row of a table, or an item of a list or map.",
		"index": "The place in its list of the value that the element is selected with, from 0.",
	}[field]
	if !found {
		return nil
	}
	return []string{m.code(field) + ": " + doc}
}

// describe says what a declaration comes to, in paragraphs. A key in brackets narrows it to one element.
func (m *model) describe(as markup, d *declaration, key string) []string {
	const mostNames = 30
	if d.kind != kindOption {
		d = d.owner()
	}
	address := strings.TrimSuffix(string(d.kind)+"."+d.Name, ".")
	paragraphs := []string{as.code(address)}
	if description, ok := literalText(d.description); ok {
		paragraphs = append(paragraphs, as.text(description))
	}
	switch d.kind {
	case configs.KindVariable, configs.KindLocal:
		if value, found := m.knowledge().Values[address]; found {
			paragraphs[0] += " = " + as.code(value)
		}
		return paragraphs
	case configs.KindTable:
		if columns := m.knowledge().Columns[d.Name]; len(columns) > 0 {
			paragraphs = append(paragraphs, "Columns: "+as.text(text.List(columns, mostNames))+".")
		}
		return paragraphs
	case kindInclude:
		if len(d.files) > 0 {
			paragraphs = append(paragraphs, "Adds the blocks of "+as.text(text.List(d.files, mostNames))+".")
		}
		return paragraphs
	case configs.KindScenario:
		return append(paragraphs, "To see it beside the model as it stands, run "+as.code("blmc compare")+".")
	case configs.KindReport:
		return paragraphs
	}
	a := m.latest
	switch {
	case !finishes(a.checked):
		return append(paragraphs, "The model is still being read.")
	case a.project == nil || a.project.Diagnostics.HasErrors():
		return append(paragraphs, "The model has errors, so it is not solved.")
	case a.project.Model == nil:
		return append(paragraphs, "The model needs the value of a variable, so it is not solved.")
	}
	return newFigures(as, a).of(d, key, paragraphs[0])
}
