package lsp

import (
	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

func (s *server) definition(_ *glsp.Context, params *protocol.DefinitionParams) (any, error) {
	d, config := s.parse(params.TextDocument.URI)
	if d == nil {
		return nil, nil
	}
	offset, declared := d.offset(params.Position), declarationsOf(config)
	r := d.referenceAt(declared, offset)
	var where lang.Range
	if target := d.target(declared, r); target != nil {
		where = target.DeclRange
		if target.kind == configs.KindElement && len(r.steps) > 2 {
			if row, read := s.models[d.model].rowOf(target, r.steps[2]); read != nil {
				where, config = row, read
			}
		}
	} else if forEach := declared.around(d.filename(), offset).repetition(); r.steps[0] == "each" && forEach != nil {
		where = syntax.Range(forEach.Range())
	}
	targets := []lang.Range{where}
	for _, table := range config.Tables {
		if path, ok := literalText(table.Path); ok && holds(syntax.Range(table.Path.Range()), d.filename(), offset) {
			matches, _ := config.Glob(path, table.DeclRange) // its faults are published with the diagnostics
			targets = nil
			for _, name := range matches.Names {
				targets = append(targets, lang.Range{Filename: config.Filename(name)})
			}
		}
	}
	for _, include := range config.Includes {
		if holds(include.Span, d.filename(), offset) {
			targets = nil
			for _, name := range include.Files {
				targets = append(targets, lang.Range{Filename: name})
			}
		}
	}
	var locations []protocol.Location
	locator := newLocator(config, s.snapshot())
	for _, target := range targets {
		if location, ok := locator.locate(target); ok {
			locations = append(locations, location)
		}
	}
	return locations, nil
}

// rowOf returns the table row of the element with a key in brackets. The row is in a text that only
// the check has read, so it comes with that check's files. Those are nil if there is no such row.
func (m *model) rowOf(block *declaration, key string) (lang.Range, *configs.Config) {
	a := m.latest
	if !finishes(a.checked) || a.project == nil || a.project.Model == nil {
		return lang.Range{}, nil
	}
	found := instances(a.project.Model, block, key)
	if len(found) != 1 {
		return lang.Range{}, nil
	}
	return a.project.Model.Elements[found[0]].Range(), a.project.Config
}
