package linear

import "github.com/blm-lang/blmc/engine/internal/integer"

// MostNeeded returns a value above which a column can always lose one copy without breaking a rule,
// whatever the other columns are.
func (s *State) MostNeeded(j int32) int64 { return s.mostNeeded(j, Link) }

// mostNeeded is MostNeeded for the rows of every kind up to the last.
func (s *State) mostNeeded(j int32, last Kind) (most int64) {
	r := s.Ranges[j]
	for _, e := range s.Columns[j] {
		if s.Rows[e.Index].Kind > last {
			continue
		}
		// shortfall is the most by which the row can miss a bound without the column.
		sum, weight := &s.Sums[e.Index], integer.Abs(e.Weight)
		shortfall := sum.Min - (sum.Least - e.Weight*r.Low)
		if e.Weight < 0 {
			shortfall = (sum.Most - e.Weight*r.Low) - sum.Max
		}
		switch {
		case shortfall > weight*(r.High-1):
			return r.High
		case shortfall > 0:
			most = max(most, (shortfall-1)/weight+1)
		}
	}
	return most
}

// DropNeedless lowers the idle columns to what a rule can need of them. It reports false if that
// breaks a row, or if an idle column is already above it.
func (s *State) DropNeedless(idle []int32) bool {
	s.Work += int64(len(idle))
	for _, j := range idle {
		if s.Ranges[j].High == 0 {
			continue
		}
		if most := s.MostNeeded(j); most < s.Ranges[j].High && !s.Decide(Decision{Variable: j, Max: most}) {
			return false
		}
	}
	return true
}
