package ci

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
)

// GitHub writes one workflow command for each issue, which GitHub Actions shows on its line.
func GitHub(w *bufio.Writer, models []Model) {
	// The runner also obeys an older form of command, ##[name], in the middle of a line.
	inMessage := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", "##[", "## [")
	inProperty := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	for _, model := range models {
		for _, i := range model.issues {
			start, end := i.Range.Start, i.Range.End
			fmt.Fprintf(w, "::%s file=%s,line=%d,endLine=%d",
				i.Severity, inProperty.Replace(i.Range.Filename), start.Line, max(start.Line, end.Line))
			if start.Line == end.Line { // an annotation of several lines may not have columns
				fmt.Fprintf(w, ",col=%d,endColumn=%d", start.Column, max(start.Column, end.Column))
			}
			// GitHub places only ten errors and ten warnings a step, and its log shows the rest without
			// their properties.
			message := fmt.Sprintf("%s:%d: %s", text.Visible(i.Range.Filename), start.Line, i.message())
			fmt.Fprintf(w, ",title=%s::%s\n", inProperty.Replace("blmc "+string(i.Code)), inMessage.Replace(message))
		}
	}
}
