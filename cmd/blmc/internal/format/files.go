package format

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/parser"
)

// Source is a file to lay out.
type Source struct {
	dir, name string // the directory that the user named, and the path from there
	named     bool   // the user named the file itself
}

// Path returns the file's slash-separated path from the working directory.
func (s Source) Path() string { return project.FromWorkingDirectory(filepath.Join(s.dir, s.name)) }

// Find returns the files that paths name, and the model and variable files in the directories that they name, each
// once. It adds the files that their models include, as far as those models may read them.
func Find(paths []string, recursive bool, allowPaths []string) ([]Source, error) {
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
	sources = append(sources, includedBy(sources, allowPaths)...)
	seen := map[string]bool{}
	return slices.DeleteFunc(sources, func(s Source) bool {
		path := fileset.Physical(filepath.Join(s.dir, s.name))
		repeated := seen[path]
		seen[path] = true
		return repeated
	}), nil
}

func includedBy(sources []Source, allowPaths []string) (included []Source) {
	seen := map[string]bool{}
	for _, source := range sources {
		model := filepath.Join(source.dir, source.name)
		if !source.named {
			model = filepath.Dir(model)
		}
		if seen[model] || fileset.IsVariableFile(source.name) {
			continue
		}
		seen[model] = true
		config := project.Declarations(model, parser.Options{AllowPaths: allowPaths})
		for _, name := range config.Files {
			if config.IsIncluded(name) {
				included = append(included, Source{dir: project.Relative(config.Dir), name: filepath.FromSlash(name)})
			}
		}
	}
	return included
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
