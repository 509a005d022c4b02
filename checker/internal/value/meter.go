package value

import (
	"context"
	"math/bits"
	"strconv"

	"github.com/blm-lang/blmc/checker/internal/fraction"
	"github.com/blm-lang/blmc/internal/source/memory"
	"github.com/blm-lang/blmc/internal/text"
)

// The limits of evaluation.
const (
	// MaxSteps bounds the work of all expressions together. A step is one simple
	// operation, or eight bytes of memory read or built.
	MaxSteps = 50_000_000
	// StepsPerRow are added to MaxSteps for each row of a table.
	StepsPerRow = 100
	// StepsPerFileByte are added for each byte of a table or other data file, up to another MaxSteps.
	StepsPerFileByte = 10
	// MaxText is the most bytes in a string.
	MaxText = 32 << 20
	// MaxGenerated is the most items that range, setproduct or split may make.
	MaxGenerated = 1_000_000
	// MaxDepth is how deep collections may nest.
	MaxDepth = 256
	// MaxExponent bounds the power of ten of a number, both ways.
	MaxExponent = 100
)

const (
	bytesPerStep     = 8
	stepsPerItem     = 10 // the size of a Value, in steps
	stepsPerContents = 20
	stepsBetweenPoll = 1 << 16
)

// Meter counts the work of evaluation, and stops it at the limit or when a context ends.
// The count does not depend on the machine, so a model passes everywhere or nowhere.
type Meter struct {
	ctx      context.Context
	used     int
	limit    int
	nextPoll int
	stop     *Fault
}

// NewMeter returns a meter that allows [MaxSteps].
func NewMeter(ctx context.Context) *Meter { return &Meter{ctx: ctx, limit: MaxSteps} }

// Restart forgets the steps that were spent, and watches another context.
func (m *Meter) Restart(ctx context.Context) { *m = Meter{ctx: ctx, limit: m.limit} }

// Used returns the steps spent so far.
func (m *Meter) Used() int { return m.used }

// Allow raises the limit.
func (m *Meter) Allow(steps int) { m.limit += steps }

// Stopped reports whether Spend has failed. It then always will.
func (m *Meter) Stopped() bool { return m.stop != nil }

// Charge counts steps, and leaves it to the next Spend to enforce the limit.
func (m *Meter) Charge(steps int) { m.used += steps }

// Spend counts steps that are about to be taken.
func (m *Meter) Spend(steps int) *Fault {
	m.used += steps
	if m.used < m.nextPoll {
		return nil
	}
	return m.poll(steps)
}

func (m *Meter) poll(steps int) *Fault {
	switch {
	case m.stop != nil:
	case m.ctx.Err() != nil:
		m.stop = Exceeded("Evaluation interrupted", "The model was not checked to its end.")
	case m.used > m.limit:
		m.stop = Exceeded("Expressions do too much work",
			"A model's expressions may take %s steps in all, and more in proportion to the data that it reads. "+
				"The limit was reached here. "+
				"Look for values that double, and for loops inside loops. A for in a repeated block is one: "+
				"to pick elements for each group, "+
				"use by = \"team\" or where = \"team = each.key\", which do not go through all the rows each time. "+
				"Elsewhere, a map that is built once, in a local, can often replace the inner loop.",
			Thousands(MaxSteps))
	case !memory.Fits(bytesPerStep * int64(steps)):
		m.stop = MemoryFault()
	default:
		m.nextPoll = min(m.used+stepsBetweenPoll, m.limit+1)
	}
	return m.stop
}

// SpendItems counts the building of a collection of n items.
func (m *Meter) SpendItems(n int) *Fault { return m.Spend(n * stepsPerItem) }

// SpendGenerated is SpendItems for a collection that is made from much less.
func (m *Meter) SpendGenerated(n int) *Fault {
	if n > MaxGenerated {
		return Exceeded("List too long",
			"A function may generate at most %s items. Keep data of this size in a table.", Thousands(MaxGenerated))
	}
	return m.SpendItems(n)
}

// SpendText counts the building of a string of so many bytes.
func (m *Meter) SpendText(bytes int) *Fault {
	if fault := CheckText(bytes); fault != nil {
		return fault
	}
	return m.Spend(2 + bytes/8)
}

// spendSort counts the sorting of n items of the given total weight.
func (m *Meter) spendSort(n, weight int) *Fault { return m.Spend(weight * bits.Len(uint(n))) }

// CheckText refuses a string that would pass [MaxText].
func CheckText(bytes int) *Fault {
	if bytes > MaxText {
		return Exceeded("Text too long", "A string may hold at most %d MiB.", MaxText>>20)
	}
	return nil
}

// CheckNumber refuses a number that passes [MaxExponent].
func CheckNumber(n fraction.Fraction) *Fault {
	if n.Effort() == 0 {
		return nil
	}
	if magnitude := n.Magnitude(); magnitude > MaxExponent || magnitude < -MaxExponent {
		return ExponentFault()
	}
	return nil
}

// MemoryFault is the fault of what does not fit in the memory that the process is allowed.
func MemoryFault() *Fault {
	return Exceeded(memory.Summary, "The model is too large to go on from here. %s", memory.Advice())
}

// ExponentFault is the fault of a number that passes [MaxExponent].
func ExponentFault() *Fault {
	return Exceeded("Number out of bounds", "A number's power of ten must lie between -%d and %[1]d.", MaxExponent)
}

// Thousands prints a count with commas.
func Thousands(n int) string { return text.Thousands(strconv.Itoa(n)) }
