package lower

import (
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/lang"
)

// linear is a weighted sum of the instance's elements, plus a constant, in the model's exact numbers.
type linear struct {
	elements []int32 // ascending
	weights  []lang.Number
	constant lang.Number
}

func (l *linear) append(element int32, weight lang.Number) {
	l.elements = append(l.elements, element)
	l.weights = append(l.weights, weight)
}

// linearOf adds up some entries. The flag of each weighs as much as its fewest units do, and a step weighs the rest.
func (p *Program) linearOf(entries []int32, amount func(position int) lang.Amount) linear {
	sum := linear{elements: entries[:len(entries):len(entries)], weights: make([]lang.Number, len(entries))}
	for position, entry := range entries {
		a := amount(position)
		units := p.Model.Elements[entry].Units
		if units == nil {
			sum.weights[position] = a.Each.Add(a.Once)
			continue
		}
		sum.weights[position] = a.For(units.Min)
		if steps, ok := p.Steps(int(entry)); ok {
			sum.append(int32(steps), a.Each.Mul(units.Step))
		}
	}
	return sum
}

// plus returns l + factor × m.
func (l linear) plus(factor lang.Number, m linear) linear {
	size := len(l.elements) + len(m.elements)
	sum := linear{elements: make([]int32, 0, size), weights: make([]lang.Number, 0, size)}
	sum.constant = l.constant.Add(factor.Mul(m.constant))
	i := 0
	for j, element := range m.elements {
		for ; i < len(l.elements) && l.elements[i] < element; i++ {
			sum.append(l.elements[i], l.weights[i])
		}
		weight := factor.Mul(m.weights[j])
		if i < len(l.elements) && l.elements[i] == element {
			weight = weight.Add(l.weights[i])
			i++
		}
		sum.append(element, weight)
	}
	sum.elements = append(sum.elements, l.elements[i:]...)
	sum.weights = append(sum.weights, l.weights[i:]...)
	return sum
}

func (l linear) precision() precision {
	var needed precision
	for _, weight := range l.weights {
		needed.include(weight)
	}
	return needed
}

// conversion says how a linear sum becomes terms of whole numbers.
type conversion struct {
	scales    []Scale // tried in turn, until one fits
	rounding  lang.Rounding
	room      room
	keepZeros bool
}

// terms scales the weights of a sum, and leaves its constant to the caller.
func (p *Program) terms(sum linear, how conversion) ([]engine.Term, Scale, outcome) {
	terms := make([]engine.Term, 0, len(sum.elements))
	for _, scale := range how.scales {
		var result outcome
		if terms, result = p.termsAt(scale, sum, how, terms[:0]); result != tooLarge {
			return terms, scale, result
		}
	}
	return nil, Scale{}, tooLarge
}

func (p *Program) termsAt(scale Scale, sum linear, how conversion, terms []engine.Term) ([]engine.Term, outcome) {
	worst, left := exact, how.room
	for i, element := range sum.elements {
		weight, outcome := scale.whole(sum.weights[i], how.rounding)
		if outcome == tooLarge || !left.take(weight, p.Instance.Elements[element].Copies) {
			return terms, tooLarge
		}
		worst = max(worst, outcome)
		if weight != 0 || how.keepZeros {
			terms = append(terms, engine.Term{Element: int(element), Weight: weight})
		}
	}
	return terms, worst
}

// reduce divides terms by the greatest number that divides all of them and one more, and returns that number.
func reduce(terms []engine.Term, more int64) int64 {
	common := more
	for _, term := range terms {
		common = gcd(common, term.Weight)
	}
	common = max(1, abs(common))
	for i := range terms {
		terms[i].Weight /= common
	}
	return common
}

func whole(n int64) lang.Number { return lang.NewNumber(n, 0) }
