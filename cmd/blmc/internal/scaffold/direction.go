package scaffold

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/lang"
)

// chooseDirection settles whether the smallest profit is the best, as with a rank.
func (d *draft) chooseDirection() lang.Diagnostics {
	s, given := d.profit, d.request.ReverseProfit
	switch {
	case s == nil && given != nil && *given:
		return misuse("The flag --reverse-profit needs a column of profits", "Name one with --profit.")
	case s == nil:
	case given != nil:
		if *given {
			d.reverseProfit()
		}
	case s.scale != nil || s.name.head != "priority" && !s.looksLikeOrder():
	case d.Profit.Reason == Given:
		d.note("A larger number in %q counts as better. If 1 is the best, pass --reverse-profit.", s.Name())
		d.doubt(directionQuestion(s))
	case s.name.head == "priority":
		return d.guessDirection()
	}
	return nil
}

// guessDirection reads a priority in numbers. Trackers count a few levels from the top, and scores run far higher.
func (d *draft) guessDirection() lang.Diagnostics {
	const mostLevels, leastScore = 5, 20
	s := d.profit
	least, greatest := s.span()
	isWhole := s.everyWhole(func(n int64) bool { return n >= 0 })
	switch {
	case least.Cmp(greatest) == 0:
	case s.holdsRanks() || isWhole && greatest.Cmp(lang.NewNumber(mostLevels, 0)) <= 0:
		d.reverseProfit()
		d.note("In %q, %v counts as the best and %v as the worst. For the other way, pass --reverse-profit=false.",
			s.Name(), least, greatest)
	case isWhole && least.Cmp(lang.NewNumber(leastScore, 0)) < 0:
		return d.ask(directionQuestion(s))
	default:
		d.note("A larger number in %q counts as better. For the other way, pass --reverse-profit.", s.Name())
	}
	return nil
}

func directionQuestion(s *survey) Question {
	least, greatest := s.span()
	return Question{
		Text: fmt.Sprintf("Which end of %q is the best?", s.Name()),
		Why:  "Such numbers may run either way.",
		Answers: []Answer{
			{Flag{flagReverse, "true"}, least.String() + " is the best"},
			{Flag{flagReverse, "false"}, greatest.String() + " is the best"},
		},
		at: s.HeaderRange(),
	}
}

// reverseProfit makes the greatest number, or the highest word, count 1 and the others more.
func (d *draft) reverseProfit() {
	grades := d.profit.scale
	if grades == nil {
		_, greatest := d.profit.span()
		d.reversedFrom = new(greatest.Add(lang.NewNumber(1, 0)))
		return
	}
	slices.Reverse(grades)
	step := 0
	for i := len(grades) - 1; i >= 0; i-- {
		isLastOfStep := i == 0 || grades[i-1].score != grades[i].score
		grades[i].score = scoreOf(step)
		if isLastOfStep {
			step++
		}
	}
}

// looksLikeOrder reports whether a column's cells put the rows in an order.
func (s *survey) looksLikeOrder() bool {
	isNamed := listed("priority order sequence seq", s.name.head)
	values, _ := s.Dictionary()
	if s.name.isForeign() || len(values) < 2 {
		return false
	}
	isShuffled := s.holdsRanks() && !s.countsRows()
	return s.name.has(rankWords) || s.holdsAmounts() && (isNamed || isShuffled)
}
