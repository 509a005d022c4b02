package checker_test

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/lang"
)

// shortNames gives each entry's key, or else its name, with the keys of its option.
func shortNames(model *lang.Model, elements ...int32) string {
	names := make([]string, len(elements))
	for i, e := range elements {
		names[i] = cmp.Or(model.Elements[e].Address.Key, model.Elements[e].Address.Name) + keysOf(&model.Elements[e])
	}
	return strings.Join(names, " ")
}

// keysOf gives an entry's option in short, as in @Ana@Q1.
func keysOf(e *lang.Element) (keys string) {
	if e.Option != nil {
		for _, key := range e.Option.Keys {
			keys += "@" + key.Value
		}
	}
	return keys
}

func describeConstraints(model *lang.Model) string {
	var lines []string
	for i := range model.Constraints {
		c := &model.Constraints[i]
		var bounds [2]string
		for i, bound := range []*lang.Bound{c.Min, c.Max} {
			if bound == nil {
				continue
			}
			if bounds[i] = c.Format(bound); bound.Other != nil {
				bounds[i] = fmt.Sprintf("(%s + %v * %s)", bounds[i], bound.Times, describeMeasure(model, bound.Other))
			}
		}
		line := fmt.Sprintf("%s %s %s..%s", c.Address, describeMeasure(model, c), bounds[0], bounds[1])
		if c.Previous != nil {
			line += " after " + c.Previous.Address
		}
		if c.Penalty != nil {
			line += " penalty " + c.Penalty.Price.String()
		}
		if c.Hidden {
			line += " hidden"
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

// describeMeasure gives a constraint's members and what each adds, with any fixed part after a plus sign.
func describeMeasure(model *lang.Model, c *lang.Constraint) string {
	members := "[" + shortNames(model, c.Members...) + "]"
	if c.CountUnits {
		return members + " units"
	}
	if c.Amounts == nil {
		return members
	}
	amounts := make([]string, len(c.Members))
	for i, e := range c.Members {
		part := c.Part(i)
		if amounts[i] = part.Each.String(); part.Once.Sign() != 0 {
			amounts[i] += "+" + part.Once.String()
		}
		if c.Amounts.Missing != nil && c.Amounts.Missing[e] {
			amounts[i] = "-"
		}
	}
	kind := map[bool]string{false: "sum", true: "mean"}[c.Mean]
	return fmt.Sprintf("%s %s %s(%s)", members, kind, c.Amounts.Name, strings.Join(amounts, " "))
}

func describeLinks(model *lang.Model) string {
	var lines []string
	for _, link := range model.Links {
		line := fmt.Sprint(shortNames(model, link.Holders()...), " ", link.Kind, " ", shortNames(model, link.Others...))
		if link.Wait != nil {
			line += fmt.Sprint(" ", link.Wait.Starts, " from ", link.Wait.Ready)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

// followAdvice replaces the faulty part of a model with the first code that its one error offers, and loads the result.
func followAdvice(t *testing.T, table, sound, faulty string) *lang.Model {
	t.Helper()
	check := func(last string) (*lang.Model, lang.Diagnostics) {
		source := "budget { limit = 9 }\ntable \"t\" {\npath = \"t.csv\"\nkey = \"id\"\nwhere = \"state != 'done'\"\n}\n" + fmt.Sprintf(sound, last)
		dir := writeFiles(t, []txtar.File{{Name: "main.blm.hcl", Data: []byte(source)}, {Name: "t.csv", Data: []byte(table)}})
		return load(t, filepath.Join(dir, "main.blm.hcl"), checker.Options{})
	}
	_, diags := check(faulty)
	if len(diags) != 1 {
		t.Fatalf("got %v", diags)
	}
	advice := regexp.MustCompile(`(?m)^(  .*(\n+|$))+`).FindString(diags[0].Detail)
	model, diags := check(advice)
	if len(diags) > 0 {
		t.Fatalf("after pasting\n%s\ngot %v", advice, diags)
	}
	return model
}

func TestTheAdviceOnDroppedRowsWorks(t *testing.T) {
	const block = "element \"e\" {\nfor_each = table.t\ncost = 1\nprofit = 1\n%s\n}\n"
	for _, c := range []struct{ table, argument, want string }{
		{"a,open,\"b c, gone\"\nb c,open,\nd,open,a | b c\ngone,done,\n", "requires = each.value.needs", "a requires b c; d requires a; d requires b c"},
		{"a,open,b; gone\nb,open,\nd,open,a; b\ngone,done,\n", "requires_any = each.value.needs", "d requires_any a b"},
		{"a,open,b\nb,open,gone\ngone,done,a\n", "conflicts = [each.value.needs]", "a conflicts b"},
		{"1,open,007\n007,open,9\n2,open,\"1,9\"\n9,done,\n", "requires = each.value.needs", "1 requires 007; 2 requires 1"},
	} {
		if got := describeLinks(followAdvice(t, "id,state,needs\n"+c.table, block, c.argument)); got != c.want {
			t.Errorf("%s: got %s, want %s", c.argument, got, c.want)
		}
	}
}

func TestTheAdviceOnCrossingGroupsWorks(t *testing.T) {
	const table = "id,state,team,region\na,open,web,eu\nb,open,web,us\nc,open,data,eu\n"
	const blocks = "element \"e\" {\nfor_each = table.t\ncost = 1\nprofit = 1\n}\ngroup \"team\" {\nby = \"team\"\ncap = 1\ngroup \"all\" { where = \"key = 'b'\" }\n}\n%s\n"
	for _, c := range []struct{ group, want string }{
		{"group \"region\" {\nby = \"region\"\nvalues = [\n\"eu\",\n\"us\",\n]\nmin = 1\ncap = 2\nlimit = 5\n}",
			`constraint.region["eu"] [a c] 1..2; constraint.region["us"] [b] 1..2; ` +
				`constraint.region_cost["eu"] [a c] sum cost(1 1) ..5; constraint.region_cost["us"] [b] sum cost(1) ..5`},
		{"group \"outer\" {\ngroup \"eu\" {\nwhere = \"region = 'eu'\"\ncap = 1\n}\ngroup \"us\" { where = \"region = 'us'\" }\n}", "constraint.eu [a c] ..1"},
	} {
		if got := describeConstraints(followAdvice(t, table, blocks, c.group)); got != c.want {
			t.Errorf("got %s\nwant %s", got, c.want)
		}
	}
}
