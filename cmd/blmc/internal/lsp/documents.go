package lsp

import (
	"maps"
	"path/filepath"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/lang"
)

// document is one version of an open buffer. It never changes.
type document struct {
	*lines
	uri, path string
	version   protocol.Integer
	model     string // the path that loads its model
}

// filename is the document's name in ranges.
func (d *document) filename() string { return filepath.Base(d.path) }

func (s *server) didOpen(_ *glsp.Context, params *protocol.DidOpenTextDocumentParams) error {
	item := params.TextDocument
	d := &document{lines: newLines(item.Text), uri: item.URI, path: pathOf(item.URI), version: item.Version}
	d.model = d.path
	if fileset.IsVariableFile(d.path) || fileset.IsModelFile(d.path) && !s.options.SingleFile {
		d.model = filepath.Dir(d.path)
	}
	s.documents[d.path] = d
	s.refresh(d.model)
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
	s.refresh(d.model)
	return nil
}

func (s *server) didClose(_ *glsp.Context, params *protocol.DidCloseTextDocumentParams) error {
	if d := s.documents[pathOf(params.TextDocument.URI)]; d != nil {
		delete(s.documents, d.path)
		s.refresh(d.model)
	}
	return nil
}

// didSave refreshes too, for clients that do not watch files: it is the user's way to have tables read again.
func (s *server) didSave(context *glsp.Context, _ *protocol.DidSaveTextDocumentParams) error {
	return s.didChangeFiles(context, nil)
}

func (s *server) didChangeFiles(*glsp.Context, *protocol.DidChangeWatchedFilesParams) error {
	for path := range s.models {
		s.refresh(path)
	}
	return nil
}

// snapshot is the open documents of one model at one moment, by path.
type snapshot map[string]*document

func (s *server) snapshot(model string) snapshot {
	open := maps.Clone(s.documents)
	maps.DeleteFunc(open, func(_ string, d *document) bool { return d.model != model })
	return open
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
	for known := range l.open { // the client may know the model's directory by a link
		if filepath.Dir(path) == l.config.Dir {
			path = filepath.Join(filepath.Dir(known), filepath.Base(path))
		}
	}
	if d := l.open[path]; d != nil {
		return protocol.Location{URI: d.uri, Range: d.span(r)}, true
	}
	if l.closed[path] == nil {
		text, _ := l.config.Source(r.Filename)
		l.closed[path] = newLines(text)
	}
	return protocol.Location{URI: uriOf(path), Range: l.closed[path].span(r)}, true
}

// parse returns an open document with the declarations of its model as they are now, or nil.
func (s *server) parse(uri string) (*document, *configs.Config) {
	d := s.documents[pathOf(uri)]
	if d == nil {
		return nil, nil
	}
	config := project.Declarations(d.model, s.snapshot(d.model).loading(s.options.Model).Parser)
	return d, config
}
