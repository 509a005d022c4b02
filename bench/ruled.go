package main

import (
	"bufio"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// rule bounds the sum of the selected items' weights. The benchmark checks answers against these,
// and blmc sees only the model files.
type rule struct {
	weights map[int]int64
	bounds
}

type bounds struct{ min, max int64 }

func atMost(most int64) bounds   { return bounds{math.MinInt64, most} }
func atLeast(least int64) bounds { return bounds{least, math.MaxInt64} }

func (r rule) holds(in []bool) bool {
	var total int64
	for i, weight := range r.weights {
		if in[i] {
			total += weight
		}
	}
	return r.min <= total && total <= r.max
}

// ruled is a model with rules in the making. Each of its methods adds a rule both to the model and to its text.
type ruled struct {
	*model
	rng               *rand.Rand
	header            []string
	cells             [][]string // by column
	arguments, blocks strings.Builder
}

func (m *ruled) addColumn(name string, cell func(i int) string) {
	cells := make([]string, len(m.items))
	for i := range cells {
		cells[i] = cell(i)
	}
	m.header, m.cells = append(m.header, name), append(m.cells, cells)
}

func (m *ruled) addRule(weight func(i int) int64, b bounds) {
	r := rule{map[int]int64{}, b}
	for i := range m.items {
		r.weights[i] = weight(i)
	}
	m.rules = append(m.rules, r)
}

// total bounds the sum of a new column.
func (m *ruled) total(name string, values []int64, b bounds) {
	m.addColumn(name, func(i int) string { return fmt.Sprint(values[i]) })
	m.addRule(func(i int) int64 { return values[i] }, b)
	fmt.Fprintf(&m.blocks, "constraint %q {\nsum = %[1]q\n", name)
	if b.min > math.MinInt64 {
		fmt.Fprintf(&m.blocks, "min = %d\n", b.min)
	}
	if b.max < math.MaxInt64 {
		fmt.Fprintf(&m.blocks, "max = %d\n", b.max)
	}
	m.blocks.WriteString("}\n")
}

// mean bounds the mean of a new column from above.
func (m *ruled) mean(name string, values []int64, most int64) {
	m.addColumn(name, func(i int) string { return fmt.Sprint(values[i]) })
	m.addRule(func(i int) int64 { return values[i] - most }, atMost(0))
	fmt.Fprintf(&m.blocks, "constraint %q {\nmean = %[1]q\nmax = %d\n}\n", name, most)
}

// leastShare gives some items at least a percentage of what is spent.
func (m *ruled) leastShare(name string, isMember func(item) bool, percent int64) {
	m.addColumn(name, func(i int) string { return map[bool]string{true: "in", false: "out"}[isMember(m.items[i])] })
	m.addRule(func(i int) int64 {
		if isMember(m.items[i]) {
			return (100 - percent) * m.items[i].cost
		}
		return -percent * m.items[i].cost
	}, atLeast(0))
	fmt.Fprintf(&m.blocks, "constraint %q {\nwhere = \"%[1]s = 'in'\"\nsum = \"cost\"\nmin = \"%d%%\"\n}\n", name, percent)
}

// each bounds, for every value of a new column, the cost of its items, or with no costs their count.
// It writes a constraint, and leaves it to blmc to find those that fit a tree.
func (m *ruled) each(name string, values, costs []int64, boundsFor func(total int64) bounds) {
	m.addColumn(name, func(i int) string { return fmt.Sprint("k", values[i]) })
	sets := map[int64]map[int]int64{}
	for i, value := range values {
		if sets[value] == nil {
			sets[value] = map[int]int64{}
		}
		sets[value][i] = 1
		if costs != nil {
			sets[value][i] = costs[i]
		}
	}
	var mins, maxes []string
	for _, value := range slices.Sorted(maps.Keys(sets)) {
		b := boundsFor(sum(slices.Collect(maps.Values(sets[value]))))
		m.rules, maxes = append(m.rules, rule{sets[value], b}), append(maxes, fmt.Sprintf("k%d = %d", value, b.max))
		if b.min > math.MinInt64 {
			mins = append(mins, fmt.Sprintf("k%d = %d", value, b.min))
		}
	}
	fmt.Fprintf(&m.blocks, "locals {\n%s_min = { %s }\n%[1]s_max = { %[3]s }\n}\n", name,
		strings.Join(mins, ", "), strings.Join(maxes, ", "))
	fmt.Fprintf(&m.blocks, "constraint %q {\nby = %[1]q\nmax = local.%[1]s_max[each.key]\n", name)
	if mins != nil {
		fmt.Fprintf(&m.blocks, "min = local.%s_min[each.key]\n", name)
	}
	if costs != nil {
		m.blocks.WriteString("sum = \"cost\"\n")
	}
	m.blocks.WriteString("}\n")
}

// link gives the items an argument that names others: requires, requires_any or conflicts.
func (m *ruled) link(kind string, othersOf func(i int) []int) {
	fmt.Fprintf(&m.arguments, "%s = each.value.%[1]s\n", kind)
	m.addColumn(kind, func(i int) string {
		var keys []string
		anyOf := rule{map[int]int64{i: 1}, atMost(0)}
		for _, other := range slices.Compact(slices.Sorted(slices.Values(othersOf(i)))) {
			keys, anyOf.weights[other] = append(keys, fmt.Sprint("i", other)), -1
			switch kind {
			case "requires":
				m.rules = append(m.rules, rule{map[int]int64{i: 1, other: -1}, atMost(0)})
			case "conflicts":
				m.rules = append(m.rules, rule{map[int]int64{i: 1, other: 1}, atMost(1)})
			}
		}
		if kind == "requires_any" && keys != nil {
			m.rules = append(m.rules, anyOf)
		}
		return strings.Join(keys, "; ")
	})
}

const ruledHead = `budget {
limit = %d
minimize = %t
}
table "items" {
path = "items.csv"
key = "id"
}
element "item" {
for_each = table.items
cost = each.value.cost
profit = each.value.profit
allow_negative_profit = true
%s}
%s`

func (m *ruled) write(dir string) error {
	return errors.Join(
		os.MkdirAll(dir, 0o755),
		writeFile(filepath.Join(dir, "items.csv"), func(w *bufio.Writer) {
			fmt.Fprintln(w, "id,cost,profit,"+strings.Join(m.header, ","))
			for i, it := range m.items {
				fmt.Fprintf(w, "i%d,%d,%d", i, it.cost, it.profit)
				for _, column := range m.cells {
					fmt.Fprint(w, ",", column[i])
				}
				fmt.Fprintln(w)
			}
		}),
		writeFile(filepath.Join(dir, "main.blm.hcl"), func(w *bufio.Writer) {
			fmt.Fprintf(w, ruledHead, m.budget, m.minimize, m.arguments.String(), m.blocks.String())
		}),
	)
}
