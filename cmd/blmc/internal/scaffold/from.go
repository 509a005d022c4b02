package scaffold

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser"
)

// Proposal is a model that has been checked, and not yet written.
type Proposal struct {
	Guess
	// Files holds the model, after a copy of the table if the model may not read it where it is.
	Files []File
	// Command would draft the same model without questions. It is "" if none was answered.
	Command string
}

// FromTable drafts the model for a path. The proposal is nil if the findings hold an error.
//
// What the table does not settle is put to ask, whose error ends the work. If ask is nil, each such
// question is an error instead, and the last one has the command with the likeliest answer to them all.
func FromTable(
	ctx context.Context, modelPath string, request Request, ask Asker,
) (*Proposal, []project.Finding, error) {
	files, diagnostics := readNamed(request.From)
	if diagnostics.HasErrors() {
		return nil, project.Sources{}.Findings(diagnostics...), nil
	}
	var refusals []project.Finding
	asked, typed := map[string]bool{}, request.Command
	for {
		d := newDraft(ctx, files, request)
		q, isOpen := d.nextQuestion(asked, ask != nil)
		switch {
		case isOpen:
		case len(refusals) > 0:
			return nil, append(d.warnings(), withCommand(refusals, request.Command)...), nil
		case d.diagnostics.HasErrors():
			return nil, d.sources().Findings(withFlagAdvice(d.diagnostics)...), nil
		default:
			proposal, findings := d.propose(ctx, modelPath)
			if proposal != nil && request.Command != typed {
				proposal.Command = request.Command
			}
			return proposal, findings, nil
		}

		asked[q.Text] = true
		chosen := q.likeliest()
		if ask == nil {
			refusals = append(refusals, d.sources().Findings(q.refusal())...)
		} else if answer, err := ask(q); err == nil {
			chosen = answer
		} else {
			return nil, nil, err
		}
		for _, flag := range q.flags(chosen) {
			request.set(flag)
		}
	}
}

// withCommand ends the last of some refusals with the command that answers them all.
func withCommand(refusals []project.Finding, command string) []project.Finding {
	answers := "the likeliest answer"
	if len(refusals) > 1 {
		answers += "s"
	}
	last := &refusals[len(refusals)-1]
	last.Detail += "\n\nWith " + answers + ", the command is:\n\n  " + text.Visible(command)
	return refusals
}

// nextQuestion returns the question that stopped the draft, or else one that would improve it.
func (d *draft) nextQuestion(asked map[string]bool, optionalToo bool) (Question, bool) {
	if d.question != nil {
		return *d.question, !asked[d.question.Text]
	}
	for _, q := range d.doubts {
		if optionalToo && !asked[q.Text] && !d.diagnostics.HasErrors() {
			return q, true
		}
	}
	return Question{}, false
}

// propose writes the draft as a model, and checks it as if it were on disk.
func (d *draft) propose(ctx context.Context, modelPath string) (*Proposal, []project.Finding) {
	from, source := absolute(d.request.From), d.files[0]
	tablePath := relative(modelPath, from)
	var copies []File
	files := func() []File { return append(slices.Clone(copies), File{modelPath, d.model(tablePath)}) }

	// The first check has no real limit. It gives the costs as the model reads them, from which the limit is set.
	checked := check(ctx, files())
	if hasCode(checked, lang.CodeForbiddenPath) && absolute(source.Name) == from {
		tablePath = filepath.Base(from)
		copies = []File{{filepath.Join(filepath.Dir(modelPath), tablePath), source.Data}}
		checked = check(ctx, files())
	}
	if checked.Model != nil {
		d.setLimit(checked.Model)
		d.hasNoProfits = hasCode(checked, lang.CodeZeroProfit)
		checked = check(ctx, files())
	}
	if checked.Model == nil {
		failures := outsideModel(checked.Errors(), filepath.Base(modelPath))
		return nil, checked.Sources.Findings(withFlagAdvice(failures)...)
	}
	if !d.isRoadmap() {
		d.Limit, d.Unit = checked.Model.Budget.Limit, checked.Model.Budget.Unit
	}
	copies = slices.DeleteFunc(copies, func(copied File) bool {
		existing, err := os.ReadFile(copied.Path)
		return err == nil && bytes.Equal(existing, copied.Contents)
	})
	return &Proposal{Guess: d.Guess, Files: files()}, checked.Sources.Findings(checked.Diagnostics...)
}

func hasCode(p *project.Project, code lang.Code) bool {
	return slices.ContainsFunc(p.Diagnostics, func(d lang.Diagnostic) bool { return d.Code == code })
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

// outsideModel keeps errors from pointing into a model that is never written. Each points at its row, if it has one.
func outsideModel(failures lang.Diagnostics, modelName string) lang.Diagnostics {
	inModel := func(r lang.Related) bool { return r.Range.Filename == modelName }
	for i := range failures {
		d := &failures[i]
		d.Related = slices.DeleteFunc(slices.Clone(d.Related), inModel)
		if d.Range.Filename != modelName {
			continue
		}
		d.Range = lang.Range{}
		if len(d.Related) > 0 {
			d.Range, d.Related = d.Related[0].Range, d.Related[1:]
		}
	}
	return failures
}

// withFlagAdvice adapts advice that names an argument of the model, which does not exist yet.
func withFlagAdvice(diagnostics lang.Diagnostics) lang.Diagnostics {
	argument := regexp.MustCompile(
		`\b(header_row|last_row|date_order)\b|\b(encoding|decimal|delimiter|sheet|rows|totals|unit) = `)
	for i, d := range diagnostics {
		if match := argument.FindStringSubmatch(d.Detail); match != nil {
			flag := strings.ReplaceAll(match[1]+match[2], "_", "-")
			diagnostics[i].Detail += " For blmc init, pass it as --" + flag + "."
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
