package scaffold

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// grade is the number that a word of a scale stands for.
type grade struct {
	word  string
	score int
}

// Scales list their steps from the least to the most, with the words for one step between commas.
const (
	sizeScale = "xxs,xs,x small,extra small,tiny,very low|s,small,low|m,medium|l,large,high|" +
		"xl,x large,extra large,very high|xxl,huge"
	// The low end includes what trackers write for no priority.
	priorityScale = "lowest,very low,trivial,none,no priority,won t,won t have|" +
		"low,minor,could,could have,nice to have,niedrig,basse,baja,baixa,bassa|" +
		"medium,med,normal,should,should have,mittel,moyenne,media,média|" +
		"high,major,important,hoch,haute,alta|highest,very high,urgent,critical,must,must have|blocker,immediate"
	// undecided is what a cell of a scale holds until someone has made up their mind.
	undecided = "tbd,tbc,todo,unknown,undefined,unassigned,unprioritized,unprioritised,untriaged,needs triage,n a,na,"

	// mostSteps is how many different words a scale may have.
	mostSteps = 12
)

func isUndecided(cell string) bool { return among(undecided, phrase(cell)) }

// scoreOf returns the number for a step of a scale, counted from 0: 1, 2, 3, 5, 8, 13 and so on.
func scoreOf(step int) int {
	score, next := 1, 2
	for range step {
		score, next = next, score+next
	}
	return score
}

// hasFewWords reports whether the column has no numbers, and no more different cells than a scale has.
func (s *survey) hasFewWords() bool {
	if s.amounts > 0 || s.words == 0 || s.holdsDates() || isBareClock(s.fault) {
		return false
	}
	values, _ := s.Dictionary()
	isSpreadsheetError := func(cell string) bool { return strings.HasPrefix(cell, "#") }
	return len(values) <= mostSteps && !slices.ContainsFunc(values, isSpreadsheetError)
}

// gradesOn reads the column on one of the known scales, and reports whether all its cells are words of it.
// Cells such as "tbd" get no grade.
func (s *survey) gradesOn(scale string) (grades []grade, ok bool) {
	if !s.hasFewWords() {
		return nil, false
	}
	values, _ := s.Dictionary()
	steps := strings.Split(scale, "|")
	if numbered := numberedGrades(values); scale == priorityScale && numbered != nil {
		return numbered, true
	}
	for _, value := range values {
		word := strings.TrimSuffix(phrase(strings.ToLower(value)), " priority")
		step := slices.IndexFunc(steps, func(words string) bool {
			return among(words, word) || among(words, phrase(value))
		})
		isCode := len(word) == 1 && hasDigit(value) // S2 is a severity, and no size
		if step >= 0 && !isCode {
			grades = append(grades, grade{value, scoreOf(step)})
		} else if !among(undecided, word) || hasDigit(value) {
			return nil, false
		}
	}
	return grades, len(grades) > 0
}

// numberedGrades reads priorities such as P1, and "1 - Critical" or "P2: Later" in any language, with the
// smallest number as the best. It returns nil if a cell is otherwise, or if the known words run the other way.
func numberedGrades(values []string) (grades []grade) {
	const lowest = 4 // P4 is the first step of the scale
	numbered := regexp.MustCompile(`^[^\pL\pN]*(?:[Pp] ?([0-9])\b|([0-9]) ?[-.:)] ?\pL)`)
	numbers := map[string]int{}
	last := lowest
	for _, value := range values {
		if match := numbered.FindStringSubmatch(value); match != nil {
			numbers[value], _ = strconv.Atoi(match[1] + match[2]) // the pattern has made it a digit
			last = max(last, numbers[value])
		} else if !isUndecided(value) {
			return nil
		}
	}
	for _, value := range values {
		number, found := numbers[value]
		if number <= 1 && among("low,lowest,very low", phrase(value)) {
			return nil
		}
		if found {
			grades = append(grades, grade{value, scoreOf(last - number)})
		}
	}
	return grades
}

func (s *survey) hasKnownScale() bool {
	_, isSize := s.gradesOn(sizeScale)
	_, isPriority := s.gradesOn(priorityScale)
	return isSize || isPriority
}

// holdsShirtSizes reports whether the cells are S, M, L and the like, which are sizes under any name.
func (s *survey) holdsShirtSizes() bool {
	grades, _ := s.gradesOn(sizeScale)
	isWord := func(g grade) bool { return len(phrase(g.word)) > len("xxl") || phrase(g.word) == "low" }
	return len(grades) >= 3 && !slices.ContainsFunc(grades, isWord)
}

// grade gives a number to each word in the column of a part, and reports whether it holds words.
// Where neither --scale nor a known scale has them all, it asks for their order.
func (d *draft) grade(p part) (isScale bool, diagnostics lang.Diagnostics) {
	s := *p.column
	if !s.hasFewWords() {
		return false, nil
	}
	values, _ := s.Dictionary()
	// One flag may hold the words of both the cost and the profit.
	given := matching(wordsFor(s.Column, d.request.Scale), func(word string) bool {
		return slices.ContainsFunc(values, sameWord(word))
	})
	grades, isKnown := s.gradesOn(p.scale)
	if len(given) > 0 {
		grades = nil
		for _, value := range values {
			if step := slices.IndexFunc(given, sameWord(value)); step >= 0 {
				grades = append(grades, grade{value, scoreOf(min(step, mostSteps))})
			}
		}
	} else if !isKnown {
		if s.garbled > 0 || areAll(values, isUndecided) {
			return false, nil
		}
		return true, d.ask(scaleQuestion(p, s))
	}
	slices.SortFunc(grades, func(a, b grade) int { return cmp.Or(b.score-a.score, cmp.Compare(a.word, b.word)) })
	s.scale, s.fault = grades, nil
	s.strays = matching(values, func(cell string) bool {
		return !slices.ContainsFunc(grades, func(g grade) bool { return g.word == cell })
	})
	return true, nil
}

func scaleQuestion(p part, s *survey) Question {
	values, _ := s.Dictionary()
	words := matching(values, func(cell string) bool { return !isUndecided(cell) })
	// Known words keep their order, and the others follow them.
	steps := append(strings.Split(p.scale, "|"), "")
	stepOf := func(word string) int {
		return slices.IndexFunc(steps, func(known string) bool { return known == "" || among(known, phrase(word)) })
	}
	slices.SortStableFunc(words, func(a, b string) int {
		return cmp.Or(stepOf(a)-stepOf(b), text.CompareNaturally(a, b))
	})
	q := Question{
		Text: fmt.Sprintf("How do the words in %q rank, from the least %s to the most?", s.Name(), p.flag),
		Why: fmt.Sprintf("They are not all on a known scale. If they are no %s, name another column with --%[1]s.",
			p.flag),
		Form:    InOrder,
		Answers: answersFor(flagScale, words),
		at:      s.HeaderRange(),
	}
	if p.given == "" {
		q.Shared = []Flag{{p.flag, s.Name()}}
	}
	return q
}
