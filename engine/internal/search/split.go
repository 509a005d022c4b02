package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/simplex"
)

// side is one of the two parts that a node is split into.
type side struct {
	linear.Decision
	record   *record // where to note what the decision lost, or nil
	distance float64 // how far it moves the variable
	before   float64 // the relaxation's profit without it
}

// history holds what rounding each of the first problem's columns down and up has lost so far,
// for each unit moved. The last is the tally's.
type history [][2]record

type record struct {
	total float64
	count int32
}

func (r *record) note(loss float64) {
	// Old figures fade, as the target and the depth change.
	if r.count == 64 {
		r.total, r.count = r.total/2, 32
	}
	r.total, r.count = r.total+loss, r.count+1
}

// option is a variable to split on, with what each way is expected to lose.
type option struct {
	simplex.Basic
	loss  [2]float64 // down and up
	score float64
}

func (t *tree) records(variable int32) *[2]record {
	if int(variable) >= len(t.state.Ranges) {
		return &t.history[len(t.history)-1]
	}
	return &t.history[t.state.Origin[variable]]
}

// sides returns the two ways to round a variable, down and up.
func (t *tree) sides(lp simplex.Relaxation, b simplex.Basic) [2]side {
	below, records := math.Floor(b.Value), t.records(b.Variable)
	return [2]side{
		{linear.Decision{Variable: b.Variable, Min: -linear.Infinity, Max: int64(below)}, &records[0], b.Value - below, lp.Profit()},
		{linear.Decision{Variable: b.Variable, Min: int64(below) + 1, Max: linear.Infinity}, &records[1], below + 1 - b.Value, lp.Profit()},
	}
}

// choose picks the fractional variable whose two sides are expected to lose most.
//
// With few of them, one step of the simplex foresees that well. With many it does not, as each is
// tied to the others: then what they lost before is the better guide. The side that loses less comes first.
func (t *tree) choose(lp simplex.Relaxation, splits int) (first, second side) {
	const fewOptions = 16
	// Wide columns can take turns to move by one step, for as long as their ranges last. Halving ends that.
	if splits > 64+2*len(t.state.Ranges) {
		widest := slices.MaxFunc(t.state.Open(), func(a, b int32) int {
			return cmp.Compare(t.state.Ranges[a].Width(), t.state.Ranges[b].Width())
		})
		return t.halve(lp, widest)
	}
	room := max(lp.Profit()-t.floor(t.Wanted()), 0.03*float64(t.state.Step))
	options := t.options[:0]
	for _, b := range t.fractional {
		if t.splits(b) {
			options = append(options, option{Basic: b})
		}
	}
	t.options = options
	if len(options) == 0 {
		return t.anySplit(lp)
	}
	many := len(options) > fewOptions
	if many {
		options = t.shortlist(options, room)
	}
	for k := range options {
		o := &options[k]
		down, up := lp.Penalties(o.Basic)
		o.loss = [2]float64{max(o.loss[0], down), max(o.loss[1], up)}
		o.rate(room)
	}
	best := slices.MinFunc(options, byScore)
	sides := t.sides(lp, best.Basic)
	if !many {
		sides[0].record, sides[1].record = nil, nil
	}
	if best.loss[1] <= best.loss[0] {
		return sides[1], sides[0]
	}
	return sides[0], sides[1]
}

// shortlist returns the options that have lost most in the past, and those with no past.
func (t *tree) shortlist(options []option, room float64) []option {
	for k := range options {
		o := &options[k]
		fraction, hoped := o.Value-math.Floor(o.Value), *o
		for way, r := range t.records(o.Variable) {
			distance := [2]float64{fraction, 1 - fraction}[way]
			hoped.loss[way] = distance * room
			if r.count > 0 {
				hoped.loss[way] = distance * r.total / float64(r.count)
				o.loss[way] = hoped.loss[way]
			}
		}
		hoped.rate(room)
		o.score = hoped.score
	}
	slices.SortFunc(options, byScore)
	return options[:min(len(options), 6)]
}

// rate multiplies the two losses, so that a split must do well on both sides. To lose more than the
// room that the target leaves is worth no more.
func (o *option) rate(room float64) {
	o.score = (min(o.loss[0], room) + room/1000) * (min(o.loss[1], room) + room/1000)
}

func byScore(a, b option) int {
	return cmp.Or(cmp.Compare(b.score, a.score), int(a.Variable-b.Variable))
}

// splits reports whether both ways of rounding a variable would narrow the state. The simplex
// should suggest no other, but the search must end even if it does.
func (t *tree) splits(b simplex.Basic) bool {
	row := int(b.Variable) - len(t.state.Ranges)
	if row < 0 {
		r := t.state.Ranges[b.Variable]
		return b.Value > float64(r.Low) && b.Value < float64(r.High)
	}
	sum := &t.state.Sums[row]
	return b.Value > float64(max(sum.Min, sum.Least)) && b.Value < float64(min(sum.Max, sum.Most))
}

// learn solves the relaxation after a decision, and notes what that lost.
func (t *tree) learn(lp simplex.Relaxation, s side) {
	if s.record == nil {
		return
	}
	floor := t.floor(t.Wanted())
	outcome := lp.Solve(t.state, floor, stride)
	loss := max(s.before-lp.Profit(), 0)
	if outcome == simplex.Infeasible {
		loss = max(loss, s.before-max(floor, -math.Abs(s.before)))
	}
	if loss < math.MaxFloat64 {
		s.record.note(loss / max(s.distance, 0.01))
	}
}

// anySplit is for a node that has nothing fractional to split on, yet is not ruled out: more
// selections are wanted, the numbers are too fine for the bound, or the simplex has failed. It
// halves the column that loses least.
func (t *tree) anySplit(lp simplex.Relaxation) (first, second side) {
	s := t.state
	j := slices.MinFunc(s.Open(), func(a, b int32) int {
		if s.Idle[a] != s.Idle[b] && t.search.Keep > 0 { // idle columns mostly follow from the others
			if s.Idle[a] {
				return 1
			}
			return -1
		}
		return cmp.Compare(math.Abs(t.bound.Gain[a]), math.Abs(t.bound.Gain[b]))
	})
	return t.halve(lp, j)
}

// halve splits a column's range in the middle, and leaves the side that holds the point for last.
func (t *tree) halve(lp simplex.Relaxation, j int32) (first, second side) {
	lp.Point(t.point)
	r := t.state.Ranges[j]
	halves := r.Halves()
	first.Decision = linear.Decision{Variable: j, Min: halves[0].Low, Max: halves[0].High}
	second.Decision = linear.Decision{Variable: j, Min: halves[1].Low, Max: halves[1].High}
	if nearest(t.point[j], r) <= halves[0].High {
		return second, first
	}
	return first, second
}
