package lsp

import (
	"maps"
	"path/filepath"
	"slices"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser"
)

// document is one version of an open buffer. It never changes.
type document struct {
	*lines
	uri, path string
	version   protocol.Integer
	physical  string // its path, with the links to its directory followed
	model     string // the path that loads its model; for shared rules, one of the models that include them
	name      string // in that model's ranges
}

// filename is the document's name in ranges.
func (d *document) filename() string { return d.name }

// assign finds the model of a document that is not yet shared with an analysis.
func (s *server) assign(d *document, finder *project.Finder) {
	d.model, d.name = d.path, filepath.Base(d.path)
	if fileset.IsVariableFile(d.path) || fileset.IsModelFile(d.path) && !s.options.SingleFile {
		d.model = filepath.Dir(d.path)
	}
	if fileset.IsVariableFile(d.path) {
		return
	}
	for _, model := range finder.Includers(d.model, slices.Sorted(maps.Keys(s.models))) {
		config := project.Declarations(model, s.parsing())
		if name := config.NameOf(d.path); config.IsIncluded(name) {
			d.model, d.name = model, name
			if s.models[model] == nil {
				d.model = config.Dir
			}
			return
		}
	}
}

// parsing returns the options that read the buffers as they are now.
func (s *server) parsing() parser.Options { return s.snapshot().loading(s.options.Model).Parser }

// changed refreshes a document's model, and those that may include the document.
func (s *server) changed(d *document) {
	s.refresh(d.model)
	for _, path := range slices.Sorted(maps.Keys(s.models)) {
		if path != d.model && s.models[path].hasIncludes.Load() {
			s.refresh(path)
		}
	}
}

func (s *server) didOpen(_ *glsp.Context, params *protocol.DidOpenTextDocumentParams) error {
	item := params.TextDocument
	d := &document{lines: newLines(item.Text), uri: item.URI, path: pathOf(item.URI), version: item.Version}
	d.physical = fileset.Physical(d.path)
	s.documents[d.path] = d
	s.assign(d, project.NewFinder(s.parsing()))
	s.changed(d)
	return nil
}

func (s *server) didChange(_ *glsp.Context, params *protocol.DidChangeTextDocumentParams) error {
	old := s.documents[pathOf(params.TextDocument.URI)]
	if old == nil {
		return nil
	}
	d := *old
	for _, change := range params.ContentChanges {
		switch change := change.(type) {
		case protocol.TextDocumentContentChangeEvent:
			d.lines = d.replace(*change.Range, change.Text)
		case protocol.TextDocumentContentChangeEventWhole:
			d.lines = newLines(change.Text)
		}
	}
	d.version = params.TextDocument.Version
	s.documents[d.path] = &d
	s.changed(&d)
	return nil
}

func (s *server) didClose(_ *glsp.Context, params *protocol.DidCloseTextDocumentParams) error {
	if d := s.documents[pathOf(params.TextDocument.URI)]; d != nil {
		delete(s.documents, d.path)
		s.changed(d)
	}
	return nil
}

// didSave refreshes too, for clients that do not watch files: it is the user's way to have tables read again.
func (s *server) didSave(context *glsp.Context, _ *protocol.DidSaveTextDocumentParams) error {
	return s.didChangeFiles(context, nil)
}

func (s *server) didChangeFiles(*glsp.Context, *protocol.DidChangeWatchedFilesParams) error {
	// An include may have been added or removed, which moves shared rules to another model.
	finder := project.NewFinder(s.parsing())
	stale := slices.Collect(maps.Keys(s.models))
	for _, path := range slices.Sorted(maps.Keys(s.documents)) {
		d := *s.documents[path]
		s.assign(&d, finder)
		s.documents[path], stale = &d, append(stale, d.model)
	}
	slices.Sort(stale)
	for _, path := range slices.Compact(stale) {
		s.refresh(path)
	}
	return nil
}

// snapshot is open documents at one moment, by path.
type snapshot map[string]*document

func (s *server) snapshot() snapshot { return maps.Clone(s.documents) }

// of returns the documents that belong to a model.
func (open snapshot) of(model string) snapshot {
	own := maps.Clone(open)
	maps.DeleteFunc(own, func(_ string, d *document) bool { return d.model != model })
	return own
}

// loading returns options that read the buffers in place of their files.
func (open snapshot) loading(options project.Options) project.Options {
	options.Parser.Overlay = make(map[string][]byte, len(open))
	for path, d := range open {
		options.Parser.Overlay[path] = []byte(d.text)
	}
	return options
}

// locator leads from the ranges of one load to the client's locations.
type locator struct {
	config *configs.Config
	open   snapshot
	closed map[string]*lines
}

func newLocator(config *configs.Config, open snapshot) *locator {
	return &locator{config: config, open: open, closed: map[string]*lines{}}
}

// locate fails for a range that is not in a text file.
func (l *locator) locate(r lang.Range) (protocol.Location, bool) {
	if !project.IsFile(r) || r.Sheet != "" {
		return protocol.Location{}, false
	}
	path := filepath.FromSlash(r.Filename)
	if !filepath.IsAbs(path) {
		path = filepath.Join(l.config.Dir, path)
	}
	shown := path
	for _, d := range l.open {
		if d.physical == path {
			return protocol.Location{URI: d.uri, Range: d.span(r)}, true
		}
		if filepath.Dir(d.physical) == filepath.Dir(path) { // The client may know the directory by a link.
			shown = filepath.Join(filepath.Dir(d.path), filepath.Base(path))
		}
	}
	if l.closed[path] == nil {
		text, _ := l.config.Source(r.Filename)
		l.closed[path] = newLines(text)
	}
	return protocol.Location{URI: uriOf(shown), Range: l.closed[path].span(r)}, true
}

// parse returns an open document with the declarations of its model as they are now, or nil.
func (s *server) parse(uri string) (*document, *configs.Config) {
	d := s.documents[pathOf(uri)]
	if d == nil {
		return nil, nil
	}
	config := project.Declarations(d.model, s.parsing())
	return d, config
}
