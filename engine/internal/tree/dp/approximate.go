package dp

// grain returns how coarsely a merge of n states may thin them, and charges that to the tolerance.
//
// Thinning drops a state where a cheaper one in its row has at most grain less profit. Whatever
// completes the dropped state completes the other, so each merge gives up at most its grain.
// A row then holds no more states than its range of profit over the grain.
func (s *solver) grain(n int) int64 {
	const short = 64 // thinning so few would spend tolerance for nothing
	if n < short {
		return 0
	}
	grain := (s.Tolerance/2 - s.thinned) / int64(max(s.merges, 0)+1)
	s.thinned += grain
	return grain
}

// blur shortens a list to the job's Width by giving states of nearly the same cost the least of
// their costs and the most of their profits. That only flatters them, so the result is still a
// bound. Where costs come in tight clusters it is an exact one, and its selection often fits.
func (s *solver) blur(t *table) {
	for s.Width > 0 && s.spend(len(t.states)/4) {
		kept := t.states[:0]
		for r := range len(t.starts) - 1 {
			row := t.states[t.starts[r]:t.starts[r+1]]
			t.starts[r] = len(kept)
			for i, st := range row {
				if last := len(kept) - 1; i > 0 && st.cost-kept[last].cost <= s.blurred {
					kept[last].profit, kept[last].trail = st.profit, st.trail
				} else {
					kept = append(kept, st)
				}
			}
		}
		t.states, t.starts[len(t.starts)-1] = kept, len(kept)
		if len(kept) <= s.Width || s.blurred >= beyond {
			return
		}
		s.blurred = max(1, 2*s.blurred)
	}
}
