package table

import (
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// faultsShown is how many faults of one kind are given a position.
const faultsShown = 3

// faults gathers many faults of one kind into one short report.
type faults struct {
	first []cellPlace
	count int
}

type cellPlace struct {
	grid.Place
	field int
}

func (fs *faults) add(place grid.Place, field int) {
	fs.count++
	if len(fs.first) < faultsShown {
		fs.first = append(fs.first, cellPlace{place, field})
	}
}

// warning is report, for what does not stop the table from being read.
func (fs *faults) warning(f *file, code lang.Code, summary, detail string) lang.Diagnostic {
	d := fs.report(f, code, summary, detail, "path")
	d.Severity = lang.Warning
	return d
}

// report words the faults as an error at the first, which leads back to an argument of the table block.
func (fs *faults) report(f *file, code lang.Code, summary, detail, argument string) lang.Diagnostic {
	d := lang.Diagnostic{
		Severity: lang.Error, Code: code, Summary: summary, Detail: detail,
		Range: f.locate(fs.first[0].Place, fs.first[0].field),
	}
	for _, other := range fs.first[1:] {
		d.Related = append(d.Related, lang.Related{Message: "also here", Range: f.locate(other.Place, other.field)})
	}
	if fs.count > 1 {
		d.Detail += " This is so in " + text.Count(fs.count, "row") + "."
	}
	d.Related = append(d.Related, f.readBy(argument)...)
	return d
}
