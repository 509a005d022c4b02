package conflict

import "github.com/blm-lang/blmc/engine"

// A selection that breaks just one of the remaining rules is a witness for it: without that rule, the
// others do not conflict. Adding or dropping one element often gives a witness for another rule, and so on
// along a whole chain of links, with no solve. Research on SAT solvers calls this model rotation.

// mostFlips is how often one element is added or dropped in a walk, which keeps the walk linear.
const mostFlips = 8

// walk is a selection that moves from witness to witness.
type walk struct {
	*finder
	rows    []*row
	usesOf  func(element int) []use
	taken   []int64 // the copies of each element
	flips   []uint8
	sums    []int64
	visited []bool
	// broken counts the rows that the selection breaks. Where that is 1, indexSum is that row's index.
	broken, indexSum int
}

// learn marks the rules that a selection, and those a few steps from it, prove to be needed.
func (f *finder) learn(solution engine.Solution) {
	rows, n := f.rows(), len(f.instance.Elements)
	w := walk{
		finder: f, rows: rows, usesOf: f.uses(rows),
		taken: make([]int64, n), flips: make([]uint8, n),
		sums: make([]int64, len(rows)), visited: make([]bool, len(rows)),
	}
	for k := range rows {
		w.count(k, 1)
	}
	for place, i := range solution.Selected {
		if solution.Counts == nil {
			w.take(i, 1)
		} else {
			w.take(i, solution.Counts[place])
		}
	}
	w.markSoleRule()
	w.visit()
}

// markSoleRule marks a rule as needed if all the broken rows are its own.
func (w *walk) markSoleRule() {
	var sole *rule
	for k, r := range w.rows {
		if w.sums[k] <= r.most {
			continue
		}
		if sole != nil && sole != r.rule {
			return
		}
		sole = r.rule
	}
	if sole != nil {
		sole.needed = true
	}
}

// visit goes on from a selection that breaks one row, by each change of one element that mends it.
func (w *walk) visit() {
	k := w.indexSum
	if w.broken != 1 || w.visited[k] {
		return
	}
	r := w.rows[k]
	w.visited[k], r.rule.needed = true, true
	for _, term := range r.terms {
		i, before := term.Element, w.taken[term.Element]
		var after int64
		if before == 0 {
			after = w.copies(i)
		}
		if mends := w.sums[k]+r.load(term)*(after-before) <= r.most; mends && w.flips[i] < mostFlips {
			w.flips[i]++
			w.take(i, after)
			w.visit()
			w.take(i, before)
		}
	}
}

// take gives an element so many copies.
func (w *walk) take(i int, copies int64) {
	more := copies - w.taken[i]
	w.taken[i] = copies
	for _, u := range w.usesOf(i) {
		w.count(u.row, -1)
		w.sums[u.row] += u.load * more
		w.count(u.row, 1)
	}
}

// count adds a row to the broken ones, or with −1 takes it from them, if it is broken.
func (w *walk) count(k, step int) {
	if w.sums[k] > w.rows[k].most {
		w.broken += step
		w.indexSum += step * k
	}
}
