package limits

import (
	"cmp"
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/limits/interior"
)

// part is a menu that is ready to merge.
type part struct {
	choices []state // with losses above the least
	base    state   // the choice that stands for it until it is merged; its loss is the menu's least
	next    float64 // the least loss of any other choice
	key     float64
	// rest is the sum of the bases of the later parts, with the node's fixed choices.
	// No other choice of those parts loses less than restNext.
	rest     state
	restNext float64
}

// partSize is about the memory for a part of two choices, with its moves.
const partSize = 300

// partsOf prepares a node's menus in the order of merging: the largest, and then the most doubtful first.
func (s *solver) partsOf(n *node, menus []menu) []part {
	total := 0
	for _, m := range menus {
		total += len(m.choices)
	}
	parts, choices := make([]part, 0, len(menus)+1), make([]state, 0, total+1)
	largest := 0
	for i, m := range menus {
		choices = append(choices, m.choices...)
		p := s.newPart(n, choices[len(choices)-len(m.choices):], m.relaxed)
		if p.key == 0 {
			p.key = -1 / (1 + m.doubt)
		}
		parts = append(parts, p)
		if len(p.choices) > len(parts[largest].choices) {
			largest = i
		}
	}
	if len(parts) == 0 || len(parts[largest].choices) <= 2 {
		largest = len(parts)
		parts = append(parts, part{choices: append(choices[total:], state{})})
	}
	parts[largest].key = -infinity
	parts = sortedParts(parts)
	rest, next := n.fixed, infinity
	for i := len(parts) - 1; i >= 0; i-- {
		p := &parts[i]
		p.rest, p.restNext = rest, next
		if i > 0 {
			slices.SortFunc(p.choices, byLoss)
			rest, next = rest.plus(p.base), min(next, p.next)
			rest.trail = s.join(rest.trail, p.base.trail)
		}
	}
	return parts
}

func sortedParts(parts []part) []part {
	type place struct {
		key   float64
		index int
	}
	places, sorted := make([]place, len(parts)), make([]part, len(parts))
	for i := range parts {
		places[i] = place{parts[i].key, i}
	}
	slices.SortFunc(places, func(a, b place) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return a.index - b.index
	})
	for i, p := range places {
		sorted[i] = parts[p.index]
	}
	return sorted
}

// newPart takes as its base, of the choices that lose least, the nearest to what the relaxation uses.
func (s *solver) newPart(n *node, choices []state, near interior.Vector) part {
	least := leastLoss(choices)
	base := 0
	nearest := infinity
	for i := range choices {
		c := &choices[i]
		c.loss -= least
		if c.loss > s.tie {
			continue
		}
		c.loss = 0
		if distance := s.distance(n, c.use().Minus(near)); distance < nearest {
			base, nearest = i, distance
		}
	}
	p := part{choices: choices, base: choices[base], next: infinity}
	for i, c := range choices {
		if i != base {
			p.next = min(p.next, c.loss)
		}
	}
	p.base.loss, p.key = least, p.next
	return p
}

// distance measures a difference in use, in typical elements.
func (s *solver) distance(n *node, v interior.Vector) float64 {
	if !n.minds {
		v.Count = 0
	}
	return math.Abs(v.Cost)/s.typicalCost + math.Abs(v.Count)
}

// byLoss mixes equal losses, so that a merge that stops early has still seen all sorts of choices.
func byLoss(a, b state) int {
	if a.loss != b.loss {
		return cmp.Compare(a.loss, b.loss)
	}
	return cmp.Compare(scatter(a, 0), scatter(b, 0))
}

// scatter is a fixed hash to a number from 0 to 1, where chance is wanted and the result must still repeat.
func scatter(st state, salt int64) float64 {
	x := (uint64(st.cost+salt) + uint64(st.count)<<40 + 1) * 0x9E3779B97F4A7C15
	x = (x ^ x>>31) * 0xD6E8FEB86659FD93
	return float64(int64(x>>11)) * 0x1p-53
}
