// Package export writes a model for other solvers, as LP, MPS or JSON.
//
// LP and MPS state the same program: a binary variable for each element or option, an integer one for its
// units, and a row for each bound of each rule. Rows have the engine's whole numbers, so that a solver's
// tolerance cannot let a selection past a bound. The objective keeps the model's scale, so that its optimum
// is the one that blmc prints.
package export

import (
	"fmt"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// placeholderName is the variable of a model with no elements, and the row of one with no rules.
// Solvers refuse a program that lacks either.
const placeholderName = "nothing"

// Program is a model as a mixed-integer solver sees it.
type Program struct {
	// Warnings say what other solvers may get wrong.
	Warnings lang.Diagnostics

	objective string // "profit" or "cost"
	minimize  bool
	variables []variable
	rows      []row
	notes     []string // lines for a comment at the top

	lowered         *lower.Program
	names           *namer
	unitColumns     map[int]unitColumn // by their variables
	divided, halved bool               // some row was
}

type row struct {
	name     string
	terms    []engine.Term
	sense    sense
	bound    int64
	halvings int // its numbers are printed divided by this power of two
}

// sense is a relation, as MPS spells it.
type sense string

const (
	atMost  sense = "L"
	atLeast sense = "G"
	exactly sense = "E"
)

func (s sense) allows(total, bound int64) bool {
	switch s {
	case atMost:
		return total <= bound
	case atLeast:
		return total >= bound
	}
	return total == bound
}

// New states a lowered model.
func New(lowered *lower.Program) *Program {
	p := &Program{
		objective:   "profit",
		minimize:    lowered.Model.Budget.Minimize,
		notes:       describe(lowered),
		lowered:     lowered,
		names:       newNamer(len(lowered.Model.Elements)),
		unitColumns: map[int]unitColumn{},
	}
	if p.minimize {
		p.objective = "cost"
	}
	p.addVariables()
	p.addRules()
	if len(p.rows) == 0 {
		p.rows = []row{{name: placeholderName, terms: []engine.Term{{}}, sense: atLeast}}
	}
	if p.divided {
		p.notes = append(p.notes, "Each row is divided by the greatest common divisor of its coefficients.")
	}
	if p.halved {
		p.notes = append(p.notes, "A row with large coefficients is divided by a power of two.")
	}
	p.notes = append(p.notes, p.names.legend...)
	return p
}

// largestMagnitude is the power of ten from which HiGHS refuses a coefficient.
const largestMagnitude = 15

// warn keeps only the first warning, since one cause tends to give many large coefficients.
func (p *Program) warn(subject string, coefficient lang.Number, source lang.Range) {
	if len(p.Warnings) > 0 {
		return
	}
	p.Warnings = lang.Diagnostics{{
		Severity: lang.Warning, Code: lang.CodeLargeCoefficient, Range: source,
		Summary: "The export has a coefficient of 1e15 or more",
		Detail: fmt.Sprintf("%s is %s. "+
			"HiGHS refuses such a number in a row, and solvers that work in floating point may give a wrong answer. "+
			"Round the numbers to fewer digits, or state them in a larger unit.",
			subject, text.Thousands(coefficient.String())),
	}}
}

func describe(lowered *lower.Program) []string {
	notes := []string{"Written by blmc. A variable is 1 if its element is selected."}
	if len(lowered.Columns) > 0 {
		notes[0] = "Written by blmc. A variable x_ is 1 if its element is selected."
	}
	if unit := lowered.Model.Budget.Unit.Name(); unit != "" {
		notes = append(notes, "Costs are in "+commentText(unit)+".")
	}
	if factor := lowered.CostScale().Factor(); factor.Cmp(measure.Whole(1)) != 0 && !lowered.Model.Budget.Unlimited {
		notes = append(notes, fmt.Sprintf("Costs and the limit are multiplied by %s.", factor))
	}
	if lowered.Rounded {
		notes = append(notes, "Some numbers are rounded, as they are for blmc solve.")
	}
	return notes
}
