package elements

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/lang"
)

// assembler turns what the entries have named into the model's links. The options of an element
// that name the same thing share one link.
type assembler struct {
	*linker
	links    []lang.Link
	locators [linkKinds]lang.Locator
	all      []int32 // every entry, of which runs are shared as lists; nil until one is needed
	ready    map[wait][]int32
}

// wait is an element that another is after, with the lag.
type wait struct{ element, lag int32 }

// claim is one condition, with the entries of one element that have it.
type claim struct {
	named   []int32 // elements, by their first entries
	lag     int32
	holders []int32
}

// assemble lists the links in the model's order.
func (l *linker) assemble() []lang.Link {
	a := &assembler{linker: l, links: make([]lang.Link, 0, l.countLinks()), ready: map[wait][]int32{}}
	for kind := range a.locators {
		a.locators[kind] = l.set.linkLocator(lang.LinkKind(kind))
	}
	for first, end := 0, 0; first < len(l.set.Elements); first = end {
		_, end = l.set.entries(first)
		if option := l.set.Elements[first].Option; option != nil && option.None {
			continue
		}
		before := len(a.links)
		for kind := range lang.LinkKind(linkKinds) {
			if l.spans[kind] != nil {
				a.addKind(kind, int32(first), int32(end))
			}
		}
		if end-first > 1 {
			slices.SortStableFunc(a.links[before:], func(x, y lang.Link) int {
				return cmp.Or(cmp.Compare(x.Element, y.Element), cmp.Compare(x.Kind, y.Kind), slices.Compare(x.Others, y.Others))
			})
		}
	}
	return a.links
}

// countLinks is exact for a model without options, so that a long list of links is allocated once.
func (l *linker) countLinks() (count int) {
	for kind, spans := range l.spans {
		for entry, s := range spans {
			switch first, _ := l.set.entries(entry); {
			case first != entry:
			case lang.LinkKind(kind) == lang.RequiresAny:
				count += int(min(1, s.end-s.start))
			default:
				count += int(s.end - s.start)
			}
		}
	}
	return count
}

// addKind adds the links of one kind that an element has.
func (a *assembler) addKind(kind lang.LinkKind, first, end int32) {
	isShared := true
	for entry := first + 1; entry < end && isShared; entry++ {
		isShared = a.spans[kind][entry] == a.spans[kind][first] && a.lag(kind, entry) == a.lag(kind, first)
	}
	if !isShared {
		for _, c := range a.claims(kind, first, end) {
			a.add(kind, c.holders[0], c)
		}
		return
	}
	c := claim{lag: a.lag(kind, first)}
	if end-first > 1 {
		c.holders = a.run(first, end)
	}
	named := a.others(kind, first)
	for c.named = range slices.Chunk(named, namedByOneLink(kind, named)) {
		a.add(kind, first, c)
	}
}

// namedByOneLink returns how many of the elements that an argument names go into each of its links.
func namedByOneLink(kind lang.LinkKind, named []int32) int {
	if kind == lang.RequiresAny {
		return max(1, len(named))
	}
	return 1
}

// claims gathers the conditions of an element whose options differ in them.
func (a *assembler) claims(kind lang.LinkKind, first, end int32) []claim {
	var claims []claim
	places := map[string]int{}
	for entry := first; entry < end; entry++ {
		all, lag := a.others(kind, entry), a.lag(kind, entry)
		for named := range slices.Chunk(all, namedByOneLink(kind, all)) {
			key := fmt.Sprint(named, lag)
			place, seen := places[key]
			if !seen {
				place, places[key] = len(claims), len(claims)
				claims = append(claims, claim{named: named, lag: lag})
			}
			claims[place].holders = append(claims[place].holders, entry)
		}
	}
	return claims
}

func (a *assembler) add(kind lang.LinkKind, holder int32, c claim) {
	if kind == lang.Conflicts && a.saidEarlier(c.named[0], holder) {
		return
	}
	link := lang.Link{Kind: kind, Element: holder, Others: a.entriesOf(c.named), Locate: a.locators[kind]}
	if len(c.holders) > 1 {
		link.Options = c.holders
	}
	if kind == lang.After {
		link.Wait = &lang.Wait{Lag: int(c.lag), Ready: a.readyAfter(wait{c.named[0], c.lag})}
		for _, entry := range link.Holders() {
			link.Wait.Starts = append(link.Wait.Starts, a.set.Elements[entry].Option.Start)
		}
	}
	a.links = append(a.links, link)
}

// run returns a list of consecutive entries.
func (a *assembler) run(first, end int32) []int32 {
	if a.all == nil {
		a.all = indexes.All(len(a.set.Elements))
	}
	return a.all[first:end:end]
}

// entriesOf returns every entry of some elements.
func (a *assembler) entriesOf(elements []int32) []int32 {
	hasSeveral := func(e int32) bool { option := a.set.Elements[e].Option; return option != nil && option.Count > 1 }
	if !a.set.hasOptions || !slices.ContainsFunc(elements, hasSeveral) {
		return elements
	}
	var entries []int32
	for _, element := range elements {
		_, end := a.set.entries(int(element))
		if len(elements) == 1 {
			return a.run(element, int32(end))
		}
		entries = append(entries, a.run(element, int32(end))...)
	}
	return entries
}

// readyAfter returns [lang.Wait.Ready].
func (a *assembler) readyAfter(w wait) []int32 {
	ready := a.ready[w]
	if ready == nil {
		first, end := a.set.entries(int(w.element))
		for _, e := range a.set.Elements[first:end] {
			ready = append(ready, e.Option.Start+e.Option.Duration+w.lag)
		}
		a.ready[w] = ready
	}
	return ready
}

// saidEarlier reports whether an earlier element has stated its conflict with an entry's, for all of its own options.
func (a *assembler) saidEarlier(other, entry int32) bool {
	if other > entry {
		return false
	}
	element, _ := a.set.entries(int(entry))
	_, end := a.set.entries(int(other))
	for ; int(other) < end; other++ {
		if _, found := slices.BinarySearch(a.others(lang.Conflicts, other), int32(element)); !found {
			return false
		}
	}
	return true
}

func (s *Set) linkLocator(kind lang.LinkKind) lang.Locator {
	return func(element int) lang.Range {
		b, entry := s.origin(element)
		return b.linkCells[kind].at(entry).rangeOr(b.block.Link(kind))
	}
}
