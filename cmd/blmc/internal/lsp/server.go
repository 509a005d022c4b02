// Package lsp is the language server.
//
// Messages are handled one at a time, in order. After each edit the model is
// checked in the background by the same stages as the commands use, and then
// solved; the next edit cancels both. Requests that need only declarations parse
// the buffers afresh, so they never wait for a large table.
package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/blm-lang/blmc/cmd/blmc/internal/build"
	"github.com/blm-lang/blmc/internal/project"
)

// codeNotInitialized is the protocol's error for a request that comes before initialize.
const codeNotInitialized = -32002

// Options apply to every model that the server loads.
type Options struct {
	Model      project.Options
	SingleFile bool // each file is a model, rather than each directory
}

type server struct {
	options  Options
	handler  protocol.Handler
	conn     *jsonrpc2.Conn
	client   capabilities
	lifetime context.Context

	documents map[string]*document // by path
	models    map[string]*model    // by the path that loads them

	// publishing orders the cancelling of an analysis with the sending of its diagnostics.
	publishing sync.Mutex
	published  published
	shutDown   bool
	ended      chan error
}

// Serve answers a client until it says exit or closes its end.
func Serve(in io.Reader, out *bufio.Writer, options Options) error {
	options.Model.Checker.Lint, options.Model.SharedVariables = true, true
	options.Model.EveryScenario = true
	s := &server{
		options: options, documents: map[string]*document{}, models: map[string]*model{}, ended: make(chan error, 1),
	}
	s.published = published{found: map[string]byPath{}, uris: map[string]string{}}
	s.handler = protocol.Handler{
		Initialize:                     s.initialize,
		Initialized:                    s.initialized,
		Shutdown:                       s.shutdown,
		TextDocumentDidOpen:            s.didOpen,
		TextDocumentDidChange:          s.didChange,
		TextDocumentDidSave:            s.didSave,
		TextDocumentDidClose:           s.didClose,
		WorkspaceDidChangeWatchedFiles: s.didChangeFiles,
		TextDocumentCompletion:         s.completion,
		TextDocumentHover:              s.hover,
		TextDocumentDefinition:         s.definition,
		TextDocumentDocumentSymbol:     s.symbols,
		TextDocumentFormatting:         s.formatting,
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer func() { // nothing may be half written when the caller takes its writer back
		s.publishing.Lock()
		defer s.publishing.Unlock()
		cancel()
	}()
	s.lifetime = ctx
	transport := &stream{in: bufio.NewReader(in), out: out}
	conn := jsonrpc2.NewConn(ctx, transport, jsonrpc2.HandlerWithError(s.handle), jsonrpc2.SetLogger(silence{}))
	<-conn.DisconnectNotify()
	select {
	case err := <-s.ended:
		return err
	default:
		return transport.failure()
	}
}

// silence drops the library's log, which has a line for each notification that is not understood.
type silence struct{}

func (silence) Printf(string, ...any) {}

func (s *server) handle(_ context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) (result any, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			result, err = nil, &jsonrpc2.Error{
				Code: jsonrpc2.CodeInternalError, Message: fmt.Sprint("internal fault: ", fault),
			}
		}
	}()
	call := &glsp.Context{Method: request.Method, Params: json.RawMessage("{}")}
	if request.Params != nil {
		call.Params = *request.Params
	}
	switch initializing := call.Method == protocol.MethodInitialize; {
	case call.Method == protocol.MethodExit:
		return nil, s.exit(conn)
	case s.shutDown || initializing && s.handler.IsInitialized():
		return nil, &jsonrpc2.Error{
			Code: jsonrpc2.CodeInvalidRequest, Message: "the server is past that stage of its life",
		}
	case initializing:
		// Clients differ in the shapes of fields that do not matter here, and glsp would refuse some.
		_ = json.Unmarshal(call.Params, &s.client)
		s.conn, call.Params = conn, json.RawMessage("{}")
	case !s.handler.IsInitialized():
		return nil, &jsonrpc2.Error{Code: codeNotInitialized, Message: "the server is not initialized"}
	}
	result, known, valid, err := s.handler.Handle(call)
	switch {
	case !known:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "no such method: " + call.Method}
	case !valid:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: fmt.Sprint(err)}
	}
	return result, err
}

func (s *server) initialize(*glsp.Context, *protocol.InitializeParams) (any, error) {
	return protocol.InitializeResult{
		ServerInfo: &protocol.InitializeResultServerInfo{Name: "blmc", Version: new(build.Read().Version)},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync: protocol.TextDocumentSyncOptions{
				OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: true,
			},
			CompletionProvider:         &protocol.CompletionOptions{TriggerCharacters: []string{".", `"`}},
			HoverProvider:              true,
			DefinitionProvider:         true,
			DocumentSymbolProvider:     true,
			DocumentFormattingProvider: true,
		},
	}, nil
}

// initialized asks to hear of changes on disk, such as a table saved from a spreadsheet.
func (s *server) initialized(*glsp.Context, *protocol.InitializedParams) error {
	if !s.client.Capabilities.Workspace.DidChangeWatchedFiles.DynamicRegistration {
		return nil
	}
	_, err := s.conn.DispatchCall(s.lifetime, protocol.ServerClientRegisterCapability, protocol.RegistrationParams{
		Registrations: []protocol.Registration{{
			ID: "files", Method: protocol.MethodWorkspaceDidChangeWatchedFiles,
			RegisterOptions: protocol.DidChangeWatchedFilesRegistrationOptions{
				Watchers: []protocol.FileSystemWatcher{
					{GlobPattern: "**/*.{hcl,blmvars,csv,tsv,txt,xlsx,json,jsonl,ndjson,xml,yaml,yml}"},
				},
			},
		}},
	})
	return err
}

func (s *server) shutdown(*glsp.Context) error {
	s.shutDown = true
	for _, m := range s.models {
		s.cancel(m)
	}
	return nil
}

func (s *server) exit(conn *jsonrpc2.Conn) error {
	var err error
	if !s.shutDown {
		err = errors.New("exit came before shutdown")
	}
	select {
	case s.ended <- err:
	default:
	}
	return conn.Close()
}
