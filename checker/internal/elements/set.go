package elements

import (
	"slices"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/selector"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

// Set is a model's elements and budget.
type Set struct {
	// Elements are sorted by address. A cost or profit that is not known is 0, and a choice that is not known is false.
	Elements []lang.Element
	Budget   lang.Budget
	Links    []lang.Link
	Timeline *Timeline // nil if the model has none, or if it is at fault
	Known    Known
	// Stranded gives, by first entry, the arguments that leave an element no option, unless it is excluded as a whole.
	Stranded map[int32][]lang.Bar
	// Narrowed says that start, earliest or deadline has ruled out an option, which is then not among the Elements.
	Narrowed bool
	// CostScale is what the limit of a group must fit.
	CostScale Scale

	evaluator   *eval.Evaluator
	config      *configs.Config
	blocks      []*block // by address
	byName      map[string]*block
	labels      labels
	plainUnit   string // the budget's unit argument
	profitScale Scale
	summands    map[string]*Summand // by folded name
	shadows     map[string]*shadow  // by word
	rows        *selector.Rows
	hasUnits    bool // some element may have units
	hasOptions  bool // some element may have several entries
	widened     bool // the options that start, earliest and deadline rule out are kept, as excluded entries
}

// Known says which parts of a set could be evaluated. The others were at fault, which has
// been reported, or depend on a variable with no value.
type Known struct {
	Elements bool // none is missing
	Costs    bool // of the elements that are there; and they are in one unit
	Profits  bool
	Choices  bool // required and excluded
	Limit    bool // and it is in the unit of the costs
	Bounds   bool // the budget's min and cap
	Links    bool
	Units    bool // how many each entry may take
}

// All reports whether everything is known.
func (k Known) All() bool {
	return k.Elements && k.Costs && k.Profits && k.Choices && k.Limit && k.Bounds && k.Links && k.Units
}

func newSet(evaluator *eval.Evaluator, config *configs.Config, byName map[string]*block) *Set {
	s := &Set{evaluator: evaluator, config: config, byName: byName, summands: map[string]*Summand{}}
	s.Stranded, s.shadows = map[int32][]lang.Bar{}, map[string]*shadow{}
	s.Known = Known{Costs: true, Profits: true, Choices: true, Links: true, Units: true}
	s.blocks = sortedBlocks(byName)
	s.labels = labels{
		byFolded:      map[string]*Label{},
		bySpelling:    map[string]*Label{},
		tables:        map[*value.Table]bool{},
		inProfiles:    map[string]string{},
		profileTables: map[*value.Table]bool{},
	}
	return s
}

// Resolve returns the elements that a reference means, ascending. It returns false if
// they are not known, and reports a reference to an instance that does not exist.
func (s *Set) Resolve(member value.Member) ([]int32, bool) {
	start, end, ok := s.span(member, s.evaluator.Root())
	if !s.evaluator.Spend(1+(end-start)/2, member.Range) {
		return nil, false
	}
	indexes := make([]int32, end-start)
	for i := range indexes {
		indexes[i] = int32(start + i)
	}
	return indexes, ok
}

// span is [Set.Resolve] as a run of Elements, for a reference that is read in the given scope.
func (s *Set) span(member value.Member, scope eval.Scope) (start, end int, ok bool) {
	b, address := s.byName[member.Address.Name], member.Address
	var fault *value.Fault
	switch {
	case b == nil && address.Keyed && s.Known.Elements: // it is in a group with no repetitions
		fault = value.Faultf(lang.CodeUnknownReference, "Unknown element",
			"There is no element.%v. The block has no instances.", address)
	case b == nil:
		return 0, 0, s.Known.Elements
	case !address.Keyed:
		return b.start, b.end, !b.partial
	default:
		if at, found := s.find(b, address.Key); found {
			start, end = s.entries(int(at))
			return start, end, true
		}
		if b.partial {
			return 0, 0, false
		}
		fault = s.unknownKey(b, address.Key, func(table string) string {
			return "Remove the reference, or make it only where contains(keys(table." + table + "), key) is true."
		})
	}
	scope.ReportFault(fault.Blame(member.Key).At(member.Range))
	return 0, 0, false
}

// instances returns the keys of a block's instances, and whether they are all known.
func (s *Set) instances(name string) ([]string, bool) {
	b := s.byName[name]
	if b == nil {
		return nil, s.Known.Elements
	}
	keys := make([]string, 0, b.end-b.start)
	for i := b.start; i < b.end; _, i = s.entries(i) {
		keys = append(keys, s.Elements[i].Address.Key)
	}
	return keys, !b.partial
}

// Distinct returns one of the given entries for each element among them, ascending.
func (s *Set) Distinct(entries []int32) []int32 {
	return slices.CompactFunc(slices.Sorted(slices.Values(entries)), func(a, b int32) bool {
		first, end := s.entries(int(a))
		return first <= int(b) && int(b) < end
	})
}

// IsPlain reports whether every element is simply in or out.
func (s *Set) IsPlain() bool { return !s.hasOptions && !s.hasUnits }

// Config returns the declarations that the set is made from.
func (s *Set) Config() *configs.Config { return s.config }

// entries is [lang.Model.Entries].
func (s *Set) entries(entry int) (first, end int) {
	if option := s.Elements[entry].Option; option != nil {
		return int(option.First), int(option.First + option.Count)
	}
	return entry, entry + 1
}

// origin returns the batch of an element, and which of its instances the element is.
func (s *Set) origin(element int) (*Batch, int) {
	e := &s.Elements[element]
	return e.Origin.(*Batch), int(e.Instance)
}
