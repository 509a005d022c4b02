package simplex

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// admitBroken moves the waiting rows that the point breaks into the tableau, and reports whether
// there were any. It forgets those that can no longer bind.
func (t *Tableau) admitBroken(s *linear.State) bool {
	if len(t.waiting) == 0 {
		return false
	}
	t.Point(t.point)
	before, still := len(t.basic), t.waiting[:0]
	for _, row := range t.waiting {
		if !s.Sums[row].Binds() {
			continue
		}
		if v := t.slotOf(s, row); v.excess(v.value) != 0 {
			t.basic = append(t.basic, v)
		} else {
			still = append(still, row)
		}
	}
	*t.work += int64(3 * len(t.waiting))
	t.waiting = still
	t.writeLines(s, before)
	return len(t.basic) > before
}

// slotOf works out a row's sum at t.point.
func (t *Tableau) slotOf(s *linear.State, row int32) slot {
	value := float64(s.Sums[row].Taken)
	for _, term := range t.Rows[row].Terms {
		if r := s.Ranges[term.Index]; r.Low < r.High {
			value += float64(term.Weight) * (t.point[term.Index] - float64(r.Low))
		}
	}
	*t.work += int64(8 + 2*len(t.rows[row]))
	return slot{t.n + row, value * t.scale[t.n+row], t.rangeOf(s, t.n+row)}
}

// writeLines gives the rows from basic[first] on their lines, in terms of the resting variables.
func (t *Tableau) writeLines(s *linear.State, first int) {
	if first == len(t.basic) {
		return
	}
	for i := range first {
		t.where[t.basic[i].variable] = int32(i)
	}
	for j := range t.resting {
		t.where[t.resting[j].variable] = ^int32(j)
	}
	t.cells = slices.Grow(t.cells, (len(t.basic)-first)*t.stride)[:len(t.basic)*t.stride]
	for i := first; i < len(t.basic); i++ {
		line := t.line(i)
		clear(line)
		for _, e := range t.rows[t.basic[i].variable-t.n] {
			switch at := t.where[e.index]; {
			case !s.IsOpen(e.index):
			case at < 0:
				line[^at] += e.value
			default:
				addScaled(line, t.line(int(at)), e.value)
				*t.work += int64(len(line) / 2)
			}
		}
	}
}

// TableauSize estimates how many cells [Sparse.Tableau] would have.
func (lp *Sparse) TableauSize(s *linear.State) int {
	basic := 0
	for _, j := range s.Open() {
		if lp.place[j] >= 0 {
			basic++
		}
	}
	return (basic + 4) * len(s.Open())
}

// Tableau returns the dense form of the relaxation, which has just been solved for this state.
func (lp *Sparse) Tableau(s *linear.State) *Tableau {
	t := &Tableau{scaled: lp.scaled, workspace: lp.workspace, profit: lp.profit, stuck: -1}
	for v := range int32(len(lp.place)) {
		t.where[v] = -1
		if lp.place[v] < 0 && t.isOpen(s, v) {
			t.where[v] = int32(len(t.resting))
			t.resting, t.gain = append(t.resting, slot{v, lp.value[v], lp.ranges[v]}), append(t.gain, lp.gain[v])
		}
	}
	t.stride = len(t.resting)
	var rows []int32
	for place, v := range lp.basic {
		switch row := v - t.n; {
		case row < 0:
			t.copyLine(lp, int32(place), s.IsOpen(v))
		case t.Rows[row].Kind == linear.Tally:
			rows = append(rows, row)
		case !s.Sums[row].Binds():
		case len(t.Rows) <= fewRows || len(t.rows[row]) >= t.stride: // to check it would cost as much as to keep it
			rows = append(rows, row)
		default:
			t.waiting = append(t.waiting, row)
		}
	}
	t.Point(t.point)
	first := len(t.basic)
	for _, row := range rows {
		t.basic = append(t.basic, t.slotOf(s, row))
	}
	t.writeLines(s, first)
	return t
}

// copyLine adds a basic column of the sparse form, unless it is decided and nothing moves it.
func (t *Tableau) copyLine(lp *Sparse, place int32, open bool) {
	v, i := lp.basic[place], len(t.basic)
	t.basic = append(t.basic, slot{v, lp.value[v], lp.ranges[v]})
	t.cells = append(t.cells, make([]float64, t.stride)...)
	lp.computeLine(place)
	for k := range lp.line.indexes {
		if j := t.where[k]; j >= 0 {
			t.cells[i*t.stride+int(j)] = lp.line.values[k]
		}
	}
	if !open && t.isConstant(i) {
		t.dropBasic(i)
	}
}
