package configs

import "github.com/hashicorp/hcl/v2"

// Schema says what may stand in a type of block.
type Schema struct {
	Named     bool // the header has a name
	Doc       string
	Arguments []Argument
	Blocks    []string
}

// Argument describes an argument of a block.
type Argument struct {
	Name     string
	Required bool
	Example  string // a value
	Doc      string
}

// ArgumentNames lists the arguments in order.
func (s Schema) ArgumentNames() []string {
	names := make([]string, len(s.Arguments))
	for i, argument := range s.Arguments {
		names[i] = argument.Name
	}
	return names
}

// SchemaOf describes a type of block, or for "" the top level of a file.
// The Schema of a type that does not exist is the zero value.
func SchemaOf(blockType string) Schema {
	switch blockType {
	case "":
		return Schema{Blocks: []string{
			"budget", "element", "group", "constraint", "timeline", "report", "table", "variable", "locals", "scenario",
			"include",
		}}
	case "budget":
		return budgetSchema()
	case "element":
		return elementSchema()
	case "group":
		return groupSchema()
	case "constraint":
		return constraintSchema()
	case "units":
		return unitsSchema()
	case "at_least":
		return comparisonSchema("In place of min: a lower bound that is another count or sum.")
	case "at_most":
		return comparisonSchema("In place of max: an upper bound that is another count or sum.")
	case "timeline":
		return timelineSchema()
	case "report":
		return reportSchema()
	case "table":
		return tableSchema()
	case "variable":
		return variableSchema()
	case "validation":
		return validationSchema()
	case "scenario":
		return scenarioSchema()
	case "include":
		return includeSchema()
	case "locals":
		return Schema{Doc: "Named values, read as local.NAME."}
	}
	return Schema{}
}

// Fields points at where each argument of a block goes, in the order of its schema.
type Fields []*hcl.Expression

// Fields returns where the arguments go.
func (b *Budget) Fields() Fields {
	return Fields{&b.Limit, &b.Cap, &b.Min, &b.Unit, &b.Minimize, &b.Unlimited, &b.HoursPerDay,
		&b.DaysPerWeek, &b.KeepWithin}
}

func budgetSchema() Schema {
	return Schema{Doc: "How much may be spent. A model has exactly one.", Arguments: []Argument{
		{"limit", true, "100", "The most that the selected elements may cost together."},
		{"cap", false, "6", "The most elements that may be selected in all."},
		{"min", false, "1", "The fewest elements that must be selected in all."},
		{"unit", false, `"h"`, `What plain costs are in: "h", "EUR", or any word to print.`},
		{"minimize", false, "true",
			"Whether to find the cheapest selection that meets every rule. The limit and the profits are then optional."},
		{"unlimited", false, "true",
			"Whether there is no overall limit. The limit is then left out, and costs default to 0."},
		{"hours_per_day", false, "8",
			"How many hours a day has in durations such as \"2d 4h\". Without it and days_per_week, 24."},
		{"days_per_week", false, "5", "How many days a week has in durations. Without it and hours_per_day, 7."},
		{"keep_within", false, `"2%"`, "How much of the best objective to give up for fewer changes from the lock file."},
	}}
}

// Fields returns where the arguments go.
func (e *Element) Fields() Fields {
	return Fields{
		&e.Cost, &e.Profit, &e.Labels, &e.Required, &e.Excluded, &e.Description, &e.ForEach,
		&e.Requires, &e.RequiresAny, &e.Conflicts, &e.AllowNegativeProfit, &e.Hidden, &e.Options,
		&e.Duration, &e.Profile, &e.Start, &e.Earliest, &e.Deadline, &e.After, &e.Lag, &e.FixedCost,
	}
}

func elementSchema() Schema {
	return Schema{Named: true, Doc: "Something that may be selected.", Blocks: []string{"units"}, Arguments: []Argument{
		{"cost", true, "8", "What the element takes from the budget."},
		{"profit", true, "90", "What selecting the element is worth."},
		{"labels", false, `{ team = "web" }`, "A map of text, which where, by, sum and mean read."},
		{"required", false, "true", "Whether the element must be selected."},
		{"excluded", false, "true", "Whether the element must be left out."},
		{"description", false, `"..."`, "Text for reports."},
		{"for_each", false, "table.items", "A table, map or set of strings: one element for each key."},
		{"requires", false, "[element.a]",
			"The element is selected only if all of these are: references, or keys of the same block."},
		{"requires_any", false, "[element.a, element.b]",
			"The element is selected only if at least one of these is: references, or keys of the same block."},
		{"conflicts", false, "[element.a]",
			"The element is selected only if none of these is: references, or keys of the same block."},
		{"allow_negative_profit", false, "true", "Whether the profit may be a loss."},
		{"hidden", false, "true", "Whether the element is left out of listings, counts and charts."},
		{"options", false, `{ person = ["Ana", "Bo"] }`,
			"The ways to select the element: a value for each name, read as option.NAME.key and .value."},
		{"duration", false, "2", "How many periods of the timeline the element runs."},
		{"profile", false, "[{ cost = 5 }, { cost = 3 }]", "A row or map of amounts for each period that the element runs."},
		{"start", false, `"Q1"`, "The period, or the list of periods, in which the element may start."},
		{"earliest", false, `"Q2"`, "The first period in which the element may run."},
		{"deadline", false, `"Q3"`, "The last period in which the element may run."},
		{"after", false, "[element.a]", "As requires, and each of these has ended before the element starts."},
		{"lag", false, "1",
			"Further periods to wait for those in after. With -1 it may start in the period in which they end."},
		{"fixed_cost", false, "20", "What selecting the element costs once, however many units it has."},
	}}
}

