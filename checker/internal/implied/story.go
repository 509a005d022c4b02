package implied

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Step is one reason: a link, or else that an element is required, excluded or ruled out.
type Step struct {
	Link    *lang.Link
	Element int32
}

// Story is the reasons for a conclusion. A chain reads from its start to its end.
type Story []Step

// Clash returns the reasons that cannot all hold, or nil if the links have led to no contradiction.
func (s *State) Clash() Story {
	if s.clash == noLink {
		return nil
	}
	link := &s.model.Links[s.clash]
	told := map[int32]bool{}
	story := s.trace(told, link.Element)
	slices.Reverse(story)
	story = append(story, Step{Link: link})
	return append(story, s.trace(told, link.Others...)...)
}

// Why returns the reasons for an element's verdict.
func (s *State) Why(element int32) Story { return s.trace(map[int32]bool{}, element) }

// trace goes from settled elements back to the verdicts that were given. It keeps its own stack,
// since a chain may be long.
func (s *State) trace(told map[int32]bool, elements ...int32) Story {
	var story Story
	for pending := slices.Clone(elements); len(pending) > 0; {
		e := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if told[e] {
			continue
		}
		told[e] = true
		link := s.Cause(e)
		story = append(story, Step{link, e})
		if link != nil {
			s.work += len(link.Others)
			pending = append(append(pending, link.Others...), link.Element)
		}
	}
	return story
}

// Tell words a story as a list, and points at its steps. Of a long one it keeps the start and the end.
func (story Story) Tell(model *lang.Model) (list string, places []lang.Related) {
	const atEachEnd = 4
	var phrases []string
	for i, step := range story {
		switch skipped := len(story) - 2*atEachEnd; {
		case skipped <= 1 || i < atEachEnd || i >= len(story)-atEachEnd:
			place := step.Place(model)
			phrases, places = append(phrases, place.Message), append(places, place)
		case i == atEachEnd:
			phrases = append(phrases, "("+text.Count(skipped, "more step")+")")
		}
	}
	return strings.Join(phrases, "; "), places
}

// Place words a step, and points at where it is written.
func (step Step) Place(model *lang.Model) lang.Related {
	link := step.Link
	if link == nil {
		e := &model.Elements[step.Element]
		return lang.Related{Message: e.String() + " " + StateOf(e), Range: e.Range()}
	}
	const shown = 3
	verb, others := "requires", link.Others
	switch {
	case link.Kind == lang.Conflicts:
		verb = "conflicts with"
	case link.Kind == lang.After:
		verb, others = "is after", others[:1] // the rest are further options of that element
	case len(others) > 1:
		verb = "requires one of"
	}
	names := text.ListOf(others, shown, func(other int32) string { return model.Elements[other].String() })
	if link.Wait != nil && link.Wait.Lag != 0 {
		names += fmt.Sprintf(" with a lag of %d", link.Wait.Lag)
	}
	return lang.Related{Message: fmt.Sprint(&model.Elements[link.Element], " ", verb, " ", names), Range: link.Range()}
}

// StateOf says why an element is in or out before any link is followed, as in "is required".
func StateOf(e *lang.Element) string {
	switch {
	case e.Required:
		return "is required"
	case e.Option != nil && e.Option.None:
		return "has no option left"
	case e.Excluded:
		return "is excluded"
	}
	return "can never be selected"
}
