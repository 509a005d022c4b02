package laminar

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

// advise shows one block nested in the other, and says what that changes.
func advise(outer, inner side, shared []int32, elements []lang.Element, config *configs.Config) string {
	if encloses(outer.block, inner.block) {
		return "Or give each element to one repetition only, " +
			"for example with a label and by. Each limit then stops counting the elements that went to another."
	}
	if !selects(inner.block) && selects(outer.block) {
		outer, inner = inner, outer
	}
	filling := selection(inner.block, config)
	if !selects(inner.block) {
		filling = []argument{sharedOnly(outer.block, shared, elements)}
	}
	lines := slices.Concat(
		[]string{fmt.Sprintf("group %q {", outer.block.Name)},
		indent(body(selection(outer.block, config))),
		[]string{"  # ...the rest as before", "", fmt.Sprintf("  group %q {", inner.block.Name)},
		indent(indent(body(append(filling, limits(inner.block, config)...)))),
		[]string{"  }", "}"},
	)
	return fmt.Sprintf("Or nest %q inside %q:\n\n%s\n\n%s", inner.block.Name, outer.block.Name,
		strings.Join(indent(indent(lines)), "\n"), change(outer, inner))
}

func change(outer, inner side) string {
	limit := "limit"
	switch {
	case inner.Cap != lang.NoCap:
		limit = fmt.Sprintf("cap of %d", inner.Cap)
	case inner.Min > 0:
		limit = fmt.Sprintf("min of %d", inner.Min)
	}
	if outer.block.By != nil || outer.block.ForEach != nil {
		return fmt.Sprintf("That changes the meaning: the %s on %s then applies within each %q group separately, "+
			"and no longer to its elements as a whole.",
			limit, inner.Address, outer.block.Name)
	}
	return fmt.Sprintf("That changes the meaning: the %s on %s then counts only the elements that are also in %s, "+
		"and leaves its others free.",
		limit, inner.Address, outer.Address)
}

func encloses(outer, inner *configs.Group) bool {
	return outer == inner || slices.ContainsFunc(outer.Groups, func(g *configs.Group) bool { return encloses(g, inner) })
}

// selects reports whether a block picks its elements from its scope, and so narrows when it is nested.
func selects(block *configs.Group) bool {
	return (block.Where != nil || block.By != nil) && block.Members == nil && len(block.Elements) == 0
}

// sharedOnly fills a group that listed its elements with those that the outer group holds too.
func sharedOnly(outer *configs.Group, shared []int32, elements []lang.Element) argument {
	const most = 5
	shared = firsts(shared, elements)
	var addresses []string
	for _, e := range shared[:min(len(shared), most)] {
		addresses = append(addresses, elements[e].String())
	}
	if len(shared) > most {
		addresses = append(addresses, "...")
	}
	if outer.By != nil || outer.ForEach != nil {
		return argument{"where", `"..." # a condition that picks its elements`}
	}
	return argument{"members", "[" + strings.Join(addresses, ", ") + "]"}
}

type argument struct{ name, source string }

func selection(block *configs.Group, config *configs.Config) []argument {
	return slices.Concat(written("for_each", block.ForEach, config), written("where", block.Where, config),
		written("by", block.By, config))
}

func limits(block *configs.Group, config *configs.Config) []argument {
	return slices.Concat(written("min", block.Min, config), written("cap", block.Cap, config),
		written("limit", block.Limit, config))
}

// written quotes an argument from the source, if it is there.
func written(name string, expr hcl.Expression, config *configs.Config) []argument {
	const longest = 80
	if expr == nil {
		return nil
	}
	file, _ := config.Source(expr.Range().Filename)
	from, to := expr.Range().Start.Byte, expr.Range().End.Byte
	if to > len(file) || to-from > longest || strings.Contains(file[from:to], "\n") {
		return []argument{{name, "..."}}
	}
	return []argument{{name, file[from:to]}}
}

func body(arguments []argument) []string {
	width := 0
	for _, a := range arguments {
		width = max(width, len(a.name))
	}
	lines := make([]string, len(arguments))
	for i, a := range arguments {
		lines[i] = fmt.Sprintf("%-*s = %s", width, a.name, a.source)
	}
	return lines
}

func indent(lines []string) []string {
	for i, line := range lines {
		if line != "" {
			lines[i] = "  " + line
		}
	}
	return lines
}
