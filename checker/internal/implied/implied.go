// Package implied works out, without search, which elements the links force in or out. It takes
// a model without options, such as package coarse makes; [Timing] alone looks at an element's starts.
//
// It starts from the required and the excluded elements. An element that is in brings in what it
// requires, and puts out what it conflicts with. One that is out puts out whatever cannot do
// without it. Each element is settled once and each link is then looked at once for it, so the
// time is linear. Each element remembers the link that settled it, from which [State.Why] tells the story.
package implied

import (
	"slices"

	"github.com/blm-lang/blmc/internal/buckets"
	"github.com/blm-lang/blmc/lang"
)

// Verdict is what is known of an element.
type Verdict int8

// The verdicts.
const (
	Open Verdict = iota
	In
	Out
)

// noLink is the cause of a verdict that was given, and not derived.
const noLink = -1

// State holds a verdict for each element.
type State struct {
	model *lang.Model

	verdicts []Verdict
	causes   []int32 // by element: the link that settled it, or noLink
	settled  []int32 // the elements that are not open, in order
	followed int     // how many of those have had their links looked at

	touching buckets.Lists[int32] // by element: the links that it is part of
	choices  []int32              // by link: how many of its Others are not yet followed as out
	clash    int32                // the first link that could not hold, or noLink
	work     int                  // how often a link has been looked at
}

// Follow draws every conclusion from a model's required and excluded elements.
func Follow(model *lang.Model) *State {
	n := len(model.Elements)
	s := &State{model: model, verdicts: make([]Verdict, n), causes: make([]int32, n), clash: noLink}
	s.index()
	for e := range model.Elements {
		switch element := &model.Elements[e]; {
		case element.Required:
			s.settle(int32(e), In, noLink)
		case element.Excluded:
			s.settle(int32(e), Out, noLink)
		}
	}
	s.follow(nil)
	return s
}

func (s *State) index() {
	links := s.model.Links
	s.choices = make([]int32, len(links))
	for i := range links {
		s.choices[i] = int32(len(links[i].Others))
	}
	s.touching = buckets.Fill(len(s.verdicts), func(add func(int, int32)) {
		for i := range links {
			add(int(links[i].Element), int32(i))
			for _, e := range links[i].Others {
				add(int(e), int32(i))
			}
		}
	})
}

func (s *State) linksOf(e int32) []int32 { return s.touching.Of(int(e)) }

// Verdict returns what is known of an element.
func (s *State) Verdict(element int32) Verdict { return s.verdicts[element] }

// Cause returns the link that settled an element, or nil if there is none.
func (s *State) Cause(element int32) *lang.Link {
	if s.verdicts[element] == Open || s.causes[element] == noLink {
		return nil
	}
	return &s.model.Links[s.causes[element]]
}

// Work returns how often a link has been looked at, so that a caller can bound its trials.
func (s *State) Work() int { return s.work }

func (s *State) settle(e int32, verdict Verdict, cause int32) {
	switch {
	case s.verdicts[e] == Open:
		s.verdicts[e], s.causes[e] = verdict, cause
		s.settled = append(s.settled, e)
	case s.verdicts[e] != verdict && s.clash == noLink:
		s.clash = cause
	}
}

// follow goes on until nothing more follows, a link cannot hold, or admit refuses an element that is in.
func (s *State) follow(admit func(element int32) bool) {
	for s.followed < len(s.settled) && s.clash == noLink {
		e := s.settled[s.followed]
		if admit != nil && s.verdicts[e] == In && !admit(e) {
			return
		}
		s.followed++
		s.work += 1 + len(s.linksOf(e))
		for _, link := range s.linksOf(e) {
			s.apply(link, e)
		}
	}
}

// apply draws what follows from one link, now that element e of it is settled.
func (s *State) apply(index, e int32) {
	link, isIn := &s.model.Links[index], s.verdicts[e] == In
	switch {
	case link.Kind == lang.Conflicts:
		if isIn {
			s.settle(link.Element+link.Others[0]-e, Out, index) // the one that is not e
		}
		return
	case isIn != (e == link.Element): // the link is met
		return
	case !isIn:
		s.choices[index]--
	}
	if s.choices[index] > 1 || s.choices[index] == 1 && s.verdicts[link.Element] != In {
		return
	}
	s.work += len(link.Others)
	last := slices.IndexFunc(link.Others, func(other int32) bool { return s.verdicts[other] != Out })
	if last < 0 {
		s.settle(link.Element, Out, index)
		return
	}
	s.settle(link.Others[last], In, index)
}

// Try supposes that an open element is in, and then takes that back. It shows admit each element that
// would be in, starting with that one, and stops if admit refuses. It returns the links that would clash, if any.
func (s *State) Try(element int32, admit func(element int32) bool) Story {
	before := len(s.settled)
	s.settle(element, In, noLink)
	s.follow(admit)
	story := slices.DeleteFunc(s.Clash(), func(step Step) bool { return step.Link == nil && step.Element == element })
	for _, e := range s.settled[before:s.followed] {
		for _, index := range s.linksOf(e) {
			if link := &s.model.Links[index]; s.verdicts[e] == Out && link.Kind != lang.Conflicts && link.Element != e {
				s.choices[index]++
			}
		}
	}
	for _, e := range s.settled[before:] {
		s.verdicts[e] = Open
	}
	s.settled = s.settled[:before]
	s.followed = before
	s.clash = noLink
	return story
}

// RuleOut puts an open element out for good, with all that follows. It returns false if links then clash.
func (s *State) RuleOut(element int32) bool {
	s.settle(element, Out, noLink)
	s.follow(nil)
	return s.clash == noLink
}
