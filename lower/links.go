package lower

import (
	"cmp"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/lang"
)

// addLinks writes "a requires b or c" as a − b − c ≤ 0, and a conflict as a + b ≤ 1.
// An element with options stands in these as the sum of its options, which is 0 or 1.
func (p *Program) addLinks() {
	links, size := p.Model.Links, 0
	for i := range links {
		if links[i].Kind != lang.After {
			size += max(1, len(links[i].Options)) + len(links[i].Others)
		}
	}
	terms := make([]engine.Term, 0, size) // one allocation for all the rows
	for i := range links {
		link := &links[i]
		if link.Kind == lang.After {
			p.addAfter(i)
			continue
		}
		weight, most := int64(-1), int64(0)
		if link.Kind == lang.Conflicts {
			weight, most = 1, 1
		}
		// The options of the link's own element are neighbours, so they go in at one place.
		place, _ := slices.BinarySearch(link.Others, link.Element)
		start := len(terms)
		terms = appendTerms(terms, link.Others[:place], weight)
		terms = appendTerms(terms, link.Holders(), 1)
		terms = appendTerms(terms, link.Others[place:], weight)
		p.add(Row{LinkRow, i}, engine.Constraint{Terms: slices.Clip(terms[start:]), Min: engine.NoMin, Max: most})
	}
}

func appendTerms(terms []engine.Term, entries []int32, weight int64) []engine.Term {
	for _, entry := range entries {
		terms = append(terms, engine.Term{Element: int(entry), Weight: weight})
	}
	return terms
}

// event is the period in which an option of an after link starts, or from which it lets the other start.
type event struct {
	period, entry int32
	weight        int64 // 1 for a start, and −1 for an option that has ended
}

// addAfter says for each period that the element has started by then only if the other has ended in time.
// That is far tighter than one row on the two start times. Of a run of starts with no end
// between them, only the last needs a row, since its row implies those of the others.
func (p *Program) addAfter(index int) {
	events := eventsOf(&p.Model.Links[index])
	var sum runningSum
	for len(events) > 0 {
		ended := countWhile(events, -1)
		started := countWhile(events[ended:], 1)
		if started == 0 {
			return
		}
		stretch := events[:ended+started]
		events = events[len(stretch):]
		slices.SortFunc(stretch, func(a, b event) int { return cmp.Compare(a.entry, b.entry) })
		var more linear
		for _, e := range stretch {
			more.append(e.entry, whole(e.weight))
		}
		sum = p.extend(sum, more)
		terms, _, _ := p.terms(sum.linear, conversion{scales: []Scale{{}}, room: ceiling})
		most, _ := sum.constant.Neg().Int64()
		p.add(Row{LinkRow, index}, engine.Constraint{Terms: terms, Min: engine.NoMin, Max: most})
	}
}

// eventsOf lists a link's events in the order of time. Within a period, the ends come before the starts.
func eventsOf(link *lang.Link) []event {
	var events []event
	for i, entry := range link.Others {
		events = append(events, event{period: link.Wait.Ready[i], entry: entry, weight: -1})
	}
	for i, entry := range link.Holders() {
		events = append(events, event{period: link.Wait.Starts[i], entry: entry, weight: 1})
	}
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Compare(a.period, b.period) })
	return events
}

func countWhile(events []event, weight int64) int {
	count := 0
	for count < len(events) && events[count].weight == weight {
		count++
	}
	return count
}
