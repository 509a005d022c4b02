// Package repair turns a choice that breaks some rows into one that breaks none, by local search.
// It suits tight packings, where the relaxation is no guide. It proves nothing, and heeds no profit.
//
// Each step takes a broken row, and makes the best move that would help it. A move changes one column,
// or among bits of which at most one is chosen, chooses another. Each row counts by how often it has
// been found broken with no good move left, so that the search does not stay in one place.
package repair

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/integer"
	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

const (
	none       = -1
	mostLooked = 100 // columns of one row in one step
)

// step gives a column a value.
type step struct {
	column int32
	value  int64
}

// move is one step, or two.
type move [2]step

type walk struct {
	*linear.State
	values []int64
	random *rand.Rand

	// By row:
	sums    []int64
	units   []float64 // 1 / its mean weight; 0 for a row that is not heeded
	weights []float64
	chosen  []int32 // for a menu, a row that allows one of its bits: the bit that is chosen, or none
	places  []int32 // in broken, or none

	// By column:
	menus   []int32 // the one that it moves within, or none
	resting []int   // the turn until which it may not change again

	broken []int32
	turn   int
}

// Repair changes the values, which lie in the ranges of a propagated state. It reports whether they
// meet every row, or false once halted does.
func Repair(s *linear.State, values []int64, halted func() bool) bool {
	w := newWalk(s, values)
	for ; len(w.broken) > 0; w.turn++ {
		if halted() {
			return false
		}
		best, change := w.bestMove(w.broken[w.random.IntN(len(w.broken))])
		if change >= 0 {
			for _, i := range w.broken {
				w.weights[i] += w.units[i]
			}
		}
		for _, st := range best {
			if st.column != none {
				w.apply(st)
				w.resting[st.column] = w.turn + 2 + w.random.IntN(6)
			}
		}
		s.Work += int64(40 + len(w.broken))
	}
	return true
}

func newWalk(s *linear.State, values []int64) *walk {
	rows := len(s.Rows)
	w := &walk{
		State: s, values: values, random: rand.New(rand.NewPCG(uint64(s.Work), 1)),
		sums: make([]int64, rows), units: make([]float64, rows),
		chosen: slices.Repeat([]int32{none}, rows), places: slices.Repeat([]int32{none}, rows),
		menus: slices.Repeat([]int32{none}, len(values)), resting: make([]int, len(values)),
	}
	for i := range int32(rows) {
		w.claim(i)
	}
	for i, row := range s.Rows {
		total := 0.0
		for _, term := range row.Terms {
			w.sums[i] += term.Weight * values[term.Index]
			total += math.Abs(float64(term.Weight))
		}
		if row.Kind != linear.Cut && s.Sums[i].Binds() {
			w.units[i] = float64(len(row.Terms)) / total
			w.file(int32(i))
		}
	}
	w.weights = slices.Clone(w.units)
	s.Work += int64(10 * s.Size)
	return w
}

// claim makes a row the menu of its bits if it allows one of them and none has a menu yet.
// It leaves one of them chosen at most.
func (w *walk) claim(i int32) {
	sum, terms := &w.Sums[i], w.Rows[i].Terms
	isUnfit := func(term linear.Entry) bool {
		return w.IsOpen(term.Index) && (w.Swing(term) != 1 || term.Weight != 1 || w.menus[term.Index] != none)
	}
	if sum.Max-sum.Least != 1 || !sum.Binds() || slices.ContainsFunc(terms, isUnfit) {
		return
	}
	for _, term := range terms {
		switch j := term.Index; {
		case !w.IsOpen(j):
			continue
		case w.values[j] == 1 && w.chosen[i] == none:
			w.chosen[i] = j
		default:
			w.values[j] = 0
		}
		w.menus[term.Index] = i
	}
}

// excess returns by how much a sum would break a row.
func (w *walk) excess(i int32, sum int64) int64 { return max(0, sum-w.Sums[i].Max, w.Sums[i].Min-sum) }

// file keeps the list of broken rows true for one row.
func (w *walk) file(i int32) {
	switch isBroken, at := w.excess(i, w.sums[i]) > 0, w.places[i]; {
	case isBroken && at == none:
		w.places[i], w.broken = int32(len(w.broken)), append(w.broken, i)
	case !isBroken && at != none:
		last := w.broken[len(w.broken)-1]
		w.broken[at], w.places[last] = last, at
		w.broken, w.places[i] = w.broken[:len(w.broken)-1], none
	}
}

func (w *walk) apply(st step) {
	j := st.column
	for _, e := range w.Columns[j] {
		w.sums[e.Index] += e.Weight * (st.value - w.values[j])
		if w.units[e.Index] != 0 {
			w.file(e.Index)
		}
	}
	w.values[j] = st.value
	if menu := w.menus[j]; menu != none && (st.value == 1 || w.chosen[menu] == j) {
		w.chosen[menu] = none
		if st.value == 1 {
			w.chosen[menu] = j
		}
	}
}

// change returns what a step would add to the weighted excess of all rows.
func (w *walk) change(st step) (change float64) {
	for _, e := range w.Columns[st.column] {
		before := w.sums[e.Index]
		after := before + e.Weight*(st.value-w.values[st.column])
		change += w.weights[e.Index] * float64(w.excess(e.Index, after)-w.excess(e.Index, before))
	}
	w.Work += int64(2 + 4*len(w.Columns[st.column]))
	return change
}

// bestMove returns the move that helps a broken row and adds least to the weighted excess.
func (w *walk) bestMove(row int32) (best move, least float64) {
	best, least = move{{column: none}, {column: none}}, math.Inf(1)
	consider := func(first, second step, change float64) {
		if change < least {
			best, least = move{first, second}, change
		}
	}
	terms, needed := w.Rows[row].Terms, w.excess(row, w.sums[row])
	start, looked := w.random.IntN(len(terms)), 0
	for k := 0; k < len(terms) && looked < mostLooked; k++ {
		term := terms[(start+k)%len(terms)]
		j, distance := term.Index, (needed-1)/integer.Abs(term.Weight)+1
		if (term.Weight > 0) == (w.sums[row] > w.Sums[row].Max) {
			distance = -distance
		}
		own := step{j, w.Ranges[j].Clamp(w.values[j] + distance)}
		w.Work += 4
		if own.value != w.values[j] && w.resting[j] <= w.turn {
			looked++
			w.movesWith(own, consider)
		}
	}
	return best, least
}

// movesWith considers each move that holds a step.
func (w *walk) movesWith(own step, consider func(first, second step, change float64)) {
	menu, change := w.menus[own.column], w.change(own)
	isAlone := menu == none || w.chosen[menu] == none
	mayStayEmpty := menu != none && w.Sums[menu].Min <= w.Sums[menu].Least
	if isAlone || mayStayEmpty && own.value == 0 {
		consider(own, step{column: none}, change)
	}
	if isAlone {
		return
	}
	former, back := w.chosen[menu], step{own.column, w.values[own.column]}
	w.apply(own)
	if own.value == 1 {
		consider(own, step{former, 0}, change+w.change(step{former, 0}))
	} else {
		terms := w.Rows[menu].Terms
		start := w.random.IntN(len(terms))
		for k := range min(len(terms), mostLooked) {
			j := terms[(start+k)%len(terms)].Index
			if j != own.column && w.IsOpen(j) && w.resting[j] <= w.turn {
				consider(own, step{j, 1}, change+w.change(step{j, 1}))
			}
		}
	}
	w.apply(back)
	w.chosen[menu] = former
}
