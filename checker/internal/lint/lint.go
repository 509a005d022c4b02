// Package lint holds the warnings of `blmc lint`, one rule to a file, and applies ignore comments.
//
// A rule warns only where the author very likely meant something else. A block that is
// repeated over data is judged as a whole, since data is uneven: a cap that some
// instances never reach is not a mistake.
package lint

import (
	"github.com/blm-lang/blmc/checker/internal/coarse"
	"github.com/blm-lang/blmc/checker/internal/implied"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

// Subject is a model, as far as it could be checked.
type Subject struct {
	Config *configs.Config
	Model  *lang.Model
	View   *coarse.View // the model as whole elements
	Known  Facts
	// Implied is what the links force in or out of View. It is nil if there are none, or if that is not known.
	Implied *implied.State
	// Timing is what the after links rule out. It is nil if there are none, or if that is not known.
	Timing *implied.Timing
	// Used reports whether anything refers to a variable, a local or a table.
	Used func(kind configs.Kind, name string) bool
	// Doubtful holds the headers of the blocks that lack some of their groups or constraints in Model,
	// or whose min or limit is not known.
	Doubtful map[lang.Range]bool
	// Unsplit holds the `by` blocks that in some scope found no value to make a group for.
	Unsplit map[*configs.Group]bool
}

// Facts are the parts of a subject that no error or missing variable has touched.
type Facts uint

// The facts that a rule may need.
const (
	References Facts = 1 << iota // all that the model's text refers to
	Elements                     // which elements there are
	Costs
	Profits
	Limit    // and that it is in the unit of the costs
	Choices  // which elements are required and excluded, and the budget's min
	Rules    // every link and constraint, and whether the budget has minimize
	NoErrors // for advice on tuning, which fixing an error may make moot
)

// rule is one warning. Its check leaves the severity and the code to [Run].
type rule struct {
	code  lang.Code
	needs Facts
	check func(*pass) lang.Diagnostics
}

func rules() []rule {
	return []rule{
		unaffordableElement(), zeroProfit(), slackBudget(),
		emptyGroup(), redundantCap(), duplicateGroup(), minWithoutValues(),
		emptyConstraint(), redundantConstraint(), strandedElement(), impossibleElement(), missingTarget(),
		unusedDeclaration(),
	}
}

// Run applies each rule whose facts are known.
func Run(subject Subject) lang.Diagnostics {
	p := newPass(subject)
	var diags lang.Diagnostics
	for _, r := range rules() {
		if r.needs&^subject.Known != 0 {
			continue
		}
		for _, d := range r.check(p) {
			d.Severity, d.Code = lang.Warning, r.code
			diags = append(diags, d)
		}
	}
	return diags
}
