package view

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/lang"
)

func TestTreeShowsEverythingOrSaysThatItDoesNot(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		model := &lang.Model{}
		for g := range rapid.IntRange(0, 60).Draw(t, "groups") {
			parent := g - 1 - rapid.IntRange(0, g).Draw(t, "distance")
			model.Groups = append(model.Groups, lang.Group{Address: fmt.Sprint("group.g", g), Parent: parent})
		}
		var selected []int
		for e := range rapid.IntRange(0, 60).Draw(t, "elements") {
			group := rapid.IntRange(-1, len(model.Groups)-1).Draw(t, "group")
			model.Elements, selected = append(model.Elements, lang.Element{Group: int32(group)}), append(selected, e)
		}
		most := rapid.IntRange(10, 130).Draw(t, "most")
		nodes, cut := LayOut(model, selected, most)
		if len(nodes) > most+1 {
			t.Fatalf("%d lines", len(nodes))
		}
		shown := len(slices.DeleteFunc(nodes, func(n Node) bool { return n.Group < 0 && n.Element < 0 }))
		if everything := len(model.Groups) + len(selected); cut != (shown < everything) || cut && everything <= most {
			t.Fatalf("%d of %d shown, and cut is %v", shown, everything, cut)
		}
	})
}

func TestDeepLevelsAreNumberedNotIndented(t *testing.T) {
	model := &lang.Model{}
	for g := range 100 {
		model.Groups = append(model.Groups, lang.Group{Parent: g - 1})
	}
	if nodes, _ := LayOut(model, nil, 100); nodes[99].branch != nodes[deepestIndent].branch+"(99) " {
		t.Errorf("got %q", nodes[99].branch)
	}
}

func TestVacantGroupsGiveWayToElements(t *testing.T) {
	model := &lang.Model{Elements: []lang.Element{{Address: lang.Address{Name: "last"}, Group: 999}}}
	for g := range 1000 {
		model.Groups = append(model.Groups, lang.Group{Address: fmt.Sprint("group.g", g), Parent: lang.NoGroup})
	}
	var lines []string
	nodes, _ := LayOut(model, []int{0}, 20)
	for _, n := range nodes {
		lines = append(lines, n.branch+n.name)
	}
	if want := []string{"group.g999", "└─ element.last", "… 999 more groups"}; !slices.Equal(lines, want) {
		t.Errorf("got %q", lines)
	}
}
