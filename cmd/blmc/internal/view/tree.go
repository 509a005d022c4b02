package view

import (
	"slices"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Node is a line of a tree: a group, an element, or a count of what is left out.
type Node struct {
	branch         string // the lines that lead to it
	name           string
	Group, Element int // indexes into the model, or -1
}

// deepestIndent is the level below which lines give their depth as a number, so that a long chain stays on the screen.
const deepestIndent = 8

// tree lays out a model's groups with some of its elements under them.
type tree struct {
	model    *lang.Model
	groups   [][]int // by parent + 1
	elements [][]int // by innermost group + 1
	vacant   []int   // by parent + 1: groups that hold none of the elements, and are no longer in groups
	// siblings is the most groups, and the most elements, that are shown under one parent.
	siblings int
	depth    int // the deepest level of groups that is shown
	nodes    []Node
	cut      bool
}

// LayOut returns the lines of the tree, about most of them at most, and whether any were left out.
// It first drops groups with no element to show, then cuts wide levels, and only then deep ones,
// so that every part of the model keeps a share.
func LayOut(model *lang.Model, elements []int, most int) (nodes []Node, cut bool) {
	parents := len(model.Groups) + 1
	t := tree{model: model, vacant: make([]int, parents)}
	t.groups, t.elements = make([][]int, parents), make([][]int, parents)
	for g := range model.Groups {
		parent := model.Groups[g].Parent + 1
		t.groups[parent] = append(t.groups[parent], g)
	}
	for _, e := range elements {
		group := model.Elements[e].Group + 1
		t.elements[group] = append(t.elements[group], e)
	}
	if len(elements) > 0 && len(model.Groups)+len(elements) > most {
		t.hideVacantGroups()
	}
	const fewestSiblings = 3
	t.siblings, t.depth = most, most
	for len(model.Groups)+len(elements) > most && t.size(lang.NoGroup, 0) > most+1 {
		if t.siblings > fewestSiblings {
			t.siblings -= max(1, t.siblings/8)
		} else {
			t.depth--
		}
	}
	t.addChildren(lang.NoGroup, "", 0)
	return t.nodes, t.cut
}

// hideVacantGroups works upwards, so that a group whose subgroups all went goes too.
func (t *tree) hideVacantGroups() {
	isVacant := func(g int) bool { return len(t.groups[g+1])+len(t.elements[g+1]) == 0 }
	for parent := len(t.groups) - 1; parent >= 0; parent-- {
		all := len(t.groups[parent])
		t.groups[parent] = slices.DeleteFunc(t.groups[parent], isVacant)
		t.vacant[parent] = all - len(t.groups[parent])
	}
}

// shown returns the part of a parent's groups and elements that fits.
func (t *tree) shown(parent, depth int) (groups, elements []int) {
	if depth > t.depth {
		return nil, nil
	}
	groups, elements = t.groups[parent+1], t.elements[parent+1]
	return groups[:min(len(groups), t.siblings)], elements[:min(len(elements), t.siblings)]
}

func (t *tree) size(parent, depth int) int {
	groups, elements := t.shown(parent, depth)
	lines := len(groups) + len(elements)
	if lines < len(t.groups[parent+1])+len(t.elements[parent+1])+t.vacant[parent+1] {
		lines++
	}
	for _, g := range groups {
		lines += t.size(g, depth+1)
	}
	return lines
}

func (t *tree) addChildren(parent int, trunk string, depth int) {
	groups, elements := t.shown(parent, depth)
	rest := leftOut(len(t.elements[parent+1])-len(elements), len(t.groups[parent+1])+t.vacant[parent+1]-len(groups))
	remaining := len(groups) + len(elements) + min(1, len(rest))
	add := func(n Node) (below string) {
		remaining--
		switch {
		case parent == lang.NoGroup:
		case remaining > 0:
			n.branch, below = trunk+"├─ ", trunk+"│  "
		default:
			n.branch, below = trunk+"└─ ", trunk+"   "
		}
		if depth >= deepestIndent {
			below = trunk
		}
		if depth > deepestIndent {
			n.branch += "(" + strconv.Itoa(depth) + ") "
		}
		t.nodes = append(t.nodes, n)
		return below
	}
	for _, e := range elements {
		add(Node{name: t.model.Elements[e].String(), Group: -1, Element: e})
	}
	for _, g := range groups {
		t.addChildren(g, add(Node{name: OwnAddress(t.model, g, ""), Group: g, Element: -1}), depth+1)
	}
	if rest != "" {
		t.cut = true
		add(Node{name: rest, Group: -1, Element: -1})
	}
}

// OwnAddress returns a group's address, with a prefix in place of the part that its parent's address gives.
func OwnAddress(model *lang.Model, g int, prefix string) string {
	group := &model.Groups[g]
	if group.Parent != lang.NoGroup {
		if own, ok := strings.CutPrefix(group.Address, model.Groups[group.Parent].Address+"."); ok {
			return prefix + own
		}
	}
	return group.Address
}

func leftOut(elements, groups int) string {
	if elements+groups == 0 {
		return ""
	}
	return terminal.Ellipsis + " " + twoCounts(elements, "more element", groups, "more group")
}

// Cell draws the line.
func (n Node) Cell() terminal.Cell {
	style := terminal.Faint
	switch {
	case n.Group >= 0:
		style = terminal.Accent
	case n.Element >= 0:
		style = terminal.Plain
	}
	return terminal.Cell{{Style: terminal.Faint, Text: n.branch}, {Style: style, Text: text.Visible(n.name)}}
}
