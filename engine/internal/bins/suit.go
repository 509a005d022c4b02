package bins

import "slices"

// suitsSimplex reports whether to leave the problem to a search over its linear relaxation. A table
// pays where whole items make a bin worth much less than fractions would, in each of many bins.
func (s *solver) suitsSimplex() bool {
	const fewBins, manyItems = 4, 6
	switch {
	case s.scale == 0 || slices.ContainsFunc(s.byFallingRoom(s.root), s.needsHugeTable):
		return true
	case s.Persist:
		return false
	case s.isOrdered:
		return false // a simplex would try each packing in all the ways that the bins can share it
	case len(s.Capacities) <= fewBins && !s.isAlike:
		return true
	}
	// Among many items of one weight each, some fill nearly any room exactly. And coarse grains lose
	// more with each item than the table gains.
	isCoarse := grainFor(slices.Max(s.Capacities)) > 1
	return (s.weighsAlike || isCoarse) && s.packed() >= manyItems*len(s.Capacities)
}

// packed returns about how many items a good packing holds.
func (s *solver) packed() (count int) {
	for item, isRequired := range s.Required {
		if isRequired || s.best.choice != nil && s.best.choice[item] != out {
			count++
		}
	}
	return count
}

func (m *model) needsHugeTable(places []int32) bool {
	const mostCells = 1 << 22
	return int64(len(places))*min(m.Capacities[m.Places[places[0]].Bin], mostRoom) > mostCells
}