// Fields returns where the arguments go.
func (g *Group) Fields() Fields {
	return Fields{&g.Cap, &g.Min, &g.Limit, &g.Members, &g.Where, &g.By, &g.Values, &g.Description, &g.ForEach}
}

func groupSchema() Schema {
	const doc = "A set of elements, with bounds on how many are selected and on what they cost."
	return Schema{Named: true, Doc: doc, Blocks: []string{"element", "group"}, Arguments: []Argument{
		{"cap", false, "2", "The most elements that may be selected in the group."},
		{"min", false, "1", "The fewest elements that must be selected in the group."},
		{"limit", false, "40", "The most that the group's selected elements may cost together."},
		{"members", false, "[element.a, element.b]", "References to elements that belong to the group."},
		{"where", false, `"tier = 'gold'"`, "A selector: the elements in scope that match it belong to the group."},
		{"by", false, `"region"`, "A label, or a list of them: one group for each value or combination, which is each.key."},
		{"values", false, `["eu", "us"]`, "The values that the label of by may have. Each gets a group, even if empty."},
		{"description", false, `"..."`, "Text for reports."},
		{"for_each", false, "var.teams", "A table, map or set of strings: one group for each key."},
	}}
}

// Fields returns where the arguments go.
func (c *Constraint) Fields() Fields {
	return Fields{
		&c.Max, &c.Min, &c.Sum, &c.Mean, &c.Members, &c.Where, &c.By, &c.Values, &c.Description, &c.ForEach,
		&c.Count, &c.Timing, &c.Cumulative, &c.Penalty, &c.Hidden,
	}
}

func constraintSchema() Schema {
	const doc = "Bounds on a count, a sum or a mean over any set of elements. It may cross the groups."
	return Schema{Named: true, Doc: doc, Blocks: []string{"at_most", "at_least"}, Arguments: []Argument{
		{"max", false, "3", `The most that the count, sum or mean may be: a number, a quantity, or a share such as "20%".`},
		{"min", false, "1", `The least that the count, sum or mean may be: a number, a quantity, or a share such as "20%".`},
		{"sum", false, `"memory"`,
			"A label, or cost or profit, to add up over the selected elements. Without sum or mean, they are counted."},
		{"mean", false, `"risk"`, "A label, or cost or profit, to average over the selected elements."},
		{"members", false, "[element.a, element.b]",
			"References to elements that the constraint holds. Without members or where, it holds all."},
		{"where", false, `"tier = 'gold'"`, "A selector: the constraint holds the elements that match it."},
		{"by", false, `"region"`,
			"A label, the timeline's name, or a list of them: one constraint for each value or combination, which is each.key."},
		{"values", false, `["eu", "us"]`, "The values that the label of by may have. Each gets a constraint, even if empty."},
		{"description", false, `"..."`, "Text for reports."},
		{"for_each", false, "var.teams", "A table, map or set of strings: one constraint for each key."},
		{"count", false, `"units"`, `What is counted: "elements", as by default, or "units".`},
		{"timing", false, `"spread"`,
			`How an amount falls on a run of several periods: "every", "spread", "start" or "end".`},
		{"cumulative", false, "true", "Whether the amounts and the bounds add up from the first period."},
		{"penalty", false, "50", "Lets a bound be passed, at this price for each 1 by which it is."},
		{"hidden", false, "true", "Whether the constraint is left out of listings and charts."},
	}}
}

// Fields returns where the arguments go.
func (c *Comparison) Fields() Fields {
	return Fields{&c.Members, &c.Where, &c.Sum, &c.Count, &c.Times, &c.Plus}
}

