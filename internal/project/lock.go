package project

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/blm-lang/blmc/internal/decide/lockfile"
	"github.com/blm-lang/blmc/lang"
)

// Lock is a model's lock file as it was found.
type Lock struct {
	Path     string         // to open
	Shown    string         // for messages
	Recorded *lockfile.Lock // nil if there is no file, or if it has problems
	Problems []Finding      // the errors that say why it cannot be trusted
}

// Lock reads the lock file when it is first asked for, and only once, since it may be a pipe.
func (p *Project) Lock() *Lock { return p.files.lock() }

func (f *files) readLock(named string) *Lock {
	if named != "" {
		return readLock(named, FromWorkingDirectory(named), "",
			func() ([]byte, lang.Diagnostics) { return readNamed(named) })
	}
	// This one comes with the model, so it may be a link to anywhere and is trusted no more than a table.
	filename := lockfile.Name(f.config.File)
	return readLock(filepath.Join(f.config.Dir, filename), filename, f.sources.Dir, func() ([]byte, lang.Diagnostics) {
		return f.config.ReadFile(filename, lockfile.MaxSize, lang.Range{})
	})
}

// readLock parses the file at path, which ranges call filename and which lies in dir.
func readLock(path, filename, dir string, read func() ([]byte, lang.Diagnostics)) *Lock {
	sources := Sources{Dir: dir}
	lock := &Lock{Path: path, Shown: sources.Rebase(lang.Range{Filename: filename}).Filename}
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return lock
	}
	data, problems := read()
	if !problems.HasErrors() {
		lock.Recorded, problems = lockfile.Parse(filename, data)
	}
	if problems.HasErrors() {
		source := string(data)
		sources.Text = func(string) (string, bool) { return source, true }
		lock.Problems = sources.Findings(problems...)
	}
	return lock
}

// readNamed also reads a pipe, as in --lock <(git show main:blm.lock.json).
func readNamed(path string) (data []byte, problems lang.Diagnostics) {
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		data, err = io.ReadAll(io.LimitReader(file, lockfile.MaxSize))
	}
	if err != nil {
		return nil, lang.Diagnostics{{
			Severity: lang.Error, Code: lang.CodeBadLock, Summary: "Cannot read the lock file: " + err.Error(),
		}}
	}
	return data, nil
}
