package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
)

// between draws n numbers from least to most.
func between(rng *rand.Rand, n int, least, most int64) []int64 {
	numbers := make([]int64, n)
	for i := range numbers {
		numbers[i] = least + rng.Int64N(most-least+1)
	}
	return numbers
}

// parcels loads vans of three sizes with about five parcels each. A parcel's fee follows its weight.
func parcels(n int, seed uint64) *plan {
	rng := rand.New(rand.NewPCG(seed, uint64(n)))
	weights := between(rng, n, 40, 400)
	fees := between(rng, n, 0, 90)
	payloads := between(rng, 2+n/10, 0, 2)
	for i, weight := range weights {
		fees[i] += weight
	}
	for van, size := range payloads {
		payloads[van] = 750 + 225*size
	}
	return packingPlan(weights, fees, payloads)
}

// packingPlan puts each item in at most one bin.
func packingPlan(weights, profits, capacities []int64) *plan {
	p := newPlan(`budget { unlimited = true }
element "item" {
  for_each = table.items
  options  = { bin = table.bins }
  cost     = each.value.weight
  profit   = each.value.profit
}
group "room" {
  by    = "bin"
  limit = table.bins[each.key].room
}
`)
	p.table("items", "weight,profit", len(weights), func(i int) string { return joined(weights[i], profits[i]) })
	p.table("bins", "room", len(capacities), func(i int) string { return joined(capacities[i]) })
	p.judge = func(picks []pick) (profit int64, err error) {
		used := make([]int64, len(capacities))
		for _, pick := range picks {
			used[pick.options["bin"]] += weights[pick.item]
			profit += profits[pick.item]
		}
		return profit, within("bin", used, capacities)
	}
	return p
}

// tasks gives each task to one of eight people. Those who are quicker at a task charge more by the hour.
func tasks(n int, seed uint64) *plan {
	const people = 8
	rng := rand.New(rand.NewPCG(seed, uint64(n)))
	var costs, hours [][]int64
	var available []int64
	for range people {
		own, charges := between(rng, n, 4, 30), between(rng, n, 0, 40)
		for task := range charges {
			charges[task] += 70 - own[task]
		}
		costs, hours = append(costs, charges), append(hours, own)
		available = append(available, max(30, sum(own)*3/4/people))
	}
	return assignmentPlan(costs, hours, available)
}

// assignmentPlan puts every item in one bin for the least cost. Costs and weights are by bin, and then by item.
func assignmentPlan(costs, weights [][]int64, capacities []int64) *plan {
	p := newPlan(`budget { minimize = true }
element "item" {
  for_each = table.items
  options  = { bin = table.bins }
  required = true
  cost     = each.value["cost_${option.bin.key}"]
  labels   = { weight = each.value["weight_${option.bin.key}"] }
}
constraint "room" {
  by  = "bin"
  sum = "weight"
  max = table.bins[each.key].room
}
`)
	var header []string
	for bin := range capacities {
		header = append(header, fmt.Sprintf("cost_i%d,weight_i%[1]d", bin))
	}
	p.table("items", strings.Join(header, ","), len(costs[0]), func(i int) string {
		var cells []int64
		for bin := range capacities {
			cells = append(cells, costs[bin][i], weights[bin][i])
		}
		return joined(cells...)
	})
	p.table("bins", "room", len(capacities), func(i int) string { return joined(capacities[i]) })
	p.minimize = true
	p.judge = func(picks []pick) (cost int64, err error) {
		if len(picks) < len(costs[0]) {
			return 0, errors.New("an item is in no bin")
		}
		used := make([]int64, len(capacities))
		for _, pick := range picks {
			bin := pick.options["bin"]
			used[bin] += weights[bin][pick.item]
			cost += costs[bin][pick.item]
		}
		return cost, within("bin", used, capacities)
	}
	return p
}

// unboundedPlan takes any number of each item.
func unboundedPlan(costs, profits []int64, budget int64) *plan {
	p := newPlan(`budget { limit = %d }
element "item" {
  for_each = table.items
  cost     = each.value.cost
  profit   = each.value.profit
  units {}
}
`, budget)
	p.table("items", "cost,profit", len(costs), func(i int) string { return joined(costs[i], profits[i]) })
	p.judge = func(picks []pick) (profit int64, err error) {
		var cost int64
		for _, pick := range picks {
			cost += pick.units * costs[pick.item]
			profit += pick.units * profits[pick.item]
		}
		return profit, within("budget", []int64{cost}, []int64{budget})
	}
	return p
}
