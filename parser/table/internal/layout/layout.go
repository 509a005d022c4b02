// Package layout finds the table in a sheet that was laid out for people: its delimiter, its header,
// where it ends, and which of its rows are totals.
//
// A mistake here is a silent misread, so each question is answered in two steps that can be checked apart.
// First the signs of a row are computed, once each, and named. Then a table of rules says which signs together
// lead to which verdict, and the strongest verdict wins. No rule asks for a sign to be absent,
// so adding a rule can only strengthen a verdict, and the order of the rules does not matter.
//
//	delimiter.go  which character separates the cells
//	header.go     which row names the columns; skipped.go asks whether rows of data were passed over to reach it
//	stack.go      whether the header has two rows
//	second.go     whether a row starts another table; watcher.go finds the rows to ask about
//	totals.go     whether a row is a total; sums.go compares its numbers, and label.go reads its name
//
// The package only judges. Package table words the warnings.
package layout

// Given is what the table's arguments settle. Rows are lines of a text file or rows of a sheet, from 1.
type Given struct {
	Key                string
	HeaderRow, LastRow int
}

// verdict is the answer to a question such as "is this row a total?".
type verdict uint8

const (
	no    verdict = iota
	maybe         // Nothing changes, but the user is warned.
	yes
)

// signs is a set of facts about a row. Each question has its own type of them.
type signs interface{ ~uint32 }

// when returns a sign if its condition holds, and otherwise no sign.
func when[S signs](sign S, holds bool) S {
	if holds {
		return sign
	}
	return 0
}

// rule gives a verdict on a row that shows all of some signs.
type rule[S signs] struct {
	verdict verdict
	needs   S
}

// decide returns the strongest verdict of the rules that apply.
func decide[S signs](rules []rule[S], shown S) (strongest verdict) {
	for _, r := range rules {
		if shown&r.needs == r.needs {
			strongest = max(strongest, r.verdict)
		}
	}
	return strongest
}
