package main

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
)

// recipe names a generated model.
type recipe struct {
	shape   string // flat, choice, tree or chain
	profits string // random, weak, strong, equal or concave
	n       int
	digits  int // of the largest cost
}

func (r recipe) String() string {
	return fmt.Sprintf("%s, %s, %s × %d digits", r.shape, r.profits, text.Thousands(fmt.Sprint(r.n)), r.digits)
}

type item struct {
	cost, profit int64
	group        int
}

type group struct{ parent, depth, cap int }

// model is a generated model. Its first group holds everything and has no cap.
type model struct {
	items    []item
	groups   []group
	budget   int64
	rules    []rule
	minimize bool
}

func (r recipe) generate(seed uint64) *model {
	rng := rand.New(rand.NewPCG(seed, uint64(r.n)))
	m := &model{groups: []group{{cap: r.n}}}
	owners := m.grow(r.shape, r.n)
	span := int64(math.Pow10(r.digits))
	supply := make([]float64, len(m.groups))
	for range r.n {
		cost := 1 + rng.Int64N(span)
		it := item{cost, profitOf(r.profits, cost, span, rng), owners[rng.IntN(len(owners))]}
		m.items = append(m.items, it)
		supply[it.group] += 0.4
	}
	// Each cap is a little below what its contents supply, so that caps bind at every level.
	for g := len(m.groups) - 1; g > 0; g-- {
		group := &m.groups[g]
		group.cap = max(1, int(supply[g]*(0.85+0.15*rng.Float64())))
		if r.shape == "choice" {
			group.cap = 1
		}
		supply[group.parent] += float64(group.cap)
	}
	m.budget = m.costOfRichest() / 100 * 57
	return m
}

// grow adds the groups of a shape, and returns those that hold elements of their own.
func (m *model) grow(shape string, n int) (owners []int) {
	var fanouts []int
	switch side := max(2, int(math.Round(math.Cbrt(float64(n)/15)))); shape {
	case "choice":
		fanouts = []int{n / 10}
	case "tree":
		fanouts = []int{side, side, side}
	case "chain":
		fanouts = slices.Repeat([]int{1}, 20)
	}
	level := []int{0}
	for depth, fanout := range fanouts {
		var next []int
		for _, parent := range level {
			for range fanout {
				next = append(next, len(m.groups))
				m.groups = append(m.groups, group{parent: parent, depth: depth + 1})
			}
		}
		level, owners = next, append(owners, next...)
	}
	if shape == "chain" {
		return owners
	}
	return level
}

// profitOf ties profit to cost in one of the classic ways. The closer the tie, the harder the model.
func profitOf(style string, cost, span int64, rng *rand.Rand) int64 {
	switch style {
	case "weak":
		return max(1, cost-span/10+rng.Int64N(span/5))
	case "strong":
		return cost + span/10
	case "equal":
		return cost
	case "concave":
		return int64(math.Sqrt(float64(cost) * float64(span)))
	}
	return 1 + rng.Int64N(span)
}

// place counts an element in its groups, unless one of them is full.
func (m *model) place(counts []int, it item) bool {
	for g := it.group; g > 0; g = m.groups[g].parent {
		if counts[g] == m.groups[g].cap {
			return false
		}
	}
	for g := it.group; g > 0; g = m.groups[g].parent {
		counts[g]++
	}
	return true
}

// costOfRichest returns what the best selection would cost with no budget.
func (m *model) costOfRichest() (cost int64) {
	counts := make([]int, len(m.groups))
	richestFirst := func(a, b item) int { return int(b.profit - a.profit) }
	for _, it := range slices.SortedStableFunc(slices.Values(m.items), richestFirst) {
		if m.place(counts, it) {
			cost += it.cost
		}
	}
	return cost
}

func (m *model) minimizes() bool { return m.minimize }

func (m *model) score(a answer) (int64, error) {
	selected, err := a.items()
	if err != nil {
		return 0, err
	}
	return m.profit(selected)
}

// profit returns the profit of a selection, or the rule that it breaks. Where the least cost is
// asked for, that is its cost with the sign turned.
func (m *model) profit(selected []int) (int64, error) {
	var cost, profit int64
	counts, seen := make([]int, len(m.groups)), make([]bool, len(m.items))
	for _, i := range selected {
		if seen[i] || !m.place(counts, m.items[i]) {
			return 0, fmt.Errorf("item %d is selected twice or breaks a cap", i)
		}
		seen[i] = true
		cost, profit = cost+m.items[i].cost, profit+m.items[i].profit
	}
	if cost > m.budget {
		return 0, errors.New("the selection is over budget")
	}
	if i := slices.IndexFunc(m.rules, func(r rule) bool { return !r.holds(seen) }); i >= 0 {
		return 0, fmt.Errorf("the selection breaks rule %d", i)
	}
	if m.minimize {
		return -cost, nil
	}
	return profit, nil
}

// write saves the model as a user would keep it: two CSV files and a short model file.
func (m *model) write(dir, cost, profit string) error {
	depth := m.groups[len(m.groups)-1].depth
	return errors.Join(
		os.MkdirAll(dir, 0o755),
		writeFile(filepath.Join(dir, "items.csv"), func(w *bufio.Writer) { m.writeItems(w, depth) }),
		writeFile(filepath.Join(dir, "caps.csv"), func(w *bufio.Writer) {
			fmt.Fprintln(w, "group,cap")
			for g, group := range m.groups {
				fmt.Fprintf(w, "g%d,%d\n", g, group.cap)
			}
		}),
		writeFile(filepath.Join(dir, "main.blm.hcl"), func(w *bufio.Writer) {
			fmt.Fprintf(w, modelHead, m.budget, cost, profit)
			for level := 1; level <= depth; level++ {
				fmt.Fprintf(w, "group \"level%d\" {\nby = \"level%[1]d\"\ncap = table.caps[each.key].cap\n", level)
			}
			fmt.Fprint(w, strings.Repeat("}\n", depth))
		}),
	)
}

const modelHead = `budget { limit = %d }
table "items" {
  path = "items.csv"
  key  = "id"
}
table "caps" {
  path = "caps.csv"
  key  = "group"
}
element "item" {
  for_each = table.items
  cost     = %s
  profit   = %s
}
`

func (m *model) writeItems(w *bufio.Writer, depth int) {
	fmt.Fprint(w, "id,cost,profit")
	for level := 1; level <= depth; level++ {
		fmt.Fprintf(w, ",level%d", level)
	}
	labels := make([]string, len(m.groups))
	for g := 1; g < len(labels); g++ {
		labels[g] = fmt.Sprintf("%s,g%d", labels[m.groups[g].parent], g)
	}
	for i, it := range m.items {
		padding := strings.Repeat(",", depth-m.groups[it.group].depth)
		fmt.Fprintf(w, "\ni%d,%d,%d%s%s", i, it.cost, it.profit, labels[it.group], padding)
	}
	fmt.Fprintln(w)
}

// literalBlocks returns a model without groups as one element block for each item.
func (m *model) literalBlocks() []byte {
	source := fmt.Appendf(nil, "budget {\n  limit = %d\n}\n", m.budget)
	for i, it := range m.items {
		source = fmt.Appendf(source, "\nelement \"i%d\" {\n  cost   = %d\n  profit = %d\n}\n", i, it.cost, it.profit)
	}
	return source
}

func writeFile(path string, fill func(*bufio.Writer)) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(file)
	fill(w)
	return errors.Join(w.Flush(), file.Close())
}
