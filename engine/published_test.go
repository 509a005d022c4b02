package engine

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"slices"
	"testing"
)

// published is a line of a file of public instances.
type published struct {
	Name            string
	Budget, Optimum int64
	Costs, Profits  []int64
	OneOfEach       int     `json:"one_of_each"`
	ComboSeconds    float64 `json:"combo_seconds"`

	Resources           []resource
	Requires, Conflicts [][]int
}

// resource is written as a pair.
type resource struct {
	uses     []int64
	capacity int64
}

func (r *resource) UnmarshalJSON(data []byte) error {
	var pair [2]json.RawMessage
	err := json.Unmarshal(data, &pair)
	return errors.Join(err, json.Unmarshal(pair[0], &r.uses), json.Unmarshal(pair[1], &r.capacity))
}

// readLinks makes the rows "element + weight × other ≤ most".
func readLinks(lists [][]int, weight, most int64) (constraints []Constraint) {
	for i, others := range lists {
		for _, other := range others {
			terms := []Term{{i, 1}, {other, weight}}
			slices.SortFunc(terms, func(a, b Term) int { return a.Element - b.Element })
			constraints = append(constraints, Constraint{terms, NoMin, most})
		}
	}
	return constraints
}

func (p published) instance() Instance {
	instance := Instance{Budget: p.Budget, Groups: []Group{{Cap: NoCap}}}
	for i, cost := range p.Costs {
		if p.OneOfEach > 0 && i%p.OneOfEach == 0 {
			instance.Groups = append(instance.Groups, Group{Cap: 1})
		}
		instance.Elements = append(instance.Elements, Element{Cost: cost, Profit: p.Profits[i], Group: len(instance.Groups) - 1})
	}
	instance.Constraints = append(readLinks(p.Requires, -1, 0), readLinks(p.Conflicts, 1, 1)...)
	for _, r := range p.Resources {
		c := Constraint{Min: NoMin, Max: r.capacity}
		for i, use := range r.uses {
			c.Terms = append(c.Terms, Term{i, use})
		}
		instance.Constraints = append(instance.Constraints, c)
	}
	return instance
}

func TestPublishedOptima(t *testing.T) {
	for _, set := range []string{"pisinger", "dkp", "jooken", "multidimensional", "next-release", "conflicts"} {
		file, err := os.Open("../../shared/data/" + set + ".jsonl")
		if err != nil {
			t.Skip(err)
		}
		defer file.Close()
		for lines := json.NewDecoder(file); lines.More(); {
			var p published
			if err := lines.Decode(&p); err != nil {
				t.Fatal(err)
			}
			if p.ComboSeconds > 2 || slices.Contains([]string{"nrp2-30", "C10-2-1", "C10-6-1"}, p.Name) {
				continue // left to the benchmark
			}
			got, err := Solve(context.Background(), p.instance(), Options{})
			if err != nil || got.Status != Optimal || got.Profit != p.Optimum {
				t.Errorf("%s: profit %d, status %d, %v; want %d", p.Name, got.Profit, got.Status, err, p.Optimum)
			}
		}
	}
}
