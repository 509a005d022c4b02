package steady

import (
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/lockfile"
)

// counter is an instance in which the changes of a selection are base plus the sum of some terms.
//
// Each recorded element counts 1 in base, and its recorded entry takes that back with a weight of -1.
// So it is one change whether it is dropped or moved. Each entry of any other element weighs 1.
// Where the recorded entry's units can vary, the weight of -1 goes to a further column, a [keeper].
type counter struct {
	instance engine.Instance // the program's, with the keepers and their rows at the end
	own      int             // how many of its columns are the program's
	terms    []engine.Term
	base     int64
	keepers  []keeper
}

// keeper is a column that can be 1 only if an entry is selected with exactly its recorded steps of units.
type keeper struct {
	entry, steps int // columns
	recorded     int64
}

func (r *Record) newCounter() *counter {
	program := r.Program
	c := &counter{instance: program.Instance, own: len(program.Instance.Elements), base: int64(len(r.Matches))}
	weights := slices.Repeat([]int64{1}, len(program.Model.Elements))
	start := copiesOf(r.start())
	for _, match := range r.Matches {
		if match.Element == lockfile.Missing {
			continue
		}
		_, end := program.Model.Entries(match.Element)
		clear(weights[match.Element:end])
		if !match.Allowed {
			continue
		}
		if steps, canVary := program.Steps(match.Entry); canVary {
			c.keepers = append(c.keepers, keeper{entry: match.Entry, steps: steps, recorded: start.of(steps)})
		} else {
			weights[match.Entry] = -1
		}
	}
	for entry, weight := range weights {
		if weight != 0 {
			c.terms = append(c.terms, engine.Term{Element: entry, Weight: weight})
		}
	}
	c.instance.Elements, c.instance.Constraints = slices.Clip(c.instance.Elements), slices.Clip(c.instance.Constraints)
	for _, k := range c.keepers {
		c.addKeeper(k)
	}
	return c
}

// addKeeper adds the column, and two rows that leave the steps free where it is 0:
//
//	steps >= recorded × keeper
//	steps <= recorded × keeper + most × (entry − keeper)
//
// Together with the program's own tie of steps to entry, they keep it at 0 for an entry that is not selected.
func (c *counter) addKeeper(k keeper) {
	column, most := len(c.instance.Elements), c.instance.Elements[k.steps].Copies
	c.instance.Elements = append(c.instance.Elements, engine.Element{Group: engine.NoGroup})
	c.terms = append(c.terms, engine.Term{Element: column, Weight: -1})
	if k.recorded > 0 {
		terms := []engine.Term{{Element: k.steps, Weight: -1}, {Element: column, Weight: k.recorded}}
		c.instance.Constraints = append(c.instance.Constraints, engine.Constraint{Terms: terms, Min: engine.NoMin})
	}
	if k.recorded < most {
		terms := []engine.Term{
			{Element: k.entry, Weight: -most},
			{Element: k.steps, Weight: 1},
			{Element: column, Weight: most - k.recorded},
		}
		c.instance.Constraints = append(c.instance.Constraints, engine.Constraint{Terms: terms, Min: engine.NoMin})
	}
}

// startAt has a solve of the counter's instance begin at a solution of the program's, with each keeper that can be 1.
func (c *counter) startAt(options engine.Options, solution engine.Solution) engine.Options {
	own, start := copiesOf(solution.Selected, solution.Counts), copies{selected: []int{}}
	for _, column := range solution.Selected {
		start.add(column, own.of(column))
	}
	for i, k := range c.keepers {
		if own.of(k.entry) == 1 && own.of(k.steps) == k.recorded {
			start.add(c.own+i, 1)
		}
	}
	options.Start, options.StartCounts = start.selected, start.counts
	return options
}

// inProgram returns a solution of the program's instance, with its totals there. The Bound is left as it is.
func (c *counter) inProgram(solution engine.Solution) engine.Solution {
	own, _ := slices.BinarySearch(solution.Selected, c.own)
	solution.Selected = solution.Selected[:own]
	if solution.Counts != nil {
		solution.Counts = solution.Counts[:own]
	}
	solution.Cost, solution.Profit = 0, 0
	for place, column := range solution.Selected {
		count := copiesOf(solution.Selected, solution.Counts).at(place)
		solution.Cost += count * c.instance.Elements[column].Cost
		solution.Profit += count * c.instance.Elements[column].Profit
	}
	return solution
}

// copies is a selection of columns as the engine gives it. The counts are nil for one of each.
type copies struct {
	selected []int
	counts   []int64
}

func copiesOf(selected []int, counts []int64) copies { return copies{selected, counts} }

func (c copies) at(place int) int64 {
	if c.counts == nil {
		return 1
	}
	return c.counts[place]
}

func (c copies) of(column int) int64 {
	if place, found := slices.BinarySearch(c.selected, column); found {
		return c.at(place)
	}
	return 0
}

func (c *copies) add(column int, count int64) {
	c.selected, c.counts = append(c.selected, column), append(c.counts, count)
}
