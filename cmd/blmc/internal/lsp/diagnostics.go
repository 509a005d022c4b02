package lsp

import (
	"cmp"
	"context"
	"maps"
	"slices"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// byPath holds the diagnostics of each file. A URI would not do as the key, since a file has
// several: one client writes R%26D and c%3A where another writes R&D and C:.
type byPath map[string][]protocol.Diagnostic

// published is what the client has been told. Several models may have diagnostics for a file that they include.
type published struct {
	found map[string]byPath // by model; its open documents are there even if they have none
	uris  map[string]string // by path, the URI that each file was last published under
}

// publish sends a model's diagnostics and withdraws its earlier ones, unless a later edit has made them stale.
func (s *server) publish(ctx context.Context, model string, open snapshot, found byPath) {
	s.publishing.Lock()
	defer s.publishing.Unlock()
	if ctx.Err() != nil {
		return
	}
	current := byPath{}
	for path := range open.of(model) {
		current[path] = nil
	}
	maps.Copy(current, found)
	paths := slices.AppendSeq(slices.Collect(maps.Keys(current)), maps.Keys(s.published.found[model]))
	slices.Sort(paths)
	s.published.found[model] = current
	for _, path := range slices.Compact(paths) {
		old := s.published.uris[path]
		uri := cmp.Or(old, uriOf(path))
		if d := open[path]; d != nil {
			uri = d.uri
		}
		// A client that takes two spellings for two files would keep the old diagnostics. For one
		// that takes them for the same file, they must be withdrawn before the new ones arrive.
		if old != "" && old != uri {
			s.send(ctx, old, nil, nil)
		}
		all, isKept := s.published.of(path)
		s.send(ctx, uri, open[path], all)
		s.published.uris[path] = uri
		if !isKept {
			delete(s.published.uris, path)
		}
	}
}

// of returns what all the models say of a file, each thing once, and whether any of them has the file at all.
func (p published) of(path string) (all []protocol.Diagnostic, isKept bool) {
	type saying struct {
		at      protocol.Range
		message string
	}
	sayer := map[saying]string{}
	for _, model := range slices.Sorted(maps.Keys(p.found)) {
		diagnostics, has := p.found[model][path]
		isKept = isKept || has
		for _, d := range diagnostics {
			if key := (saying{d.Range, d.Message}); cmp.Or(sayer[key], model) == model {
				sayer[key] = model
				all = append(all, d)
			}
		}
	}
	return all, isKept
}

// send publishes the diagnostics of one file. Its document is nil if it is not open.
func (s *server) send(ctx context.Context, uri string, d *document, found []protocol.Diagnostic) {
	params := protocol.PublishDiagnosticsParams{URI: uri, Diagnostics: append([]protocol.Diagnostic{}, found...)}
	if d != nil {
		params.Version = new(protocol.UInteger(max(0, d.version)))
	}
	// If the client is gone, the reading side finds out.
	_ = s.conn.Notify(ctx, protocol.ServerTextDocumentPublishDiagnostics, params)
}

func diagnosticsOf(p *project.Project, open, own snapshot) byPath {
	found, l := byPath{}, newLocator(p.Config, open)
	all := slices.Clone(p.Diagnostics)
	var top *protocol.Location // of the first open model file
	for _, path := range slices.Sorted(maps.Keys(own)) {
		d := own[path]
		if _, loaded := p.Config.Source(d.filename()); !loaded && fileset.IsVariableFile(path) {
			_, syntax := fileset.Format(d.filename(), []byte(d.text))
			all = append(all, syntax...)
		}
		if top == nil && !fileset.IsVariableFile(path) {
			top = &protocol.Location{URI: d.uri}
		}
	}
	add := func(d lang.Diagnostic, where protocol.Location) {
		path := pathOf(where.URI)
		found[path] = append(found[path], l.convert(d, where.Range))
	}
	for _, d := range all {
		if where, ok := l.locate(d.Range); ok {
			add(d, where)
			// An error in an included file that is closed would go unseen, so it is also shown at the include.
			isIncludedError := p.Config.IsIncluded(d.Range.Filename) && d.Severity == lang.Error
			isUnseen := isIncludedError && open[pathOf(where.URI)] == nil
			if l.isHCL(d.Range) && !isUnseen {
				continue
			}
		}
		// Nobody has the table open, so its errors are also shown where the model reads it.
		if where, ok := l.anchor(d, top); ok {
			if d.Range.Filename != "" {
				d.Summary = d.Range.String() + ": " + d.Summary
				d.Related = append([]lang.Related{{Message: "the error is here", Range: d.Range}}, d.Related...)
			}
			add(d, where)
		}
	}
	return found
}

func (l *locator) isHCL(r lang.Range) bool {
	return slices.Contains(l.config.Files, r.Filename) || fileset.IsVariableFile(r.Filename)
}

// anchor finds a place in the model's own files for a diagnostic that lies elsewhere.
func (l *locator) anchor(d lang.Diagnostic, fallback *protocol.Location) (protocol.Location, bool) {
	if chain := l.config.IncludedBy(d.Range.Filename); len(chain) > 0 {
		return l.locate(chain[len(chain)-1])
	}
	for _, related := range d.Related {
		if where, ok := l.locate(related.Range); ok && l.isHCL(related.Range) {
			return where, true
		}
	}
	for _, table := range l.config.Tables {
		if slices.Contains(l.config.Table(table.Name).Filenames, d.Range.Filename) {
			return l.locate(syntax.Range(table.Path.Range()))
		}
	}
	if fallback == nil {
		return protocol.Location{}, false
	}
	return *fallback, true
}

func (l *locator) convert(d lang.Diagnostic, where protocol.Range) protocol.Diagnostic {
	out := protocol.Diagnostic{
		Range: where, Severity: new(protocol.DiagnosticSeverityError), Source: new("blmc"),
		Code: &protocol.IntegerOrString{Value: string(d.Code)}, Message: d.Summary,
	}
	if d.Detail != "" {
		out.Message += "\n" + d.Detail
	}
	switch {
	case d.Code == lang.CodeSkippedChecks:
		out.Severity = new(protocol.DiagnosticSeverityInformation)
	case d.Severity == lang.Warning:
		out.Severity = new(protocol.DiagnosticSeverityWarning)
	}
	for _, related := range d.Related {
		if location, ok := l.locate(related.Range); ok {
			out.RelatedInformation = append(out.RelatedInformation, protocol.DiagnosticRelatedInformation{
				Location: location, Message: related.Message,
			})
		}
	}
	return out
}
