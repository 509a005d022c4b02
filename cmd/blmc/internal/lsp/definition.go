package lsp

import (
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/fileset"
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
		if a := s.models[d.model].latest; target.kind == configs.KindElement && len(r.steps) > 2 && finishes(a.checked) && a.project != nil && a.project.Model != nil {
			if found := instances(a.project.Model, target, r.steps[2]); len(found) == 1 {
				where, config = a.project.Model.Elements[found[0]].Range(), a.project.Config // its row, in a text that only the check has read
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

// referenceAt also takes a key in a link, such as "j17" in requires = ["j17"], for a reference to that element.
func (d *document) referenceAt(declared declarations, offset int) reference {
	r, inside := referenceAt(d.text, offset), declared.around(d.filename(), offset)
	if inside == nil || inside.forEach == nil {
		return r
	}
	for _, expr := range inside.links {
		written := []hcl.Expression{expr}
		if list, problems := hcl.ExprList(expr); !problems.HasErrors() {
			written = list
		}
		for _, item := range written {
			at := item.Range()
			if _, isKey := literalText(item); isKey && at.ContainsOffset(offset) {
				steps := []string{string(configs.KindElement), inside.Name, "[" + d.text[at.Start.Byte:at.End.Byte] + "]"}
				return reference{steps, at.Start.Byte, at.End.Byte}
			}
		}
	}
	return r
}

// target returns the declaration that a reference in the document names, or nil.
func (d *document) target(declared declarations, r reference) *declaration {
	if fileset.IsVariableFile(d.path) && strings.HasPrefix(strings.TrimLeft(d.text[r.end:], " \t"), "=") {
		return declared.named([]string{string(configs.KindVariable), r.steps[0]})
	}
	return declared.named(r.steps)
}
