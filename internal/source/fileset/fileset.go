// Package fileset is the part of the file system that a model can see. It confines what the
// model reads, decodes its text, and keeps that text for the diagnostics that point into it.
package fileset

import (
	"os"
	"path/filepath"
	"sync"

	"github.com/blm-lang/blmc/lang"
)

// Set is the files around one model. It is safe for concurrent use.
type Set struct {
	Dir  string // the model's directory: absolute, with links resolved
	File string // the name of the model's one file, or "" if it is the whole directory
	Root string // the git repository that holds the model, or else Dir

	// Stdin, if set, returns all of standard input, the same each time.
	Stdin func() ([]byte, error)

	isGiven  bool     // Dir is the working directory, and no model's
	pipes    sync.Map // see [Set.givenReader]
	allowed  []string // with links resolved; the first is Root
	overlay  map[string][]byte
	included map[string]lang.Range // see [Set.NoteIncluded]

	mu      sync.RWMutex
	sources map[string]string
	tables  map[string]TableFiles
}

// Open finds the model at path, a file or a directory. The Set is never nil. It may read the allowed
// paths besides its repository, and takes the overlay's contents in place of the files at those paths.
func Open(path string, allowed []string, overlay map[string][]byte) (*Set, lang.Diagnostics) {
	absolute := Physical(path)
	s := &Set{Dir: absolute, overlay: map[string][]byte{}}
	info, err := os.Stat(absolute)
	if err != nil || !info.IsDir() {
		s.Dir, s.File = filepath.Dir(absolute), filepath.Base(absolute)
	}
	s.Root = repositoryOf(s.Dir)
	s.allowed = []string{s.Root}
	for _, other := range allowed {
		if other != "" {
			resolved, _ := resolve(Physical(other)) // it need not exist
			s.allowed = append(s.allowed, resolved)
		}
	}
	for unsaved, data := range overlay {
		s.overlay[Physical(unsaved)] = data
	}
	if _, unsaved := s.overlay[absolute]; err != nil && !unsaved {
		return s, lang.Diagnostics{s.explain(path, absolute, err, lang.Range{})}
	}
	return s, nil
}

// Source returns the text of the file that a range names, decoded to UTF-8.
func (s *Set) Source(filename string) (string, bool) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	text, found := s.sources[filename]
	return text, found
}

// AddSource records text that diagnostics may point into, such as a table's.
func (s *Set) AddSource(filename, text string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.sources == nil {
		s.sources = map[string]string{}
	}
	s.sources[filename] = text
}

// TableFiles is what a check has learned of a table block.
type TableFiles struct {
	Filenames []string // that its path matches, as ranges name them, sorted
	Keyed     bool     // its rows have names, by its key argument or by their format
}

// Table returns what is known of the table of this name: nothing until the model has been checked.
func (s *Set) Table(name string) TableFiles {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.tables[name]
}

// NoteTable records what a table has read.
func (s *Set) NoteTable(name string, files TableFiles) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.tables == nil {
		s.tables = map[string]TableFiles{}
	}
	s.tables[name] = files
}
