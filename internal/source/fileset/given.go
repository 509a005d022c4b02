package fileset

import (
	"errors"
	"os"
	"path/filepath"
	"sync"

	"github.com/blm-lang/blmc/lang"
)

// A given file is one that the user names, not the model. Its path is
// relative to the working directory, and may lead anywhere, or to a pipe.

// stdinName is what ranges call standard input.
const stdinName = "<stdin>"

// IsStdin reports whether a given path means standard input. The paths under /dev are not
// opened, since that fails where the input is a socket, as it is from Node's spawnSync.
func IsStdin(path string) bool { return path == "-" || path == "/dev/stdin" || path == "/dev/fd/0" }

// ReadGiven returns what ranges call a given file, and its contents, which callers must not change.
func (s *Set) ReadGiven(path string, limit int64, at lang.Range) (string, []byte, lang.Diagnostics) {
	absolute, filename := Physical(path), stdinName
	if !IsStdin(path) {
		filename = s.Filename(absolute)
	}
	data, err := s.givenReader(path, limit)()
	if err == nil && int64(len(data)) > limit {
		err = tooLarge(limit)
	}
	if err != nil {
		d := s.explain(path, absolute, err, lang.Range{})
		d.Range = at
		return filename, nil, lang.Diagnostics{d}
	}
	return filename, data, nil
}

// givenReader remembers what a pipe held, since a model may be checked several times.
func (s *Set) givenReader(path string, limit int64) func() ([]byte, error) {
	read := func() ([]byte, error) { return readAtMost(path, limit) }
	switch info, err := os.Stat(path); {
	case IsStdin(path) && s.Stdin == nil:
		return func() ([]byte, error) { return nil, errors.New("there is no standard input here") }
	case IsStdin(path):
		return s.Stdin
	case err != nil || info.Mode().IsRegular():
		return read
	}
	once, _ := s.pipes.LoadOrStore(path, sync.OnceValues(read))
	return once.(func() ([]byte, error))
}

// GlobGiven is [Set.Glob] for a given pattern. The names are ready for [Set.ReadGiven].
func GlobGiven(pattern string, at lang.Range) (Matches, lang.Diagnostics) {
	working := Physical(".")
	root, _ := splitRoot(Physical(filepath.Dir(pattern)), working)
	return (&Set{Dir: working, allowed: []string{root}, isGiven: true}).Glob(pattern, at)
}
