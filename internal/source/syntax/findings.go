package syntax

import (
	"fmt"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Problem makes an error.
func Problem(code lang.Code, where lang.Range, summary, detail string, related ...lang.Related) lang.Diagnostic {
	return lang.Diagnostic{
		Severity: lang.Error, Code: code, Summary: summary, Detail: detail, Range: where,
		Related: related,
	}
}

// Findings collects diagnostics, and turns a flood of one kind into the first few and a count.
type Findings struct {
	diags  lang.Diagnostics
	floods map[lang.Code]*flood
}

type flood struct {
	count       int
	firstUnsaid lang.Range
}

const mostOfOneKind = 50

// Keep adds diagnostics whose number is already bounded.
func (f *Findings) Keep(diags lang.Diagnostics) { f.diags = append(f.diags, diags...) }

// Report adds an error, or only counts it if there are many of its code.
func (f *Findings) Report(d lang.Diagnostic) {
	if f.floods == nil {
		f.floods = map[lang.Code]*flood{}
	}
	if f.floods[d.Code] == nil {
		f.floods[d.Code] = &flood{}
	}
	kind := f.floods[d.Code]
	kind.count++
	if kind.count <= mostOfOneKind {
		f.diags = append(f.diags, d)
	} else if kind.count == mostOfOneKind+1 {
		kind.firstUnsaid = d.Range
	}
}

// Advised reports whether an error of this code will still be shown, and so deserves a search for advice.
func (f *Findings) Advised(code lang.Code) bool {
	return f.floods[code] == nil || f.floods[code].count < mostOfOneKind
}

// All returns what was found, sorted.
func (f *Findings) All() lang.Diagnostics {
	for code, kind := range f.floods {
		if unsaid := kind.count - mostOfOneKind; unsaid > 0 {
			f.diags = append(f.diags, Problem(code, kind.firstUnsaid, text.Count(unsaid, "more error")+" of this kind",
				fmt.Sprintf("Only the first %d are shown. Fix them and run again.", mostOfOneKind)))
		}
	}
	f.diags.Sort()
	return f.diags
}
