package feasibility

import (
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// findings gives one error for each bound that is written, however many instances of its block break it.
type findings struct {
	diags  lang.Diagnostics
	others map[lang.Range][]string // by bound: the addresses of the instances after the first
}

// add calls word only for the first instance that breaks the bound.
func (f *findings) add(bound lang.Range, address string, word func() lang.Diagnostic) {
	if others, seen := f.others[bound]; seen {
		f.others[bound] = append(others, address)
		return
	}
	if f.others == nil {
		f.others = map[lang.Range][]string{}
	}
	f.others[bound] = nil
	d := word()
	d.Severity = lang.Error
	d.Code = lang.CodeInfeasible
	d.Range = bound
	f.diags = append(f.diags, d)
}

func (f *findings) all() lang.Diagnostics {
	for i := range f.diags {
		if others := f.others[f.diags[i].Range]; len(others) > 0 {
			f.diags[i].Detail += " This bound also cannot be met in " + text.List(others, shown) + "."
		}
	}
	return f.diags
}
