// Package atomicfile replaces files so that a crash or a failed write leaves
// the old contents or the new, never a mixture.
package atomicfile

import (
	"bufio"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteBytes is [Write] for contents that are already in memory.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w *bufio.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Write creates or replaces a file with what contents writes, and returns once that is on disk.
// A file that exists keeps its permissions, and a symbolic link to one stays a link.
// Errors are of type [*fs.PathError] and name path.
func Write(path string, contents func(*bufio.Writer) error) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	return blame(path, write(target, contents, rename))
}

// Create is [WriteBytes] for a new file. If the path exists, the error matches [fs.ErrExist].
func Create(path string, data []byte) error {
	if _, err := os.Lstat(path); err == nil {
		return blame(path, fs.ErrExist)
	}
	return blame(path, write(path, func(w *bufio.Writer) error {
		_, err := w.Write(data)
		return err
	}, link))
}

// link gives a file a name that nothing has yet. On a file system without hard links it can only rename.
func link(from, to string) error {
	err := os.Link(from, to)
	if err == nil || errors.Is(err, fs.ErrExist) {
		return err
	}
	return rename(from, to)
}

// blame makes an error name the path. Its cause may name the temporary file, which means nothing to the user.
func blame(path string, err error) error {
	if err == nil {
		return nil
	}
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}

// write fills a temporary file, and then has publish put it at the path.
func write(path string, contents func(*bufio.Writer) error, publish func(from, to string) error) error {
	old, err := os.Stat(path)
	if err == nil && old.Mode().Type()&^fs.ModeIrregular != 0 { // Windows calls a file in a synced folder irregular
		return errors.New("not a regular file")
	}
	// Unlike os.CreateTemp, this leaves the permissions of a new file to the umask.
	name := filepath.Join(filepath.Dir(path), temporaryName(os.Getpid()))
	temporary, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(name)
	defer temporary.Close()
	if old != nil {
		_ = temporary.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := fill(temporary, contents); err != nil {
		return err
	}
	if err := publish(name, path); err != nil {
		return err
	}
	syncDirectory(filepath.Dir(path))
	removeLeftovers(filepath.Dir(path))
	return nil
}

func fill(file *os.File, contents func(*bufio.Writer) error) error {
	buffered := bufio.NewWriterSize(file, 64<<10)
	if err := contents(buffered); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	if err := file.Sync(); err != nil {
		return err
	}
	return file.Close()
}

// syncDirectory makes a rename durable, on the systems that can do so.
func syncDirectory(path string) {
	if directory, err := os.Open(path); err == nil {
		_ = directory.Sync()
		_ = directory.Close()
	}
}
