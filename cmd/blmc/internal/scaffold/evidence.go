package scaffold

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/lang"
)

const currencySigns = "$€£¥"

// costEvidence says how strongly a column's name and cells speak for it as the cost.
func costEvidence(s *survey) (int, Reason) {
	byName := s.name.evidence(costWords())
	if s.name.isJust("point pt") && s.holdsStoryPoints() {
		return holdsUnits, ByName
	}
	if byName < s.name.evidence(profitWords()) && !s.isMeasured() {
		return 0, ""
	}
	byCells, reason := costEvidenceOfCells(s)
	if s.isPart && byName < certain {
		return max(byName, byCells) - qualified, ByName
	}
	if byCells > byName && !s.name.has(qualifiers) {
		return byCells, reason
	}
	return byName, ByName
}

// costEvidenceOfCells is what speaks for a column as the cost in any language.
func costEvidenceOfCells(s *survey) (int, Reason) {
	isCostOfItsOwn := func(part *survey) bool {
		return part.isNamedForYear() || part.unit.Dimension != lang.Plain || part.name.evidence(costWords()) >= good
	}
	switch {
	case slices.ContainsFunc(s.parts, isCostOfItsOwn):
		return fair, BySum
	case s.isNamedForYear():
		return 0, ""
	case s.unit.Dimension == lang.Money, s.holdsAmounts() && strings.ContainsAny(s.Name(), currencySigns):
		return holdsMoney, ByUnit
	case s.isMeasured():
		return holdsUnits, ByUnit
	case s.holdsShirtSizes(), s.showsStoryPoints():
		return good, ByCells
	}
	return 0, ""
}

// showsStoryPoints reports whether the numbers could hardly be anything else: they have 3, 5 and 8, but no 4, 6 or 7.
func (s *survey) showsStoryPoints() bool {
	const fewest = 5
	if s.amounts < fewest || !s.holdsStoryPoints() {
		return false
	}
	lacks := func(points int64) bool {
		return s.every(func(n lang.Number) bool { return n.Cmp(lang.NewNumber(points, 0)) != 0 })
	}
	return !slices.ContainsFunc([]int64{3, 5, 8}, lacks)
}

// profitEvidence says how strongly a column's name speaks for it as the profit.
func profitEvidence(s *survey) (int, Reason) {
	byName := s.name.evidence(profitWords())
	// A duration or a size is a cost, unless its name clearly says otherwise, as "time saving" does.
	if byName < s.name.evidence(costWords()) || s.isMeasured() && byName < fair {
		return 0, ""
	}
	return byName, ByName
}

// isUnexplained reports whether a column holds amounts of which neither its name nor its cells say what they are.
func (s *survey) isUnexplained() bool {
	if !s.mayBeAmounts() || s.isPart || s.isMeasured() || s.isSparse() {
		return false
	}
	isUnlikely := s.name.has(unlikelyWords) && !s.name.has("total")
	isNamedOtherwise := isUnlikely || s.name.has(qualifiers) || s.name.isForeign()
	isLabel := s.holdsYears() || s.countsRows() || s.holdsRanks() || s.holdsTwoCodes()
	hasPart := s.name.evidence(costWords()) >= slight || s.name.evidence(profitWords()) >= good
	return !isNamedOtherwise && !isLabel && !hasPart && !s.isNamedForYear()
}

// holdsTwoCodes reports whether the numbers only tell two kinds of row apart, as 0 and 1 do.
func (s *survey) holdsTwoCodes() bool {
	values, _ := s.Dictionary()
	return holdsTicks(s.Column) || len(values) <= 2 && s.repeatsCodes()
}
