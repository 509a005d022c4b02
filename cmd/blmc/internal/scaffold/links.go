package scaffold

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// relation is what a row says of the rows that its cell names.
type relation uint8

const (
	needs    relation = iota // it needs them
	isNeeded                 // they need it
	excludes
)

// The headers of columns that name other rows. Jira's "Inward issue link (Blocks)" means "is blocked by".
const (
	needsNames = "depends on,depends,depends upon,dependent on,dependencies,dependency,deps,requires,needs," +
		"after,waits for,waiting on,waiting for,blocked by,is blocked by,blocked on,blockers,prerequisites," +
		"prerequisite,prereqs,prereq,predecessors,predecessor,vorgänger,prédécesseurs,predecesoras," +
		"abhängig von,dépend de,depende de,inward issue link blocks,inward issue link blocker," +
		"outward issue link depends,outward issue link depends on,outward issue link dependency," +
		"outward issue link requires"
	isNeededNames = "blocks,blocking,unblocks,enables,successors,successor,dependents,required by,is required by," +
		"needed by,nachfolger,sucesoras,outward issue link blocks,outward issue link blocker," +
		"inward issue link depends,inward issue link depends on,inward issue link dependency,inward issue link requires"
	excludesNames = "conflicts,conflicts with,excludes,not with,incompatible with,mutually exclusive with," +
		"exclusive with"
)

type linkColumn struct {
	*table.Column
	relation relation
	given    bool
	notation notation
}

// links is how the rows of a table refer to each other.
type links struct {
	columns   []linkColumn
	hasCommas bool     // a key holds a separator
	toUnready bool     // a row needs one that is unready
	outside   []string // needed, but in no row that passes the filters
	// conflictsOutside says that a row rules out one that is no element.
	conflictsOutside bool
}

func (l *links) of(r relation) []linkColumn {
	return matching(l.columns, func(c linkColumn) bool { return c.relation == r })
}

func (l *links) has(column *table.Column) bool {
	return slices.ContainsFunc(l.columns, func(c linkColumn) bool { return c.Column == column })
}

func (l *links) hasDependencies() bool { return len(l.of(excludes)) < len(l.columns) }

// findLinks goes by names alone. Once the key is known, resolveLinks looks at the cells.
func (d *draft) findLinks() lang.Diagnostics {
	for _, kind := range []struct {
		relation                  relation
		flag, given, other, names string
	}{
		{needs, flagRequires, d.request.Requires, d.request.Blocks, needsNames},
		{isNeeded, flagBlocks, d.request.Blocks, d.request.Requires, isNeededNames},
		{excludes, flagConflicts, d.request.Conflicts, "", excludesNames},
	} {
		given, diagnostics := d.named(kind.flag, kind.given)
		if diagnostics != nil {
			return diagnostics
		}
		for _, column := range d.table.Columns() {
			isGuessed := kind.given+kind.other == "" && d.isLinkName(kind.names, column) && hasNames(column)
			if column == given || isGuessed && !d.isTaken(column) {
				link := linkColumn{Column: column, relation: kind.relation, given: column == given}
				d.links.columns = append(d.links.columns, link)
			}
		}
	}
	return nil
}

// isLinkName also knows "Blocked By (Dependencies)", "Depends on IDs" and blockedBy.nodes.number.
func (d *draft) isLinkName(names string, column *table.Column) bool {
	words := nameOf(column.Name()).words
	if strings.Contains(column.Name(), "issuelinks_") {
		return among(names, d.jiraLinkName(column))
	}
	for len(words) > 1 && listed("i ds id key issue task node number identifier", words[len(words)-1]) {
		words = words[:len(words)-1]
	}
	main, _, _ := strings.Cut(column.Name(), "(")
	return among(names, strings.Join(words, " ")) || among(names, phrase(main))
}

// jiraLinkName returns the header that Jira's CSV has for a column of its JSON, or "". The JSON lists the links of
// all types together, and a table cannot pair each with its type, so this works only where they have one type.
func (d *draft) jiraLinkName(column *table.Column) string {
	for _, way := range []string{"inward", "outward"} {
		prefix, found := strings.CutSuffix(column.Name(), way+"Issue_key")
		types, err := d.table.Column(prefix + "type_name")
		if !found || err != nil {
			continue
		}
		cells, _ := types.Dictionary()
		names := strings.Split(strings.Join(cells, "\n"), "\n")
		if len(slices.Compact(names)) == 1 {
			return way + " issue link " + phrase(names[0])
		}
	}
	return ""
}

func hasNames(column *table.Column) bool {
	values, _ := column.Dictionary()
	return column.Kind() != table.Boolean && !areAll(values, saysNothing)
}

