package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// family is a way to generate models with rules beyond nested caps.
type family struct {
	name string
	draw func(m *ruled, n int)
}

// priced adds n items whose profit is within a share of their cost, and a budget for a share of them all.
func (m *ruled) priced(n int, spread, share float64) {
	var total int64
	for range n {
		cost := 50 + m.rng.Int64N(20_000)
		m.items = append(m.items, item{cost: cost, profit: 1 + int64(float64(cost)*(1+spread*(2*m.rng.Float64()-1)))})
		total += cost
	}
	m.budget = int64(share * float64(total))
}

// column returns one value for each item.
func (m *ruled) column(value func(i int) int64) []int64 {
	values := make([]int64, len(m.items))
	for i := range values {
		values[i] = value(i)
	}
	return values
}

func (m *ruled) among(kinds int) []int64 {
	return m.column(func(int) int64 { return m.rng.Int64N(int64(kinds)) })
}

func (m *ruled) costs() []int64 { return m.column(func(i int) int64 { return m.items[i].cost }) }

// shareOf returns bounds of at most a random share, between low and high, of a total.
func (m *ruled) shareOf(low, high float64) func(total int64) bounds {
	return func(total int64) bounds { return atMost(int64(float64(total) * (low + (high-low)*m.rng.Float64()))) }
}

func always(b bounds) func(int64) bounds { return func(int64) bounds { return b } }

// departments limits spending for departments and, within them, for teams of about 25 items.
func departments(m *ruled, n int) {
	m.priced(n, 0.4, 0.33)
	side := max(2, int(math.Sqrt(float64(n)/25)))
	teams := m.among(side * side)
	m.each("department", m.column(func(i int) int64 { return teams[i] / int64(side) }), m.costs(), m.shareOf(0.3, 0.42))
	m.each("team", teams, m.costs(), m.shareOf(0.3, 0.55))
}

// linkedDepartments adds to departments what takes it out of the tree: some dependencies, and a second resource.
func linkedDepartments(m *ruled, n int) {
	departments(m, n)
	m.link("requires", func(int) []int {
		if m.rng.IntN(40) > 0 {
			return nil
		}
		return []int{m.rng.IntN(n)}
	})
	staff := m.column(func(int) int64 { return 1 + m.rng.Int64N(20) })
	m.total("staff", staff, atMost(sum(staff)*3/10))
}

// funds has six large groups with limits, and profit that is cost plus a constant.
func funds(m *ruled, n int) {
	m.priced(n, 0, 0.33)
	for i := range m.items {
		m.items[i].profit += 1500
	}
	m.each("fund", m.among(6), m.costs(), m.shareOf(0.27, 0.45))
}

// duties has groups that must each select a few items, though most items make a loss.
func duties(m *ruled, n int) {
	m.priced(n, 0.8, 0.2)
	for i := range m.items {
		m.items[i].profit -= 16_000
	}
	m.each("duty", m.among(n/25), nil, func(size int64) bounds { return bounds{size / 6, size / 2} })
}

// cover reaches a target at the least cost, with a cap for each supplier.
func cover(m *ruled, n int) {
	m.priced(n, 0.3, 1)
	m.minimize = true
	m.each("supplier", m.among(n/20), nil, m.shareOf(0.3, 0.5))
	m.total("yield", m.column(func(i int) int64 { return m.items[i].profit }), atLeast(m.budget/3))
}

// diet reaches five targets at the least cost.
func diet(m *ruled, n int) {
	m.priced(n, 0, 1)
	m.minimize = true
	for k := range 5 {
		amounts := m.column(func(i int) int64 { return m.rng.Int64N(40+m.items[i].cost/100) * m.rng.Int64N(2) })
		m.total(fmt.Sprint("nutrient", k), amounts, atLeast(sum(amounts)/5))
	}
}

// league fills exact positions, with few players from any one club.
func league(m *ruled, n int) {
	m.priced(n, 0.35, 0)
	m.budget = 150_000
	m.each("position", m.among(4), nil, always(bounds{4, 4}))
	clubs := m.column(func(i int) int64 { return m.items[i].profit*12/m.items[i].cost + m.rng.Int64N(8) })
	m.each("club", clubs, nil, always(atMost(2)))
}

// quotas has caps by office and, across them, by subject.
func quotas(m *ruled, n int) {
	m.priced(n, 0.25, 0.25)
	side := int(math.Sqrt(float64(n)))
	m.each("office", m.among(side), nil, m.shareOf(0.18, 0.42))
	m.each("subject", m.among(side), nil, m.shareOf(0.18, 0.42))
}

