package scaffold

import (
	"bytes"
	"context"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser"
	"github.com/blm-lang/blmc/parser/table"
)

// Request asks for a model of a table. Whatever is left zero is guessed.
type Request struct {
	From  string // the table's file, or a pattern
	Table table.Options
	NoKey bool // rows go by number
	// Each of these is a column, or None.
	Cost, Profit, Status        string
	Requires, Blocks, Conflicts string
	// These are arguments of the budget.
	Limit, Unit              string
	HoursPerDay, DaysPerWeek float64
}

// Proposal is a model that has been checked, and not yet written.
type Proposal struct {
	Guess
	// Files holds the model, after a copy of the table if the model may not read it where it is.
	Files []File
}

// FromTable drafts the model for a path. The proposal is nil if the findings hold an error.
func FromTable(ctx context.Context, modelPath string, request Request) (*Proposal, []project.Finding) {
	sources, diagnostics := readNamed(request.From)
	if diagnostics.HasErrors() {
		return nil, project.Sources{}.Findings(diagnostics...)
	}
	d, findings := readDraft(sources, request)
	if d == nil {
		return nil, findings
	}
	from := absolute(request.From)
	tablePath, copies := relative(modelPath, from), []File(nil)
	files := func() []File { return append(slices.Clone(copies), File{modelPath, d.model(tablePath)}) }

	// The first check has a limit of 0. It gives the costs as the model reads them, from which the limit is set.
	checked := check(ctx, files())
	if hasCode(checked, lang.CodeForbiddenPath) && absolute(sources[0].Name) == from {
		tablePath = filepath.Base(from)
		copies = []File{{filepath.Join(filepath.Dir(modelPath), tablePath), sources[0].Data}}
		checked = check(ctx, files())
	}
	if checked.Model != nil {
		d.setLimit(checked.Model)
		d.hasNoProfits = hasCode(checked, lang.CodeZeroProfit)
		checked = check(ctx, files())
	}
	if checked.Model == nil {
		failures := slices.DeleteFunc(checked.Diagnostics, func(d lang.Diagnostic) bool { return d.Severity != lang.Error })
		return nil, checked.Sources.Findings(withFlagAdvice(failures)...)
	}
	d.Limit, d.Unit = checked.Model.Budget.Limit, checked.Model.Budget.Unit
	copies = slices.DeleteFunc(copies, func(copied File) bool {
		existing, err := os.ReadFile(copied.Path)
		return err == nil && bytes.Equal(existing, copied.Contents)
	})
	return &Proposal{d.Guess, files()}, checked.Sources.Findings(checked.Diagnostics...)
}

// readDraft returns nil and the findings if the table cannot be read, or nothing can be made of it.
func readDraft(files []table.File, request Request) (*draft, []project.Finding) {
	read := func() (*table.Table, lang.Diagnostics) {
		return table.ReadAll(filepath.ToSlash(request.From), files, request.Table)
	}
	rows, diagnostics := read()
	if _, err := rows.Column(None); request.Table.Key == None && err != nil {
		request.Table.Key, request.NoKey = "", true
		rows, diagnostics = read()
	}
	var d *draft
	if !diagnostics.HasErrors() {
		d, diagnostics = newDraft(rows, request)
	}
	sources := project.Sources{Text: func(name string) (string, bool) {
		source, found := maps.Collect(rows.Sources())[name]
		return source, found
	}}
	return d, sources.Findings(withFlagAdvice(diagnostics)...)
}

func hasCode(p *project.Project, code lang.Code) bool {
	return slices.ContainsFunc(p.Diagnostics, func(d lang.Diagnostic) bool { return d.Code == code })
}

// readNamed reads a file, or those that match a pattern, as a model in the working directory
// would. They may be anywhere, since the user named them.
func readNamed(pattern string) ([]table.File, lang.Diagnostics) {
	allowed := pattern
	if wildcard := strings.IndexAny(pattern, "*?["); wildcard >= 0 {
		allowed = filepath.Dir(pattern[:wildcard+1])
	}
	set, _ := fileset.Open(".", []string{pattern, allowed}, nil)
	matches, diagnostics := set.Glob(filepath.ToSlash(pattern), lang.Range{})
	var files []table.File
	room := table.MaxSize
	for _, name := range matches.Names {
		data, problems := set.ReadFile(name, room, lang.Range{})
		if problems.HasErrors() {
			return nil, problems
		}
		files, room = append(files, table.File{Name: name, Data: data}), room-int64(len(data))
	}
	return files, diagnostics
}

// check lints the last of the files as if all were written.
func check(ctx context.Context, files []File) *project.Project {
	overlay := map[string][]byte{}
	for _, file := range files {
		overlay[absolute(file.Path)] = file.Contents
	}
	return project.Load(ctx, files[len(files)-1].Path, project.Options{
		Parser: parser.Options{Overlay: overlay}, Checker: checker.Options{Lint: true},
	})
}

// withFlagAdvice adapts advice that names an argument of the model, which does not exist yet.
func withFlagAdvice(diagnostics lang.Diagnostics) lang.Diagnostics {
	argument := regexp.MustCompile(`\b(header_row|last_row)\b|\b(encoding|decimal|delimiter|sheet|rows|totals|unit) = `)
	for i, d := range diagnostics {
		if match := argument.FindStringSubmatch(d.Detail); match != nil {
			diagnostics[i].Detail += " For blmc init, pass it as --" + strings.ReplaceAll(match[1]+match[2], "_", "-") + "."
		}
	}
	return diagnostics
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

// relative returns the slash-separated path by which a model reaches a file.
func relative(modelPath, file string) string {
	if short, err := filepath.Rel(filepath.Dir(absolute(modelPath)), file); err == nil {
		file = short
	}
	return filepath.ToSlash(file)
}
