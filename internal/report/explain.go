package report

import "github.com/blm-lang/blmc/internal/decide"

// Explanation is the answer of explain, with the words for the selection that it explains.
type Explanation struct {
	Result
	decide.Answers
}

// NewExplanation returns the explanation to be shown.
func NewExplanation(x decide.Explanation) Explanation {
	return Explanation{Result{x.Result}, x.Answers}
}