// resources returns a family with so many resources beside the budget, whose use adds to profit.
func resources(count int) func(*ruled, int) {
	return func(m *ruled, n int) {
		m.priced(n, 0.4, 0.3)
		for k := range count {
			uses := m.column(func(int) int64 { return 1 + m.rng.Int64N(1000) })
			for i, use := range uses {
				m.items[i].profit += use * (5 + m.rng.Int64N(10))
			}
			m.total(fmt.Sprint("resource", k), uses, atMost(sum(uses)*3/10))
		}
	}
}

// roadmap has features that draw on four teams, build on earlier ones and sometimes conflict.
func roadmap(m *ruled, n int) {
	m.priced(n, 0.9, 0.4)
	for k := range 4 {
		days := m.column(func(i int) int64 { return m.rng.Int64N(2) * (1 + m.rng.Int64N(5+m.items[i].cost/1000)) })
		m.total(fmt.Sprint("days", k), days, m.shareOf(0.33, 0.45)(sum(days)))
	}
	earlier := func(chance float64) func(i int) []int {
		return func(i int) (others []int) {
			for i > 0 && m.rng.Float64() < chance {
				others = append(others, i-1-m.rng.IntN(min(i, 40)))
			}
			return others
		}
	}
	m.link("requires", earlier(0.3))
	m.link("conflicts", earlier(0.08))
}

// rivals has many conflicts at random, and profit that is cost plus a constant.
func rivals(m *ruled, n int) {
	m.priced(n, 0, 0.08)
	for i := range m.items {
		m.items[i].profit += 2000
	}
	m.link("conflicts", func(i int) (others []int) {
		for range i / 12 {
			others = append(others, m.rng.IntN(i))
		}
		return others
	})
}

// sensors cost money, and each site brings a profit if any sensor near it is selected.
func sensors(m *ruled, n int) {
	placed := n / 3
	m.priced(placed, 0, 0.1)
	for i := range m.items {
		m.items[i].profit = 0
	}
	for len(m.items) < n {
		m.items = append(m.items, item{profit: 1 + m.rng.Int64N(30)})
	}
	m.link("requires_any", func(i int) (others []int) {
		for k := 0; i >= placed && k <= m.rng.IntN(5); k++ {
			others = append(others, (i+m.rng.IntN(25))%placed)
		}
		return others
	})
}

// prudent bounds the mean risk, and gives cheap items a least share of the spending.
func prudent(m *ruled, n int) {
	m.priced(n, 0.5, 0.3)
	risks := m.column(func(i int) int64 { return 30*m.items[i].profit/m.items[i].cost + m.rng.Int64N(25) })
	m.mean("risk", risks, 46)
	m.leastShare("cheap", func(it item) bool { return it.cost < 7000 }, 30)
}

// years places each project in one of three years, each with its own limit. Later is worth less.
func years(m *ruled, n int) {
	for range n / 3 {
		cost := 5 + m.rng.Int64N(95)
		worth := cost * (10 + m.rng.Int64N(40))
		for year := range int64(3) {
			m.items = append(m.items, item{cost: cost, profit: worth * (10 - year) / 10})
		}
	}
	m.budget = sum(m.costs()) / 6
	m.each("project", m.column(func(i int) int64 { return int64(i / 3) }), nil, always(atMost(1)))
	m.each("year", m.column(func(i int) int64 { return int64(i % 3) }), m.costs(), always(atMost(m.budget/3)))
}

// exact must use two amounts to the last unit.
func exact(m *ruled, n int) {
	m.priced(n, 0.5, 0.45)
	cheap := slices.Sorted(slices.Values(m.costs()))[n/2]
	for k := range 2 {
		uses := m.column(func(int) int64 { return 1 + m.rng.Int64N(500) })
		met := sum(m.column(func(i int) int64 { return uses[i] * min(1, max(0, cheap-m.items[i].cost)) }))
		m.total(fmt.Sprint("amount", k), uses, bounds{met, met})
	}
}

func sum(values []int64) (total int64) {
	for _, v := range values {
		total += v
	}
	return total
}

func (f family) generate(n int, seed uint64) *ruled {
	m := &ruled{model: &model{groups: []group{{}}}, rng: rand.New(rand.NewPCG(seed, uint64(n)))}
	f.draw(m, n)
	return m
}
