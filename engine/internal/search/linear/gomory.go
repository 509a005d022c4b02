package linear

import (
	"math"
	"slices"
)

// The limits of a cut. They keep its weights small and its row short.
const (
	mostDenominator = 24
	mostCutWeight   = 1 << 10
	mostCutTerms    = 400
)

// Cut returns a row that every selection of the state meets but the point does not, or false.
// The multiples are a hint: fractions by which to add up the rows.
//
// It is Gomory's cut, in integers. Measure each column, and each row's sum, from the end of its range
// that the point is nearer to: those distances are whole and not negative. Any whole multiples of the
// rows give an equation between them. If its constant leaves a remainder on division by some d,
// the distances cannot all be zero, and the remainders of their weights say by how much.
func (s *State) Cut(multiples []Price, point []float64) (Row, bool) {
	d, found := commonDenominator(multiples)
	if !found {
		return Row{}, false
	}
	// distance is sign × (terms − end).
	type distance struct {
		terms             []Entry
		sign, end, weight int64
	}
	var distances []distance
	weights, constant := map[int32]int64{}, int64(0)
	for _, m := range multiples {
		k, sum, terms := int64(math.Round(m.Value*float64(d)))%d, &s.Sums[m.Row], s.Rows[m.Row].Terms
		if k == 0 || sum.Least == sum.Most {
			continue
		}
		if s.Swing(terms[0]) > mostCutWeight || len(weights)+len(terms) > mostCutTerms {
			return Row{}, false
		}
		terms = slices.DeleteFunc(slices.Clone(terms), func(e Entry) bool { return s.Ranges[e.Index].High == 0 })
		for _, term := range terms {
			weights[term.Index] += k * term.Weight
		}
		slack, low, high := distance{terms: terms}, sum.End(-1), sum.End(1)
		slack.sign, slack.end = 1, low
		if 2*valueAt(terms, point) > float64(low+high) {
			slack.sign, slack.end = -1, high
		}
		slack.weight = -k * slack.sign
		distances, constant = append(distances, slack), constant+k*slack.end
	}
	for j, weight := range weights {
		column := distance{[]Entry{{j, 1}}, 1, s.Ranges[j].Low, weight}
		if r := s.Ranges[j]; 2*point[j] > float64(r.Low+r.High) {
			column.sign, column.end, column.weight = -1, r.High, -weight
		}
		distances, constant = append(distances, column), constant-weight*column.end
	}
	remainder := (constant%d + d) % d
	cut := Row{Min: remainder * (d - remainder), Max: Infinity, Kind: Extra}
	clear(weights)
	for _, z := range distances {
		own := (z.weight%d + d) % d
		factor := z.sign * min(own*(d-remainder), (d-own)*remainder)
		cut.Min += factor * z.end
		for _, term := range z.terms {
			weights[term.Index] += factor * term.Weight
		}
	}
	for j, weight := range weights {
		if weight != 0 {
			cut.Terms = append(cut.Terms, Entry{j, weight})
		}
	}
	slices.SortFunc(cut.Terms, func(a, b Entry) int { return int(a.Index - b.Index) })
	s.Work += int64(100 * len(distances))
	return cut, cut.Simplify(s.Upper) && valueAt(cut.Terms, point) < float64(cut.Min)-1e-3
}

// commonDenominator returns the least that makes the multiples about whole.
func commonDenominator(multiples []Price) (int64, bool) {
	for d := int64(2); d <= mostDenominator; d++ {
		fractional := func(m Price) bool {
			x := m.Value * float64(d)
			return !(math.Abs(x-math.Round(x)) < 1e-8 && math.Abs(x) < 1e9)
		}
		if !slices.ContainsFunc(multiples, fractional) {
			return d, true
		}
	}
	return 0, false
}

func valueAt(terms []Entry, point []float64) (value float64) {
	for _, term := range terms {
		value += float64(term.Weight) * point[term.Index]
	}
	return value
}
