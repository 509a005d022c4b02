package lower_test

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/plantest"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Every selection, and not only the best, must mean the same to the instance as to the model's text.
func TestAnInstanceAllowsAndValuesWhatItsPlanMeans(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		m := plantest.Draw(t)
		if err := m.Write(dir); err != nil {
			t.Fatal(err)
		}
		loaded := project.Load(context.Background(), dir, project.Options{})
		if loaded.ForQuestions() == nil {
			t.Fatal(loaded.Errors())
		}
		model := loaded.ForQuestions().Model
		program, diags := lower.LowerWritingOut(model, rapid.SampledFrom([]int{1, 2, 64}).Draw(t, "periods written out"))
		if program == nil || program.Rounded {
			t.Fatalf("not lowered exactly: %v", diags)
		}
		for want := range m.Outcomes() {
			entries, units, exists := entriesOf(m, model, want.Selection)
			elements, copies, fits := program.Start(entries, units)
			cost, profit, allowed := evaluate(program.Instance, elements, copies)
			if allowed = allowed && exists && fits; allowed != (want.Broken == nil) {
				t.Fatalf("%v is allowed: %t, but it breaks %v", want.Selection, allowed, want.Broken)
			}
			if !allowed {
				continue
			}
			objective := program.Profit(profit)
			if m.Minimize {
				objective = program.Cost(cost)
			}
			answer := program.Answer(engine.Solution{Selected: elements, Counts: copies})
			got := []lang.Number{objective, answer.Objective, answer.Cost, answer.Profit, answer.Penalty}
			wanted := []plantest.Value{want.Objective, want.Objective, want.Cost, want.Profit, want.Penalty}
			isSame := func(n lang.Number, v plantest.Value) bool { return n.Cmp(v.Number()) == 0 }
			if !slices.EqualFunc(got, wanted, isSame) || !slices.Equal(m.Read(model, answer), want.Selection) {
				t.Fatalf("%v reads as %v and comes to %v, want %v", want.Selection, m.Read(model, answer), got, wanted)
			}
		}
	})
}

// entriesOf finds a selection among a model's entries. It returns false if one of its options was never built.
func entriesOf(m *plantest.Model, model *lang.Model, selection plantest.Selection) ([]int, []lang.Number, bool) {
	var entries []int
	var units []lang.Number
	for entry := range model.Elements {
		e := &model.Elements[entry]
		element, pick := m.PickOf(e, lang.Number{})
		pick.Units = selection[element].Units
		if pick.In() && pick == selection[element] {
			entries = append(entries, entry)
			units = append(units, pick.Units.Number())
		}
	}
	return entries, units, len(entries) == selection.Changes(make(plantest.Selection, len(selection)))
}

// evaluate reads an instance as the engine's documentation says.
func evaluate(instance engine.Instance, elements []int, copies []int64) (cost, profit int64, allowed bool) {
	taken := make([]int64, len(instance.Elements))
	for i, element := range elements {
		taken[element] = 1
		if copies != nil {
			taken[element] = copies[i]
		}
	}
	allowed = true
	counts := make([]int, len(instance.Groups))
	for i, e := range instance.Elements {
		cost += taken[i] * e.Cost
		profit += taken[i] * e.Profit
		if taken[i] > max(1, e.Copies) || taken[i] > 0 && e.Excluded || taken[i] == 0 && e.Required {
			allowed = false
		}
		if e.Group != engine.NoGroup {
			counts[e.Group] += int(taken[i])
		}
	}
	for g, group := range slices.Backward(instance.Groups) {
		allowed = allowed && counts[g] >= group.Min && (group.Cap == engine.NoCap || counts[g] <= group.Cap)
		if g > 0 {
			counts[group.Parent] += counts[g]
		}
	}
	for _, row := range instance.Constraints {
		var sum int64
		for _, term := range row.Terms {
			sum += term.Weight * taken[term.Element]
		}
		allowed = allowed && row.Min <= sum && sum <= row.Max
	}
	return cost, profit, allowed && cost <= instance.Budget
}
