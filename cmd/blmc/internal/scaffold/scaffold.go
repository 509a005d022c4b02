// Package scaffold drafts a first model, from nothing or from a table, and creates its files.
//
// A draft goes through the steps in newDraft, each of which gives some columns a part: the status, the links,
// the cost and so on. A step guesses only on good evidence from a column's name (words.go) and cells (survey.go).
// Otherwise it stops with a Question, whose answers are flags, and the draft starts again with those flags.
// The model is then written as text (model*.go), and checked before any file is created.
package scaffold

import (
	_ "embed"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/blm-lang/blmc/cmd/blmc/internal/atomicfile"
	"github.com/blm-lang/blmc/internal/source/fileset"
)

//go:embed starter.blm.hcl.txt
var starter string

// File is a file to create.
type File struct {
	Path     string
	Contents []byte
}

// Starter returns a small commented model.
func Starter(path string) File { return File{path, []byte(starter)} }

// Target returns the model file that a PATH argument asks for, and any file that is in its way.
// In a directory that is any model file, since the two would be read as one model.
func Target(path string) (model, obstacle string) {
	if info, err := os.Stat(path); fileset.IsModelFile(path) && (err != nil || !info.IsDir()) {
		if _, err := os.Lstat(path); err == nil {
			obstacle = path
		}
		return path, obstacle
	}
	entries, _ := os.ReadDir(path) // Create makes a missing directory, and reports any other fault
	for _, entry := range entries {
		if fileset.IsModelFile(entry.Name()) {
			return "", filepath.Join(path, entry.Name())
		}
	}
	return filepath.Join(path, "main.blm.hcl"), ""
}

// Create writes all of the files or none, and never replaces one. Each appears whole or not at all.
// Its error is an [*fs.PathError].
func Create(files []File) error {
	for i, file := range files {
		if err := create(file); err != nil {
			for _, created := range files[:i] {
				_ = os.Remove(created.Path)
			}
			return err
		}
	}
	return nil
}

func create(file File) error {
	if err := os.MkdirAll(filepath.Dir(file.Path), fs.ModePerm); err != nil {
		return err
	}
	return atomicfile.Create(file.Path, file.Contents)
}
