package bins

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/integer"
)

// worker searches nodes. It shares nothing that changes with another.
type worker struct {
	*model
	ctx    context.Context
	enough func(profit int64) int64
	lowest int64 // a packing with less profit counts as none
	best   packing
	target int64 // no packing with less profit is of interest
	work   int64 // in about the time of one cell of a table
	visits int
	random *rand.Rand
	stack  []*node

	pause   func(struct{}) bool // nil unless it works in strides
	pauseAt int64               // in work
	isEnded bool

	tried map[uint64]bool // hashes of the sets of items that split has tried

	shares        []float64 // by place: how much of it the last pricing took
	relaxation    relaxation
	losses        losses
	table, mirror table
	reachedBy     []int32
}

func newWorker(ctx context.Context, m *model, options Options, seed uint64) *worker {
	items := len(m.Required)
	places := len(m.Places)
	bins := len(m.Capacities)
	w := &worker{
		model: m, ctx: ctx, enough: options.Enough, best: packing{profit: -1},
		random: rand.New(rand.NewPCG(seed, 0)), tried: map[uint64]bool{}, shares: make([]float64, places),
		relaxation: relaxation{
			prices: make([]int64, items), uses: make([]int32, items),
			gains: make([]int64, bins), picks: make([][]int, bins),
		},
		losses: losses{
			taking: make([]int64, places), leaving: make([]int64, places),
			absent: make([]int64, items), least: make([]int64, items),
		},
	}
	if options.Floor > m.Settled {
		w.lowest = integer.CeilDiv(options.Floor-m.Settled, m.step)
	}
	w.target = w.lowest
	return w
}

// goesOn reports whether to go on. At the end of a stride it first waits for the next (see rounds.go),
// and the best packing and the target may then be higher than before.
func (w *worker) goesOn() bool {
	for w.pause != nil && w.work >= w.pauseAt && !w.isEnded {
		w.pauseAt += stride
		w.isEnded = !w.pause(struct{}{})
	}
	w.isEnded = w.isEnded || w.ctx.Err() != nil
	return !w.isEnded
}

// inStrides returns functions that run a task for one more stride of work, and that end it.
// The first reports whether the task has more to do.
func (w *worker) inStrides(task func()) (next func() (struct{}, bool), stop func()) {
	return iter.Pull(func(yield func(struct{}) bool) {
		w.pause, w.pauseAt = yield, w.work+stride
		task()
	})
}

// offer keeps a node's places as the best packing, if they are a packing and better.
func (w *worker) offer(n *node) {
	if n.profit <= w.best.profit || n.profit < w.lowest || n.isOverfull() {
		return
	}
	choice := slices.Clone(n.choice)
	for item := range choice {
		if choice[item] >= 0 {
			continue
		}
		if w.Required[item] {
			return
		}
		choice[item] = out
	}
	w.adopt(packing{choice, n.profit})
}

func (w *worker) adopt(p packing) {
	if p.profit > w.best.profit {
		w.best = p
		w.target = max(w.target, w.wanted())
	}
}

// wanted returns the least profit that would still be worth finding.
func (w *worker) wanted() int64 {
	if w.best.choice == nil {
		return w.lowest
	}
	outer := w.outerProfit(w.best.profit)
	beyond := integer.FloorDiv(w.enough(outer)-outer, w.step)
	return w.best.profit + min(beyond, w.richest*int64(len(w.Required))) + 1
}

// explore searches a node depth first, and reports whether it finished before the deadline, which is in work.
func (w *worker) explore(n *node, deadline int64) bool {
	w.stack = append(w.stack[:0], n)
	for len(w.stack) > 0 && w.work < deadline && w.goesOn() {
		w.visitNext()
	}
	return len(w.stack) == 0
}

// visitNext visits the node at the top of the stack.
func (w *worker) visitNext() {
	last := len(w.stack) - 1
	n := w.stack[last]
	w.stack = slices.Delete(w.stack, last, last+1)
	w.stack = append(w.stack, w.visit(n)...)
}

// bytes is about the memory that the worker holds.
func (w *worker) bytes() int64 {
	held := int64(8*(cap(w.table.cells)+cap(w.mirror.cells)) + 4*cap(w.reachedBy) + 64*len(w.Places))
	if len(w.stack) > 0 {
		held += int64(len(w.stack)) * w.stack[len(w.stack)/2].bytes()
	}
	return held
}

// splitTries is how many times a node tries to share a selection among the bins, one after another.
const splitTries = 4

// visit returns nodes that hold what the node has of interest, the most promising last.
func (w *worker) visit(n *node) []*node {
	w.visits++
	w.work += int64(1000 + 4*len(n.choice))
	l := w.prepare(n)
	if l != nil && w.isAlike {
		w.split(n, w.boundAsOne(n, l), splitTries)
	}
	if l == nil || n.bound < w.target {
		return nil
	}
	w.price(n, l, briskly())
	if n.bound >= w.target {
		w.guess(n, l)
	}
	var r *relaxation
	for isChanged := true; isChanged; {
		if r = w.relax(n, l, n.prices); n.bound < w.target {
			return nil
		}
		if isChanged = w.fix(n, l, r) && w.goesOn(); isChanged {
			if l = w.prepare(n); l == nil {
				return nil
			}
		}
	}
	if !w.goesOn() {
		return []*node{n}
	}
	if w.covers(l) && w.coverAll(n, l, r) {
		return nil
	}
	return w.branch(n, l)
}

// prepare settles a node and lays it out. It returns nil if nothing is left to decide.
func (w *worker) prepare(n *node) *layout {
	if n.bound < w.target || !w.settle(n) {
		return nil
	}
	if len(n.open) == 0 {
		w.offer(n)
		return nil
	}
	return w.layOut(n)
}

// mixes reports whether column generation suits a node better than descent does. Where items weigh the
// same in every bin, many picks tie, and descent comes nowhere near the best prices.
func (w *worker) mixes(l *layout) bool {
	const mostRows = 400
	return w.weighsAlike && len(l.items)+len(l.classes) <= mostRows
}

// covers reports whether a node may have few enough fillings to list.
func (w *worker) covers(l *layout) bool { return w.weighsAlike || len(l.items) <= 3*len(l.classes) }

// price looks for the prices with the least bound, and sets the shares.
func (w *worker) price(n *node, l *layout, p pace) {
	if w.mixes(l) {
		w.mix(n, l)
	} else {
		w.descend(n, l, p)
	}
}

// guess makes packings from the shares.
func (w *worker) guess(n *node, l *layout) {
	if w.isAlike {
		presence := w.presence(n)
		w.split(n, slices.DeleteFunc(slices.Clone(l.items), func(item int32) bool {
			return presence[item] < 1-whole && !n.must[item]
		}), splitTries)
	}
	if w.visits%8 == 1 || w.best.choice == nil {
		w.roundShares(n)
	}
}
