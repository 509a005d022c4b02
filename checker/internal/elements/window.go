package elements

import (
	"iter"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// noPeriod stands for an earliest or a deadline that is null.
const noPeriod = -1

// window is when an element may run: what its start, earliest and deadline say.
type window struct {
	listed             []int32 // the periods of start, ascending; nil if it is null
	earliest, deadline int32

	startCell, earliestCell, deadlineCell cell
}

func (w *window) isOpen() bool {
	return w.listed == nil && w.earliest == noPeriod && w.deadline == noPeriod
}

// readWindow evaluates start, earliest and deadline.
func (t *Timeline) readWindow(scope eval.Scope, block *configs.Element) (*window, bool) {
	start := scope.Value(block.Start)
	earliest := scope.Value(block.Earliest)
	deadline := scope.Value(block.Deadline)
	w := &window{startCell: cellOf(start), earliestCell: cellOf(earliest), deadlineCell: cellOf(deadline)}
	var startOK, earliestOK, deadlineOK bool
	w.listed, startOK = t.starts(scope, block.Start, start)
	w.earliest, earliestOK = t.bound(scope, block.Earliest, earliest)
	w.deadline, deadlineOK = t.bound(scope, block.Deadline, deadline)
	if w.deadline != noPeriod && w.earliest > w.deadline {
		fault := earliest.Invalid("The earliest is after the deadline",
			"No period is both %s or later and %s or earlier. Correct one of the two.",
			t.Periods[w.earliest], t.Periods[w.deadline])
		fault.Related = []lang.Related{{Message: "the deadline", Range: w.deadlineCell.rangeOr(block.Deadline)}}
		scope.ReportFault(fault.At(syntax.Range(block.Earliest.Range())))
		return nil, false
	}
	return w, startOK && earliestOK && deadlineOK
}

// isBlank reports whether a value is null, or a text with nothing in it.
func isBlank(v value.Value) bool {
	if v.Kind() != value.String {
		return v.Kind() == value.Null
	}
	written, fault := v.AsString()
	return fault == nil && strings.TrimSpace(written) == ""
}

func (t *Timeline) bound(scope eval.Scope, expr hcl.Expression, v value.Value) (int32, bool) {
	if isBlank(v) {
		return noPeriod, true
	}
	period, fault := t.period(v)
	if scope.Reject(expr, fault) {
		return noPeriod, false
	}
	return period, true
}

// starts reads a period or a list of them. As in a link, a text that is not one name may list several.
func (t *Timeline) starts(scope eval.Scope, expr hcl.Expression, v value.Value) ([]int32, bool) {
	if isBlank(v) {
		return nil, true
	}
	items := []value.Value{v}
	if v.IsSequence() {
		items = v.Items()
	}
	if len(items) > 1 && !scope.Spend(len(items), syntax.Range(expr.Range())) {
		return nil, false
	}
	listed := []int32{}
	for _, item := range items {
		period, fault := t.period(item)
		if fault == nil {
			listed = append(listed, period)
			continue
		}
		written, notText := item.AsKey()
		if notText != nil {
			return nil, !scope.Reject(expr, fault)
		}
		for name := range text.Pieces(written) {
			period, found := t.Find(name)
			if !found {
				return nil, !scope.Reject(expr, t.Unknown(name).Blame(item))
			}
			listed = append(listed, period)
		}
	}
	slices.Sort(listed)
	return slices.Compact(listed), true
}

// lastStart returns the last period in which the timeline lets a run start. It is negative if the run is too long.
func (t *Timeline) lastStart(duration int32) int32 {
	if t.Overrun {
		return int32(len(t.Periods)) - 1
	}
	return int32(len(t.Periods)) - duration
}

// allowed returns the starts of a run that a window allows, in order, and how many they are.
func (t *Timeline) allowed(w *window, duration int32) (starts iter.Seq[int32], count int) {
	first, last := max(0, w.earliest), t.lastStart(duration)
	if w.deadline != noPeriod {
		last = min(last, w.deadline-duration+1)
	}
	if w.listed != nil {
		from, _ := slices.BinarySearch(w.listed, first)
		to, _ := slices.BinarySearch(w.listed, last+1)
		fitting := w.listed[from:max(from, to)]
		return slices.Values(fitting), len(fitting)
	}
	starts = func(yield func(int32) bool) {
		for start := first; start <= last; start++ {
			if !yield(start) {
				return
			}
		}
	}
	return starts, max(0, int(last-first+1))
}

// barsOn returns the arguments that rule out one start of a run.
func (t *Timeline) barsOn(w *window, block *configs.Element, start, duration int32) []lang.Bar {
	var bars []lang.Bar
	if _, isListed := slices.BinarySearch(w.listed, start); w.listed != nil && !isListed {
		bars = append(bars, t.startBar(w, block))
	}
	if start < w.earliest {
		bars = append(bars, t.earliestBar(w, block))
	}
	if w.deadline != noPeriod && start+duration-1 > w.deadline {
		bars = append(bars, t.deadlineBar(w, block))
	}
	return bars
}

// barsOnAll returns the arguments that together leave a run no start, with none that is needless.
func (t *Timeline) barsOnAll(w *window, block *configs.Element, r *run) []lang.Bar {
	needed := *w
	dropIfNeedless := func(drop func(*window)) {
		wider := needed
		drop(&wider)
		if _, count := t.allowed(&wider, r.duration); count == 0 {
			needed = wider
		}
	}
	dropIfNeedless(func(w *window) { w.deadline = noPeriod })
	dropIfNeedless(func(w *window) { w.earliest = noPeriod })
	dropIfNeedless(func(w *window) { w.listed = nil })

	var bars []lang.Bar
	if needed.listed != nil {
		bars = append(bars, t.startBar(w, block))
	}
	if needed.earliest != noPeriod {
		bars = append(bars, t.earliestBar(w, block))
	}
	if needed.deadline != noPeriod {
		bars = append(bars, t.deadlineBar(w, block))
	}
	if _, count := t.allowed(&needed, 1); count > 0 {
		bars = append(bars, r.bar(block))
	}
	return bars
}

func (t *Timeline) startBar(w *window, block *configs.Element) lang.Bar {
	const shown = 4
	periods := text.ListOf(w.listed, shown, func(period int32) string { return t.Periods[period] })
	if periods == "" {
		periods = "[]"
	}
	return lang.Bar{Argument: "start", Value: periods, Range: w.startCell.rangeOr(block.Start)}
}

func (t *Timeline) earliestBar(w *window, block *configs.Element) lang.Bar {
	return lang.Bar{Argument: "earliest", Value: t.Periods[w.earliest], Range: w.earliestCell.rangeOr(block.Earliest)}
}

func (t *Timeline) deadlineBar(w *window, block *configs.Element) lang.Bar {
	return lang.Bar{Argument: "deadline", Value: t.Periods[w.deadline], Range: w.deadlineCell.rangeOr(block.Deadline)}
}
