package feasibility

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/checker/internal/coarse"
	"github.com/blm-lang/blmc/lang"
)

type nowhere struct{ lang.Origin }

func (nowhere) Range(int) lang.Range { return lang.Range{} }

func drawBounds(t *rapid.T, line int) lang.Bounds {
	b := lang.Bounds{
		Min:      rapid.SampledFrom([]int{0, 0, 0, 1, 1, 2, 3}).Draw(t, "min"),
		Cap:      lang.NoCap,
		MinRange: lang.Range{Filename: "min", Start: lang.Pos{Line: line}},
		CapRange: lang.Range{Filename: "cap", Start: lang.Pos{Line: line}},
	}
	if rapid.Bool().Draw(t, "capped") {
		b.Cap = max(1, b.Min+rapid.IntRange(0, 2).Draw(t, "room"))
	}
	return b
}

func drawModel(t *rapid.T) *lang.Model {
	model := &lang.Model{Budget: lang.Budget{Bounds: drawBounds(t, 0), LimitRange: lang.Range{Filename: "limit"}}}
	path := []int{lang.NoGroup}
	for g := range rapid.IntRange(0, 4).Draw(t, "groups") {
		path = path[:rapid.IntRange(1, len(path)).Draw(t, "depth")]
		model.Groups = append(model.Groups, lang.Group{Address: fmt.Sprint("group.g", g), Parent: path[len(path)-1], Bounds: drawBounds(t, g+1)})
		path = append(path, g)
	}
	for i := range int32(rapid.IntRange(0, 11).Draw(t, "elements")) {
		fixed := rapid.IntRange(0, 11).Draw(t, "fixed")
		e := lang.Element{
			Cost:  lang.NewNumber(rapid.Int64Range(0, 30).Draw(t, "cost"), -1),
			Group: int32(rapid.IntRange(-1, len(model.Groups)-1).Draw(t, "group")), Required: fixed == 5, Excluded: fixed == 6, Origin: nowhere{},
		}
		for g := int(e.Group); g != lang.NoGroup; g = model.Groups[g].Parent {
			model.Groups[g].Members = append(model.Groups[g].Members, i)
		}
		model.Elements = append(model.Elements, e)
	}
	return model
}

// bruteForce returns the least cost of a selection that meets every bound.
func bruteForce(model *lang.Model) (least lang.Number, found bool) {
	within := func(b lang.Bounds, count int) bool { return count >= b.Min && (b.Cap == lang.NoCap || count <= b.Cap) }
	for set := range 1 << len(model.Elements) {
		var cost lang.Number
		valid, count := true, 0
		for i, e := range model.Elements {
			selected := set>>i&1 == 1
			valid = valid && (selected && !e.Excluded || !selected && !e.Required)
			if selected {
				cost, count = cost.Add(e.Cost), count+1
			}
		}
		valid = valid && within(model.Budget.Bounds, count) && !slices.ContainsFunc(model.Groups, func(g lang.Group) bool {
			count := 0
			for _, i := range g.Members {
				count += set >> i & 1
			}
			return !within(g.Bounds, count)
		})
		if valid && (!found || cost.Cmp(least) < 0) {
			least, found = cost, true
		}
	}
	return least, found
}

func TestAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			checkAgainstBruteForce(t, drawModel(t))
		}
	})
}

func checkAgainstBruteForce(t *rapid.T, model *lang.Model) {
	least, found := bruteForce(model)
	model.Budget.Limit = least
	diags := Check(coarse.OfPlain(model), true)
	if found != (len(diags) == 0) {
		t.Fatalf("a selection exists: %v, but got %v", found, diags)
	}
	for _, d := range diags {
		if d.Code != lang.CodeInfeasible || d.Range.Filename != "min" && d.Range.Filename != "cap" {
			t.Fatalf("no bound is blamed in %v", d)
		}
	}
	if !found || least.Sign() == 0 {
		return
	}
	model.Budget.Limit = least.Sub(lang.NewNumber(1, -9))
	diags = Check(coarse.OfPlain(model), true)
	if len(diags) != 1 || diags[0].Range.Filename != "limit" || !strings.Contains(diags[0].Detail, "at least "+least.String()+",") {
		t.Fatalf("the cheapest selection costs %s, but got %v", least, diags)
	}
	diags = Check(coarse.OfPlain(model), false)
	if len(diags) > 0 {
		t.Fatalf("got %v though costs are unknown", diags)
	}
}
