package lower

// A cumulative constraint and an after link both bound, for each period, a sum over all the periods
// up to it. Writing each sum out gives the engine the plainest rows, but takes quadratic room.
// So after every so many periods the sum so far is put in a column, and the later rows start from that.

import (
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/lang"
)

// periodsWrittenOut is more than a year of weeks, so that most plans need no such column.
const periodsWrittenOut = 64

// runningSum is a sum over the periods so far.
type runningSum struct {
	linear
	periods int // how many are written out in it
}

// extend returns a running sum with one more period.
func (p *Program) extend(sum runningSum, period linear) runningSum {
	if sum.periods >= p.periodsWrittenOut && !p.finished {
		sum = runningSum{linear: p.inOneColumn(sum.linear)}
	}
	return runningSum{linear: sum.plus(whole(1), period), periods: sum.periods + 1}
}

// inOneColumn returns the same sum in terms of a new column. A sum that would lose digits stays as it is.
func (p *Program) inOneColumn(sum linear) linear {
	how := conversion{scales: sum.precision().scales(maxDecimals, 0), room: ceiling / 4}
	terms, scale, outcome := p.terms(sum, how)
	if outcome != exact || len(terms) < 2 {
		return sum
	}
	step := scale.Number(reduce(terms, 0))
	least, most := p.reach(terms) // The column counts up from the least, since it cannot be negative.
	definition := engine.Constraint{Terms: terms, Min: least, Max: least}
	column := p.addColumn(Column{Kind: SumColumn, Index: p.sumColumns, step: step, definition: definition}, most-least)
	p.sumColumns++
	return linear{
		elements: []int32{int32(column)},
		weights:  []lang.Number{step},
		constant: sum.constant.Add(step.Mul(whole(least))),
	}
}

// total returns a constraint's count or sum, on top of the periods before it.
func (p *Program) total(c *lang.Constraint) linear {
	own := p.linearOf(c.Members, c.Part)
	if c.Previous == nil {
		return own
	}
	var sum runningSum
	var pending []*lang.Constraint // the earlier periods that have no sum yet, latest first
	for earlier := c.Previous; earlier != nil; earlier = earlier.Previous {
		if known, ok := p.running[earlier]; ok {
			sum = known
			break
		}
		pending = append(pending, earlier)
	}
	for _, earlier := range slices.Backward(pending) {
		sum = p.extend(sum, p.linearOf(earlier.Members, earlier.Part))
		if !p.finished { // A finished program may be in use on several goroutines.
			p.running[earlier] = sum
		}
	}
	return sum.plus(whole(1), own)
}
