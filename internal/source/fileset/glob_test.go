package fileset

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/lang"
)

func TestGlob(t *testing.T) {
	root := t.TempDir()
	model := filepath.Join(root, "model [1]")
	for _, name := range []string{"a.xml", "b[1].xml", "b1.xml", ".hidden.xml", "r/c.xml", "r/d.xml/e.xml", "r/.cache/f.xml", ".git/g.xml", "../secret/h.xml"} {
		path := filepath.Join(model, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, nil, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	cases := map[string]string{
		"*.xml": "a.xml b1.xml b[1].xml", "b[1].xml": "b[1].xml", "b[0-9].xml": "b1.xml", "missing.xml": "missing.xml",
		"r/*.xml": "r/c.xml", "./r/**": "r/c.xml r/d.xml/e.xml", "**/**/[ace].xml": "a.xml r/c.xml r/d.xml/e.xml", "r/.*/?.xml": "r/.cache/f.xml",
		"[!b].xml": "a.xml", "[^b].xml": "a.xml", "[!a][!]0-9]*.xml": "b[1].xml", "b[[]1[]].xml": "b[1].xml",
		"[a-].xml": "a.xml", "[!-a]1.xml": "b1.xml", "[a!].xml": "a.xml", "[!a-q]/[!d].xml": "r/c.xml",
		"*.json": "unreadable-file", "none/*": "unreadable-file", "[a": "unreadable-file",
		"../*/h.xml": "forbidden-path", "../secret/*": "forbidden-path", "../none/*": "forbidden-path", ".g*/*": "forbidden-path",
	}
	if os.Symlink(filepath.Join(root, "secret"), filepath.Join(model, "out")) == nil {
		cases["out/*"], cases["o*/*"], cases["**/h.xml"] = "forbidden-path", "forbidden-path", "unreadable-file"
	}
	set, _ := Open(model, nil, nil)
	for pattern, want := range cases {
		matches, diagnostics := set.Glob(pattern, lang.Range{})
		got := strings.Join(matches.Names, " ")
		for _, d := range diagnostics {
			got += string(d.Code)
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", pattern, got, want)
		}
	}
}
