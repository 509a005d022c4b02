package elements

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/selector"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// NoValue is the code of an element that lacks a label.
const NoValue = -1

// Label is one label of all the elements, as a dictionary-coded column.
type Label struct {
	Name   string
	Values []string // ascending, and distinct even without regard to case
	Codes  []int32  // for each element, an index into Values or NoValue

	set        *Set
	folded     string
	columns    map[*value.Table]*table.Column // that give it
	written    bool                           // some labels argument gives it
	chosen     bool                           // it is the name of an option, or of the timeline
	lastWriter writer
	unsound    bool // some element's value is unknown
	ambiguous  bool // a table has two columns of this name
}

// labels is the names that labels have. They match as the names of columns do.
// A label's column of codes is built only once it is asked for.
type labels struct {
	byFolded   map[string]*Label
	bySpelling map[string]*Label
	tables     map[*value.Table]bool // whose columns are among them
	allOpen    bool                  // some element may have any label at all
	anyColumn  bool                  // the columns of every table are among them
	built      int                   // how many have their codes

	// inProfiles holds, by folded name, the names in profiles. They are no labels, as only a sum or a mean can read them.
	inProfiles    map[string]string
	profileTables map[*value.Table]bool // whose columns are among those
}

func (s *Set) labelNamed(spelling string) *Label {
	label := s.labels.bySpelling[spelling]
	if label != nil {
		return label
	}
	folded, name := text.FoldName(spelling), strings.TrimSpace(spelling)
	if label = s.labels.byFolded[folded]; label == nil {
		label = &Label{Name: name, set: s, folded: folded}
		s.labels.byFolded[folded] = label
	}
	label.Name, s.labels.bySpelling[spelling] = min(label.Name, name), label
	return label
}

// noteColumns makes labels of the columns of the tables that a batch is repeated over.
func (s *Set) noteColumns(b *Batch) {
	if b.over == nil {
		return
	}
	if b.size == 0 {
		s.noteWouldBeLabels(b)
	}
	if t := b.over.Table(); t != nil {
		s.noteTable(t)
		return
	}
	for i := range b.size {
		if t, _ := b.row(i); t != nil {
			s.noteTable(t)
		}
	}
}

// noteWouldBeLabels keeps a block that happens to have no instances from making its labels unknown to groups.
func (s *Set) noteWouldBeLabels(b *Batch) {
	for name := range writtenOut(b.block.Labels) {
		s.labelNamed(name)
	}
	if b.over.Table() == nil && !s.labels.anyColumn { // its for_each may pick rows from any table
		s.labels.anyColumn = true
		for _, names := range s.evaluator.Columns() {
			for _, name := range names {
				s.labelNamed(name)
			}
		}
	}
}

func (s *Set) noteTable(t *value.Table) {
	if s.labels.tables[t] {
		return
	}
	s.labels.tables[t] = true
	for _, column := range t.Data().Columns() {
		label := s.labelNamed(column.Name())
		if label.columns == nil {
			label.columns = map[*value.Table]*table.Column{}
		}
		label.ambiguous = label.ambiguous || label.columns[t] != nil
		label.columns[t] = column
	}
}

// of returns the label's text for an instance, as it is spelt there, and the cell that it comes from.
func (l *Label) of(b *Batch, instance int) (string, cell) {
	given := l.given(b, instance)
	return given.text, given.cell
}

// valueOf returns an element's label as an expression would see it. It is null if the element has none.
func (l *Label) valueOf(element int) value.Value {
	switch given := l.given(l.set.origin(element)); {
	case given.cell.column != nil:
		return value.OfCell(given.cell.column, int(given.cell.row))
	case given.text == "":
		return value.Value{}
	case given.comma:
		return value.OfCommaText(given.text)
	default:
		return value.OfString(given.text)
	}
}

// pick returns the value that an entry has chosen for the option of the label's name, if it has one.
func (l *Label) pick(b *Batch, entry int) (eval.Pick, bool) {
	if !l.chosen || b.variants == nil {
		return eval.Pick{}, false
	}
	return b.variants[entry].picked.Find(func(name string) bool { return l.set.labels.bySpelling[name] == l })
}

// given looks in the options of an entry, then in its labels argument, and then in its row.
func (l *Label) given(b *Batch, instance int) writtenLabel {
	if pick, found := l.pick(b, instance); found {
		return labelOf(pick)
	}
	if l.chosen && b.isNone(instance) { // a column of this name may list the values that it could have had
		return writtenLabel{}
	}
	if l.written {
		written := b.writtenBy(instance)
		byName := func(w writtenLabel, l *Label) int { return strings.Compare(w.label.folded, l.folded) }
		if i, found := slices.BinarySearchFunc(written, l, byName); found {
			return written[i]
		}
	}
	if t, row := b.row(instance); t != nil {
		if column := l.columns[t]; column != nil {
			return writtenLabel{text: column.Text(row), cell: cell{column, int32(row)}}
		}
	}
	return writtenLabel{}
}

// labelOf returns a pick's key as a label. An item of a list keeps its cell and its decimal mark, in case it is summed.
func labelOf(pick eval.Pick) writtenLabel {
	label, item := writtenLabel{text: pick.Key()}, pick.Value()
	if item.IsCollection() {
		return label
	}
	if key, _ := item.AsKey(); key == label.text {
		label.cell, label.comma = cellOf(item), item.IsCommaText()
	}
	return label
}

