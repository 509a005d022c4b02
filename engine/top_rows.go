package engine

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search"
	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// rankBySearch goes on with a list by branch and bound, and returns Stopped or OutOfMemory if it could not finish.
//
// Without Differ, one search keeps the n best. With it, a search keeps a batch of the best that
// differ from those listed so far. Going down the batch, each one that still differs enough is the
// next on the list; and then the next batch is asked to differ from those too.
func (instance Instance) rankBySearch(
	ctx context.Context, list []Solution, n int, options Options,
) ([]Solution, Status) {
	first := list[0]
	links, firstHeld := instance.links(), instance.amounts(first.Selected, first.Counts)
	settings := instance.searchOptions(options)
	settings.Ceiling, settings.Keep = instance.signed(first.Bound), n-1
	settings.Accept = func(held []int64) bool { return !slices.Equal(held, firstHeld) && instance.isTidy(links, held) }
	var marks [][]bool
	for _, earlier := range list {
		marks = append(marks, instance.marks(earlier.Selected))
	}
	if options.Differ > 0 {
		settings.Keep = 8
	}
	for {
		var extra []linear.Row
		for _, earlier := range marks {
			extra = append(extra, instance.differing(earlier, options.Differ))
		}
		batch, cut := instance.search(ctx, extra, settings)
		before := len(list)
		for _, found := range batch.Selections {
			next := instance.listed(instance.solutionOf(found.Counts), batch.Rest, Search)
			tooAlike := func(earlier []bool) bool { return instance.countLacking(earlier, next.Selected) < options.Differ }
			if len(list) == n || slices.ContainsFunc(marks[before:], tooAlike) {
				continue
			}
			list = append(list, next)
			if options.Differ > 0 {
				marks = append(marks, instance.marks(next.Selected))
			}
			if options.Progress != nil {
				options.Progress(instance.signed(found.Profit), next.Bound)
			}
		}
		if options.Differ == 0 {
			list[0] = instance.listed(first, batch.Rest, first.Method)
		}
		if cut != Optimal || len(list) == n || batch.Rest == search.None || options.Differ == 0 {
			return list, cut
		}
		settings.Ceiling, settings.Keep = batch.Rest, nextBatchSize(settings.Keep, len(list)-before, n-len(list))
	}
}

// nextBatchSize grows the batch while that yields more selections for each search, up to what is still wanted.
func nextBatchSize(size, yielded, wanted int) int {
	if yielded <= 1+size/256 {
		return max(8, size/2)
	}
	return max(8, min(4*size, 2*size*wanted/yielded, 1<<14))
}

// differing is the row that asks for so many elements which an earlier selection lacks.
func (instance Instance) differing(earlier []bool, least int) linear.Row {
	row := linear.Row{Min: int64(least), Max: NoMax, Kind: linear.Extra}
	for i, e := range instance.Elements {
		if !earlier[i] && e.Group != NoGroup {
			row.Terms = append(row.Terms, linear.Entry{Index: int32(i), Weight: 1})
		}
	}
	return row
}

func (instance Instance) countLacking(earlier []bool, selected []int) (count int) {
	for _, i := range selected {
		if !earlier[i] && instance.Elements[i].Group != NoGroup {
			count++
		}
	}
	return count
}
