package implied

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/checker/internal/coarse"
	"github.com/blm-lang/blmc/internal/buckets"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Timing is what the after links say of when each element can start. It drops each start that comes before what the
// element waits for can have ended, until no more can be dropped. An element that loses all its starts is late.
type Timing struct {
	view    *coarse.View
	live    []bool  // by entry: it is usable, and not dropped
	left    []int32 // by element: how many of its entries are live
	delays  []delay // by element: the last link that dropped one of its starts
	waiting buckets.Lists[*lang.Link]
	// Late lists the elements that lost all their starts, ascending. One that waits for such an element is not among them.
	Late []int32
}

// delay is an after link, with the earliest start that it allowed.
type delay struct {
	link  *lang.Link
	ready int32
}

// FollowAfter works out the timing of a model, and returns nil if it has no after. So that it takes
// linear time, it stops once it has done its share of work, and on a vast model it may then miss some.
func FollowAfter(view *coarse.View) *Timing {
	links := view.Fine.Links
	if !slices.ContainsFunc(links, func(link lang.Link) bool { return link.Kind == lang.After }) {
		return nil
	}
	t := &Timing{
		view:   view,
		live:   make([]bool, len(view.Fine.Elements)),
		left:   make([]int32, len(view.Elements)),
		delays: make([]delay, len(view.Elements)),
	}
	for entry := range int32(len(t.live)) {
		t.live[entry] = view.IsUsable(entry)
	}
	for element := range int32(len(t.left)) {
		t.left[element] = view.Choices(element)
	}
	t.waiting = buckets.Fill(len(t.left), func(add func(int, *lang.Link)) {
		for i := range links {
			if links[i].Kind == lang.After {
				add(int(view.Owner(links[i].Others[0])), &links[i])
			}
		}
	})
	t.follow()
	slices.Sort(t.Late)
	return t
}

func (t *Timing) follow() {
	const baseWork, workPerEntry = 20_000_000, 32
	allowance := baseWork + workPerEntry*len(t.live)
	queue := t.inOrder()
	isQueued := slices.Repeat([]bool{true}, len(t.left))
	for ; len(queue) > 0 && allowance > 0; queue = queue[1:] {
		element := queue[0]
		isQueued[element] = false
		for _, link := range t.waiting.Of(int(element)) {
			allowance -= len(link.Others) + len(link.Wait.Starts)
			if holder := t.view.Owner(link.Element); t.apply(link) && !isQueued[holder] {
				isQueued[holder] = true
				queue = append(queue, holder)
			}
		}
	}
}

// inOrder lists the elements so that each comes after those that it waits for, except in a cycle.
// Without a cycle, every link is then looked at once.
func (t *Timing) inOrder() []int32 {
	awaited := make([]int32, len(t.left))
	for element := range t.left {
		for _, link := range t.waiting.Of(element) {
			awaited[t.view.Owner(link.Element)]++
		}
	}
	order := make([]int32, 0, len(t.left))
	addWhere := func(test func(count int32) bool) {
		for element, count := range awaited {
			if test(count) {
				order = append(order, int32(element))
			}
		}
	}
	addWhere(func(count int32) bool { return count == 0 })
	for i := 0; i < len(order); i++ {
		for _, link := range t.waiting.Of(int(order[i])) {
			holder := t.view.Owner(link.Element)
			if awaited[holder]--; awaited[holder] == 0 {
				order = append(order, holder)
			}
		}
	}
	addWhere(func(count int32) bool { return count > 0 })
	return order
}

// apply drops the starts that a link rules out, and reports whether there were any.
func (t *Timing) apply(link *lang.Link) (dropped bool) {
	ready, canRun := int32(0), false
	for i, other := range link.Others {
		if t.live[other] && (!canRun || link.Wait.Ready[i] < ready) {
			ready, canRun = link.Wait.Ready[i], true
		}
	}
	if !canRun { // what follows from that is the same as for requires
		return false
	}
	element := t.view.Owner(link.Element)
	for i, holder := range link.Holders() {
		if t.live[holder] && link.Wait.Starts[i] < ready {
			t.live[holder], dropped = false, true
			t.left[element]--
		}
	}
	if dropped {
		t.delays[element] = delay{link, ready}
		if t.left[element] == 0 {
			t.Late = append(t.Late, element)
		}
	}
	return dropped
}

// Blame returns the link that took the last start of a late element.
func (t *Timing) Blame(element int32) *lang.Link { return t.delays[element].link }

// Why words why an element is late, in sentences about a subject such as "It", and points at the chain of links.
func (t *Timing) Why(subject string, element int32) (reason string, places []lang.Related) {
	var story Story
	told := map[int32]bool{}
	e := element
	for ; t.delays[e].link != nil && !told[e]; e = t.view.Owner(t.delays[e].link.Others[0]) {
		told[e] = true
		story = append(story, Step{Link: t.delays[e].link})
	}
	list, places := story.Tell(t.view.Fine)
	if told[e] {
		return fmt.Sprintf("%s waits for a circle of elements that wait for each other: %s.", subject, list), places
	}
	first, end := t.view.EntriesOf(element)
	var last *lang.Option
	for entry := first; entry < end; entry++ {
		option := t.view.Fine.Elements[entry].Option
		if t.view.IsUsable(entry) && (last == nil || option.Start > last.Start) {
			last = option
		}
	}
	reason = fmt.Sprintf("%s runs for %s and must start by %s, but could not start until %s, since %s.",
		subject, text.Count(int(last.Duration), "period"), t.period(last.Start), t.period(t.delays[element].ready), list)
	return reason, places
}

// period names a period, which may lie past the end of the timeline.
func (t *Timing) period(index int32) string {
	periods := t.view.Timeline.Periods
	if past := int(index) - len(periods) + 1; past > 0 {
		return text.Count(past, "period") + " after " + periods[len(periods)-1]
	}
	return periods[index]
}
