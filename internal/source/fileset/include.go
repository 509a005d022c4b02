package fileset

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// ModelFiles returns the files that the source of an include block names: one file, or the model files of a
// directory. The source is written at the given place. The names are those of ranges, and are sorted.
func (s *Set) ModelFiles(source string, at lang.Range) ([]string, lang.Diagnostics) {
	if len(source) > longestPath {
		return nil, lang.Diagnostics{Unreadable(source[:longestPath], errors.New("its path is too long"), at)}
	}
	named := s.path(s.From(at, source))
	resolved, unresolved := resolve(named)
	if _, unsaved := s.overlay[Physical(named)]; unsaved {
		unresolved = nil
	}
	if err := cmp.Or(s.permit(resolved), unresolved); err != nil {
		return nil, lang.Diagnostics{s.explain(source, named, err, at)}
	}
	if info, err := os.Stat(resolved); err != nil || !info.IsDir() {
		return []string{s.NameOf(named)}, nil
	}
	names, err := s.list(resolved)
	if err != nil {
		return nil, lang.Diagnostics{Unreadable(source, err, at)}
	}
	names = slices.DeleteFunc(names, func(name string) bool { return !IsModelFile(name) })
	if len(names) == 0 {
		return nil, lang.Diagnostics{syntax.Problem(lang.CodeUnreadableFile, at,
			fmt.Sprintf("No model files in %q", source),
			"An include takes the *"+ModelSuffix+" files of a directory, but not of its subdirectories. "+
				"If the directory is a git submodule, fetch it with `git submodule update --init`.")}
	}
	for i, name := range names {
		names[i] = s.Filename(filepath.Join(resolved, name))
	}
	return names, nil
}

// NameOf returns the name that ranges give to the file at a path, which may lead through linked directories.
func (s *Set) NameOf(path string) string { return s.Filename(Physical(path)) }

// Identity returns a text that is the same for all the names of one file, whatever links they lead through.
func (s *Set) Identity(filename string) string {
	resolved, _ := resolve(s.path(filename))
	return resolved
}

// NoteIncluded records that a file is not the model's own, and is read because of the include block at a place.
// It may be called only while the model is being parsed.
func (s *Set) NoteIncluded(filename string, by lang.Range) {
	if s.included == nil {
		s.included = map[string]lang.Range{}
	}
	s.included[filename] = by
}

// IncludedBy returns the include blocks that lead to a file, from the nearest to the one in the model itself.
// There are none for any file but an included one.
func (s *Set) IncludedBy(filename string) (chain []lang.Range) {
	for by, found := s.included[filename]; found; by, found = s.included[by.Filename] {
		chain = append(chain, by)
	}
	return chain
}

// IsIncluded reports whether a file is read only because of an include block.
func (s *Set) IsIncluded(filename string) bool {
	_, found := s.included[filename]
	return found
}

// From makes a path that is written at some place relative to the model's directory.
// In an included file, a path is relative to that file.
func (s *Set) From(at lang.Range, name string) string {
	if !s.IsIncluded(at.Filename) || filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.FromSlash(path.Dir(at.Filename)), name)
}

// OuterRepository returns the model's git repository, or for a submodule the one around it. It is "" if there is none.
func (s *Set) OuterRepository() string {
	if _, err := os.Lstat(filepath.Join(s.Root, ".git")); err != nil {
		return ""
	}
	root := s.Root
	for root != filepath.Dir(root) {
		outer := repositoryOf(filepath.Dir(root))
		if _, err := os.Lstat(filepath.Join(outer, ".gitmodules")); err != nil {
			break
		}
		root = outer
	}
	return root
}
