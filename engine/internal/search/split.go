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
	record   *record // where to note what it lost, or nil
	distance float64 // how far it moves the point
	before   float64 // the relaxation's profit without it
}

// option is a variable to split on, with what each way is expected to lose.
type option struct {
	simplex.Basic
	records *[2]record
	loss    [2]float64 // down and up
	score   float64
}

// sides returns the two ways to round an option, down and up.
func (o *option) sides(lp simplex.Relaxation) [2]side {
	below := math.Floor(o.Value)
	down := side{Decision: linear.Decision{Variable: o.Variable, Min: -linear.Infinity, Max: int64(below)}}
	up := side{Decision: linear.Decision{Variable: o.Variable, Min: int64(below) + 1, Max: linear.Infinity}}
	down.distance, up.distance = o.Value-below, below+1-o.Value
	down.before, up.before = lp.Profit(), lp.Profit()
	if o.records != nil {
		down.record, up.record = &o.records[0], &o.records[1]
	}
	return [2]side{down, up}
}

// choose picks the split whose two sides are expected to lose most. The side that loses less comes first.
// There have been so many splits on the way to the node.
//
// With few fractions, one step of the simplex foresees the losses well. With many it does not, as each
// is tied to the others: then what they lost before is the better guide.
func (t *tree) choose(lp simplex.Relaxation, splits int) (first, second side) {
	s := t.state
	// Wide columns can take turns to move by one step, for as long as their ranges last. Halving ends that.
	if splits > 64+2*len(s.Ranges) {
		return t.halve(lp, slices.MaxFunc(s.Open(), func(a, b int32) int {
			return cmp.Compare(s.Ranges[a].Width(), s.Ranges[b].Width())
		}))
	}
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
	many := len(options) > t.search.many
	if charge, isOpen := t.openCharge(); isOpen {
		isFree := func(o option) bool { return int(o.Variable) >= len(s.Ranges) || s.Profit[o.Variable] == 0 }
		if options = slices.DeleteFunc(options, isFree); len(options) == 0 {
			second, first = t.halve(lp, charge)
			return first, second
		}
	}
	room := max(lp.Profit()-t.floor(t.Wanted()), 0.03*float64(s.Step))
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
	sides := best.sides(lp)
	if best.loss[1] <= best.loss[0] {
		return sides[1], sides[0]
	}
	return sides[0], sides[1]
}

// shortlist returns the options that have lost most in the past. Those with no past are hoped to lose much.
func (t *tree) shortlist(options []option, room float64) []option {
	for k := range options {
		o := &options[k]
		o.records = t.records(o.Variable)
		fraction, hoped := o.Value-math.Floor(o.Value), *o
		for way, r := range o.records {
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
	t.state.Work += int64(40 * len(options))
	return options[:min(len(options), 6)]
}

// rate multiplies the two losses, so that a split must do well on both sides. To lose more than the
// room that the target leaves is worth no more.
func (o *option) rate(room float64) {
	o.score = (min(o.loss[0], room) + room/1000) * (min(o.loss[1], room) + room/1000)
}

func byScore(a, b option) int {
	if a.score != b.score {
		return cmp.Compare(b.score, a.score)
	}
	return int(a.Variable - b.Variable)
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
	return b.Value > float64(sum.End(-1)) && b.Value < float64(sum.End(1))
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
