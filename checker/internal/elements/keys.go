package elements

import (
	"fmt"
	"strings"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// find returns the first entry of a block's instance with this key.
func (s *Set) find(b *block, key string) (int32, bool) {
	if b.byKey == nil && b.ForEach != nil {
		b.byKey = make(map[string]int32, b.end-b.start)
		for i := b.start; i < b.end; _, i = s.entries(i) {
			b.byKey[s.Elements[i].Address.Key] = int32(i)
		}
	}
	element, found := b.byKey[key]
	return element, found
}

// keys appends the instances of the argument's own block that a text names.
func (l *linker) keys(a *linkArgument, v value.Value) bool {
	written, fault := v.AsKey()
	if a.scope.Reject(a.expr, fault) {
		return false
	}
	if column, _ := v.Source(); column == nil || !column.Several() {
		return l.text(a, written, v)
	}
	ok := true
	for one := range strings.SplitSeq(written, "\n") { // the values of repeated columns, or the items of a JSON list
		ok = l.text(a, one, v) && ok
	}
	return ok
}

// text takes the whole text if that is a key, and otherwise its pieces.
func (l *linker) text(a *linkArgument, whole string, v value.Value) bool {
	if element, found := l.set.find(a.block, whole); found && whole != "" {
		return l.name(a, element)
	}
	whole = strings.TrimSpace(whole)
	if whole == "" {
		return true
	}
	if a.block.ForEach == nil {
		return !a.scope.Reject(a.expr, v.Invalid("Not a reference to an element",
			"Text names keys of the same block, and element.%s has no for_each. Write a reference without quotes, "+
				"as in %v = element.NAME.%v",
			a.block.Name, a.kind, value.Later(func() string {
				return l.set.suggestAddress(strings.TrimPrefix(whole, "element."))
			})))
	}
	if element, found := l.set.find(a.block, whole); found {
		return l.name(a, element)
	}
	ok := true
	for piece := range text.Pieces(whole) {
		ok = l.key(a, piece, v) && ok
	}
	return ok
}

func (l *linker) key(a *linkArgument, key string, source value.Value) bool {
	element, found := l.set.find(a.block, key)
	if found {
		return l.name(a, element)
	}
	if l.reserve(a, 1) && !a.block.partial {
		fault := l.set.unknownKey(a.block, key, func(table string) string { return l.filterAdvice(a, table) })
		a.scope.Reject(a.expr, fault.Blame(source))
	}
	return false
}

func (l *linker) name(a *linkArgument, element int32) bool {
	l.named = append(l.named, element)
	first, end := l.set.entries(int(element))
	return l.reserve(a, end-first)
}

// unknownKey is the fault of naming an instance that a block lacks. If a table's where
// has left out the row with that key, it says so, and adds the advice for that table.
func (s *Set) unknownKey(b *block, key string, advice func(table string) string) *value.Fault {
	address := lang.Address{Name: b.Name, Key: key, Keyed: true}
	for _, t := range b.tables() {
		if row, dropped := t.Dropped(key); dropped {
			fault := value.Faultf(lang.CodeUnknownReference, "The table's where leaves this element out",
				"There is no element.%v, because the where of table.%s drops its row. %v",
				address, t.Name(), value.Later(func() string { return advice(t.Name()) }))
			fault.Related = []lang.Related{{Message: "the row that is dropped", Range: row}}
			return fault
		}
	}
	return value.Faultf(lang.CodeUnknownReference, "Unknown element", "There is no element.%v. %v",
		address, value.Later(func() string { return s.adviceOnKey(b, key) }))
}

// tables returns the tables whose rows a block is repeated over, judged by the first instance of its first few batches.
func (b *block) tables() []*value.Table {
	const few = 8
	var tables []*value.Table
	for _, batch := range b.batches[:min(len(b.batches), few)] {
		if batch.size == 0 {
			if batch.over != nil && batch.over.Table() != nil {
				tables = append(tables, batch.over.Table())
			}
			continue
		}
		if t, _ := batch.row(0); t != nil {
			tables = append(tables, t)
		}
	}
	return tables
}

func (s *Set) adviceOnKey(b *block, key string) string {
	if b.ForEach == nil {
		return "The block has no for_each, so write element." + b.Name + " with no key."
	}
	if strings.HasPrefix(key, "element.") {
		return "A reference is written without quotes."
	}
	if other := s.blockWithKey(key); other != nil {
		return fmt.Sprintf("That is a key of element.%s instead. Name that one with a reference, as in element.%v, "+
			"or for the keys in a cell: [for key in pieces(cell) : element.%[1]s[key]]",
			other.Name, lang.Address{Name: other.Name, Key: key, Keyed: true})
	}
	if other := s.byName[key]; other != nil {
		return "That is the name of another block. Write a reference without quotes: element." + key + "."
	}
	return "The block's for_each does not give that key." +
		s.evaluator.Suggester().Suggest(key, "It gives", func() []string {
			keys, _ := s.instances(b.Name)
			return keys
		})
}

// blockWithKey returns the first block that has an instance with a key, or nil.
func (s *Set) blockWithKey(key string) *block {
	for _, b := range s.blocks {
		if _, found := s.find(b, key); found {
			return b
		}
	}
	return nil
}

// filterAdvice rewrites the argument so that it names only the rows that a table keeps.
func (l *linker) filterAdvice(a *linkArgument, table string) string {
	written := l.set.written(a.expr)
	list := written
	if !a.value.IsSequence() {
		list = "pieces(" + written + ")"
	}
	isKept := fmt.Sprintf("can(table.%s[trimspace(key)])", table)
	if a.kind == lang.RequiresAny {
		return fmt.Sprintf("If such a row is finished work, it meets the requirement, "+
			"so ask for nothing where the list has one:\n\n"+
			"  %v = alltrue([for key in %s : %s]) ? %s : null", a.kind, list, isKept, written)
	}
	return fmt.Sprintf("If such rows no longer matter, as with finished work, "+
		"keep only the keys that are in the table:\n\n"+
		"  %v = [for key in %s : key if %s]", a.kind, list, isKept)
}
