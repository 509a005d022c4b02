package report

import (
	"time"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/lang"
)

// Stats is what --stats adds to a run's output.
type Stats struct {
	Load, Solve time.Duration
	Method      *engine.Method // the one that found the selection, if any was sought
}

// StatsJSON is the stats member of any document.
type StatsJSON struct {
	Load   lang.Number `json:"load_seconds"`
	Solve  lang.Number `json:"solve_seconds"`
	Method string      `json:"method,omitzero"`
}

// String gives the line for people.
func (s Stats) String() string {
	line := "Loaded in " + s.Load.Round(10*time.Microsecond).String()
	if s.Solve > 0 {
		_, method := s.methodName()
		line += ", solved in " + s.Solve.Round(time.Microsecond).String() + method
	}
	return line + "."
}

// JSON returns the member.
func (s Stats) JSON() *StatsJSON {
	method, _ := s.methodName()
	return &StatsJSON{seconds(s.Load), seconds(s.Solve), method}
}

// methodName names the method that ran, for JSON and for people. Both are empty if none did.
func (s Stats) methodName() (name, phrase string) {
	switch {
	case s.Method == nil:
		return "", ""
	case *s.Method == engine.Search:
		return "search", " by search (branch and bound)"
	case *s.Method == engine.Reference:
		return "reference", " by the reference method"
	}
	return "tree", " by the tree DP (dynamic programming)"
}

func seconds(d time.Duration) lang.Number { return lang.NewNumber(d.Microseconds(), -6) }
