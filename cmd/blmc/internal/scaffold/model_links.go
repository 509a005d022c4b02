package scaffold

import (
	"fmt"
	"strings"
)

// isPlain reports whether the cell of one column can be given to a link as it is.
func isPlain(columns []linkColumn) bool {
	return len(columns) == 1 && columns[0].notation.pattern == nil
}

// hasFinishedTable reports whether the model needs the keys of the finished rows. It does even if no row
// is finished yet, since in the next export a dependency may be.
func (w *writer) hasFinishedTable() bool { return w.status.Column != nil && len(w.links.of(needs)) > 0 }

// dependencies writes what the links of the element refer to. Each reason to drop a key is spelled out,
// so that a mistyped key stays an error.
func (w *writer) dependencies() {
	l := &w.links
	if w.hasFinishedTable() {
		w.printf("# A dependency on one of these rows is met.\n")
		w.openTable(w.otherTable("finished"))
		if w.status.count(w.table.Len()) == 0 {
			w.printf("\n# blmc-ignore: empty-table # no row is finished yet\n")
		}
		w.text("where", w.allOf(w.openRows().fail...))
		w.printf("}\n\n")
	}
	if l.toUnready {
		w.printf("# These rows lack a usable cost or profit, so whatever needs one must wait.\n")
		w.openTable(w.otherTable("unready"))
		w.text("where", w.allOf(append(w.openRows().pass, "("+strings.Join(w.usableRows().fail, " or ")+")")...))
		w.printf("}\n\n")
	}

	var locals []string
	add := func(comment, name, value string) {
		locals = append(locals, fmt.Sprintf("# %s\n%s = %s\n", comment, name, value))
	}
	if len(l.outside) > 0 {
		add("These dependencies count as met for as long as they are not among the rows.",
			"outside", fmt.Sprintf("setsubtract([%s], keys(table.%s))", literals(l.outside), w.name))
	}
	if l.hasCommas && len(l.columns) > 0 {
		add("Some keys hold a comma, and must not be split there.", "all_keys", w.allKeys())
	}
	for i, column := range l.columns {
		if pattern := column.notation.pattern; pattern != nil && w.patternName(i) == w.patternNameAt(i) {
			add("Finds each key in "+column.notation.example+".", w.patternName(i), literal(pattern.String()))
		}
	}
	if reversed := l.of(isNeeded); len(reversed) > 0 {
		rows := "table." + w.name
		if l.toUnready {
			rows = "merge(" + rows + ", table." + w.otherTable("unready") + ")"
		}
		add("For each key, the rows that block it.",
			"blockers", fmt.Sprintf("transpose({ for key, row in %s : key => %s })",
				rows, joined(w.keysIn("row", isNeeded))))
	}
	if len(locals) > 0 {
		w.printf("locals {\n%s}\n\n", strings.Join(locals, "\n"))
	}
}

// allKeys returns an expression for every key that a cell may name.
func (w *writer) allKeys() string {
	lists := []string{"keys(table." + w.name + ")"}
	if w.hasFinishedTable() {
		lists = append(lists, "keys(table."+w.otherTable("finished")+")")
	}
	if w.links.toUnready {
		lists = append(lists, "keys(table."+w.otherTable("unready")+")")
	}
	if len(w.links.outside) > 0 {
		lists = append(lists, "tolist(local.outside)")
	}
	return joined(lists)
}

// patternName names the local that holds the pattern of a link column. Columns in one notation share it.
func (w *writer) patternName(column int) string {
	first := 0
	for w.links.columns[first].notation.example != w.links.columns[column].notation.example {
		first++
	}
	return w.patternNameAt(first)
}

func (w *writer) patternNameAt(column int) string {
	if column == 0 {
		return "one_key"
	}
	return fmt.Sprint("one_key_", column+1)
}

// linkArguments writes the element's links. In a plan over time, what a row needs must also come before it.
func (w *writer) linkArguments(argument string) {
	if w.links.hasDependencies() {
		w.needs(argument)
	}
	switch conflicts := w.links.of(excludes); {
	case isPlain(conflicts) && !w.links.conflictsOutside && !w.links.hasCommas && w.status.Column == nil:
		w.printf("conflicts = %s\n", cellOf("each.value", conflicts[0].Name()))
	case len(conflicts) > 0:
		w.printf("conflicts = [for key in %s : key if can(table.%s[key])]\n",
			joined(w.keysIn("each.value", excludes)), w.name)
	}
}

func (w *writer) needs(argument string) {
	l := &w.links
	lists := w.keysIn("each.value", needs)
	if len(l.of(isNeeded)) > 0 {
		lists = append(lists, "lookup(local.blockers, each.key, [])")
	}
	isUnready := "can(table." + w.otherTable("unready") + "[key])"
	var tests []string
	if w.hasFinishedTable() {
		tests = append(tests, "!can(table."+w.otherTable("finished")+"[key])")
	}
	if len(l.outside) > 0 {
		tests = append(tests, "!contains(local.outside, key)")
	}
	if l.toUnready {
		tests = append(tests, "!"+isUnready)
	}
	switch list := joined(lists); {
	case len(tests) > 1 || len(tests) == 1 && len(lists) > 1:
		w.printf("\n%s = [\nfor key in %s :\nkey if %s\n]\n", argument, list, strings.Join(tests, " && "))
	case len(tests) == 1:
		w.printf("%s = [for key in %s : key if %s]\n", argument, list, tests[0])
	case len(lists) == 1 && isPlain(l.of(needs)) && !l.hasCommas:
		w.printf("%s = %s\n", argument, cellOf("each.value", l.of(needs)[0].Name()))
	default:
		w.printf("%s = %s\n", argument, list)
	}
	if l.toUnready {
		w.printf("excluded = anytrue([for key in %s : %s])\n", joined(lists), isUnready)
	}
}

// keysIn returns, for each column of a relation, an expression that lists the keys in a row's cell.
func (w *writer) keysIn(row string, r relation) (lists []string) {
	for i, column := range w.links.columns {
		cell, pattern := cellOf(row, column.Name()), column.notation.pattern
		switch {
		case column.relation != r:
		case pattern != nil && pattern.NumSubexp() > 0:
			lists = append(lists, fmt.Sprintf("try(flatten(regexall(local.%s, %s)), [])", w.patternName(i), cell))
		case pattern != nil:
			lists = append(lists, fmt.Sprintf("try(regexall(local.%s, %s), [])", w.patternName(i), cell))
		case w.links.hasCommas:
			lists = append(lists, "pieces("+cell+", local.all_keys)")
		default:
			lists = append(lists, "pieces("+cell+")")
		}
	}
	return lists
}

func joined(lists []string) string {
	if len(lists) == 1 {
		return lists[0]
	}
	return "concat(" + strings.Join(lists, ", ") + ")"
}

func literals(texts []string) string {
	quoted := make([]string, len(texts))
	for i, s := range texts {
		quoted[i] = literal(s)
	}
	return strings.Join(quoted, ", ")
}
