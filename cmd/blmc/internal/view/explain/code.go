package explain

import (
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/codes"
)

// CodeText writes the documentation of a diagnostic code.
func CodeText(w *terminal.Writer, doc codes.Doc) {
	w.Println(w.Paint(terminal.Strong, string(doc.Code)), " ", w.Paint(terminal.Faint, "("+string(doc.Severity)+")"))
	w.Println()
	for line := range strings.SplitSeq(strings.TrimRight(doc.Text, "\n"), "\n") {
		if strings.HasPrefix(line, " ") { // an example
			w.Println(line)
		} else {
			w.Paragraph("", line)
		}
	}
}
