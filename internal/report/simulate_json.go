package report

import (
	"math"

	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/simulate"
	"github.com/blm-lang/blmc/internal/text/jsonout"
	"github.com/blm-lang/blmc/lang"
)

// SimulateJSON is the document of simulate. Its totals are those of the selection that is put to the test.
type SimulateJSON struct {
	TotalsJSON
	Seed           int64        `json:"seed"`
	Runs           int          `json:"runs"`
	InfeasibleRuns int          `json:"infeasible_runs"`
	UnprovenRuns   int          `json:"unproven_runs"`
	Fits           *lang.Number `json:"fits"`
	SamplingError  *lang.Number `json:"sampling_error"`
	// SafeLimit is the least limit under which the selection's cost fits in nine runs of ten.
	SafeLimit   *lang.Number                     `json:"safe_limit"`
	Percentiles *simulatedJSON                   `json:"percentiles"`
	Rules       jsonout.Stream[ruleShareJSON]    `json:"rules" layout:"line"`
	Elements    jsonout.Stream[elementShareJSON] `json:"elements" layout:"line"`
}

type simulatedJSON struct {
	Cost      percentilesJSON `json:"cost" layout:"line"`
	Profit    percentilesJSON `json:"profit" layout:"line"`
	Objective percentilesJSON `json:"objective" layout:"line"`
}

type percentilesJSON struct {
	Low    lang.Number `json:"p10"`
	Median lang.Number `json:"p50"`
	High   lang.Number `json:"p90"`
}

type ruleShareJSON struct {
	Address string      `json:"address"`
	Fits    lang.Number `json:"fits"`
	Soft    bool        `json:"soft,omitzero"`
	Hidden  bool        `json:"hidden,omitzero"`
}

type elementShareJSON struct {
	Address  string      `json:"address"`
	Share    lang.Number `json:"share"` // of the runs that have a selection
	Selected bool        `json:"selected"`
	Hidden   bool        `json:"hidden,omitzero"`
}

// Fraction gives a share of some runs as a fraction of 1.
func Fraction(runs, of int) lang.Number {
	return measure.Whole(runs).Quo(measure.Whole(of), 6, lang.Nearest)
}

// ConstraintOf returns the constraint that a rule is, or nil if it is a limit.
func (s Simulation) ConstraintOf(rule simulate.RuleCount) *lang.Constraint {
	if rule.Kind != measure.Constraint {
		return nil
	}
	return &s.Model.Constraints[rule.Index]
}

// JSON returns the document.
func (s Simulation) JSON() SimulateJSON {
	summary := s.Summary
	document := SimulateJSON{
		TotalsJSON:     s.totalsJSON(),
		Seed:           s.Draws.Seed,
		Runs:           summary.Runs,
		InfeasibleRuns: summary.Infeasible,
		UnprovenRuns:   summary.Unproven,
	}
	if summary.Runs == 0 {
		return document
	}
	document.Fits = new(Fraction(summary.Fits, summary.Runs))
	document.SamplingError = new(lang.NewNumber(int64(math.Ceil(1e4*summary.SamplingError())), -4))
	document.SafeLimit = &summary.Cost.High
	document.Percentiles = &simulatedJSON{
		Cost:      percentilesJSON(summary.Cost),
		Profit:    percentilesJSON(summary.Profit),
		Objective: percentilesJSON(summary.Objective),
	}
	document.Rules = jsonout.Range(len(summary.Rules), func(i int) ruleShareJSON {
		rule := summary.Rules[i]
		member := ruleShareJSON{Address: rule.Address, Fits: Fraction(rule.Met, summary.Runs)}
		if c := s.ConstraintOf(rule); c != nil {
			member.Soft, member.Hidden = c.Penalty != nil, c.Hidden
		}
		return member
	})
	shares := s.Shares()
	document.Elements = jsonout.Range(len(shares), func(i int) elementShareJSON {
		share := shares[i]
		return elementShareJSON{share.Address(), Fraction(share.Runs, summary.Solved), share.Selected(), share.Hidden()}
	})
	return document
}
