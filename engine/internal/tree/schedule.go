package tree

import (
	"errors"
	"math"
)

// schedule chooses the size of each core. The work of a round may be anything from linear to
// exponential in its size, so it is modelled as a power, work = a × size^growth, fitted to the last
// two rounds. If 16 elements took 10,000 and 32 took 40,000, growth is 2, and a round planned
// to take 200,000 gets 32 × √5 = 71 elements. A round that costs far more than planned is abandoned.
//
// A node's rounds come to an end, because each one that leaves the node unfinished does one of these:
//
//   - It solves a larger core than any before it. Cores are no larger than the node.
//   - It runs out of work, which raises the planned work. That never falls, and a core takes finite work.
//   - It runs out of memory, which lowers tooBig towards size. Only a larger core solved resets that.
//
// solved, outOfWork and outOfMemory check this, and return errStalled in place of looping forever.
type schedule struct {
	rounds  int
	size    int     // of the last core solved
	work    int64   // that it took
	growth  float64 // the power of the size that the work was last seen to rise with
	tooBig  int     // the size of a core abandoned since then, or 0
	planned int64   // the work that the next round should take
}

const (
	firstSize   = 16
	firstGrowth = 4
	leastWork   = 2000    // a round's fixed cost, below which work says nothing of growth
	workStep    = 5       // the planned work of a round over that of the last
	overrun     = 8       // how many times its planned work a round may take
	mostWork    = 1 << 56 // years of work, and far from overflow
)

var errStalled = errors.New("internal fault: a round of the search made no progress")

func newSchedule() schedule { return schedule{growth: firstGrowth, planned: workStep * leastWork} }

// nextSize returns how many of the open elements the next core should hold.
func (c *schedule) nextSize(open int) int {
	switch {
	case c.tooBig > 0:
		return min(open, (c.size+c.tooBig+1)/2)
	case c.size == 0 && open > firstSize*3/2:
		return firstSize
	case c.size == 0:
		return open
	}
	size := max(c.size+2, int(min(c.sizeFor(c.planned), float64(4*c.size))))
	// A core of all the open elements finishes the node. The elements that it adds lose the most, and so add little work.
	if open <= size+size/4 || float64(open) <= c.sizeFor(overrun/2*c.planned) {
		return open
	}
	return size
}

// sizeFor returns the size at which the model expects so much work.
func (c *schedule) sizeFor(work int64) float64 {
	return float64(c.size) * math.Pow(float64(work)/float64(max(c.work, leastWork)), 1/c.growth)
}

// expected returns the planned work, with an allowance for merely handling each element of the core.
func (c *schedule) expected(size int) int64 {
	const perElement = 30
	return c.planned + perElement*int64(size)
}

// solved records a core that was solved. Finished says that the node needs no more rounds.
func (c *schedule) solved(size int, work int64, finished bool) error {
	if size <= c.size && !finished {
		return errStalled
	}
	if size > c.size && c.size > 0 {
		rise := float64(max(work, leastWork)) / float64(max(c.work, leastWork))
		// A better selection can make one round cheap, so the estimate falls only by halves.
		c.growth = max(1, c.growth/2, math.Log(rise)/math.Log(float64(size)/float64(c.size)))
	}
	c.rounds++
	c.size = size
	c.work = work
	c.tooBig = 0
	c.planned = min(max(c.planned, workStep*work), mostWork)
	return nil
}

// outOfWork records a core that was abandoned for taking too long.
func (c *schedule) outOfWork(size int) error {
	if c.planned == mostWork {
		return errStalled
	}
	c.rounds++
	c.tooBig, c.planned = size, min(overrun/2*c.planned, mostWork)
	return nil
}

// canShrink reports whether there is a core worth trying between the last one solved and one of this size.
func (c *schedule) canShrink(size int) bool { return size > c.size+2 }

// outOfMemory records a core that did not fit, and that can shrink.
func (c *schedule) outOfMemory(size int) error {
	if c.tooBig > 0 && size >= c.tooBig {
		return errStalled
	}
	c.rounds++
	c.tooBig = size
	return nil
}