// Range returns where an element's value is written: a cell, or else in its options or labels
// argument, or else the element.
func (l *Label) Range(element int) lang.Range {
	b, instance := l.set.origin(element)
	if pick, found := l.pick(b, instance); found {
		if l.set.Timeline.IsCalled(pick.Name) {
			return l.set.Timeline.periodsAt
		}
		return cellOf(pick.Value()).rangeOr(itemNamed(b.block.Options, pick.Name))
	}
	if _, c := l.of(b, instance); c.column != nil || b.block.Labels != nil {
		return c.rangeOr(itemNamed(b.block.Labels, l.Name))
	}
	return b.Range(instance)
}

// Label returns the label that a name, written at the given place, means. It returns false if
// not all of its values are known, and reports a label that no element has.
func (s *Set) Label(name string, at lang.Range) (*Label, bool) {
	label, ok := s.findLabel(name, at, nil, "")
	if !ok || !label.build(at) {
		return nil, false
	}
	return label, true
}

// findLabel takes the words that have a meaning of their own at that place, for its suggestion,
// and a hint for when it has none.
func (s *Set) findLabel(name string, at lang.Range, ownWords []string, hint string) (*Label, bool) {
	label := s.labels.byFolded[text.FoldName(name)]
	switch {
	case s.labels.allOpen || label == nil && !s.Known.Elements:
		return nil, false
	case label == nil:
		s.evaluator.Root().ReportFault(value.Faultf(lang.CodeUnknownReference, "Unknown label",
			"No element has a label named %s.%v",
			text.Quote(name), value.Later(func() string { return s.adviceOnLabel(name, ownWords, hint) })).At(at))
		return nil, false
	}
	if label.ambiguous {
		s.evaluator.Report(lang.Diagnostic{
			Severity: lang.Error, Code: lang.CodeUnknownReference, Summary: "Ambiguous label", Range: at,
			Detail: "A table has more than one column that " + text.Quote(name) + " could mean. Rename one of them in the file.",
		})
	}
	return label, !label.unsound && !label.ambiguous
}

func (s *Set) adviceOnLabel(name string, ownWords []string, hint string) string {
	names := make([]string, 0, len(s.labels.byFolded))
	for _, label := range s.labels.byFolded {
		names = append(names, label.Name)
	}
	if written, found := s.labels.inProfiles[text.FoldName(name)]; found {
		return " " + text.Quote(written) + " is in a profile, which only a sum or a mean can read."
	}
	if b := s.blockWithAttribute(name); b != nil {
		return fmt.Sprintf(" The values that element.%s is repeated over have it, "+
			"but only the rows of a table give labels by themselves. "+
			"A map does not, even one that merge() has made from a row. Give the label in the element's block:\n\n"+
			"  labels = { %s = each.value.%[2]s }", b.Name, text.FoldName(name))
	}
	if hint == "" && len(ownWords) > 0 { // it is a sum or a mean
		names = slices.AppendSeq(names, maps.Values(s.labels.inProfiles))
	}
	slices.Sort(names)
	names = slices.Compact(names)
	exists := func(name string) bool {
		return s.labels.byFolded[text.FoldName(name)] != nil || slices.Contains(ownWords, name)
	}
	if advice := selector.MinusAdvice(name, exists); advice != "" && hint != "" {
		return advice
	}
	candidates := func() []string { return slices.Concat(names, ownWords) }
	if suggestion := s.evaluator.Suggester().Suggest(name, "", candidates); suggestion != "" {
		return suggestion
	}
	advice := text.Listing("The labels are", names)
	if len(names) == 0 {
		advice = ` Give elements labels, as in labels = { team = "web" }, or repeat them over a table, ` +
			`whose columns are labels.`
	}
	return advice + hint
}

// blockWithAttribute returns a block that is repeated over maps which have a name, judged by its
// first instance; or nil.
func (s *Set) blockWithAttribute(name string) *block {
	for _, b := range s.blocks {
		if b.start == b.end || b.ForEach == nil {
			continue
		}
		batch, entry := s.origin(b.start)
		if each := batch.over.Value(batch.instanceOf(entry)); each.Kind() == value.Map {
			if _, found := fieldOf(each, text.FoldName(name)); found {
				return b
			}
		}
	}
	return nil
}

// AppendLabels implements [lang.Origin].
func (b *Batch) AppendLabels(list []lang.Label, instance int) []lang.Label {
	add := func(label *Label, name, text string) {
		if label.Codes != nil && text != "" {
			text = label.Values[label.Codes[b.indexes[instance]]]
		}
		if text != "" {
			list = append(list, lang.Label{Name: name, Value: text})
		}
	}
	t, row := b.row(instance)
	if t != nil {
		for _, column := range t.Data().Columns() {
			if column.Unnamed() {
				continue
			}
			if label := b.set.labels.bySpelling[column.Name()]; label.columns[t] == column {
				text, _ := label.of(b, instance)
				add(label, column.Name(), text)
			} else {
				add(&Label{}, column.Name(), column.Text(row))
			}
		}
	}
	others := len(list)
	for _, w := range b.writtenBy(instance) {
		if _, isChosen := w.label.pick(b, instance); w.label.columns[t] == nil && !isChosen {
			add(w.label, w.label.Name, w.label.given(b, instance).text)
		}
	}
	if b.variants != nil {
		for _, pick := range b.variants[instance].picked.All() {
			if label := b.set.labels.bySpelling[pick.Name]; label.columns[t] == nil {
				add(label, label.Name, pick.Key())
			}
		}
		slices.SortFunc(list[others:], func(x, y lang.Label) int {
			return strings.Compare(text.FoldName(x.Name), text.FoldName(y.Name))
		})
	}
	return list
}
