package lint

import (
	"slices"
	"sort"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/lang"
)

// Silence drops the warnings that ignore comments cover, and returns
// the codes in those comments that covered none.
func Silence(config *configs.Config, diags lang.Diagnostics) (kept lang.Diagnostics, idle []configs.IgnoredCode) {
	if len(config.Ignores) == 0 {
		return diags, nil
	}
	blocks := outlineOf(config)
	anchors := blocks.anchors(diags)
	for _, ignore := range config.Ignores {
		last := max(ignore.LastLine, blocks.lastLine[place{ignore.Range.Filename, ignore.LastLine}])
		for _, code := range ignore.Codes {
			if !cover(anchors[topic{ignore.Range.Filename, code.Code}], ignore.FirstLine, last) {
				idle = append(idle, code)
			}
		}
	}
	silenced := make([]bool, len(diags))
	for _, list := range anchors {
		reach := 0
		for i, a := range list {
			reach = max(reach, a.coveredUpTo)
			silenced[a.diagnostic] = silenced[a.diagnostic] || i < reach
		}
	}
	for i, d := range diags {
		if !silenced[i] {
			kept = append(kept, d)
		}
	}
	return kept, idle
}

// anchor is a line at which a warning can be silenced. The anchors of each topic are sorted by
// line, so that a comment covers one run of them, and many comments take no quadratic time.
type anchor struct {
	line, diagnostic int
	coveredUpTo      int // the end of the longest run that starts here
}

type topic struct {
	file string
	code lang.Code
}

type place struct {
	file string
	line int
}

func cover(list []anchor, firstLine, lastLine int) bool {
	from := sort.Search(len(list), func(i int) bool { return list[i].line >= firstLine })
	to := sort.Search(len(list), func(i int) bool { return list[i].line > lastLine })
	if from < to {
		list[from].coveredUpTo = max(list[from].coveredUpTo, to)
	}
	return from < to
}

// outline is what an ignore comment needs to know of a model's blocks.
type outline struct {
	lastLine   map[place]int           // of the block whose header is at a place: a comment there covers it all
	tables     map[string][]lang.Range // by a table's file: the blocks that declare it
	readers    map[string][]lang.Range // by a table's file: the element blocks repeated over it
	files      map[string][]string     // by a table's name
	includedBy func(filename string) []lang.Range
}

func outlineOf(config *configs.Config) *outline {
	o := &outline{
		lastLine: map[place]int{}, tables: map[string][]lang.Range{}, readers: map[string][]lang.Range{},
		files: map[string][]string{}, includedBy: config.IncludedBy,
	}
	for _, include := range config.Includes {
		o.add(include.Decl)
	}
	if config.Budget != nil {
		o.add(config.Budget.Decl)
	}
	for _, table := range config.Tables {
		o.add(table.Decl)
		o.files[table.Name] = config.Table(table.Name).Filenames
		for _, file := range o.files[table.Name] {
			o.tables[file] = append(o.tables[file], table.DeclRange)
		}
	}
	configs.Walk(config.Elements, config.Groups, o.addElement, func(g *configs.Group) { o.add(g.Decl) })
	return o
}

func (o *outline) add(decl configs.Decl) {
	o.lastLine[place{decl.DeclRange.Filename, decl.DeclRange.Start.Line}] = decl.Span.End.Line
}

func (o *outline) addElement(element *configs.Element) {
	o.add(element.Decl)
	over, isReference := element.ForEach.(*hclsyntax.ScopeTraversalExpr)
	if isReference && len(over.Traversal) == 2 && over.Traversal.RootName() == string(configs.KindTable) {
		if name, ok := over.Traversal[1].(hcl.TraverseAttr); ok {
			for _, file := range o.files[name.Name] {
				o.readers[file] = append(o.readers[file], element.DeclRange)
			}
		}
	}
}

func (o *outline) anchors(diags lang.Diagnostics) map[topic][]anchor {
	anchors := map[topic][]anchor{}
	for i, d := range diags {
		if d.Severity != lang.Warning {
			continue
		}
		for _, r := range o.placesOf(d) {
			key := topic{r.Filename, d.Code}
			anchors[key] = append(anchors[key], anchor{line: r.Start.Line, diagnostic: i})
		}
	}
	for _, list := range anchors {
		slices.SortFunc(list, func(a, b anchor) int { return a.line - b.line })
	}
	return anchors
}

// placesOf adds the blocks that stand for a table's rows, since a table can hold no comment.
func (o *outline) placesOf(d lang.Diagnostic) []lang.Range {
	places := []lang.Range{d.Range}
	for _, related := range d.Related {
		places = append(places, related.Range)
	}
	// Labels belong to every block over the table. Any other warning that names a block concerns only that one.
	namesABlock := slices.ContainsFunc(places, func(r lang.Range) bool { return fileset.IsModelFile(r.Filename) })
	if d.Code == lang.CodeSimilarLabels || !namesABlock {
		places = append(places, o.readers[d.Range.Filename]...)
	}
	places = append(places, o.tables[d.Range.Filename]...)
	// A model cannot edit what it shares with others, so a comment on its include block counts too.
	for _, place := range places {
		places = append(places, o.includedBy(place.Filename)...)
	}
	return places
}
