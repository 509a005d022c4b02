package project

import (
	"path/filepath"
	"regexp"
	"slices"
	"sync"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser"
)

// A directory of model files may be no model, but rules that models include. Only those models can check it.

// Checklist says what to load so as to check some directories.
type Checklist struct {
	Models []string // paths
	// Spare holds the files in directories of rules that no model includes. Only their syntax can be checked.
	Spare []string
}

// ChecklistFor replaces each directory of rules with the models that include it. They are looked for
// among the other paths, and then in the whole repository. A directory that nothing includes stays.
func ChecklistFor(paths []string, options parser.Options) (list Checklist) {
	f := NewFinder(options)
	for _, path := range paths {
		includers := f.Includers(path, paths)
		if len(includers) == 0 {
			list.Models = append(list.Models, path)
			continue
		}
		list.Models = append(list.Models, includers...)
		for _, file := range f.outline(path).own {
			if !slices.ContainsFunc(includers, func(model string) bool { return f.outline(model).included[file.id] }) {
				list.Spare = append(list.Spare, Relative(file.path))
			}
		}
	}
	slices.Sort(list.Models)
	list.Models = slices.Compact(list.Models)
	return list
}

// Finder finds the models that include a file. It reads each directory only once, so it is for one moment.
type Finder struct {
	options  parser.Options
	outlines map[string]*outline // by path
	under    map[string][]string // by a root, the directories with model files
}

// NewFinder returns a Finder that parses with these options.
func NewFinder(options parser.Options) *Finder {
	return &Finder{options: options, outlines: map[string]*outline{}, under: map[string][]string{}}
}

// outline is what the search needs of a model. Files are known by [fileset.Set.Identity].
type outline struct {
	own        []ownFile
	included   map[string]bool
	isWhole    func() bool
	path       string // with links resolved
	repository string // or ""
}

type ownFile struct{ id, path string }

func (f *Finder) outline(path string) *outline {
	if f.outlines[path] != nil {
		return f.outlines[path]
	}
	config := Declarations(path, f.options)
	o := &outline{included: map[string]bool{}, path: filepath.Join(config.Dir, config.File)}
	o.repository = config.OuterRepository()
	o.isWhole = sync.OnceValue(func() bool { return isWhole(config) })
	for _, name := range config.Files {
		if config.IsIncluded(name) {
			o.included[config.Identity(name)] = true
		} else {
			o.own = append(o.own, ownFile{config.Identity(name), filepath.Join(config.Dir, name)})
		}
	}
	f.outlines[path] = o
	return o
}

// Includers returns the models through which the file or directory at a path is to be checked,
// or none if it is a model itself. Those among the likely paths spare a search of the repository.
func (f *Finder) Includers(path string, likely []string) []string {
	if f.outline(path).isWhole() {
		return nil
	}
	found := f.outermost(path, likely)
	if len(found) > 0 && !slices.ContainsFunc(found, func(model string) bool { return !f.outline(model).isWhole() }) {
		return found
	}
	all := slices.Clone(likely)
	isLikely := func(dir string) bool {
		return slices.ContainsFunc(likely, func(other string) bool { return f.outline(other).path == dir })
	}
	for _, dir := range f.couldRead(f.outline(path)) {
		if !isLikely(dir) {
			all = append(all, Relative(dir))
		}
	}
	return f.outermost(path, all)
}

// couldRead returns the directories whose models may read some files: those in their repository or an
// allowed path, and those above them.
func (f *Finder) couldRead(files *outline) (dirs []string) {
	for dir := files.path; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		dirs = append(dirs, filepath.Dir(dir))
	}
	for _, root := range append([]string{files.repository}, f.options.AllowPaths...) {
		if _, searched := f.under[root]; !searched && root != "" {
			// After an error, the files are checked alone and say what they lack.
			f.under[root], _ = Discover(fileset.Physical(root), fileset.IsModelFile)
		}
		dirs = append(dirs, f.under[root]...)
	}
	slices.Sort(dirs)
	return slices.Compact(dirs)
}

// outermost returns the candidates that include a file of the path, less the rules that only pass it on to one of them.
func (f *Finder) outermost(path string, candidates []string) []string {
	found := slices.DeleteFunc(slices.Clone(candidates), func(other string) bool { return !f.includes(other, path) })
	passesOn := func(inner string) bool {
		isOuter := func(outer string) bool { return f.includes(outer, inner) && !f.includes(inner, outer) }
		return !f.outline(inner).isWhole() && slices.ContainsFunc(found, isOuter)
	}
	return slices.DeleteFunc(slices.Clone(found), passesOn)
}

func (f *Finder) includes(outer, inner string) bool {
	included := f.outline(outer).included
	return slices.ContainsFunc(f.outline(inner).own, func(file ownFile) bool { return included[file.id] })
}

// isWhole reports whether a model has a budget and elements, and declares all that its text refers to.
func isWhole(config *configs.Config) bool {
	declared := map[string]bool{}
	configs.Walk(config.Elements, config.Groups,
		func(e *configs.Element) { declared["element."+e.Name] = true }, func(*configs.Group) {})
	if config.Budget == nil || len(declared) == 0 {
		return false
	}
	for _, v := range config.Variables {
		declared["var."+v.Name] = true
	}
	for _, l := range config.Locals {
		declared["local."+l.Name] = true
	}
	for _, t := range config.Tables {
		declared["table."+t.Name] = true
	}
	// Comments and strings are matched too, so that the references in them are passed over.
	pattern := regexp.MustCompile(`(?:#|//).*|"[^"$\n]*"|(?:^|[^\w.])((?:var|local|table|element)\.[\pL\pN_-]+)`)
	for _, name := range config.Files {
		source, _ := config.Source(name)
		for _, match := range pattern.FindAllStringSubmatch(source, -1) {
			if match[1] != "" && !declared[match[1]] {
				return false
			}
		}
	}
	return true
}

// traceIncludes shows, for each diagnostic in an included file, how the model comes to that file.
func traceIncludes(config *configs.Config, diagnostics lang.Diagnostics) {
	for i, d := range diagnostics {
		chain := config.IncludedBy(d.Range.Filename)
		if len(chain) == 0 {
			continue
		}
		own := chain[len(chain)-1]
		if !slices.ContainsFunc(d.Related, func(related lang.Related) bool { return related.Range == own }) {
			diagnostics[i].Related = append(slices.Clip(d.Related), lang.Related{Message: "included here", Range: own})
		}
	}
}
