package command

import (
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/document"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/html"
)

// printForPeople writes a document as text, Markdown or HTML, whichever was asked for.
func (s *session) printForPeople(d document.Document) error {
	switch s.format {
	case formatHTML:
		return html.Write(s.stdout, d)
	case formatMarkdown:
		d.Markdown(s.stdout)
	default:
		d.Text(s.stdout)
	}
	return nil
}
