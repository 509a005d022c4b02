package lsp

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/hclwrite"
	protocol "github.com/tliron/glsp/protocol_3_16"
	"github.com/zclconf/go-cty/cty"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

// inString offers the names that may appear in a string whose opening quote is at an index of the line.
func (c *completer) inString(line string, quote int) {
	switch row, indexed := strings.CutSuffix(line[:max(quote, 0)], "["); {
	case indexed && (wordBefore(row) != "" || strings.HasSuffix(row, "]")): // any other bracket opens a list
		steps := stepsBefore(row + ".")
		c.offerWords(protocol.CompletionItemKindField, c.columnsOfRow(steps[:len(steps)-1])...)
		if len(steps) == 3 && steps[0] == string(configs.KindElement) {
			c.keys(steps[1])
		}
	case c.inLink() && c.inside != nil:
		c.keys(c.inside.Name)
	case c.isIn("scenario", "require", "exclude"):
		for _, d := range c.declared {
			if d.kind == configs.KindElement {
				c.offer(protocol.CompletionItemKindVariable, d.Name, "")
				c.keys(d.Name)
			}
		}
	case c.isIn("element", "start", "earliest", "deadline"):
		c.periods()
	case c.inSet() && (c.argument == "sum" || c.argument == "mean"):
		c.offerWords(protocol.CompletionItemKindField, append(c.labels(), "cost", "profit")...)
	case c.isIn("table", "key"), c.inSet() && c.argument == "by":
		c.offerWords(protocol.CompletionItemKindField, c.labels()...)
	case wordsOfArgument(c.argument) != nil:
		c.offerWords(protocol.CompletionItemKindValue, wordsOfArgument(c.argument)...)
	case c.argument != "where" || strings.Count(line[quote+1:], "'")%2 == 1:
	case len(stepsBefore(line)) > 1:
		c.references(stepsBefore(line))
	default:
		for _, label := range c.labels() {
			label = spelling(label)
			if !hclsyntax.ValidIdentifier(label) {
				label = "`" + label + "`"
			}
			c.offer(protocol.CompletionItemKindField, label, "")
		}
		if c.inSet() {
			c.offerWords(protocol.CompletionItemKindField, "cost", "profit", "key")
		}
	}
}

// wordsOfArgument returns the few words that an argument takes, or nil.
func wordsOfArgument(argument string) []string {
	return map[string][]string{
		"timing":      {"every", "spread", "start", "end"},
		"count":       {"elements", "units"},
		"date_order":  {"dmy", "mdy", "ymd"},
		"time_format": {"h:mm", "m:ss"},
	}[argument]
}

// mostKeys is how many keys or periods are offered.
const mostKeys = 1000

// lastValid returns the last model without errors, or else an empty one.
func (c *completer) lastValid() *lang.Model {
	finishes(c.model.latest.checked)
	return cmp.Or(c.model.lastValid.Load(), &lang.Model{})
}

// offerText offers a text as it is written inside a string.
func (c *completer) offerText(value, detail string) {
	quoted := hclwrite.TokensForValue(cty.StringVal(value)).Bytes()
	c.offer(protocol.CompletionItemKindValue, string(quoted[1:len(quoted)-1]), detail)
}

// keys offers the keys of a repeated element.
func (c *completer) keys(block string) {
	known := c.lastValid()
	for i := 0; i < len(known.Elements) && len(c.items) < mostKeys; _, i = known.Entries(i) {
		if e := &known.Elements[i]; e.Address.Name == block && e.Address.Keyed {
			c.offerText(e.Address.Key, e.Description())
		}
	}
}

// periods offers the timeline's periods: as they are written, or else as they were last evaluated.
func (c *completer) periods() {
	var periods []string
	if timeline := c.declared.timeline(); timeline != nil {
		periods = literalTexts(timeline.choices)
	}
	if known := c.lastValid().Timeline; len(periods) == 0 && known != nil {
		periods = known.Periods
	}
	for _, period := range periods[:min(len(periods), mostKeys)] {
		c.offerText(period, "")
	}
}

// labels returns the columns of the table that the cursor is in, or else the labels of the model's elements.
func (c *completer) labels() []string {
	columns := c.model.knowledge().Columns
	if c.inside != nil && c.inside.kind == configs.KindTable {
		return columns[c.inside.Name]
	}
	found := map[string]bool{}
	for _, d := range c.declared {
		if d.isOption() {
			found[d.Name] = true
		}
		if d.kind == configs.KindElement {
			for _, label := range slices.Concat(columns[tableIn(d.forEach)], literalTexts(d.labels)) {
				found[label] = true
			}
		}
	}
	delete(found, "")
	return slices.Sorted(maps.Keys(found))
}
