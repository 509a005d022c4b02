package solve

import (
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Keys writes the key of each selected element, or its name if it has none, and ends each with a byte.
// Only on a terminal are control characters spelled out. Hidden elements need all.
func Keys(w *terminal.Writer, r report.Result, end byte, all bool) {
	for row := range r.Listed(all) {
		key := writtenName(row.Element)
		if w.Interactive {
			key = text.Visible(key)
		}
		_, _ = w.WriteString(key) // w keeps the first error
		_ = w.WriteByte(end)
	}
}

func writtenName(e *lang.Element) string {
	if e.Address.Keyed {
		return e.WrittenKey()
	}
	return e.Address.Name
}

// UnprintableKey returns an error for the first selected key that [Keys] cannot write
// as it is: one that would read as two, or if inLog is set, one that a CI service would run.
func UnprintableKey(r report.Result, end byte, inLog, all bool) *lang.Diagnostic {
	for row := range r.Listed(all) {
		e := row.Element
		var fault, formats string
		switch key := writtenName(e); {
		case end == 0 && strings.IndexByte(key, 0) >= 0:
			fault, formats = "holds a NUL character", "--format json"
		case end != 0 && strings.ContainsAny(key, "\r\n"):
			fault, formats = "holds a line break", "--format keys0 with `xargs -0`, or --format json"
		case inLog && terminal.HasWorkflowCommand(key):
			fault, formats = "would act as a workflow command in a CI log", "--format json"
		default:
			continue
		}
		return &lang.Diagnostic{
			Severity: lang.Error, Code: lang.CodeInvalidValue, Range: e.Range(), Summary: "A selected key " + fault,
			Detail: "The key of " + e.String() + " cannot be printed as it is. Use " + formats + ".",
		}
	}
	return nil
}
