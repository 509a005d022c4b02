package limits

import (
	"math"

	"github.com/blm-lang/blmc/engine/internal/halt"
)

// trail names a set of elements: 0 is the empty set, e + 1 holds element e, and the others are links.
type trail uint32

// link is the union of two earlier trails.
type link struct{ left, right trail }

const linkSize = 8

type trails struct {
	firstLink trail
	links     []link
}

// join returns the union of two sets that share no element.
func (s *solver) join(a, b trail) trail {
	if a == 0 || b == 0 {
		return a | b
	}
	if n := len(s.links); n == cap(s.links) {
		room := 2*n + 256
		if int64(room) > math.MaxUint32-int64(s.firstLink) && s.err == nil {
			s.err = halt.ErrMemory
		}
		if !s.hold((room - n) * linkSize) {
			return 0
		}
		s.links = append(make([]link, 0, room), s.links...)
	}
	s.links = append(s.links, link{a, b})
	return s.firstLink + trail(len(s.links)-1)
}

// mark sets in[e] for each element of a trail.
func (t *trails) mark(top trail, in []bool) {
	for stack := []trail{top}; len(stack) > 0; {
		next := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if next >= t.firstLink {
			l := t.links[next-t.firstLink]
			stack = append(stack, l.left, l.right)
		} else if next > 0 {
			in[next-1] = true
		}
	}
}

// compact forgets the links after the first `from` that no trail in use leads through.
// It calls each twice, which must visit every trail in use that may be one of them.
func (s *solver) compact(from int, each func(visit func(*trail))) {
	first, links := s.firstLink+trail(from), s.links[from:]
	s.scratch.renumbered = resized(s.scratch.renumbered, len(links))
	renumbered := s.scratch.renumbered // at first only a mark
	clear(renumbered)
	keep := func(t *trail) {
		if *t >= first {
			renumbered[*t-first] = 1
		}
	}
	renumber := func(t *trail) {
		if *t >= first {
			*t = renumbered[*t-first]
		}
	}
	each(keep)
	keep(&s.found)
	for i := len(links) - 1; i >= 0; i-- {
		if renumbered[i] != 0 {
			keep(&links[i].left)
			keep(&links[i].right)
		}
	}
	kept := 0
	for i := range links {
		if renumbered[i] != 0 {
			renumber(&links[i].left)
			renumber(&links[i].right)
			links[kept], renumbered[i] = links[i], first+trail(kept)
			kept++
		}
	}
	each(renumber)
	renumber(&s.found)
	s.links = s.links[:from+kept]
}

func trailsOf(states []state) func(visit func(*trail)) {
	return func(visit func(*trail)) {
		for i := range states {
			visit(&states[i].trail)
		}
	}
}
