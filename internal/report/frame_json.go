package report

import "github.com/blm-lang/blmc/internal/text/jsonout"

// FormatVersion is that of every JSON document.
// Its first part rises only when a member is removed or changes its meaning.
const FormatVersion = "1.0"

// HeadJSON has the members that come before a command's own.
type HeadJSON struct {
	FormatVersion string `json:"format_version"`
	Status        string `json:"status,omitzero"` // "error" after a failure
	// Infeasible tells a model that has no selection from one that has a mistake.
	Infeasible bool `json:"infeasible,omitzero"`
}

// TailJSON has the members that come after a command's own.
type TailJSON struct {
	Diagnostics jsonout.Stream[FindingJSON] `json:"diagnostics"`
	Stats       *StatsJSON                  `json:"stats,omitzero" layout:"line"`
}
