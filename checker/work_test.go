package checker_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/lang"
)

func TestASearchOfALargeLogIsNotRefused(t *testing.T) {
	const tests = 50_000
	log := lines(tests, "--- PASS: TestSomething/a_case_numbered_%d (%d.%02ds)")
	dir := writeFiles(t, []txtar.File{{Name: "log", Data: []byte(log)}, {Name: "main.blm.hcl", Data: []byte(`budget {
		limit = length(regexall("(?m)^\\s*--- (?P<status>PASS|FAIL): (?P<name>\\S{1,200}) \\((?P<time>[0-9]{1,6}\\.[0-9]{2,3})s\\)$", file("log")))
	}
	`)}})
	model, diagnostics := load(t, dir, checker.Options{})
	if len(log) < 2_500_000 || model == nil || model.Budget.Limit.Cmp(lang.NewNumber(tests, 0)) != 0 {
		t.Errorf("%d bytes: %v", len(log), diagnostics)
	}
}

func TestManyRangesAreNotRefused(t *testing.T) {
	const rows, width = 100_000, 10
	dir := writeFiles(t, modelFiles(overTable("1", "1")+`group "g" {
		for_each = { for low in range(0, 100000, 10) : low => [low, low + 10] }
		where    = "id >= each.value[0] and id < each.value[1]"
		cap      = 1
	}
	`, lines(rows, "%d,%d,%d")))
	model, diagnostics := load(t, dir, checker.Options{})
	if model == nil || len(model.Groups) != rows/width {
		t.Fatal(diagnostics)
	}
	for _, group := range model.Groups {
		if len(group.Members) != width {
			t.Fatalf("%s has %d members", group.Address, len(group.Members))
		}
	}
}

func TestAQuadraticLoopIsPointedToByAndWhere(t *testing.T) {
	dir := writeFiles(t, modelFiles(overTable("1", "1")+`group "g" {
		for_each = table.t
		members  = [for key, row in table.t : element.e[key] if key == each.key]
	}
	`, lines(2000, "%02000d,%d,%d")))
	_, diagnostics := load(t, dir, checker.Options{})
	if len(diagnostics) != 1 || !strings.Contains(diagnostics[0].Detail, `by = "team" or where =`) {
		t.Error(diagnostics)
	}
}

func TestALargeAllOrNoneTakesLinearlyManyLinks(t *testing.T) {
	const rows = 5000
	source := overTable("1", "1\nrequires = [element.e, element.base]") + "element \"base\" {\ncost = 1\nprofit = 0\n}\n"
	model, diagnostics := load(t, writeFiles(t, modelFiles(source, lines(rows, "e%d,%d,%d"))), checker.Options{})
	if model == nil || len(model.Links) > 2*rows {
		t.Fatal(diagnostics)
	}
	isAllowed := func(selected []bool) bool {
		return !slices.ContainsFunc(model.Links, func(link lang.Link) bool { return !link.Holds(selected) })
	}
	for _, element := range []int{0, 1, 2, rows} { // base, and the first, second and last of the block
		all, only := slices.Repeat([]bool{true}, rows+1), make([]bool, rows+1)
		if !isAllowed(all) {
			t.Fatal("the whole block is not allowed")
		}
		all[element], only[element] = false, true
		if isAllowed(all) || isAllowed(only) != (element == 0) {
			t.Errorf("%s is not tied to the rest", &model.Elements[element])
		}
	}
}
