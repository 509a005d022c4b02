package bins

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/integer"
)

// model is a problem whose numbers are as small as they can be, and never negative.
// It is not changed once made.
type model struct {
	Problem           // its places are in order of bin, and then of item
	origin  []int32   // by place: its index in the caller's problem
	given   int       // how many places the caller has
	ofItem  [][]int32 // by item: its places
	step    int64     // one of profit here is so much to the caller
	richest int64     // the highest profit of a place, and at least 1

	scale       int64   // a bound counts in these parts of one profit; 0 if the profits are too large for one
	priceLimit  float64 // no sum of prices within this can overflow
	weighsAlike bool    // each item has one weight, wherever it goes
	isAlike     bool    // moreover, it has one profit
	isOrdered   bool    // moreover, any item can take the place of a heavier one
}

func newModel(p Problem) *model {
	m := &model{Problem: p, ofItem: make([][]int32, len(p.Required)), given: len(p.Places)}
	m.weighsAlike, m.isAlike = true, true
	m.richest = 1
	least := slices.Repeat([]int64{math.MaxInt64}, len(p.Required))
	for i, place := range p.Places {
		if place.Weight <= p.Capacities[place.Bin] && (place.Profit > 0 || p.Required[place.Item]) {
			m.origin = append(m.origin, int32(i))
			least[place.Item] = min(least[place.Item], place.Profit)
		}
	}
	slices.SortStableFunc(m.origin, func(a, b int32) int {
		return cmp.Or(cmp.Compare(p.Places[a].Bin, p.Places[b].Bin), cmp.Compare(p.Places[a].Item, p.Places[b].Item))
	})
	m.Places, m.Capacities = make([]Place, len(m.origin)), make([]int64, len(p.Capacities))
	var unit int64 // of weight
	for k, i := range m.origin {
		place := p.Places[i]
		// A required item earns its least profit wherever it goes.
		if p.Required[place.Item] {
			place.Profit -= least[place.Item]
			if m.ofItem[place.Item] == nil {
				m.Settled += least[place.Item]
			}
		}
		m.Places[k], m.ofItem[place.Item] = place, append(m.ofItem[place.Item], int32(k))
		m.step = integer.GCD(m.step, place.Profit)
		m.Capacities[place.Bin] = min(m.Capacities[place.Bin]+place.Weight, p.Capacities[place.Bin])
		unit = integer.GCD(unit, place.Weight)
	}
	m.step, unit = max(m.step, 1), max(unit, 1)
	for bin := range m.Capacities {
		m.Capacities[bin] /= unit
	}
	for k := range m.Places {
		place := &m.Places[k]
		place.Weight, place.Profit = place.Weight/unit, place.Profit/m.step
		first := m.Places[m.ofItem[place.Item][0]]
		m.weighsAlike = m.weighsAlike && place.Weight == first.Weight
		m.isAlike = m.isAlike && m.weighsAlike && place.Profit == first.Profit
		m.richest = max(m.richest, place.Profit)
	}
	m.isOrdered = m.isAlike && m.hasEveryPlace()
	m.chooseScale()
	return m
}

// chooseScale shares the bits that the profits leave free between finer prices and higher ones.
func (m *model) chooseScale() {
	const leastHeadroom, finest = 6, 24
	terms := len(m.Places) + len(m.Required)
	free := 60 - bits.Len64(uint64(m.richest)) - bits.Len(uint(terms))
	if free < leastHeadroom {
		return
	}
	fineness := min(finest, (free-leastHeadroom)*2/3)
	m.scale = 1 << fineness
	m.priceLimit = float64(m.richest << (free - fineness))
}

// outerProfit turns a profit into the caller's.
func (m *model) outerProfit(profit int64) int64 { return m.Settled + m.step*profit }

// packing gives each item a place, or leaves it out.
type packing struct {
	choice []int32 // by item; nil if there is no packing yet
	profit int64   // -1 if there is none
}

// packingOf reads the caller's choice of places.
func (m *model) packingOf(in []bool) packing {
	if in == nil {
		return packing{profit: -1}
	}
	p := packing{choice: slices.Repeat([]int32{out}, len(m.Required))}
	for k, place := range m.Places {
		if in[m.origin[k]] {
			p.choice[place.Item] = int32(k)
			p.profit += place.Profit
		}
	}
	return p
}

// hasEveryPlace reports whether each item has a place in each bin that is large enough for it.
func (m *model) hasEveryPlace() bool {
	for _, places := range m.ofItem {
		missing := 0
		for _, capacity := range m.Capacities {
			if len(places) > 0 && m.Places[places[0]].Weight <= capacity {
				missing++
			}
		}
		for i, k := range places {
			if i == 0 || !m.isSameSpot(places[i-1], k) {
				missing--
			}
		}
		if missing > 0 {
			return false
		}
	}
	return true
}

// placesOf writes a packing as the caller's choice among so many places.
func (m *model) placesOf(p packing) []bool {
	in := make([]bool, m.given)
	for _, k := range p.choice {
		if k != out {
			in[m.origin[k]] = true
		}
	}
	return in
}
