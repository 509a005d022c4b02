package funcs

import (
	"encoding/binary"
	"regexp/syntax"
	"slices"

	"github.com/blm-lang/blmc/checker/internal/value"
)

// workload tells what each character of a search costs.
//
// Go's matcher does some work for each instruction of the pattern that is alive at a character. That
// can be all of them, as for a{1000}b on a run of a's, but on ordinary text it is a handful. So this
// follows the live instructions along the text, and remembers each set and its successors. It
// takes every assertion, such as ^, to hold, and so it never counts too few.
type workload struct {
	program *syntax.Prog
	states  map[string]*searchState
	start   *searchState
}

// searchState is a set of live instructions.
type searchState struct {
	live  []uint32
	steps int
	ascii [128]*searchState
	other map[rune]*searchState
}

func newWorkload(tree *syntax.Regexp) (*workload, error) {
	program, err := syntax.Compile(tree.Simplify())
	if err != nil {
		return nil, err
	}
	w := &workload{program: program, states: map[string]*searchState{}}
	w.start, _ = w.state(nil)
	return w, nil
}

// next returns the state after a character, and charges for finding it the first time.
func (w *workload) next(s *searchState, r rune, meter *value.Meter) *searchState {
	isASCII := int(r) < len(s.ascii)
	switch {
	case isASCII && s.ascii[r] != nil:
		return s.ascii[r]
	case s.other[r] != nil:
		return s.other[r]
	}
	var onward []uint32
	for _, pc := range s.live {
		if i := &w.program.Inst[pc]; len(i.Rune) > 0 && i.MatchRune(r) {
			onward = append(onward, i.Out)
		}
	}
	after, isNew := w.state(onward)
	meter.Charge(20 + len(s.live) + 4*len(after.live) + len(w.program.Inst)/64)
	if isNew {
		meter.Charge(len(s.ascii))
	}
	if isASCII {
		s.ascii[r] = after
		return after
	}
	if s.other == nil {
		s.other = map[rune]*searchState{}
	}
	s.other[r] = after
	return after
}

// state returns the instructions that are reached without reading, from the given ones and from the start,
// since a match may begin anywhere.
func (w *workload) state(pending []uint32) (s *searchState, isNew bool) {
	var live []uint32
	seen := make([]bool, len(w.program.Inst))
	for pending = append(pending, uint32(w.program.Start)); len(pending) > 0; pending = pending[1:] {
		pc := pending[0]
		if seen[pc] {
			continue
		}
		seen[pc], live = true, append(live, pc)
		switch i := &w.program.Inst[pc]; i.Op {
		case syntax.InstAlt, syntax.InstAltMatch:
			pending = append(pending, i.Out, i.Arg)
		case syntax.InstCapture, syntax.InstEmptyWidth, syntax.InstNop:
			pending = append(pending, i.Out)
		}
	}
	slices.Sort(live)
	key, _ := binary.Append(nil, binary.LittleEndian, live) // it fails only for other types
	if known := w.states[string(key)]; known != nil {
		return known, false
	}
	// Each live instruction also carries the positions of the groups.
	const instructionsPerStep, positionsPerInstruction = 3, 32
	s = &searchState{live: live, steps: 1 + len(live)*(1+w.program.NumCap/positionsPerInstruction)/instructionsPerStep}
	w.states[string(key)] = s
	return s, true
}
