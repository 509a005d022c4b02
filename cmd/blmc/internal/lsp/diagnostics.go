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

// publish sends a model's diagnostics and withdraws its earlier ones, unless a later edit has made them stale.
func (s *server) publish(ctx context.Context, m *model, open snapshot, found byPath) {
	s.publishing.Lock()
	defer s.publishing.Unlock()
	if ctx.Err() != nil {
		return
	}
	current := map[string]string{}
	for path := range found {
		current[path] = cmp.Or(m.published[path], uriOf(path))
	}
	for path, d := range open {
		current[path] = d.uri
	}
	all := map[string]string{}
	maps.Copy(all, m.published)
	maps.Copy(all, current)
	for _, path := range slices.Sorted(maps.Keys(all)) {
		// A client that takes two spellings for two files would keep the old diagnostics. For one
		// that takes them for the same file, they must be withdrawn before the new ones arrive.
		if old, sent := m.published[path]; sent && old != all[path] {
			s.send(ctx, old, nil, nil)
		}
		s.send(ctx, all[path], open[path], found[path])
	}
	m.published = current
}

// send publishes the diagnostics of one file. Its document is nil if it is not open.
func (s *server) send(ctx context.Context, uri string, d *document, found []protocol.Diagnostic) {
	params := protocol.PublishDiagnosticsParams{URI: uri, Diagnostics: append([]protocol.Diagnostic{}, found...)}
	if d != nil {
		params.Version = new(protocol.UInteger(max(0, d.version)))
	}
	_ = s.conn.Notify(ctx, protocol.ServerTextDocumentPublishDiagnostics, params) // if the client is gone, the reading side finds out
}

func diagnosticsOf(p *project.Project, open snapshot) byPath {
	found, l := byPath{}, newLocator(p.Config, open)
	all := slices.Clone(p.Diagnostics)
	var top *protocol.Location // of the first open model file
	for _, path := range slices.Sorted(maps.Keys(open)) {
		d := open[path]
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
			if l.isHCL(d.Range) {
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
	return r.Filename == l.config.File || fileset.IsModelFile(r.Filename) || fileset.IsVariableFile(r.Filename)
}

// anchor finds a place in the model's own files for a diagnostic that lies elsewhere.
func (l *locator) anchor(d lang.Diagnostic, fallback *protocol.Location) (protocol.Location, bool) {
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
			out.RelatedInformation = append(out.RelatedInformation, protocol.DiagnosticRelatedInformation{Location: location, Message: related.Message})
		}
	}
	return out
}
