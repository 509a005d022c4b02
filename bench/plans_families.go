package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
)

// works schedules building works over nine months with one pool of crews. A work is worth less for each
// month that it waits, and every third one must wait for an earlier one to end.
func works(n int, seed uint64) *plan {
	const months = 9
	rng := rand.New(rand.NewPCG(seed, uint64(n)))
	lengths := between(rng, n, 1, 3)
	crews := between(rng, n, 2, 9)
	worths := between(rng, n, 10, 40)
	pool, before := between(rng, months, int64(n)/2+4, int64(n)/2+10), slices.Repeat([]int{-1}, n)
	for i := 2; i < n; i += 3 {
		before[i] = rng.IntN(i)
	}
	p := newPlan(`budget { unlimited = true }
timeline "month" { periods = table.months }
element "item" {
  for_each = table.items
  duration = each.value.months
  after    = each.value.after
  profit   = each.value.worth * each.value.crews * each.value.months * (20 - option.month.index)
}
constraint "crews" {
  by     = "month"
  sum    = "crews"
  timing = "every"
  max    = table.months[each.key].crews
}
`)
	p.table("months", "crews", months, func(t int) string { return joined(pool[t]) })
	p.table("items", "months,crews,worth,after", n, func(i int) string {
		if before[i] < 0 {
			return joined(lengths[i], crews[i], worths[i]) + ","
		}
		return fmt.Sprintf("%s,i%d", joined(lengths[i], crews[i], worths[i]), before[i])
	})
	p.judge = func(picks []pick) (profit int64, err error) {
		used, ends := make([]int64, months), map[int]int{}
		for _, pick := range picks {
			i, start := pick.item, pick.options["month"]
			if ends[i] = start + int(lengths[i]); ends[i] > months {
				return 0, fmt.Errorf("work %d ends too late", i)
			}
			for t := start; t < ends[i]; t++ {
				used[t] += crews[i]
			}
			profit += worths[i] * crews[i] * lengths[i] * int64(20-start)
		}
		for _, pick := range picks {
			if end, isDone := ends[before[pick.item]]; before[pick.item] >= 0 && (!isDone || end > pick.options["month"]) {
				return 0, fmt.Errorf("work %d starts too soon", pick.item)
			}
		}
		return profit, within("month", used, pool)
	}
	return p
}

// lots chooses how much of each product to make. A lot has a set-up cost and a least size, and takes machine time.
func lots(n int, seed uint64) *plan {
	rng := rand.New(rand.NewPCG(seed, uint64(n)))
	costs := between(rng, n, 20, 300)
	margins := between(rng, n, 5, 120)
	minutes := between(rng, n, 1, 15)
	setUps := between(rng, n, 500, 6000)
	least := between(rng, n, 10, 60)
	most := between(rng, n, 80, 500)
	limits := []int64{11_000 * int64(n), 500 * int64(n)}
	p := newPlan(`budget { limit = %d }
element "item" {
  for_each   = table.items
  cost       = each.value.cost
  fixed_cost = each.value.set_up
  profit     = each.value.margin
  units {
    min = each.value.least
    max = each.value.most
  }
}
constraint "machine" {
  sum = "minutes"
  max = %d
}
`, limits[0], limits[1])
	p.table("items", "cost,margin,minutes,set_up,least,most", n, func(i int) string {
		return joined(costs[i], margins[i], minutes[i], setUps[i], least[i], most[i])
	})
	p.judge = func(picks []pick) (profit int64, err error) {
		used := make([]int64, 2)
		for _, pick := range picks {
			i := pick.item
			if pick.units < least[i] || pick.units > most[i] {
				return 0, fmt.Errorf("lot %d has %d units", i, pick.units)
			}
			used[0] += setUps[i] + pick.units*costs[i]
			used[1] += pick.units * minutes[i]
			profit += pick.units * margins[i]
		}
		return profit, within("resource", used, limits)
	}
	return p
}

// shifts covers the demand of n hours with shifts of four or nine hours, which may start at any hour.
func shifts(n int, seed uint64) *plan {
	rng := rand.New(rand.NewPCG(seed, uint64(n)))
	demand := between(rng, n, 5, 25)
	for hour := range demand {
		demand[hour] += 3 * int64(min(hour%24, 24-hour%24))
	}
	length := func(i int) int { return 4 + i%2*5 }
	wage := func(i int) int64 { return int64(35 + length(i)*(24-min(i/2%24, 24-i/2%24)/2)) }
	p := newPlan(`budget { minimize = true }
timeline "hour" {
  periods = table.hours
  overrun = true
}
element "item" {
  for_each = table.items
  start    = each.value.from
  duration = each.value.hours
  cost     = each.value.wage
  units { max = 80 }
}
constraint "staffed" {
  by    = "hour"
  count = "units"
  min   = table.hours[each.key].demand
}
`)
	p.table("hours", "demand", n, func(t int) string { return joined(demand[t]) })
	p.table("items", "from,hours,wage", 2*n, func(i int) string {
		return fmt.Sprintf("i%d,%d,%d", i/2, length(i), wage(i))
	})
	p.minimize = true
	p.judge = func(picks []pick) (cost int64, err error) {
		staff := make([]int64, n)
		for _, pick := range picks {
			for hour := pick.item / 2; hour < min(n, pick.item/2+length(pick.item)); hour++ {
				staff[hour] += pick.units
			}
			cost += pick.units * wage(pick.item)
		}
		return cost, within("hour", demand, staff)
	}
	return p
}

// softQuotas funds grants in five regions. A region may pass its share of the staff's hours, at a price for each hour.
func softQuotas(n int, seed uint64) *plan {
	const regions = 5
	rng := rand.New(rand.NewPCG(seed, uint64(n)))
	costs := between(rng, n, 100, 2000)
	scores := between(rng, n, 50, 1500)
	hours := between(rng, n, 5, 90)
	shares := between(rng, regions, 2*int64(n), 4*int64(n))
	prices := between(rng, regions, 3, 15)
	budget := sum(costs) / 3
	p := newPlan(`budget { limit = %d }
element "item" {
  for_each = table.items
  cost     = each.value.cost
  profit   = each.value.score
}
constraint "hours" {
  by      = "region"
  sum     = "hours"
  max     = table.regions[each.key].share
  penalty = table.regions[each.key].price
}
`, budget)
	p.table("regions", "share,price", regions, func(r int) string { return joined(shares[r], prices[r]) })
	p.table("items", "cost,score,hours,region", n, func(i int) string {
		return fmt.Sprintf("%s,i%d", joined(costs[i], scores[i], hours[i]), i%regions)
	})
	p.judge = func(picks []pick) (objective int64, err error) {
		used, left := make([]int64, regions), budget
		for _, pick := range picks {
			used[pick.item%regions] += hours[pick.item]
			objective += scores[pick.item]
			left -= costs[pick.item]
		}
		for region, total := range used {
			objective -= prices[region] * max(0, total-shares[region])
		}
		if left < 0 {
			return 0, errors.New("the selection is over budget")
		}
		return objective, nil
	}
	return p
}
