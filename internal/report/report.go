package report

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/blm-lang/blmc/internal/decide"
)

// Report is a result, with whatever else was asked about it.
type Report struct {
	Result
	Ranking    *Ranking  // nil without --top
	Frontier   *Frontier // for HTML, if there was time
	WithLabels bool      // in JSON
}

// NewReport returns the report of a solve.
func NewReport(solved decide.Solved) Report {
	r := Report{Result: Result{solved.Result}}
	if solved.Ranking != nil {
		r.Ranking = &Ranking{Ranking: *solved.Ranking, of: r.Result}
	}
	if solved.Sketch != nil {
		r.Frontier = &Frontier{Frontier: *solved.Sketch, Current: r.Result}
	}
	return r
}

// Overall returns the result, as stopped if a limit cut the ranking short.
func (r Report) Overall() Result {
	if r.Ranking != nil && r.Ranking.Stop != decide.NotStopped {
		return r.WithStatus(r.Ranking.Status, r.Ranking.Stop)
	}
	return r.Result
}

// HasRanking reports whether there is a list of the best selections to show.
func (r Report) HasRanking() bool { return r.Ranking != nil && len(r.Ranking.Selections) > 0 }

// ModelName is what people call the model: the title in its report block, or else its [Result.FileName].
func (r Result) ModelName() string { return cmp.Or(r.Model.Report.Title, r.FileName()) }

// FileName is the name of the model's file, or else of its directory.
func (r Result) FileName() string {
	if r.Config.File != "" {
		return strings.TrimSuffix(filepath.Base(r.Config.File), ".blm.hcl")
	}
	return filepath.Base(r.Config.Dir)
}
