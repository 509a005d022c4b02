package configs

import (
	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/lang"
)

// Kind is a kind of declaration, spelt as in the first word of a reference to it.
type Kind string

// The kinds of declaration.
const (
	KindBudget     Kind = "budget"
	KindElement    Kind = "element"
	KindGroup      Kind = "group"
	KindConstraint Kind = "constraint"
	KindTimeline   Kind = "timeline"
	KindReport     Kind = "report"
	KindTable      Kind = "table"
	KindVariable   Kind = "var"
	KindScenario   Kind = "scenario"
	KindLocal      Kind = "local"
)

// Decl is what every declaration has.
type Decl struct {
	Name      string     // empty for a block that takes none
	DeclRange lang.Range // the block's header, or a local's name
	Span      lang.Range // the whole declaration
	// Broken says that an error has been reported in the declaration's own text, so that
	// it may not say all that its author meant: an argument or a nested block may be
	// missing. What it does say is sound. Draw no conclusion from what it lacks.
	Broken bool
}

// Budget is the budget block.
type Budget struct {
	Decl
	Limit                    hcl.Expression // never nil; where it may be and is left out, a null at the header
	Cap, Min, Unit           hcl.Expression
	Minimize, Unlimited      hcl.Expression
	HoursPerDay, DaysPerWeek hcl.Expression
	KeepWithin               hcl.Expression
}

// Element is an element block.
type Element struct {
	Decl
	Cost, Profit       hcl.Expression // never nil; where one may be and is left out, a null at the header
	Labels             hcl.Expression
	Required, Excluded hcl.Expression
	Description        hcl.Expression
	ForEach            hcl.Expression

	Requires, RequiresAny, Conflicts hcl.Expression
	AllowNegativeProfit              hcl.Expression
	Hidden                           hcl.Expression

	Options                   hcl.Expression
	Duration, Profile         hcl.Expression
	Start, Earliest, Deadline hcl.Expression
	After, Lag                hcl.Expression

	FixedCost hcl.Expression
	Units     *Units
}

// Link returns the argument that holds one kind of link.
func (e *Element) Link(kind lang.LinkKind) hcl.Expression {
	return [...]hcl.Expression{
		lang.Requires:    e.Requires,
		lang.RequiresAny: e.RequiresAny,
		lang.Conflicts:   e.Conflicts,
		lang.After:       e.After,
	}[kind]
}

// Units is the units block of an element.
type Units struct {
	Decl
	Min, Max, Step hcl.Expression
}

// Timeline is the timeline block.
type Timeline struct {
	Decl
	Periods hcl.Expression // never nil
	Overrun hcl.Expression
}

// Report is the report block.
type Report struct {
	Decl
	Title, Profit hcl.Expression
}

// Group is a group block. It never has both ForEach and By, nor Values without By.
type Group struct {
	Decl
	Cap, Min, Limit hcl.Expression
	Members, Where  hcl.Expression
	By, Values      hcl.Expression
	Description     hcl.Expression
	ForEach         hcl.Expression
	Elements        []*Element // those directly inside, in source order
	Groups          []*Group   // likewise
}

// Constraint is a constraint block. It chooses its elements as a group does,
// and so is held as one, which has no Cap, Limit, Elements or Groups.
type Constraint struct {
	Group
	Sum, Mean, Count   hcl.Expression
	Max                hcl.Expression
	Timing, Cumulative hcl.Expression
	Penalty, Hidden    hcl.Expression
	AtLeast, AtMost    *Comparison // never beside Min and Max, which they replace
}

// Comparison is an at_least or at_most block: a bound that is another count or sum. Its name is the
// type of its block. It chooses its elements as a group does, by Members and Where.
type Comparison struct {
	Group
	Sum, Count  hcl.Expression
	Times, Plus hcl.Expression
}

// Table is a table block.
type Table struct {
	Decl
	Path                  hcl.Expression // never nil
	Key, Where            hcl.Expression
	Sheet, HeaderRow      hcl.Expression
	Delimiter, Decimal    hcl.Expression
	Encoding, Rows        hcl.Expression
	LastRow, Totals       hcl.Expression
	HiddenRows            hcl.Expression
	DateOrder, TimeFormat hcl.Expression
}

// Variable is a variable block. Type is a type expression, not yet checked, and is nil if it could not be read.
type Variable struct {
	Decl
	Type, Default hcl.Expression
	Description   hcl.Expression
	Nullable      hcl.Expression
	Validations   []*Validation
}

// Validation is a validation block of a variable.
type Validation struct {
	Decl
	Condition, ErrorMessage hcl.Expression // never nil
}

// Local is one argument of a locals block.
type Local struct {
	Decl
	Value hcl.Expression // never nil
}

// Assignment gives a variable a value, in a variable file.
type Assignment struct {
	Name      string
	NameRange lang.Range
	Value     hcl.Expression // never nil
}
