package parser

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Options say what [Load] may read.
type Options struct {
	// AllowPaths are directories or files, outside the model's repository, that it may read.
	AllowPaths []string
	// Overlay holds contents to use in place of the files at these absolute paths, which need not exist.
	Overlay map[string][]byte
	// Stdin, if set, returns what a check reads for a variable file or a table that is given as "-".
	// It is called for each check, so wrap a reader in [sync.OnceValues].
	Stdin func() ([]byte, error)
}

// Config is what the files of a model declare, not yet evaluated. Only [Load] makes one.
type Config configs.Sealed

// Dir returns the model's directory, to which the filenames in ranges are relative.
// It is absolute, with links resolved.
func (c *Config) Dir() string { return configs.Open(c).Dir }

// Source returns the text of the file that a range names, decoded to UTF-8.
// That of a table is known once the model has been checked.
func (c *Config) Source(filename string) (text string, found bool) {
	return configs.Open(c).Source(filename)
}

// Load reads the model at path: one file, or every *.blm.hcl file of a directory, with all that they include.
// The Config is never nil, and is as whole as the errors allow.
func Load(path string, options Options) (*Config, lang.Diagnostics) {
	c, diags := load(path, options)
	return configs.Seal[Config](c), diags
}

func load(path string, options Options) (*configs.Config, lang.Diagnostics) {
	files, diags := fileset.Open(path, options.AllowPaths, options.Overlay)
	files.Stdin = options.Stdin
	c := &configs.Config{Set: files}
	if diags.HasErrors() {
		return abandon(c, diags...)
	}
	names, err := files.List()
	models := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !fileset.IsModelFile(name) })
	switch {
	case fileset.IsTable(c.File):
		return abandon(c, tableForModel(path))
	case c.File != "":
		models = []string{c.File}
	case err != nil:
		return abandon(c, fileset.Unreadable(path, err, lang.Range{}))
	case len(models) == 0:
		return abandon(c, noModel(path, names))
	}

	d := newDecoder(c)
	d.files(models)
	diags = d.finish(models[0])
	for _, name := range names {
		if fileset.IsAutoVariableFile(name) {
			diags = append(diags, c.ReadAutoVariables(name)...)
		}
	}
	diags.Sort()
	return c, diags
}

// abandon ends a load that found nothing to read.
func abandon(c *configs.Config, why ...lang.Diagnostic) (*configs.Config, lang.Diagnostics) {
	c.Incomplete, c.Missed.Everything = true, true
	return c, why
}

func tableForModel(path string) lang.Diagnostic {
	argument := path
	if strings.ContainsAny(path, " '&;()") {
		argument = `"` + path + `"`
	}
	return syntax.Problem(lang.CodeUnreadableFile, lang.Range{}, path+" is a table, not a model",
		fmt.Sprintf("A model is a *%s file that reads the table. To write one, run:\n\n  blmc init --from %s",
			fileset.ModelSuffix, argument))
}

func noModel(path string, names []string) lang.Diagnostic {
	detail := fmt.Sprintf("A model is one or more *%s files. Give the path of a model, "+
		"or start one with `blmc init`, or from a spreadsheet with `blmc init --from FILE`.", fileset.ModelSuffix)
	for _, name := range names {
		folded := text.Fold(name)
		if strings.HasSuffix(folded, ".hcl") || strings.Contains(folded, ".blm.hcl") ||
			strings.HasSuffix(folded, ".blm") {
			detail += fmt.Sprintf(" If %s is one, rename it so that its name ends in %s.", name, fileset.ModelSuffix)
			break
		}
	}
	if path == "." || path == "" {
		path = "this directory"
	}
	return syntax.Problem(lang.CodeUnreadableFile, lang.Range{}, "No model files in "+path, detail)
}
