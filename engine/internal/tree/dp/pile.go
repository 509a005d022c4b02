package dp

// pile gathers Pareto lists into one. As in a merge sort, lists are
// united when they are of like length, so that no state is copied often.
type pile [][]state

// pileUp adds a copy of the list, with the shift added to each state.
func (s *solver) pileUp(p *pile, list []state, shift state) {
	var top []state
	if last := len(*p) - 1; last >= 0 && len((*p)[last]) <= max(4*len(list), 16) {
		top, *p = (*p)[last], (*p)[:last]
	}
	*p = append(*p, s.unite(top, list, shift))
	for last := len(*p) - 1; last > 0 && len((*p)[last-1]) <= 2*len((*p)[last]); last-- {
		s.uniteTop(p)
	}
}

// flatten returns the pile's one list.
func (s *solver) flatten(p *pile) []state {
	for len(*p) > 1 {
		s.uniteTop(p)
	}
	if len(*p) == 0 {
		return nil
	}
	return (*p)[0]
}

func (s *solver) uniteTop(p *pile) {
	last := len(*p) - 1
	(*p)[last-1] = s.unite((*p)[last-1], (*p)[last], state{})
	s.release((*p)[last])
	*p = (*p)[:last]
}

// unite returns the Pareto list of a and the shifted b. It uses a up.
func (s *solver) unite(a, b []state, shift state) []state {
	united := s.sift(s.buffer(len(a)+len(b)), a, b, shift, keepAll(), nil)
	s.release(a)
	return united
}
