package format

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/source/fileset"
)

// Source is a file to lay out.
type Source struct {
	dir, name string // the directory that the user named, and the path from there
	named     bool   // the user named the file itself
}

// Path returns the file's slash-separated path from the working directory.
func (s Source) Path() string { return project.FromWorkingDirectory(filepath.Join(s.dir, s.name)) }

// Find returns the files that paths name, and the model and variable files in the directories that they name, each once.
func Find(paths []string, recursive bool) ([]Source, error) {
	var sources []Source
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() { // reading it will explain any error
			sources = append(sources, Source{dir: filepath.Dir(path), name: filepath.Base(path), named: true})
			continue
		}
		found, err := findUnder(path, recursive)
		if err != nil {
			return nil, err
		}
		sources = append(sources, found...)
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(sources, func(s Source) bool {
		repeated := seen[s.Path()]
		seen[s.Path()] = true
		return repeated
	}), nil
}

func findUnder(root string, recursive bool) (sources []Source, err error) {
	dirs := []string{root}
	if recursive {
		dirs, err = project.Discover(root, isSource)
		if err != nil {
			return nil, err
		}
	}
	for _, dir := range dirs {
		entries, err := os.ReadDir(dir)
		if err != nil {
			return nil, err
		}
		below, err := filepath.Rel(root, dir)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if !entry.IsDir() && isSource(entry.Name()) {
				sources = append(sources, Source{dir: root, name: filepath.Join(below, entry.Name())})
			}
		}
	}
	return sources, nil
}

func isSource(name string) bool { return fileset.IsModelFile(name) || fileset.IsVariableFile(name) }
