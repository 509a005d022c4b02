package table

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Keys maps between rows and their keys.
type Keys struct {
	table   *Table
	columns []*Column // none where rows are keyed by number
	joined  []string  // by row, where there are several columns
	// slots is an open hash table, far smaller than a map. A slot is 0,
	// or the high half of a key's hash above its row plus one.
	slots []uint64
	seed  maphash.Seed
}

const rowMask = 1<<32 - 1

// Keys indexes the rows by the columns that [Table.KeyColumns] names, or with no key by their numbers from 1
// before any Filter. It reports an unknown key column, and empty and duplicate keys; the result is then nil.
// It also warns of rows that may be no data, such as notes, which no Filter has removed.
func (t *Table) Keys() (*Keys, lang.Diagnostics) {
	k := &Keys{table: t}
	for _, name := range t.KeyColumns() {
		column, err := t.Column(name)
		if err == nil && column.several {
			err = column.severalValues()
		}
		if err != nil {
			return nil, lang.Diagnostics{{
				Severity: lang.Error, Code: lang.CodeUnknownReference, Range: t.argument("key"),
				Summary: "Unknown key column", Detail: err.Error(),
			}}
		}
		k.columns = append(k.columns, column)
	}
	if len(k.columns) == 0 {
		return k, t.checkStrays()
	}
	if diagnostics := k.index(); len(diagnostics) > 0 {
		return nil, append(diagnostics, t.checkStrays()...)
	}
	return k, t.checkStrays()
}

func (k *Keys) index() lang.Diagnostics {
	t := k.table
	k.seed = maphash.MakeSeed()
	k.slots = make([]uint64, 1<<bits.Len(uint(t.Len()+t.Len()/2)))
	if len(k.columns) > 1 {
		k.joined = make([]string, t.Len())
	}
	var lacking keyless
	entries := make([]uint64, 0, t.Len())
	for row := range t.Len() {
		if lacking.notes(k.columns, row) {
			continue
		}
		if k.joined != nil {
			k.joined[row] = k.join(row, (*Column).Text)
		}
		entries = append(entries, k.hash(k.Key(row))|uint64(row+1))
	}
	return append(k.insert(entries), lacking.report(t.file)...)
}

func (k *Keys) join(row int, cell func(*Column, int) string) string {
	if len(k.columns) == 1 {
		return cell(k.columns[0], row)
	}
	parts := make([]string, len(k.columns))
	for i, column := range k.columns {
		parts[i] = cell(column, row)
	}
	return strings.Join(parts, text.KeySeparator)
}

// insert fills the slots, and reports the duplicates. In a loop of its own, the
// processor overlaps the cache misses of several insertions.
func (k *Keys) insert(entries []uint64) (diagnostics lang.Diagnostics) {
	duplicates := 0
	for _, entry := range entries {
		slot := k.slot(entry, func() string { return k.Key(rowOf(entry)) })
		if *slot == 0 {
			*slot = entry
			continue
		}
		duplicates++
		if duplicates <= faultsShown {
			diagnostics = append(diagnostics, k.duplicate(rowOf(*slot), rowOf(entry)))
		}
	}
	if duplicates > faultsShown {
		diagnostics[faultsShown-1].Detail += " In all, " + text.Count(duplicates, "row") + " repeat an earlier key."
	}
	return diagnostics
}

// keyless gathers the rows in which a key cell is empty, or holds a spreadsheet's error.
type keyless struct {
	empty, failed faults
	emptyIn       *Column // the first such cell's
	failure       error   // likewise
}

// notes reports whether a row lacks its key, and if so remembers why.
func (l *keyless) notes(columns []*Column, row int) bool {
	for _, column := range columns {
		if err := column.Err(row); err != nil {
			l.failure = cmp.Or(l.failure, err)
			l.failed.add(column.table.places[row], column.field)
			return true
		}
		if column.Text(row) == "" {
			l.emptyIn = cmp.Or(l.emptyIn, column)
			l.empty.add(column.table.places[row], column.field)
			return true
		}
	}
	return false
}

func (l *keyless) report(f *file) (diagnostics lang.Diagnostics) {
	if l.empty.count > 0 {
		detail := fmt.Sprintf("This row has nothing in the key column %s. "+
			"Give it a key, delete it, or leave it out with the table's where.", text.Quote(l.emptyIn.name))
		diagnostics = append(diagnostics, l.empty.report(f, lang.CodeBadTable, "Row without a key", detail, "key"))
	}
	if l.failed.count > 0 {
		failed := l.failed.report(f, lang.CodeBadTable, "Row without a usable key", l.failure.Error(), "key")
		diagnostics = append(diagnostics, failed)
	}
	return diagnostics
}

func (k *Keys) hash(key string) uint64 { return maphash.String(k.seed, key) &^ rowMask }

func rowOf(slot uint64) int { return int(slot&rowMask) - 1 }

// slot returns the slot that holds a key, or else the free one where it belongs.
// Only the high half of the hash counts, and the key is asked for only where that matches.
func (k *Keys) slot(hash uint64, key func() string) *uint64 {
	for i := hash >> 32; ; i++ {
		slot := &k.slots[i&uint64(len(k.slots)-1)]
		if *slot == 0 || (*slot^hash)&^rowMask == 0 && k.Key(rowOf(*slot)) == key() {
			return slot
		}
	}
}

func (k *Keys) duplicate(first, second int) lang.Diagnostic {
	column := k.columns[0]
	detail := fmt.Sprintf("Two rows have the same %s. Change or delete one, "+
		"or choose a key column whose cells all differ, or a list of columns.", text.Quote(column.name))
	if len(k.columns) > 1 {
		detail = fmt.Sprintf("Two rows give the same key when their %s are joined. "+
			"Change or delete one, or add a column to the key.", text.QuoteList(k.table.KeyColumns(), namesShown))
	}
	firstUse := lang.Related{Message: "first used here", Range: column.Range(first)}
	return lang.Diagnostic{
		Severity: lang.Error,
		Code:     lang.CodeDuplicateKey,
		Summary:  "Duplicate key " + text.Quote(k.Key(first)) + " in a table",
		Detail:   detail,
		Range:    column.Range(second),
		Related:  append([]lang.Related{firstUse}, k.table.readBy("key")...),
	}
}

// Key returns a row's key.
func (k *Keys) Key(row int) string {
	switch {
	case len(k.columns) == 1:
		return k.columns[0].Text(row)
	case k.joined != nil:
		return k.joined[row]
	case k.table.numbers != nil:
		row = int(k.table.numbers[row])
	}
	return strconv.Itoa(row + 1)
}

// Written returns a text as a row has it in the file, if it is the row's key or another of its cells.
// Any other text is returned as it is.
func (k *Keys) Written(row int, key string) string {
	if k.Key(row) == key {
		if len(k.columns) == 0 {
			return key
		}
		return k.join(row, (*Column).Written)
	}
	for _, column := range k.table.columns {
		if column.Text(row) == key {
			return column.Written(row)
		}
	}
	return key
}

// Row returns the row with exactly this key.
func (k *Keys) Row(key string) (row int, found bool) {
	if len(k.columns) > 0 {
		slot := *k.slot(k.hash(key), func() string { return key })
		return rowOf(slot), slot != 0
	}
	number, err := strconv.ParseInt(key, 10, 32)
	if err != nil || key[0] < '1' {
		return 0, false
	}
	if k.table.numbers != nil {
		return slices.BinarySearch(k.table.numbers, int32(number-1))
	}
	return int(number - 1), int(number) <= k.table.Len()
}
