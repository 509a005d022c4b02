package elements

import (
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// maxPeriods is the most periods that a timeline may have. It also bounds a duration and a lag.
const maxPeriods = 100_000

// Timeline is a model's timeline, with the way from a period's name to its place.
type Timeline struct {
	lang.Timeline
	axis      eval.Axis
	byFolded  map[string]int32
	periodsAt lang.Range
	suggester *text.Suggester
}

// readTimeline evaluates the timeline block, if there is one. The set's Timeline stays nil if it is at fault.
func (s *Set) readTimeline(block *configs.Timeline) {
	if block == nil {
		return
	}
	scope := s.evaluator.Root()
	t := &Timeline{
		Timeline:  lang.Timeline{Name: block.Name, Range: block.DeclRange},
		axis:      eval.Axis{Name: block.Name},
		periodsAt: syntax.Range(block.Periods.Range()),
		suggester: s.evaluator.Suggester(),
	}
	overrun, overrunOK := scope.Truth(block.Overrun)
	periodsOK := t.readPeriods(scope, block.Periods)
	if !overrunOK || !periodsOK || block.Broken {
		s.Known.Elements, s.labels.allOpen = false, true
		return
	}
	t.Overrun, t.Periods = overrun, t.axis.Keys
	t.axis.Indexes = indexes.All(len(t.Periods))
	s.Timeline = t
	s.labelNamed(t.Name).chosen = true
}

func (t *Timeline) readPeriods(scope eval.Scope, expr hcl.Expression) bool {
	const stepsPerPeriod = 20
	periods := scope.Value(expr)
	if scope.Reject(expr, checkPeriods(periods)) || !scope.Spend(stepsPerPeriod*periods.Len(), t.periodsAt) {
		return false
	}
	t.byFolded = make(map[string]int32, periods.Len())
	for i := range periods.Len() {
		var key string
		var period value.Value
		var fault *value.Fault
		if table := periods.AsTable(); table != nil {
			key, period = table.Key(i), table.Row(i)
		} else {
			period = periods.At(i)
			key, fault = keyOf(period, "period")
		}
		if _, taken := t.byFolded[text.Fold(key)]; taken && fault == nil {
			fault = value.Faultf(lang.CodeDuplicateKey, "Duplicate period",
				"The timeline has the period %s twice. Case makes no difference to a period's name.", text.Quote(key)).Blame(period)
		}
		if scope.Reject(expr, fault) {
			return false
		}
		t.byFolded[text.Fold(key)] = int32(i)
		t.axis.Keys = append(t.axis.Keys, key)
		t.axis.Values = append(t.axis.Values, period)
	}
	return true
}

func checkPeriods(periods value.Value) *value.Fault {
	switch {
	case periods.Kind() != value.List && periods.AsTable() == nil:
		return periods.Invalid("Invalid periods",
			`The periods are in order, so they are a table or a list such as ["Q1", "Q2"], and this is %v.`, periods)
	case periods.Len() == 0:
		return periods.Invalid("The timeline has no periods", "It needs at least one.")
	case periods.Len() > maxPeriods:
		return value.Exceeded("Too many periods",
			"A timeline may have at most %s periods, and this one has %s. Use longer ones.",
			value.Thousands(maxPeriods), value.Thousands(periods.Len()))
	}
	return nil
}

// keyOf returns the text by which an item of a list is known, as a period or as the value of an option.
func keyOf(item value.Value, noun string) (string, *value.Fault) {
	if item.IsCollection() {
		return "", item.Invalid("Invalid "+noun, "A list of %ss holds texts or numbers, and this one holds %v.", noun, item)
	}
	key, fault := item.AsKey()
	key = strings.TrimSpace(key)
	if fault == nil && key == "" {
		fault = item.Invalid("Invalid "+noun, "An empty text cannot name this %s. Leave it out of the list.", noun)
	}
	return key, fault
}

// IsCalled reports whether a name in a by means the timeline. It takes nil.
func (t *Timeline) IsCalled(name string) bool { return t != nil && text.SameName(name, t.Name) }

// Find returns the place of the period with a name.
func (t *Timeline) Find(name string) (int32, bool) {
	index, found := t.byFolded[text.Fold(strings.TrimSpace(name))]
	return index, found
}

// Unknown is the fault of naming a period that the timeline lacks.
func (t *Timeline) Unknown(name string) *value.Fault {
	advice := func() string { return t.suggester.Suggest(name, "It has", func() []string { return t.Periods }) }
	fault := value.Faultf(lang.CodeUnknownReference, "Unknown period", "The timeline %q has no period %s.%v",
		t.Name, text.Quote(name), value.Later(advice))
	fault.Related = []lang.Related{{Message: "the periods", Range: t.periodsAt}}
	return fault
}

// period returns the place of the period that a value names.
func (t *Timeline) period(v value.Value) (int32, *value.Fault) {
	name, fault := v.AsKey()
	if fault != nil {
		return 0, fault
	}
	index, found := t.Find(name)
	if !found && v.Kind() == value.Number { // a spreadsheet may write period 3 as 3.0
		index, found = t.Find(v.Number().String())
	}
	if !found {
		return 0, t.Unknown(name).Blame(v)
	}
	return index, nil
}
