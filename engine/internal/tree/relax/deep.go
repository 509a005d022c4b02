package relax

import (
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
	"github.com/blm-lang/blmc/engine/internal/wide"
)

// isDeep reports whether greedy.best would look at each element more often than a tournament does.
// In a long chain of groups it sees the same candidates again at every level.
func isDeep(p *problem.Problem) bool {
	const looksPerElement = 100
	looks := 0
	for _, group := range p.Groups {
		looks += int(group.Cap-group.Min) + int(group.Need)
	}
	return looks > looksPerElement*p.Len()
}

// bestInDeepTree makes the same choices as best, in O(n log n) steps at any depth. A subtree's
// elements are adjacent, so a group finds its lightest or heaviest candidate by a range query.
func (g *greedy) bestInDeepTree(price Price) problem.Selection {
	weights, in := make([]wide.Int, g.Len()), make([]bool, g.Len())
	first := make([]int32, len(g.Groups)) // by group: the first element of its subtree
	for i, group := range g.Groups {
		first[i] = group.Start
	}
	for e := range weights {
		weights[e] = price.weight(g.Cost[e], g.Profit[e])
	}
	lightest, heaviest := newTournament(weights, false), newTournament(weights, true)
	withdraw := func(e int32) {
		lightest.remove(e)
		heaviest.remove(e)
	}
	clear(g.passed)
	for i, group := range g.Groups {
		candidates := g.passed[i] + group.End - group.Start
		for ; candidates > group.Cap-group.Min+group.Need; candidates-- {
			withdraw(lightest.winner(first[i], group.End))
		}
		for range group.Need {
			e := heaviest.winner(first[i], group.End)
			in[e] = true
			withdraw(e)
		}
		if group.Parent >= 0 {
			g.passed[group.Parent] += candidates - group.Need
			first[group.Parent] = min(first[group.Parent], first[i])
		}
	}
	for _, e := range heaviest.winners[g.Len():] {
		if e != nobody {
			in[e] = weights[e].Positive()
		}
	}
	return g.Select(in)
}

// tournament is a segment tree that finds the heaviest or the lightest element left in a range.
type tournament struct {
	weights []wide.Int
	heavy   bool
	winners []int32 // element e is at len(weights) + e, and i holds the winner of 2i and 2i + 1
}

const nobody = -1

func newTournament(weights []wide.Int, heavy bool) *tournament {
	n := len(weights)
	t := &tournament{weights, heavy, make([]int32, 2*n)}
	for e := range n {
		t.winners[n+e] = int32(e)
	}
	for i := n - 1; i > 0; i-- {
		t.winners[i] = t.match(t.winners[2*i], t.winners[2*i+1])
	}
	return t
}

func (t *tournament) match(a, b int32) int32 {
	if a == nobody || b != nobody && t.weights[a].Less(t.weights[b]) == t.heavy {
		return b
	}
	return a
}

func (t *tournament) remove(e int32) {
	i := len(t.weights) + int(e)
	t.winners[i] = nobody
	for i /= 2; i > 0 && t.winners[i] == e; i /= 2 {
		t.winners[i] = t.match(t.winners[2*i], t.winners[2*i+1])
	}
}

// winner looks among the elements from start up to, but not including, end.
func (t *tournament) winner(start, end int32) int32 {
	best := int32(nobody)
	for i, j := len(t.weights)+int(start), len(t.weights)+int(end); i < j; i, j = (i+1)/2, j/2 {
		if i%2 == 1 {
			best = t.match(best, t.winners[i])
		}
		if j%2 == 1 {
			best = t.match(best, t.winners[j-1])
		}
	}
	return best
}
