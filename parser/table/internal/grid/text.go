package grid

import "strings"

// IsDigits reports whether a cell is a whole number with no sign or marks.
func IsDigits(cell string) bool {
	for i := range len(cell) {
		if cell[i]-'0' > 9 {
			return false
		}
	}
	return cell != ""
}

// IsPlaceholder knows what people write for a number that they do not have.
func IsPlaceholder(cell string) bool {
	if len(cell) > len("unknown") {
		return false
	}
	switch strings.ToLower(cell) {
	case "-", "--", "–", "—", "?", "n/a", "n.a.", "na", "nan", "null", "none", "tbd", "tbc", "unknown":
		return true
	}
	return false
}

// IsErrorValue knows the errors that a spreadsheet saves into a CSV file.
func IsErrorValue(cell string) bool {
	switch cell {
	case "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "#CALC!", "#ERROR!":
		return true
	}
	return false
}

// IsBlank reports whether all the cells are empty.
func IsBlank(cells []Cell) bool {
	for _, cell := range cells {
		if !cell.Empty() {
			return false
		}
	}
	return true
}
