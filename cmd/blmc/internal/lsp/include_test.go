package lsp

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

const (
	rulesFile = "policy/rules.blm.hcl"
	rules     = "constraint \"few\" {\n  max = local.most\n}\n"
	including = "include \"policy\" {\n  source = \"../policy\"\n}\nlocals {\n  most = 1\n}\n" + budget +
		"element \"a\" {\n  cost   = 6\n  profit = 1\n}\nelement \"b\" {\n  cost   = 6\n  profit = 2\n}\n"
)

// startShared starts a server in a repository with two models, which include one directory of rules.
func startShared(t *testing.T) *client {
	c := start(t)
	for _, dir := range []string{".git", "policy", "one", "two"} {
		c.must(os.Mkdir(filepath.Join(c.dir, dir), 0o755))
	}
	c.write(rulesFile, rules)
	c.write("one/"+mainFile, including)
	c.write("two/"+mainFile, including)
	return c
}

func TestSharedRulesAreCheckedThroughAModel(t *testing.T) {
	c := startShared(t)
	at := c.edit(rulesFile, strings.Replace(rules, "most", "mo‸st", 1))
	c.expect(rulesFile, c.version, "")
	var locations []protocol.Location
	c.call("textDocument/definition", at, &locations)
	if len(locations) != 1 || locations[0].URI != c.uri("one/"+mainFile) {
		t.Errorf("local.most is at %+v", locations)
	}
	c.edit(rulesFile, strings.Replace(rules, "most", "moist", 1))
	c.expect(rulesFile, c.version, "unknown-reference 1:8-1:19")
}

func TestEditsToSharedRulesReachEveryOpenModel(t *testing.T) {
	c := startShared(t)
	c.edit("one/"+mainFile, including)
	c.expect("one/"+mainFile, 1, "")
	c.edit("two/"+mainFile, strings.Replace(including, "most = 1", "most = 1\n  own = 1", 1))
	c.expect("two/"+mainFile, 2, "unused-declaration 5:2-5:5")

	// The unsaved text uses the second model's local, which the first lacks.
	c.edit(rulesFile, strings.Replace(rules, "most", "most * local.own", 1))
	for len(c.diagnostics("two/"+mainFile, 2)) > 0 {
		continue
	}
	found := c.diagnostics(rulesFile, 3)
	for len(found) == 0 {
		found = c.diagnostics(rulesFile, 3)
	}
	related := found[0].RelatedInformation
	if found[0].Code != "unknown-reference" || related[len(related)-1].Location.URI != c.uri("one/"+mainFile) {
		t.Errorf("got %+v", found)
	}
}

func TestAnIncludeLeadsToItsFiles(t *testing.T) {
	c := startShared(t)
	c.write(rulesFile, strings.Replace(rules, "most", "moist", 1))
	at := c.edit("one/"+mainFile, strings.Replace(including, "../policy", "../pol‸icy", 1))
	c.expect("one/"+mainFile, 1, "unknown-reference 0:0-0:16")
	c.expect(rulesFile, 0, "unknown-reference 1:8-1:19")
	var locations []protocol.Location
	c.call("textDocument/definition", at, &locations)
	if len(locations) != 1 || locations[0].URI != c.uri(rulesFile) {
		t.Errorf("the source leads to %+v", locations)
	}
}
