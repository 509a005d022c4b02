package layout

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/blm-lang/blmc/internal/text/rate"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// longestName keeps a huge cell from being folded only to see whether it is a name or a known word.
const longestName = 1024

// looksNumeric is true of "12.5", "$3", "45m", "1h30m" and "$3 hourly", and false of "Q1", "2024" and "2024 cost".
func looksNumeric(cell string) bool {
	if cell == "" || isASCIILetter(cell[0]) {
		return false
	}
	cell, _ = rate.Cut(cell)
	digits := strings.TrimLeftFunc(cell, func(r rune) bool {
		return r == ' ' || r == '-' || r == '.' || unicode.Is(unicode.Sc, r)
	})
	rest := strings.TrimLeft(digits, "0123456789")
	number := digits[:len(digits)-len(rest)]
	mayBeYear := len(number) == len("2024") && (number[:2] == "19" || number[:2] == "20")
	if mayBeYear && (rest == "" || rest[0] == ' ') {
		return false
	}
	// A run of letters that is longer than a unit makes the cell a phrase.
	letters := 0
	for _, r := range rest {
		letters++
		if !unicode.IsLetter(r) {
			letters = 0
		} else if letters > len("MiB") {
			return false
		}
	}
	return number != ""
}

func isASCIILetter(c byte) bool { return c|0x20-'a' < 26 }

// isMissingNumber is [grid.IsPlaceholder], less the words that also name columns.
func isMissingNumber(cell string) bool {
	return grid.IsErrorValue(cell) || isAmong(cell, "n/a", "nan", "null", "tbd", "tbc")
}

func isAmong(cell string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(cell, word) })
}

// isNumberCell is also true of a year, and of an estimate such as "~50" or "<1".
func isNumberCell(cell string) bool {
	return grid.IsDigits(cell) || looksNumeric(strings.TrimLeft(cell, "~≈<>≤≥"))
}

func isWordCell(cell string) bool {
	return cell != "" && !isNumberCell(cell) && !grid.IsPlaceholder(cell) && !grid.IsErrorValue(cell)
}

// isAxisMark is true of the numbers that may head a column: "2025", "2025-01", "1/31/25" and "10%".
func isAxisMark(cell string) bool {
	isYear := len(cell) == len("2025") && grid.IsDigits(cell) && cell > "2000" && cell < "2100"
	isDate := len(cell) > 1 && grid.IsDigits(cell[:1]) && grid.IsDigits(cell[len(cell)-1:]) &&
		strings.ContainsAny(cell[1:], "-/")
	return isYear || isDate || strings.HasSuffix(cell, "%")
}

// isCode reports whether a cell is one word with a digit in it, as most keys are.
func isCode(cell string) (hasDigit bool) {
	for i := range len(cell) {
		if cell[i]-'0' <= 9 {
			hasDigit = true
		} else if !isASCIILetter(cell[i]) && cell[i] != '_' && cell[i] != '-' {
			return false
		}
	}
	return hasDigit
}

// stemOf returns the "WEB-" of a code such as WEB-12, and "" for any other cell.
func stemOf(cell string) string {
	if stem := strings.TrimRight(cell, "0123456789"); stem != cell && isCode(cell) {
		return stem
	}
	return ""
}

// steps returns how many whole numbers some cells hold, and the step between each and the next, or 0 if those differ.
func steps(cells []string) (count, step int) {
	var numbers []int
	for _, cell := range cells {
		if n, err := strconv.Atoi(cell); err == nil {
			numbers = append(numbers, n)
		}
	}
	if len(numbers) < 2 {
		return len(numbers), 0
	}
	step = numbers[1] - numbers[0]
	for i := 2; i < len(numbers); i++ {
		if numbers[i]-numbers[i-1] != step {
			return len(numbers), 0
		}
	}
	return len(numbers), step
}

// isSeries reports whether a row has three whole numbers or more, which rise in equal steps.
func isSeries(cells []string) bool {
	count, step := steps(cells)
	return count > 2 && step > 0
}