// countLinksTo returns how many of the names in the link columns are cells of another column.
func (d *draft) countLinksTo(key *table.Column) (count int) {
	if len(d.links.columns) == 0 {
		return 0
	}
	index := d.indexOf(key)
	for _, column := range d.links.columns {
		if r := index.read(column.Column); r.namesRows() {
			count += r.known
		}
	}
	return count
}

// resolveLinks drops the columns whose cells are not mostly keys, and finds out where the others lead.
func (d *draft) resolveLinks() lang.Diagnostics {
	l := &d.links
	if len(l.columns) == 0 {
		return nil
	}
	key, err := d.table.Column(d.Key.Column)
	if d.Key.Column == "" || err != nil {
		return problem(l.columns[0].HeaderRange(), "The rows refer to each other, but have no key",
			"Name the column that this one refers to with --key, or ignore it with --requires none and "+
				"--conflicts none.")
	}
	index := d.indexOf(key)
	l.hasCommas = index.hasCommas
	var used []linkColumn
	for _, column := range l.columns {
		r := index.read(column.Column)
		column.notation = r.notation
		if column.given || r.namesRows() {
			used = append(used, column)
		} else {
			d.note("%q is not used, since most of what it names is not in %q. "+
				"If it names rows, pass --key, and --requires, --blocks or --conflicts.", column.Name(), key.Name())
			d.explained = append(d.explained, column.Column)
		}
	}
	l.columns = used
	d.dropMirrors(index)
	for _, column := range l.columns {
		d.follow(column, index)
		d.report(column)
	}
	slices.Sort(l.outside)
	l.outside = index.withoutTypos(slices.Compact(l.outside))
	d.noteLinks()
	return nil
}

// dropMirrors drops the columns of rows that need a row, where the other columns already say all of that.
// A tracker writes most links on both of their rows.
func (d *draft) dropMirrors(index keyIndex) {
	type dependency struct{ row, needed int }
	stated, mirrored := map[dependency]bool{}, true
	each := func(r relation, visit func(row, other int)) {
		for _, column := range d.links.of(r) {
			for row := range d.table.Len() {
				for _, name := range index.names(column.Text(row), column.notation) {
					if other, found := index.rows[name]; found && other != elsewhere {
						visit(row, other)
					}
				}
			}
		}
	}
	each(needs, func(row, other int) { stated[dependency{row, other}] = true })
	each(isNeeded, func(row, other int) { mirrored = mirrored && stated[dependency{other, row}] })
	d.links.columns = slices.DeleteFunc(d.links.columns, func(c linkColumn) bool {
		isMirror := mirrored && len(stated) > 0 && c.relation == isNeeded && !c.given
		if isMirror {
			d.explained = append(d.explained, c.Column)
		}
		return isMirror
	})
}

func (d *draft) report(column linkColumn) {
	choice := Choice{column.Name(), ByKeys}
	if column.given {
		choice.Reason = Given
	} else if column.relation == isNeeded {
		choice.Reason = Reversed
	}
	if column.relation == excludes {
		d.Conflicts = append(d.Conflicts, choice)
	} else {
		d.Requires = append(d.Requires, choice)
	}
	if column.notation.hasLags {
		d.note("Only the keys in %q are read. A link's type and lag, as in 4SS+2 days, are not.", column.Name())
	}
	if strings.Contains(column.Name(), "issuelinks_") {
		d.note("%q lists links of every type, and each counts, in later exports too.", column.Name())
	}
}

// follow notes each link of a column that does not simply join two elements.
func (d *draft) follow(column linkColumn, index keyIndex) {
	l := &d.links
	for row, from := range d.states {
		for _, name := range index.names(column.Text(row), column.notation) {
			other, found := index.rows[name]
			found = found && other != elsewhere
			toReady := found && d.states[other] == ready
			switch {
			case column.relation == isNeeded:
				l.toUnready = l.toUnready || from == unready && toReady
			case from != ready || toReady:
			case column.relation == excludes:
				l.conflictsOutside = true
			case !found:
				l.outside = append(l.outside, name)
			case d.states[other] == unready:
				l.toUnready = true
			}
		}
	}
}

func (d *draft) noteLinks() {
	if len(d.Requires) == 0 {
		return
	}
	if d.status.count(d.table.Len()) > 0 {
		d.note("A dependency on a finished row counts as met.")
	}
	if outside := slices.DeleteFunc(slices.Clone(d.links.outside), saysNothing); len(outside) > 0 {
		d.note("Dependencies that are not among the rows count as met, and the model lists them: %s. "+
			"To ignore all dependencies, pass --requires none.", quotedList(outside))
	}
	if d.links.toUnready {
		d.note("A row that needs one without a usable cost or profit cannot be selected until that is filled in.")
	}
}
