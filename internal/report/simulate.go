package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/simulate"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Simulation is a selection with what became of it under wrong estimates.
type Simulation struct {
	Result
	Draws   *simulate.Draws
	Summary simulate.Summary
}

// NewSimulation returns the report of a simulation. Its result has the status of whichever solve proved least.
func NewSimulation(s decide.Simulation) Simulation {
	status := batch.Weakest(s.Answer.Status, s.Summary.Status)
	return Simulation{Result{s.Result}.WithStatus(status, cmp.Or(s.Stop, s.SummaryStop)), s.Draws, s.Summary}
}

// Firmness is one of the three lists that the elements are sorted into.
type Firmness string

// The lists. An element is in the first or the last if it is selected in nine runs of ten, or in one.
const (
	NearlyAlways Firmness = "nearly always"
	Borderline   Firmness = "borderline"
	NearlyNever  Firmness = "nearly never"
)

// ElementShare says how often an element is selected when each run is solved again.
type ElementShare struct {
	measure.Row     // in the selection that is put to the test
	Runs        int // of Summary.Solved
	Firmness    Firmness
}

// Shares lists every element by address, the hidden ones too. It is empty if no run has a selection.
func (s Simulation) Shares() []ElementShare {
	var shares []ElementShare
	solved := s.Summary.Solved
	for entry := 0; entry < len(s.Model.Elements) && solved > 0; _, entry = s.Model.Entries(entry) {
		share := ElementShare{Row: s.Measured.RowOfElement(entry), Runs: s.Summary.Selected[entry], Firmness: Borderline}
		switch {
		case 10*share.Runs >= 9*solved:
			share.Firmness = NearlyAlways
		case 10*share.Runs <= solved:
			share.Firmness = NearlyNever
		}
		shares = append(shares, share)
	}
	return shares
}

// Often gives a share of some runs as a whole percentage. Only all of them is 100%, and only none is 0%.
func Often(runs, of int) string {
	percent := int(math.Round(100 * float64(runs) / float64(of)))
	switch {
	case percent == 100 && runs < of:
		return ">99%"
	case percent == 0 && runs > 0:
		return "<1%"
	}
	return fmt.Sprint(percent, "%")
}

// Answered says in one sentence how often the selection survives.
func (s Simulation) Answered() string {
	summary := s.Summary
	if len(summary.Rules) == 0 {
		return fmt.Sprintf("With %s, the selection's %s lies from %s to %s in eight runs of ten.",
			s.Doubts(), s.Objective().Noun(), s.Estimate(s.Objective().Unit, summary.Objective.Low), s.Estimate(s.Objective().Unit, summary.Objective.High))
	}
	return fmt.Sprintf("With %s, the selection still meets every rule in %s of %s (%s).",
		s.Doubts(), figure.Whole(summary.Fits), text.Count(summary.Runs, "run"), Often(summary.Fits, summary.Runs))
}

// Doubts words what is varied, as in "costs up to 30% off and dev from -10% to +50%".
func (s Simulation) Doubts() string {
	return text.ListOf(s.Draws.Doubts, len(s.Draws.Doubts), func(doubt simulate.Doubt) string {
		name := text.Visible(doubt.Amount)
		switch doubt.Amount {
		case simulate.Cost:
			name = "costs"
		case simulate.Profit:
			name = s.Objective().ProfitNoun()
		}
		low, high := doubt.Spread.Low.Shift(2), doubt.Spread.High.Shift(2)
		switch {
		case doubt.Label != "":
			return name + " off by up to each element's " + text.Visible(doubt.Label)
		case doubt.Spread.IsEven():
			return fmt.Sprintf("%s up to %s%% off", name, high)
		}
		return fmt.Sprintf("%s off by %s%% to %s%%", name, figure.Signed(low), figure.Signed(high))
	})
}

// Varies reports whether the costs or the profits are in doubt.
func (s Simulation) Varies(amount string) bool {
	return slices.ContainsFunc(s.Draws.Doubts, func(doubt simulate.Doubt) bool { return text.SameName(doubt.Amount, amount) })
}

// SafeLimit says what limit the selection would keep to in nine runs of ten, or is empty if costs are certain.
func (s Simulation) SafeLimit() string {
	if !s.Varies(simulate.Cost) || !s.HasCosts() {
		return ""
	}
	budget := s.Model.Budget
	sentence := "It would fit a limit of " + s.FormatCost(toFourDigits(budget.Unit, s.Summary.Cost.High, lang.Up)) + " in nine runs of ten"
	if budget.Unlimited {
		return sentence + "."
	}
	return sentence + "; the limit is " + s.FormatCost(budget.Limit) + "."
}

// Estimate prints a figure that is drawn at random, and so is not worth many digits.
func (Simulation) Estimate(unit lang.Unit, amount lang.Number) string {
	return figure.Cost(unit, toFourDigits(unit, amount, lang.Nearest))
}

func toFourDigits(unit lang.Unit, amount lang.Number, rounding lang.Rounding) lang.Number {
	scale := figure.Scale(unit)
	decimals := 3 - amount.Div(scale).Magnitude()
	if unit.Dimension == lang.Money && amount.Magnitude() >= 0 {
		decimals = min(decimals, 2)
	}
	return amount.Quo(scale, decimals, rounding).Mul(scale)
}

// Method says how the runs were drawn, and how far their shares can be trusted.
func (s Simulation) Method() string {
	points := lang.NewNumber(int64(math.Ceil(1000*s.Summary.SamplingError())), -1)
	return fmt.Sprintf("Each element's amounts are drawn independently (seed %d), so errors that move together, "+
		"such as a general overrun, are not covered. With %s, a share may be off by %s percentage points (95%% confidence).",
		s.Draws.Seed, text.Count(s.Summary.Runs, "run"), points)
}

// Caveat says what is not proven of the runs. It is empty if all is.
func (s Simulation) Caveat() (verdict, sentence string) {
	summary := s.Summary
	switch {
	case s.Answer.Status == engine.Approximate && s.Steady != nil && s.steadyLoss().Sign() > 0:
		sentence = "The steady selection is put to the test, and the runs are solved for the best one"
		if s.Epsilon.Sign() > 0 {
			sentence += ", to within " + s.Epsilon.Shift(2).String() + "%"
		}
		return "Steady", sentence + "."
	case s.Answer.Status == engine.Approximate:
		return "Approximate", "Each selection is within " + s.Epsilon.Shift(2).String() + "% of the best, and may not be the best."
	case !batch.CutShort(s.Answer.Status):
		return "", ""
	case !s.HasSelection():
		return StopPhrase(s.Stop), "No selection was found to put to the test, but one may exist."
	}
	sentence = fmt.Sprintf("Of %s, %s began, and %s of those are not proven optimal.",
		text.Count(summary.Asked, "run"), figure.Whole(summary.Runs), figure.Whole(summary.Unproven))
	if batch.CutShort(s.Solution.Status) {
		sentence += " Nor is the selection that is put to the test."
	}
	return StopPhrase(s.Stop), sentence
}
