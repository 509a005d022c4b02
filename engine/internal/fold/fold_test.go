package fold

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

func count(most int64, members ...int) Row {
	row := Row{Min: math.MinInt64, Max: most}
	for _, i := range members {
		row.Terms = append(row.Terms, Term{i, 1})
	}
	return row
}

func TestWhatIsATree(t *testing.T) {
	requires := Row{[]Term{{3, 1}, {4, -1}}, math.MinInt64, 0}
	target := Row{[]Term{{0, 2}, {3, 5}, {4, 4}, {5, 3}}, 6, math.MaxInt64}
	for name, c := range map[string]struct {
		rows            []Row
		minimize, folds bool
	}{
		"a count around a group":                   {rows: []Row{count(2, 0, 1, 2, 3, 4)}, folds: true},
		"a count across a group":                   {rows: []Row{count(2, 2, 3, 4)}},
		"a count across a group with no bounds":    {rows: []Row{count(1, 3, 4)}, folds: true},
		"a count that cannot bind":                 {rows: []Row{count(3, 2, 3, 4)}, folds: true},
		"a clique of conflicts":                    {rows: []Row{count(1, 3, 4), count(1, 4, 5), count(1, 3, 5)}, folds: true},
		"a path of conflicts":                      {rows: []Row{count(1, 3, 4), count(1, 4, 5)}},
		"conflicts with all of a cap of one":       {rows: []Row{count(1, 0, 3), count(1, 1, 3), count(1, 2, 3)}, folds: true},
		"conflicts with some of a cap of one":      {rows: []Row{count(1, 0, 3), count(1, 1, 3)}},
		"a requirement":                            {rows: []Row{requires}},
		"a requirement that another row settles":   {rows: []Row{requires, count(0, 4)}, folds: true},
		"a limit that omits an element of no cost": {rows: []Row{{[]Term{{1, 2}, {2, 4}, {3, 6}}, math.MinInt64, 9}}, folds: true},
		"a limit across a group":                   {rows: []Row{{[]Term{{2, 2}, {3, 3}, {4, 4}}, math.MinInt64, 6}}},
		"a second resource":                        {rows: []Row{{[]Term{{3, 4}, {4, 4}, {5, 5}}, math.MinInt64, 8}}},
		"a target with the most profit":            {rows: []Row{target}},
		"a target with the least cost":             {rows: []Row{target}, minimize: true, folds: true},
		"two targets":                              {rows: []Row{target, target}, minimize: true},
	} {
		instance := Instance{Budget: 12, Rows: slices.Values(c.rows), Minimize: c.minimize}
		instance.Groups = []Group{{0, 0, 6}, {0, 0, 1}, {0, 0, 6}}
		for i, group := range []int{1, 1, 1, 0, 2, 2} {
			instance.Elements = append(instance.Elements, problem.Item{Cost: int64(i), Profit: int64(7 - i%3), Group: group})
		}
		if _, folds := instance.Settle().AsTree(); folds != c.folds {
			t.Errorf("%s: folds is %v", name, folds)
		}
	}
}

func TestWhatHasAShortcut(t *testing.T) {
	weigh := func(most int64, terms ...Term) Row { return Row{terms, math.MinInt64, most} }
	requires := func(a, b int) Row { return weigh(0, Term{a, 1}, Term{b, -1}) }
	bins := []Row{
		count(1, 0, 1), count(1, 2, 3), count(1, 4, 5),
		weigh(8, Term{0, 3}, Term{2, 4}, Term{4, 5}), weigh(9, Term{1, 3}, Term{3, 4}, Term{5, 5}),
	}
	for name, c := range map[string]struct {
		rows   []Row
		budget int64
		want   string
	}{
		"items in bins":               {bins, 100, "*fold.Bins"},
		"a bin that holds one":        {append(bins[:4:4], count(1, 1, 3, 5)), 100, "*fold.Bins"},
		"a budget that binds as well": {bins, 5, "side rules"},
		"a third rule on an element":  {append(bins[:5:5], count(2, 0, 3, 5)), 100, "side rules"},
		"two bins for an element":     {[]Row{bins[3], weigh(6, Term{0, 2}, Term{1, 3}, Term{3, 4})}, 100, "<nil>"},
		"no knapsack":                 {append(bins[:3:3], count(2, 0, 2, 4), count(2, 1, 3, 5)), 100, "<nil>"},
		"trees of requirements":       {[]Row{requires(0, 1), requires(2, 1), requires(1, 5), requires(3, 4)}, 9, "*fold.Forest"},
		"two prerequisites":           {[]Row{requires(0, 1), requires(0, 2)}, 9, "<nil>"},
		"a cycle":                     {[]Row{requires(0, 1), requires(1, 2), requires(2, 0)}, 9, "<nil>"},
	} {
		instance := Instance{Budget: c.budget, Groups: []Group{{Cap: 6}}, Rows: slices.Values(c.rows)}
		for i := range int64(6) {
			instance.Elements = append(instance.Elements, problem.Item{Cost: 1 + i, Profit: 7})
		}
		shortcut := instance.Settle().Shortcut()
		got := fmt.Sprintf("%T", shortcut)
		if b, isBins := shortcut.(*Bins); isBins && b.hasSideRules {
			got = "side rules"
		}
		if got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}
