package lang

// NoCap is the Cap of a group or budget that has none.
const NoCap = -1

// NoGroup is used where an index into [Model.Groups] is expected and the whole model is meant.
const NoGroup = -1

// Model is a checked model. Its order does not depend on the order of files, blocks or keyed rows.
type Model struct {
	Budget Budget
	// Elements are sorted by address. An element with options has one entry for each; see [Option].
	Elements []Element
	Groups   []Group // depth first through the inferred tree, siblings sorted by address
	// Constraints are sorted by address, and Links by element, kind and other element.
	Constraints []Constraint
	Links       []Link
	// Crossing is set where groups were allowed to cross and do. Members still
	// holds, but Group.Parent and Element.Group follow only the braces.
	Crossing bool
	Timeline *Timeline // nil if the model has none
	Report   Report
	// Scenarios are all that the model declares, in the order in which they are written.
	Scenarios []Scenario
	// Widen checks the model again, and keeps as excluded entries the options that start, earliest and
	// deadline rule out, so that a conflict can name those arguments; see [Option.Bars]. It is nil
	// where they rule out nothing, and returns nil where the wider model is too large or has errors.
	Widen func() *Model
}

// Report is the report block. A field that is not written is empty.
type Report struct {
	Title  string
	Profit string // what people call the profit, such as "Revenue"
}

// Scenario is a scenario block. What it changes is applied when the model is checked under it.
type Scenario struct {
	Name, Description string
	Range             Range // the block's header
}

// Cell places an instance of a group or constraint that has a by among the others of its block.
type Cell struct {
	Block string  // the address without the instance's own key, such as constraint.load
	By    []Label // each name of by, in its order, with the instance's value
}

// Bounds limit how many elements are selected, in a group or in all.
type Bounds struct {
	Min, Cap           int
	MinRange, CapRange Range // the expressions, where they are written
}

// Budget is the budget block.
type Budget struct {
	Limit Number
	Unit  Unit // of the limit and of every cost
	Bounds
	Range      Range // the block's header
	LimitRange Range
	// Minimize asks for the cheapest selection in place of the most profitable.
	Minimize bool
	// Unlimited says that no limit is written, which takes Minimize or unlimited = true.
	// Limit is then the total of all costs, and LimitRange is the block's header.
	Unlimited bool
	// KeepWithin is the share of the best objective that fewer changes from the lock file are worth: 0.02 for "2%". It may be nil.
	KeepWithin *Number
}

// Group is one instance of a group block.
type Group struct {
	Address     string // such as group.region["eu"].big
	Description string
	Bounds
	Parent  int     // the smallest group that contains this one, or NoGroup; always an earlier index
	Members []int32 // ascending indexes into Model.Elements, those of subgroups included
	Range   Range   // the block's header
	// Limit is the most that the selected members may cost, in the budget's unit, or nil. It is never a share.
	Limit *Bound
	Cell  *Cell // nil unless the block has a by
}

// Element is one instance of an element block, or one option of such an instance.
type Element struct {
	Address            Address
	Cost, Profit       Number // of one unit, where it has Units
	Required, Excluded bool   // of this entry alone; see [Option.Required]
	Hidden             bool   // left out of listings, counts and charts
	Group              int32  // the innermost group that holds it, or NoGroup
	Instance           int32  // which of Origin's instances this is
	Origin             Origin
	Option             *Option // nil for an element that has no options and is not on the timeline
	Units              *Units  // nil for an element that is simply in or out
}

// String gives the full address, such as element.job["j17"].
func (e *Element) String() string {
	if a := e.Address; a.Keyed && isPlain(a.Key) { // one allocation, as a million may be printed
		return "element." + a.Name + `["` + a.Key + `"]`
	}
	return "element." + e.Address.String()
}

// Range returns the element's table row, or else its block's header.
func (e *Element) Range() Range { return e.Origin.Range(int(e.Instance)) }

// Description returns the element's description, if any.
func (e *Element) Description() string { return e.Origin.Description(int(e.Instance)) }

// WrittenKey returns the element's key as its table row has it. The key in its address is trimmed and in NFC.
func (e *Element) WrittenKey() string {
	if origin, ok := e.Origin.(interface{ WrittenKey(instance int) string }); ok {
		return origin.WrittenKey(int(e.Instance))
	}
	return e.Address.Key
}

// Origin is an element block. It answers on demand what would be too large to
// store with each of a million instances, and is safe for concurrent use.
type Origin interface {
	// Block returns the block's header.
	Block() Range
	// Range returns the instance's table row, or else the block's header.
	Range(instance int) Range
	// CostRange returns the cell that the cost was read from, or else its expression.
	CostRange(instance int) Range
	// ProfitRange returns the cell that the profit was read from, or else its expression.
	ProfitRange(instance int) Range
	// Description returns the instance's description, if any.
	Description(instance int) string
	// AppendLabels appends the instance's labels: its row's columns in their order, then the others by name.
	AppendLabels(list []Label, instance int) []Label
}

// Label is one label of an element.
type Label struct{ Name, Value string }