func comparisonSchema(doc string) Schema {
	return Schema{Doc: doc, Arguments: []Argument{
		{"members", false, "[element.a, element.b]", "References to elements to measure. Without members or where, all are."},
		{"where", false, `"tier = 'gold'"`, "A selector: the elements that match it are measured."},
		{"sum", false, `"memory"`,
			"A label, or cost or profit, to add up over the selected elements. Without it, they are counted."},
		{"count", false, `"units"`, `What is counted: "elements", as by default, or "units".`},
		{"times", false, "2", "What the count or sum is multiplied by, 1 by default."},
		{"plus", false, "10", "What is then added, 0 by default."},
	}}
}

// Fields returns where the arguments go.
func (u *Units) Fields() Fields { return Fields{&u.Min, &u.Max, &u.Step} }

func unitsSchema() Schema {
	const doc = "Lets the element be selected in a number of units. Its amounts are then for one unit."
	return Schema{Doc: doc, Arguments: []Argument{
		{"min", false, "25", "The fewest units, if any are selected. It is one step by default."},
		{"max", false, "800", "The most units. It may be left out where a limit on cost bounds them."},
		{"step", false, "5", "The units are a multiple of this, which is 1 by default and may be a fraction."},
	}}
}

// Fields returns where the arguments go.
func (t *Timeline) Fields() Fields { return Fields{&t.Periods, &t.Overrun} }

func timelineSchema() Schema {
	const doc = "The periods in which elements run. An element's start is option.NAME."
	return Schema{Named: true, Doc: doc, Arguments: []Argument{
		{"periods", true, `["Q1", "Q2", "Q3"]`, "A list of names, or a table in the order of its file."},
		{"overrun", false, "true", "Whether an element may end after the last period."},
	}}
}

// Fields returns where the arguments go.
func (r *Report) Fields() Fields { return Fields{&r.Title, &r.Profit} }

func reportSchema() Schema {
	return Schema{Doc: "The words of the reports that people read.", Arguments: []Argument{
		{"title", false, `"Roadmap 2027"`, "The title of the report."},
		{"profit", false, `"Revenue"`, "What the profit is called."},
	}}
}

// Fields returns where the arguments go.
func (t *Table) Fields() Fields {
	return Fields{&t.Path, &t.Key, &t.Where, &t.Sheet, &t.HeaderRow, &t.Delimiter, &t.Decimal, &t.Encoding, &t.DateOrder,
		&t.LastRow, &t.Totals, &t.HiddenRows, &t.Rows, &t.TimeFormat}
}

func tableSchema() Schema {
	const doc = "The rows of a CSV, TSV, xlsx, JSON or JUnit XML file, read as table.NAME."
	return Schema{Named: true, Doc: doc, Arguments: []Argument{
		{"path", true, `"items.csv"`, "The file, relative to the model's directory, or a pattern such as reports/*.xml."},
		{"key", false, `"id"`, "The column that names each row, or a list of columns. Without it, rows are numbered."},
		{"where", false, `"status = 'open'"`, "A selector over the columns: only the rows that match are kept."},
		{"sheet", false, `"Sheet1"`, "The sheet of an xlsx file."},
		{"header_row", false, "1", "The row that holds the names of the columns."},
		{"delimiter", false, `";"`, "The character between cells."},
		{"decimal", false, `","`, "The decimal mark."},
		{"encoding", false, `"utf-8"`, "The file's character encoding."},
		{"date_order", false, `"dmy"`, "How a selector reads a date such as 03/04/25: dmy, mdy or ymd."},
		{"last_row", false, "40", "The last row of the file or sheet that belongs to the table."},
		{"totals", false, "true", "Whether the table has a totals row, which is then skipped."},
		{"hidden_rows", false, "false", "Whether the hidden rows of an xlsx file are read."},
		{"rows", false, `"data.items"`, "Where in a JSON file the rows are."},
		{"time_format", false, `"h:mm"`, "What a time such as 3:30 means: h:mm or m:ss."},
	}}
}

// Fields returns where the arguments go.
func (v *Variable) Fields() Fields { return Fields{&v.Type, &v.Default, &v.Description, &v.Nullable} }

func variableSchema() Schema {
	const doc = "An input of the model, read as var.NAME."
	return Schema{Named: true, Doc: doc, Blocks: []string{"validation"}, Arguments: []Argument{
		{"type", false, "number", "The type that a value must have, such as number or map(string)."},
		{"default", false, "40", "The value when none is given."},
		{"description", false, `"..."`, "What the variable is for."},
		{"nullable", false, "false", "Whether the value may be null. It may by default."},
	}}
}

// Fields returns where the arguments go.
func (v *Validation) Fields() Fields { return Fields{&v.Condition, &v.ErrorMessage} }

func validationSchema() Schema {
	return Schema{Doc: "A condition that a variable's value must meet.", Arguments: []Argument{
		{"condition", true, "var.weeks > 0", "True for a value that is acceptable."},
		{"error_message", true, `"Weeks must be positive."`, "What to say when the condition is false."},
	}}
}
