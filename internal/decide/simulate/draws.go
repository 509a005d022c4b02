package simulate

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// The amounts that every element has. Any other is a label.
const (
	Cost   = "cost"
	Profit = "profit"
)

// Doubt says how far one amount of every element may be off.
type Doubt struct {
	Amount string // Cost, Profit, or a label that a constraint adds up
	Spread Spread
	Label  string // if set, each element's spread is read from this label in place of Spread
}

// Draws makes the model of each run.
//
// An element's factor follows from the seed, the run, the amount's name and the element's address, and from
// nothing else. So it is the same for all its options, and does not change with the rest of the model.
type Draws struct {
	Doubts []Doubt
	Seed   int64

	model   *lang.Model
	amounts map[string][]entryDraws // by the amount's folded name, for each entry
}

// entryDraws is all that one entry's factors depend on, but for the run.
type entryDraws struct {
	stream uint64
	triangle
}

// NewDraws checks the doubts against a model. It returns nil if the diagnostics hold an error.
func NewDraws(model *lang.Model, doubts []Doubt, seed int64) (*Draws, lang.Diagnostics) {
	d := &Draws{Doubts: doubts, Seed: seed, model: model, amounts: map[string][]entryDraws{}}
	for _, doubt := range doubts {
		name := text.FoldName(doubt.Amount)
		if d.amounts[name] != nil {
			return nil, usage("The spread of "+text.Quote(doubt.Amount)+" is given twice", "Give it once.")
		}
		if diags := checkSummed(model, doubt.Amount); diags != nil {
			return nil, diags
		}
		entries, diags := trianglesOf(model, doubt)
		if diags != nil {
			return nil, diags
		}
		for i := range entries {
			hash := sha256.Sum256(fmt.Appendf(nil, "%d %q %s", seed, name, &model.Elements[i]))
			entries[i].stream = binary.BigEndian.Uint64(hash[:])
		}
		d.amounts[name] = entries
	}
	return d, nil
}

func usage(summary, advice string) lang.Diagnostics {
	return lang.Diagnostics{{Severity: lang.Error, Code: lang.CodeUsage, Summary: summary, Detail: advice}}
}

// sumsOf lists the counts and sums that a constraint reads: its own, and the other sides of its bounds.
func sumsOf(c *lang.Constraint) []*lang.Constraint {
	sums := []*lang.Constraint{c}
	for _, bound := range [...]*lang.Bound{c.Min, c.Max} {
		if bound != nil && bound.Other != nil {
			sums = append(sums, bound.Other)
		}
	}
	return sums
}

// checkSummed refuses a label that no rule reads as a number, since to vary it would silently change nothing.
func checkSummed(model *lang.Model, amount string) lang.Diagnostics {
	labels := map[string]bool{}
	for i := range model.Constraints {
		for _, sum := range sumsOf(&model.Constraints[i]) {
			if sum.Amounts != nil && sum.Amounts.Name != Cost && sum.Amounts.Name != Profit {
				labels[sum.Amounts.Name] = true
			}
		}
	}
	names := slices.Sorted(maps.Keys(labels))
	isAmount := func(name string) bool { return text.SameName(name, amount) }
	if isAmount(Cost) || isAmount(Profit) || slices.ContainsFunc(names, isAmount) {
		return nil
	}
	advice := "The model adds up no label."
	if len(names) > 0 {
		advice = "The labels that are added up are " + text.QuoteList(names, 10) + "."
	}
	return usage("No constraint adds up the label "+text.Quote(amount),
		advice+" To vary a label from which costs or profits are worked out, use --cost or --profit.")
}

// trianglesOf returns each entry's spread. One that lacks the doubt's label is certain.
func trianglesOf(model *lang.Model, doubt Doubt) ([]entryDraws, lang.Diagnostics) {
	entries := slices.Repeat([]entryDraws{{triangle: doubt.Spread.triangle()}}, len(model.Elements))
	if doubt.Label == "" {
		return entries, nil
	}
	var labels []lang.Label
	names, found := map[string]bool{}, false
	for i := range model.Elements {
		e := &model.Elements[i]
		labels = e.Origin.AppendLabels(labels[:0], int(e.Instance))
		for _, label := range labels {
			names[label.Name] = true
			if label.Value == "" || !text.SameName(label.Name, doubt.Label) {
				continue
			}
			spread, ok := ParseSpread(label.Value)
			if !ok {
				return nil, lang.Diagnostics{{
					Severity: lang.Error, Code: lang.CodeUsage, Range: e.Range(),
					Summary: fmt.Sprintf("The label %s of %s is no spread", text.Quote(label.Name), e),
					Detail:  fmt.Sprintf("It is %s. %s", text.Quote(label.Value), SpreadAdvice),
				}}
			}
			entries[i].triangle, found = spread.triangle(), true
		}
	}
	if !found {
		return nil, usage("No element has the label "+text.Quote(doubt.Label),
			SpreadAdvice+" Or name a label that holds each element's spread."+text.DidYouMean(doubt.Label, slices.Sorted(maps.Keys(names))))
	}
	return entries, nil
}

// varies reports whether a constraint reads an amount that is in doubt.
func (d *Draws) varies(c *lang.Constraint) bool {
	return slices.ContainsFunc(sumsOf(c), func(sum *lang.Constraint) bool {
		return sum.Amounts != nil && d.amounts[text.FoldName(sum.Amounts.Name)] != nil
	})
}

// factors returns each entry's factor for one amount in one run.
func factors(entries []entryDraws, run int) []lang.Number {
	all := make([]lang.Number, len(entries))
	var source rand.PCG
	for i, entry := range entries {
		source.Seed(entry.stream, uint64(run))
		source.Uint64() // The first number of neighbouring seeds is the least well mixed.
		const bits = 53 // what a float holds
		all[i] = entry.factor(float64(source.Uint64()>>(64-bits)) / (1 << bits))
	}
	return all
}
