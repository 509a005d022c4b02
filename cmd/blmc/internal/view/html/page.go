// Package html writes pages that load nothing and share one look: any [document.Document], or a body
// from a template of its own. The plots are in the package below it.
package html

import (
	"crypto/sha256"
	_ "embed" // for the parts of every page
	"encoding/base64"
	"fmt"
	"html/template"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/html/chart"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
)

var (
	//go:embed shell.html
	shellTemplate string
	//go:embed style.css
	sharedStyle string
)

// Page is what sets one kind of page apart from the others.
type Page struct {
	Title    string // for the browser's tab
	Template string // of the body, for [template.Template.Parse]
	Style    string // follows the shared style sheet
	Script   string // the only one that the page may run
}

// shell is what shell.html shows.
type shell struct {
	Title      string
	Style      template.CSS
	Script     template.JS
	ScriptHash string
	Body       any // whatever the page's own template takes
}

// Write fills in the page's template.
func (p Page) Write(w *terminal.Writer, body any) error {
	layout, err := template.New("shell").Parse(shellTemplate)
	if err == nil {
		_, err = layout.New("body").Parse(p.Template)
	}
	if err != nil {
		return fmt.Errorf("parsing the page's template: %w", err)
	}
	filled := shell{Title: p.Title, Style: template.CSS(sharedStyle + chart.Style + p.Style), Body: body}
	if p.Script != "" {
		// A browser hashes the script after turning CRLF, which a Windows checkout may have, into LF.
		script := strings.ReplaceAll(p.Script, "\r\n", "\n")
		hash := sha256.Sum256([]byte(script))
		filled.Script, filled.ScriptHash = template.JS(script), base64.StdEncoding.EncodeToString(hash[:])
	}
	if err := layout.Execute(w, filled); err != nil && w.Flush() == nil { // w keeps an error of its own
		return fmt.Errorf("filling in the page: %w", err)
	}
	return nil
}
