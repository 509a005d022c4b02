package scaffold

import (
	"cmp"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

func (d *draft) chooseKey() lang.Diagnostics {
	switch {
	case d.request.Table.Key != "":
		d.Key = Choice{d.request.Table.Key, Given}
		_, diagnostics := d.named(flagKey, d.Key.Column)
		return diagnostics
	case d.table.Key() != "":
		d.Key = Choice{d.table.Key(), ByFormat}
		return nil
	case d.Key.Reason == ByNumber:
		return nil
	}
	d.Key = Choice{Reason: NoKey}
	var best *table.Column
	bestScore, bestLinked := 0, 0
	for _, s := range d.surveys {
		score, reason := d.keyEvidence(s)
		if score == 0 || d.distinct(s.Column) < len(d.kept) {
			continue
		}
		// The names in a column of dependencies are better evidence than any header.
		linked := d.countLinksTo(s.Column)
		if cmp.Or(linked-bestLinked, score-bestScore) <= 0 {
			continue
		}
		if score <= bestScore {
			reason = ByLinks
		}
		best, d.Key = s.Column, Choice{s.Name(), reason}
		bestScore, bestLinked = score, linked
	}
	d.noteRepeatedIDs(best)
	return nil
}

func (d *draft) isKey(column *table.Column) bool { return text.SameName(column.Name(), d.Key.Column) }

func (d *draft) keyEvidence(s *survey) (int, Reason) {
	const (
		asTicket = 300 // more than any name gives
		tooLong  = 15  // puts a database's own ids after the number that people use
		longID   = 8
	)
	// A table may list epics, but "Epic link" is the epic that a row belongs to.
	namesAnother := s.name.has("parent epic cycle sprint milestone") && (len(s.name.words) > 1 || s != d.surveys[0])
	if d.isTaken(s.Column) || namesAnother || s.name.isForeign() || s.holdsDates() {
		return 0, ""
	}
	first, score := s.Text(int(d.kept[0])), s.name.suggests(keyWords)
	switch {
	case s.Name() == table.RowName && s.Kind() == table.Text:
		return certain, AllDiffer
	case s.Name() == table.RowName: // a counter, which shifts when rows are added
		return 1, AllDiffer
	case isTicket(first) && score == 0:
		return asTicket, AllDiffer
	case isTicket(first):
		return asTicket + score, ByName
	case s.name.has("id") && (len(first) >= longID || s.name.has("user list")):
		return score - tooLong, ByName
	case score > 0:
		return score, ByName
	case s.Kind() == table.Text || s == d.surveys[0]:
		return 2, AllDiffer
	}
	return 0, ""
}

// noteRepeatedIDs says so where a column called "id" or "key" could not be the key, since a row may be there twice.
func (d *draft) noteRepeatedIDs(key *table.Column) {
	for _, column := range d.table.Columns() {
		if column != key && among("id,key,issue key", phrase(column.Name())) && d.distinct(column) < len(d.kept) {
			d.note("%q is not the key, since some of its cells are empty or repeated. To see which, pass it to --key.",
				column.Name())
		}
	}
}

// isTicket reports whether a text has the form of a tracker's key, such as OPS-12.
func isTicket(s string) bool {
	project, number, _ := strings.Cut(s, "-")
	isNumber := number != "" && strings.Trim(number, "0123456789") == ""
	isName := project != "" && !hasDigit(project[:1]) && !strings.Contains(project, " ")
	return isName && isNumber
}
