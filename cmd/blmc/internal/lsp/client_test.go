package lsp

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"
)

type object = map[string]any

// message is anything that the server sends.
type message struct {
	ID     *int
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  *struct{ Code int }
}

type diagnostic struct {
	Range              protocol.Range
	Severity           int
	Code, Message      string
	RelatedInformation []protocol.DiagnosticRelatedInformation
}

type publication struct {
	URI         string
	Version     int
	Diagnostics []diagnostic
}

// client talks to a server over pipes, about the files of one directory.
type client struct {
	testing.TB
	dir       string
	toServer  *io.PipeWriter
	messages  chan message
	ended     chan error
	unread    []message // what came while an answer was awaited
	lastID    int
	version   int
	lastTexts map[string]string
}

// connect starts a server, with files given as name, content, name, content.
func connect(t testing.TB, options Options, files ...string) *client {
	c := &client{TB: t, dir: filepath.Join(t.TempDir(), "a model é"), messages: make(chan message, 10_000), ended: make(chan error, 1), lastTexts: map[string]string{}}
	c.must(os.Mkdir(c.dir, 0o755))
	for i := 0; i < len(files); i += 2 {
		c.write(files[i], files[i+1])
	}
	serverIn, toServer := io.Pipe()
	fromServer, serverOut := io.Pipe()
	c.toServer = toServer
	go func() { c.ended <- Serve(serverIn, bufio.NewWriter(serverOut), options) }()
	go func() {
		for in := bufio.NewReader(fromServer); ; {
			var m message
			if (jsonrpc2.VSCodeObjectCodec{}).ReadObject(in, &m) != nil {
				return
			}
			c.messages <- m
		}
	}()
	t.Cleanup(func() { toServer.Close(); fromServer.Close() })
	return c
}

// start is connect with the handshake of a client that takes Markdown and trees of symbols.
func start(t testing.TB, files ...string) *client {
	return startWith(t, object{
		"hover":          object{"contentFormat": []string{"markdown", "plaintext"}},
		"documentSymbol": object{"hierarchicalDocumentSymbolSupport": true},
	}, files...)
}

func startWith(t testing.TB, textDocument object, files ...string) *client {
	c := connect(t, Options{}, files...)
	c.call("initialize", object{"capabilities": object{"textDocument": textDocument}}, new(object))
	c.notify("initialized", object{})
	return c
}

func (c *client) must(err error) {
	if c.Helper(); err != nil {
		c.Fatal(err)
	}
}

func (c *client) write(name, content string) {
	c.must(os.WriteFile(filepath.Join(c.dir, name), []byte(content), 0o644))
}

func (c *client) uri(name string) string { return uriOf(filepath.Join(c.dir, name)) }

func (c *client) sendRaw(body string) {
	_, err := fmt.Fprintf(c.toServer, "Content-Length: %d\r\n\r\n%s", len(body), body)
	c.must(err)
}

func (c *client) send(m object) {
	m["jsonrpc"] = "2.0"
	body, err := json.Marshal(m)
	c.must(err)
	c.sendRaw(string(body))
}

func (c *client) notify(method string, params any) {
	c.send(object{"method": method, "params": params})
}

// await returns the first message that is wanted, and keeps the others.
func (c *client) await(wanted func(message) bool) message {
	c.Helper()
	for i := 0; ; i++ {
		if i == len(c.unread) {
			select {
			case m := <-c.messages:
				if m.Method == "window/showMessage" {
					c.Fatalf("the server says %s", m.Params)
				}
				c.unread = append(c.unread, m)
			case <-time.After(time.Minute):
				c.Fatal("the server does not answer")
			}
		}
		if m := c.unread[i]; wanted(m) {
			c.unread = append(c.unread[:i], c.unread[i+1:]...)
			return m
		}
	}
}

func (c *client) request(method string, params any) message {
	c.lastID++
	c.send(object{"id": c.lastID, "method": method, "params": params})
	return c.await(func(m message) bool { return m.Method == "" && m.ID != nil && *m.ID == c.lastID })
}

func (c *client) call(method string, params, result any) {
	c.Helper()
	answer := c.request(method, params)
	if answer.Error != nil {
		c.Fatalf("%s fails with %d on %v\n%v", method, answer.Error.Code, params, c.lastTexts)
	}
	c.must(json.Unmarshal(answer.Result, result))
}

// edit opens a buffer or replaces its text. It returns the parameters of a request at the ‸ in the text.
func (c *client) edit(name, marked string) object {
	before, after, _ := strings.Cut(marked, "‸")
	c.version++
	if _, open := c.lastTexts[name]; open {
		c.notify("textDocument/didChange", object{
			"textDocument": object{"uri": c.uri(name), "version": c.version}, "contentChanges": []object{{"text": before + after}},
		})
	} else {
		c.notify("textDocument/didOpen", object{"textDocument": object{"uri": c.uri(name), "version": c.version, "text": before + after}})
	}
	c.lastTexts[name] = before + after
	lines := strings.Split(before, "\n")
	return object{
		"textDocument": object{"uri": c.uri(name)},
		"position":     object{"line": len(lines) - 1, "character": len(utf16.Encode([]rune(lines[len(lines)-1])))},
	}
}

// diagnostics waits for those of a file, for a version of it or, with 0, while it is not open.
func (c *client) diagnostics(name string, version int) []diagnostic {
	c.Helper()
	var p publication
	c.await(func(m message) bool {
		p = publication{}
		return m.Method == "textDocument/publishDiagnostics" && json.Unmarshal(m.Params, &p) == nil && p.URI == c.uri(name) && p.Version == version
	})
	if p.Diagnostics == nil {
		c.Fatal("the diagnostics are null")
	}
	return p.Diagnostics
}

func where(r protocol.Range) string {
	return fmt.Sprintf("%d:%d-%d:%d", r.Start.Line, r.Start.Character, r.End.Line, r.End.Character)
}

// expect checks the codes and ranges of a file's diagnostics.
func (c *client) expect(name string, version int, want string) []diagnostic {
	c.Helper()
	found := c.diagnostics(name, version)
	var got []string
	for _, d := range found {
		got = append(got, d.Code+" "+where(d.Range))
	}
	if strings.Join(got, ", ") != want {
		c.Fatalf("%s has %+v, want %s", name, found, want)
	}
	return found
}
