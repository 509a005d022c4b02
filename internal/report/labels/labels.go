// Package labels lines up the labels of a model's elements as the columns of a table.
package labels

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Column is one label across a model.
type Column struct {
	Name string
	uses int // how many elements have it
	// Each of these holds if every element that has the label has that value in it. A table's
	// columns are all labels, so most models repeat their key, cost and profit this way.
	IsKey, IsDescription, IsCost, IsProfit bool
	IsOption                               bool // the label only holds the key of an option
}

// Repeats reports whether a label says nothing new. For a rare one, that may be chance.
func (c *Table) Repeats(label Column) bool {
	isCopy := label.IsKey || label.IsDescription || label.IsCost || label.IsProfit
	return label.IsOption || isCopy && 2*label.uses > len(c.model.Elements)
}

// Table lines up the labels of all elements, in the order in which they first occur.
type Table struct {
	Columns []Column
	model   *lang.Model
	index   map[string]int // by each spelling of a name, and by its folded form

	BeyondASCII bool // some name or value is

	// The labels of the element last read, and their columns. The next one mostly has the same names.
	labels []lang.Label
	places []labelPlace
}

type labelPlace struct {
	name   string
	column int
}

// Collect reads the labels of every element.
func Collect(model *lang.Model) *Table {
	c := &Table{model: model, index: map[string]int{}}
	for i := range model.Elements {
		e := &model.Elements[i]
		c.read(e)
		for k, label := range c.labels {
			c.BeyondASCII = c.BeyondASCII || BeyondASCII(label.Value)
			column := &c.Columns[c.places[k].column]
			column.uses++
			column.IsOption = column.IsOption && e.Option != nil && slices.Contains(e.Option.Keys, label)
			column.IsKey = column.IsKey && label.Value == e.Address.Key
			column.IsDescription = column.IsDescription && label.Value == e.Description()
			column.IsCost = column.IsCost && spells(label.Value, e.Cost, model.Budget.Unit)
			column.IsProfit = column.IsProfit && spells(label.Value, e.Profit, lang.Unit{})
		}
	}
	return c
}

func (c *Table) read(e *lang.Element) {
	c.labels = e.Origin.AppendLabels(c.labels[:0], int(e.Instance))
	for k, label := range c.labels {
		if k == len(c.places) || c.places[k].name != label.Name {
			c.places = append(c.places[:k], labelPlace{label.Name, c.add(label.Name)})
		}
	}
}

func (c *Table) add(name string) int {
	at, known := c.index[name]
	if known {
		return at
	}
	c.BeyondASCII = c.BeyondASCII || BeyondASCII(name)
	folded := text.Fold(name)
	at, known = c.index[folded]
	if !known {
		at = len(c.Columns)
		c.Columns = append(c.Columns, Column{
			Name: name, IsKey: true, IsDescription: true, IsCost: true, IsProfit: true, IsOption: true,
		})
	}
	c.index[name], c.index[folded] = at, at
	return at
}

// Fill sets one value for each column, "" where the element lacks the label. An element that is not selected
// has only the labels on which all its options agree.
func (c *Table) Fill(values []string, row measure.Row) {
	c.fill(values, row.Element)
	first, end := c.model.Entries(row.Entry)
	if row.Selected() || end-first == 1 {
		return
	}
	other := make([]string, len(values))
	for entry := first; entry < end; entry++ {
		c.fill(other, &c.model.Elements[entry])
		for column := range values {
			if other[column] != values[column] {
				values[column] = ""
			}
		}
	}
}

func (c *Table) fill(values []string, e *lang.Element) {
	clear(values)
	c.read(e)
	for k, label := range c.labels {
		values[c.places[k].column] = label.Value
	}
}

// ProfitSource returns the name of the column that the profits were copied from, if that says more than "profit".
func (c *Table) ProfitSource(model *lang.Model) string {
	if len(model.Elements) == 0 {
		return ""
	}
	if e := &model.Elements[0]; e.Origin.ProfitRange(int(e.Instance)).Filename == e.Origin.Block().Filename {
		return "" // it was not read from a table
	}
	name := ""
	for _, column := range c.Columns {
		if column.IsProfit && column.uses == len(model.Elements) {
			if name != "" || column.IsKey || column.IsCost || text.Fold(column.Name) == "profit" {
				return ""
			}
			name = column.Name
		}
	}
	return name
}

func spells(value string, n lang.Number, unit lang.Unit) bool {
	if parsed, err := lang.ParseNumber(value); err == nil {
		return parsed.Cmp(n) == 0
	}
	return value == unit.Format(n)
}

// BeyondASCII reports whether a text has any other character.
func BeyondASCII(s string) bool {
	return strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf })
}
