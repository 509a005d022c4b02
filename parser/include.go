package parser

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// mostIncludes bounds the include blocks of a model, and so how deep they nest.
const mostIncludes = 1000

// walk is the state of following includes, depth first. Files are known by [fileset.Set.Identity].
type walk struct {
	own  map[string]string // the names of the model's own files
	read map[string]bool
	// open holds the files whose includes are being followed, each with the index in trail of the current one.
	open     map[string]int
	trail    []*configs.Include
	hasCycle bool // one has been reported; any others mostly go through the same include
}

// files decodes the model's own files and all that they include, each once.
func (d *decoder) files(own []string) {
	w := &walk{own: map[string]string{}, read: map[string]bool{}, open: map[string]int{}}
	for _, name := range slices.Backward(own) {
		w.own[d.config.Identity(name)] = name
	}
	for _, name := range own {
		d.visit(w, name)
	}
}

func (d *decoder) visit(w *walk, name string) {
	id := d.config.Identity(name)
	if w.read[id] {
		return
	}
	w.read[id] = true
	if ownName, isOwn := w.own[id]; isOwn {
		name = ownName
	} else {
		d.config.NoteIncluded(name, w.trail[len(w.trail)-1].DeclRange)
	}
	d.config.Files = append(d.config.Files, name)
	earlier := len(d.config.Includes)
	d.file(name)
	w.open[id] = len(w.trail)
	for _, include := range d.config.Includes[earlier:] {
		w.trail = append(w.trail, include)
		d.follow(w, include)
		w.trail = w.trail[:len(w.trail)-1]
	}
	delete(w.open, id)
}

func (d *decoder) follow(w *walk, include *configs.Include) {
	include.Files = d.filesOf(include)
	if include.Files == nil {
		d.loseEverything()
	}
	for _, name := range include.Files {
		if start, isOpen := w.open[d.config.Identity(name)]; isOpen && !w.hasCycle {
			d.Report(cycle(w.trail[start:]))
			w.hasCycle = true
		}
		d.visit(w, name)
	}
}

// loseEverything notes that text is missing, which may have declared anything.
func (d *decoder) loseEverything() {
	d.config.Incomplete = true
	d.config.Missed.Everything = true
	d.maybeBudget = true
}

func (d *decoder) include(block *hclsyntax.Block) {
	include := &configs.Include{}
	switch {
	case !d.decode(block, &include.Decl, include.Fields()):
		d.loseEverything()
	case len(d.config.Includes) == mostIncludes:
		d.Report(syntax.Problem(lang.CodeLimitExceeded, include.DeclRange, "Too many includes",
			fmt.Sprintf("A model may have %s. One of them can take a whole directory.",
				text.Count(mostIncludes, "include block"))))
		d.loseEverything()
	default:
		d.config.Includes = append(d.config.Includes, include)
	}
}

// filesOf returns nil after an error.
func (d *decoder) filesOf(include *configs.Include) []string {
	if syntax.IsUnknown(include.Source) {
		return nil
	}
	at := syntax.Range(include.Source.Range())
	source, isLiteral := syntax.LiteralKey(include.Source.(hclsyntax.Expression))
	switch {
	case !isLiteral || source == "":
		d.Report(syntax.Problem(lang.CodeInvalidValue, at, "The source must be a path in quotes",
			`It is read before anything is evaluated, so it cannot use variables or functions. `+
				`For example: source = "../policy".`))
		return nil
	case fileset.IsTable(source) || fileset.IsVariableFile(source):
		d.Report(syntax.Problem(lang.CodeInvalidValue, at, text.Quote(source)+" is not a model file",
			"An include takes blocks. Read data with a table block, and values for variables with --var-file."))
		return nil
	}
	files, diags := d.config.ModelFiles(source, at)
	for _, diag := range diags {
		if isRemote(source) {
			diag = syntax.Problem(lang.CodeInvalidValue, at, "An include must be local",
				"Nothing is downloaded. Add the other repository as a git submodule, "+
					"and give its path:\n\n  git submodule add URL policy")
		}
		d.Report(diag)
	}
	return files
}

// isRemote knows the sources of Terraform's modules, such as git::https://… and github.com/org/rules.
func isRemote(source string) bool {
	return strings.Contains(source, "://") ||
		regexp.MustCompile(`^(\w+::|git@|[\w-]+\.(com|org|io)/)`).MatchString(source)
}

// cycle is the error for includes of which the last leads back to the file that holds the first.
func cycle(includes []*configs.Include) lang.Diagnostic {
	first, last := includes[0], includes[len(includes)-1]
	d := syntax.Problem(lang.CodeInvalidBlock, syntax.Range(last.Source.Range()), "The includes form a cycle",
		fmt.Sprintf("This leads back to %s, which would then include itself. "+
			"Remove one include, or move what is shared to a place of its own.", text.Quote(first.DeclRange.Filename)))
	for _, include := range includes[:len(includes)-1] {
		d.Related = append(d.Related, lang.Related{Message: "part of the cycle", Range: include.DeclRange})
	}
	return d
}
