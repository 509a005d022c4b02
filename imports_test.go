package blmc_test

import (
	"errors"
	"go/build"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/blm-lang/blmc/"

// layers lists the directories in the order in which data flows, each with those that it may import.
// A package belongs to the longest entry that holds it, and may import from that entry too.
var layers = map[string][]string{
	"docs":                  {},
	"engine":                {},
	"internal/buckets":      {},
	"internal/fault":        {},
	"internal/indexes":      {},
	"internal/text":         {},
	"lang":                  {"internal/text"},
	"internal/text/jsonout": {"internal/fault", "lang"},
	"internal/codes":        {"docs", "lang"},
	"internal/source":       {"internal/text", "lang"},
	"parser":                {"internal/indexes", "internal/text", "lang", "internal/source"},
	"checker": {
		"internal/indexes", "internal/buckets", "internal/text", "lang", "internal/codes", "internal/source", "parser",
	},
	"lower": {"internal/indexes", "internal/text", "lang", "engine"},
	"internal/decide": {
		"internal/codes", "parser/quantity", "internal/indexes", "internal/buckets", "internal/fault", "internal/text",
		"internal/source", "lang", "checker", "lower", "engine", "internal/project",
	},
	"internal/text/figure": {"internal/text", "lang", "parser/quantity"},
	"internal/project": {
		"internal/text", "internal/source", "lang", "parser", "checker", "lower", "internal/decide/lockfile",
	},
	"internal/plantest": {"lang", "lower"},
	"internal/report": {
		"internal/source/configs", "internal/indexes", "internal/text", "lang", "parser", "lower", "engine",
		"internal/project", "internal/decide",
	},
	".":     {"lang", "internal", "parser", "checker", "lower", "engine"},
	"cmd":   {"lang", "internal", "parser", "checker", "lower", "engine"},
	"bench": {"lang", "internal", "parser", "checker", "lower", "engine"},
}

func TestImportsPointOneWay(t *testing.T) {
	for _, p := range packages(t) {
		layer := "."
		for dir := range layers {
			if isUnder(p.Dir, dir) && len(dir) > len(layer) {
				layer = dir
			}
		}
		allowed := append([]string{layer}, layers[layer]...)
		for _, path := range p.Imports {
			dir, ours := strings.CutPrefix(path, module)
			if ours && !slices.ContainsFunc(allowed, func(other string) bool { return isUnder(dir, other) }) {
				t.Errorf("%s imports %s, but %s may import only from %v", p.Dir, dir, layer, layers[layer])
			}
		}
	}
}

func isUnder(path, dir string) bool { return path == dir || strings.HasPrefix(path, dir+"/") }

func TestTheEngineNeedsOnlyTheStandardLibrary(t *testing.T) {
	for _, p := range packages(t) {
		if topDirectory(p.Dir) != "engine" {
			continue
		}
		for _, path := range p.Imports {
			standard := !strings.Contains(topDirectory(path), ".")
			if !standard && !strings.HasPrefix(path, module+"engine/") {
				t.Errorf("%s imports %s", p.Dir, path)
			}
		}
	}
}

// A public package is promised for good, so none may appear by accident.
func TestPublicPackagesAreDocumented(t *testing.T) {
	page, err := os.ReadFile("docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(page), "## Public packages")
	section, _, _ = strings.Cut(section, "\n## ")
	for _, p := range packages(t) {
		if isPublic(p) && p.Dir != "." && !strings.Contains(section, "`"+p.Dir+"`") {
			t.Errorf("%s is public, but docs/architecture.md does not list it", p.Dir)
		}
	}
}

func isPublic(p *build.Package) bool {
	return !p.IsCommand() && !slices.Contains(strings.Split(p.Dir, "/"), "internal")
}

// packages lists the module's packages. The Dir of each is slash-separated and relative to the root.
func packages(t *testing.T) []*build.Package {
	var found []*build.Package
	err := fs.WalkDir(os.DirFS("."), ".", func(dir string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if name := entry.Name(); name == "testdata" || name == "vendor" || name[0] == '.' && dir != "." {
			return fs.SkipDir
		}
		p, err := build.ImportDir(dir, 0)
		if _, empty := errors.AsType[*build.NoGoError](err); empty {
			return nil
		}
		p.Dir = dir
		found = append(found, p)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func topDirectory(path string) string {
	top, _, _ := strings.Cut(path, "/")
	return top
}
