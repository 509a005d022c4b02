package fileset

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/source/memory"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

const longestPath = 4096

var (
	errForbidden = errors.New("it lies outside the allowed directories")
	errGitData   = errors.New("it is git's own data")
	errDirectory = errors.New("it is a directory")
	errIrregular = errors.New("it is a pipe, a socket or a device, not a regular file")
)

var errNoMemory = errors.New("not enough memory")

// tooLarge is the error for a file of more than so many bytes.
type tooLarge int64

func (limit tooLarge) Error() string {
	for _, unit := range []struct {
		size tooLarge
		name string
	}{{1 << 30, "GiB"}, {1 << 20, "MiB"}} {
		if limit >= unit.size && limit%unit.size == 0 {
			return fmt.Sprintf("it is larger than %d %s", limit/unit.size, unit.name)
		}
	}
	return "it is larger than " + text.Count(int(limit), "byte")
}

// ReadFile reads a file that the model names, relative to its directory. It refuses one that lies
// outside the model's repository and the allowed paths, symbolic links followed, one that is not a
// regular file, and one of more than limit bytes. Its diagnostics point at the given range.
func (s *Set) ReadFile(name string, limit int64, at lang.Range) ([]byte, lang.Diagnostics) {
	path := s.path(name)
	data, err := s.read(path, limit)
	if err != nil {
		return nil, lang.Diagnostics{s.explain(name, path, err, at)}
	}
	return data, nil
}

// Filename returns the name that ranges give to a file that the model names.
func (s *Set) Filename(name string) string {
	path := s.path(name)
	if relative, err := filepath.Rel(s.Dir, path); err == nil {
		path = relative
	}
	return filepath.ToSlash(path)
}

func (s *Set) path(name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(s.Dir, name)
}

// List returns the sorted names of what the model's directory holds, directories aside.
func (s *Set) List() ([]string, error) { return s.list(s.Dir) }

func (s *Set) list(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	var names []string
	for _, entry := range entries {
		if !entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	for path := range s.overlay {
		if filepath.Dir(path) == dir {
			names = append(names, filepath.Base(path))
		}
	}
	slices.Sort(names)
	return slices.Compact(names), err
}

func (s *Set) read(path string, limit int64) ([]byte, error) {
	if data, unsaved := s.overlay[path]; unsaved {
		if int64(len(data)) > limit {
			return nil, tooLarge(limit)
		}
		return data, nil
	}
	if len(path) > longestPath {
		return nil, errors.New("its path is too long")
	}
	resolved, unresolved := resolve(path)
	if err := cmp.Or(s.permit(resolved), unresolved); err != nil {
		return nil, err
	}
	// Opening a pipe would block, and opening a device may do anything, so look first.
	info, err := os.Lstat(resolved)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errDirectory
	case info.Mode().Type()&^fs.ModeIrregular != 0: // Windows calls a file in a synced folder irregular
		return nil, errIrregular
	}
	return readAtMost(resolved, limit)
}

// readAtMost reads a file whole, with no more memory than its size needs.
func readAtMost(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errDirectory
	case info.Size() > limit:
		return nil, tooLarge(limit)
	case !memory.Fits(info.Size()):
		return nil, errNoMemory
	}
	data := make([]byte, info.Size())
	n, err := io.ReadFull(file, data)
	if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) && !errors.Is(err, io.EOF) {
		return nil, err
	}
	// A pipe, or a file that is still growing, holds more than its size says.
	rest, err := io.ReadAll(io.LimitReader(file, limit-int64(n)+1))
	if int64(n+len(rest)) > limit {
		return nil, tooLarge(limit)
	}
	return append(data[:n], rest...), err
}

// explain words the failure to read the file at path, which the user called name.
func (s *Set) explain(name, path string, err error, at lang.Range) lang.Diagnostic {
	switch {
	case errors.Is(err, errForbidden):
		detail := "A model reads files only inside its git repository, or its own directory where there is none."
		if s.permit(path) == nil && !filepath.IsAbs(name) {
			detail += " This path leads out of it through a link."
		}
		return syntax.Problem(lang.CodeForbiddenPath, at, fmt.Sprintf("The model may not read %q", name),
			detail+" Move the file there, or allow its directory with --allow-path.")
	case errors.Is(err, errGitData):
		return syntax.Problem(lang.CodeForbiddenPath, at, fmt.Sprintf("The model may not read %q", name),
			"A .git directory can hold credentials, so a model reads it only where --allow-path names it.")
	case errors.Is(err, fs.ErrNotExist):
		return syntax.Problem(lang.CodeUnreadableFile, at, fmt.Sprintf("There is no file %q", name),
			s.missingFileAdvice(name, path, at))
	}
	return Unreadable(name, err, at)
}

func (s *Set) missingFileAdvice(name, path string, at lang.Range) string {
	advice := "Check the path."
	if at.Filename != "" {
		advice = "A path in a model is relative to " + s.describeHome(at) + "."
	}
	if strings.Contains(name, `\`) && filepath.Separator == '/' {
		return advice + ` Separate directories with /, which works on every system.`
	}
	entries, _ := os.ReadDir(filepath.Dir(path)) // without them there is merely no suggestion
	var names []string
	for _, entry := range entries {
		if entry.Name() != filepath.Base(path) {
			names = append(names, entry.Name())
		}
	}
	return advice + text.DidYouMean(filepath.Base(path), names)
}

// Unreadable words the failure to read a file or directory.
func Unreadable(name string, err error, at lang.Range) lang.Diagnostic {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err // the path is in the summary, and may be the machine's own
	}
	if errors.Is(err, errNoMemory) {
		return syntax.Problem(lang.CodeLimitExceeded, at, memory.Summary,
			fmt.Sprintf("%q is too large to read. %s", name, memory.Advice()))
	}
	if _, ok := errors.AsType[tooLarge](err); ok {
		return syntax.Problem(lang.CodeLimitExceeded, at, fmt.Sprintf("%q is too large", name),
			fmt.Sprintf("The file is not read, because %v. Split it; "+
				"large data belongs in a CSV file that a table block reads.", err))
	}
	return syntax.Problem(lang.CodeUnreadableFile, at, fmt.Sprintf("Cannot read %q", name),
		fmt.Sprintf("The file cannot be read: %v.", err))
}

// describeHome says what the paths that are written at a place are relative to.
func (s *Set) describeHome(at lang.Range) string {
	switch {
	case s.isGiven:
		return "the working directory"
	case s.IsIncluded(at.Filename):
		return "the included file that holds it"
	}
	return "the model's directory"
}
