// Package plantest is the oracle for tests of plans. It draws small models that mix options, a timeline
// and units with every other rule, writes them as source text, and judges selections by what that text means.
//
// The judge shares no code with the checker, lowering or the engine. It knows nothing of entries
// or rows, and has arithmetic of its own.
package plantest

import (
	"fmt"
	"math/big"

	"github.com/blm-lang/blmc/lang"
)

// Value is an exact number, in parts of [One].
type Value int64

// One has enough factors for every product of halves, thirds and quarters that a model can make.
const One Value = 8640

// Times returns a product, and panics if it is not exact.
func (v Value) Times(w Value) Value {
	if v*w%One != 0 {
		panic(fmt.Sprintf("plantest: %s × %s is not exact", v, w))
	}
	return v * w / One
}

// String gives the value as an expression, such as 3 or (7/2).
func (v Value) String() string {
	if v%One == 0 {
		return fmt.Sprint(int64(v / One))
	}
	return "(" + big.NewRat(int64(v), int64(One)).String() + ")"
}

// Number returns the value as the program holds it.
func (v Value) Number() lang.Number {
	return lang.NewNumber(int64(v), 0).Div(lang.NewNumber(int64(One), 0))
}

// The names that every model uses: those of its timeline, its option and its labels.
const (
	Period = "t"
	Who    = "who"
	Team   = "team"
	Load   = "load"
)

// None stands for a period, a cap or an element that is not given.
const None = -1

// Model is a drawn model. A test may edit it before it is written or judged.
type Model struct {
	Minimize    bool
	Limit       *Value // nil for no limit
	Min, Cap    int    // of the whole selection; Cap may be None
	Periods     int    // 0 for no timeline
	Overrun     bool
	Elements    []Element // named e0, e1 and so on
	Group       *Group    // named g
	Constraints []Constraint
}

// Element is an element block.
type Element struct {
	Team               string
	Ways               []Way // one with no Who, or one for each value of the option
	Decay              Value // what each period of delay takes from the profit
	Required, Excluded bool
	Starts             []int // nil for any
	Earliest, Deadline int   // periods, or None
	Units              *Units
	// The links hold indexes into Model.Elements.
	Requires, RequiresAny, Conflicts, After []int
	Lag                                     int
	LinksOnlyFor                            string // the one Who that has the links, if not all do
}

// Way is what an element is like under one value of its option.
type Way struct {
	Who                string
	Cost, Profit, Load Value
	Duration           int     // 0 if the element is not on the timeline
	Profile            []Phase // if set, Cost, Load and Duration are its totals
	Excluded           bool
}

// Phase is one period of a profile.
type Phase struct{ Cost, Load Value }

// Units is a units block, with the element's fixed cost.
type Units struct{ Min, Max, Step, FixedCost Value }

// Group is a group block that is split by some labels.
type Group struct {
	By       []string
	Min, Cap int
	Limit    *Value
}

// Sum is a count or a sum over the elements of one team, or of all.
type Sum struct {
	Team string
	Of   string // "elements" or "units" for a count; otherwise "cost" or Load
}

// Constraint is a constraint block, named c0, c1 and so on.
type Constraint struct {
	Sum
	Mean       bool
	By         []string
	Timing     string
	Cumulative bool
	Min, Max   *Bound
	Penalty    Value // 0 for a hard one
}

// Bound is a number, a share, or Value plus Times another sum.
type Bound struct {
	Value Value
	Share bool
	Other *Sum
	Times Value
}

// ElementName returns the name of one of Model.Elements.
func ElementName(element int) string { return fmt.Sprint("e", element) }

// PeriodName returns the name of a period. The names sort against the order of time, to catch whoever sorts them.
func PeriodName(period int) string { return fmt.Sprint("P", 9-period) }

func (e *Element) isOnTimeline() bool { return e.Ways[0].Duration > 0 }

func (e *Element) hasOptions() bool { return e.Ways[0].Who != "" }

// values lists what a name of by can be.
func (m *Model) values(name string) []string {
	switch name {
	case Team:
		return []string{"blue", "red"}
	case Who:
		return []string{"ana", "ben"}
	}
	var periods []string
	for period := range m.Periods {
		periods = append(periods, PeriodName(period))
	}
	return periods
}

func periodOf(name string) int { return int('9' - name[1]) }
