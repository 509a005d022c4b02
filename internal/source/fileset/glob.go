package fileset

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// The limits on one pattern.
const (
	mostMatches = 100_000
	mostEntries = 1_000_000 // names that it is compared with
)

const wildcards = "*?["

var errTooBroad = errors.New("the pattern is too broad")

// Matches is what a path or a pattern names.
type Matches struct {
	Names   []string // sorted, and ready for [Set.ReadFile]
	Entries int      // how many names were looked at, as a measure of the work
}

// Glob expands a pattern that is written at a place. * ? [a-z] and [!a-z] match within a name, and ** matches any
// number of directories. A path without wildcards, or one that names a file as it is, gives just itself. Wildcards
// pass over hidden names, ** follows no links, and only directories that the model may read are listed.
func (s *Set) Glob(pattern string, at lang.Range) (Matches, lang.Diagnostics) {
	whole := s.From(at, pattern)
	if !strings.ContainsAny(pattern, wildcards) || len(pattern) > longestPath || s.exists(s.path(whole)) {
		return Matches{Names: []string{whole}}, nil
	}
	// The model's own directory may have wildcards in its name, so the pattern is split before it is joined to that.
	steps := strings.Split(filepath.Clean(pattern), string(filepath.Separator))
	fixed := max(0, slices.IndexFunc(steps, func(step string) bool { return strings.ContainsAny(step, wildcards) }))
	start := s.path(s.From(at, strings.Join(append(steps[:fixed:fixed], "."), string(filepath.Separator))))
	if steps[len(steps)-1] == "**" {
		steps = append(steps, "*")
	}
	for i, step := range steps {
		steps[i] = fromShell(step)
	}
	g := glob{Set: s, visited: map[visit]bool{}}
	err := g.walk(start, steps[fixed:])
	switch {
	case errors.Is(err, errTooBroad):
		return Matches{}, lang.Diagnostics{syntax.Problem(lang.CodeLimitExceeded, at,
			fmt.Sprintf("The pattern %q is too broad", pattern),
			"A pattern may match at most 100,000 files, and be compared with at most 1,000,000 names. "+
				"Start it with the directory that holds the files.")}
	case err != nil:
		return Matches{}, lang.Diagnostics{s.explain(pattern, start, err, at)}
	case len(g.Names) == 0:
		summary := fmt.Sprintf("No file matches %q", pattern)
		detail := "A pattern is relative to " + s.describeHome(at) + ". " +
			"* matches within a name, and **/ matches any number of directories."
		return g.Matches, lang.Diagnostics{syntax.Problem(lang.CodeUnreadableFile, at, summary, detail)}
	}
	slices.Sort(g.Names)
	g.Names = slices.Compact(g.Names)
	return g.Matches, nil
}

// fromShell rewrites the sets in a pattern from a shell's notation to that of [filepath.Match], which
// negates with ^ alone, and takes a ] or - at the edge of a set only if it is escaped.
func fromShell(step string) string {
	set := regexp.MustCompile(`\\.|\[([!^]?)(\]?(?:\\.|[^\]\\])*)\]`)
	return set.ReplaceAllStringFunc(step, func(written string) string {
		parts := set.FindStringSubmatch(written)
		negation, members := strings.ReplaceAll(parts[1], "!", "^"), parts[2]
		if members == "" {
			return written
		}
		if filepath.Separator == '/' { // On Windows nothing can be escaped.
			if rest, found := strings.CutSuffix(members, "-"); found && !strings.HasSuffix(rest, `\`) {
				members = rest + `\-`
			}
			if members[0] == ']' || members[0] == '-' {
				members = `\` + members
			}
		}
		return "[" + negation + members + "]"
	})
}

// exists is false of what the model may not read, so that nothing shows whether that exists.
func (s *Set) exists(path string) bool {
	if _, unsaved := s.overlay[path]; unsaved {
		return true
	}
	resolved, err := resolve(path)
	return err == nil && s.permit(resolved) == nil
}

type glob struct {
	*Set
	Matches
	visited map[visit]bool
}

// visit is a directory, and how many steps of the pattern remain there. Several ** may lead to the same.
type visit struct {
	dir   string
	steps int
}

func (g *glob) walk(dir string, steps []string) error {
	if g.visited[visit{dir, len(steps)}] {
		return nil
	}
	g.visited[visit{dir, len(steps)}] = true
	entries, err := g.entries(dir)
	if err == nil && steps[0] == "**" {
		err = g.walk(dir, steps[1:])
	}
	for _, entry := range entries {
		if err != nil {
			break
		}
		if !strings.HasPrefix(entry.Name(), ".") || strings.HasPrefix(steps[0], ".") {
			err = g.match(filepath.Join(dir, entry.Name()), entry, steps)
		}
	}
	return err
}

func (g *glob) match(path string, entry fs.DirEntry, steps []string) error {
	if steps[0] == "**" {
		if entry.IsDir() {
			return g.walk(path, steps)
		}
		return nil
	}
	matched, err := filepath.Match(steps[0], entry.Name())
	switch {
	case err != nil || !matched || entry.Type().IsRegular() && len(steps) > 1:
		return err
	case len(steps) > 1:
		return g.walk(path, steps[1:])
	case entry.IsDir(), strings.HasSuffix(entry.Name(), "blm.lock.json"): // or saving would break "*.json"
		return nil
	case len(g.Names) == mostMatches:
		return errTooBroad
	}
	g.Names = append(g.Names, g.Filename(path))
	return nil
}

// entries lists a directory that the model may read. What is missing, or no directory, holds nothing.
func (g *glob) entries(dir string) ([]fs.DirEntry, error) {
	resolved, unresolved := resolve(dir)
	if err := g.permit(resolved); err != nil {
		return nil, err
	}
	if info, err := os.Stat(resolved); unresolved != nil || err != nil || !info.IsDir() {
		return nil, nil
	}
	entries, err := os.ReadDir(resolved)
	g.Entries += 1 + len(entries)
	if g.Entries > mostEntries {
		return nil, errTooBroad
	}
	return entries, err
}
