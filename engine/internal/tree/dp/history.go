package dp

import (
	"math"
	"sort"

	"github.com/blm-lang/blmc/engine/internal/halt"
)

// history says how a table's states came about, so that the best can be turned into a selection.
// Each state names a trail: none for the base, own for the flip of the table's own elements (deciding
// them against the base), or a link that adds an option, a state of a merged part, to an earlier trail.
type history struct {
	flips   []int32   // the elements that the trail own decides the other way
	links   []link    // the trail of links[i] is firstLink + i
	parts   []adopted // the histories of the tables merged in
	options uint32    // how many option numbers the parts have taken
	live    int       // how many links the last compaction kept
}

const (
	none uint32 = iota
	own
	firstLink
)

type link struct{ earlier, option uint32 }

const linkSize = 8

// adopted is the history of a merged table, whose trail t is the option offset + t.
type adopted struct {
	offset uint32
	*history
}

// adopt numbers a part's trails as options of h.
func (s *solver) adopt(h, part *history) (offset uint32) {
	offset = h.options
	trails := len(part.links) + int(firstLink)
	if int64(offset)+int64(trails) > math.MaxUint32 {
		s.Err = halt.ErrMemory
	}
	h.parts, h.options = append(h.parts, adopted{offset, part}), offset+uint32(trails)
	return offset
}

// optionOf returns the option for a state of a part that was adopted at the offset.
func optionOf(st state, offset uint32) uint32 {
	if st.trail == none {
		return none
	}
	return offset + st.trail
}

// record moves the states' pending options into the history.
func (s *solver) record(h *history, states []state) {
	n := len(h.links)
	if need := n + len(states); need > cap(h.links) {
		if int64(need) > math.MaxInt32 {
			s.Err = halt.ErrMemory
		}
		if !s.hold((2*need - cap(h.links)) * linkSize) {
			return
		}
		h.links = append(make([]link, 0, 2*need), h.links...)
	}
	links := h.links[:cap(h.links)]
	for i := range states {
		st := &states[i]
		links[n] = link{st.trail, st.option}
		pending := uint32(-int64(st.option) >> 63) // all ones, unless the option is none
		st.trail, st.option = st.trail&^pending|(uint32(n)+firstLink)&pending, none
		n += int(pending & 1)
	}
	h.links = links[:n]
}

// replay applies a trail's flips to a selection.
func (h *history) replay(trail uint32, in []bool) {
	for ; trail >= firstLink; trail = h.links[trail-firstLink].earlier {
		option := h.links[trail-firstLink].option
		part := h.parts[sort.Search(len(h.parts), func(i int) bool { return h.parts[i].offset >= option })-1]
		part.replay(option-part.offset, in)
	}
	if trail == own {
		for _, e := range h.flips {
			in[e] = !in[e]
		}
	}
}

// compact forgets the links that no state of the table leads through, once they may be the majority.
func (s *solver) compact(t *table) {
	h := t.history
	const fewest = 1 << 16
	if len(h.links) < max(fewest, 2*(h.live+len(t.states))) {
		return
	}
	size := len(h.links) + int(firstLink)
	if !s.hold(4 * size) {
		return
	}
	defer s.hold(-4 * size)
	renumbered := make([]uint32, size) // first only a mark
	for _, st := range t.states {
		renumbered[st.trail] = own
	}
	for i := len(h.links) - 1; i >= 0; i-- {
		if i%stride == 0 && !s.spend(stride/4) {
			return
		}
		renumbered[h.links[i].earlier] |= renumbered[i+int(firstLink)]
	}
	renumbered[none], renumbered[own] = none, own
	kept := h.links[:0]
	for i, l := range h.links {
		if i%stride == 0 && !s.spend(stride/4) {
			return
		}
		if number := &renumbered[i+int(firstLink)]; *number != 0 {
			*number = uint32(len(kept)) + firstLink
			kept = append(kept, link{renumbered[l.earlier], l.option})
		}
	}
	for i := range t.states {
		t.states[i].trail = renumbered[t.states[i].trail]
	}
	h.links, h.live = kept, len(kept)
}
