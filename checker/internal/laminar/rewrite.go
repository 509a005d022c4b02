package laminar

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

// rewrite shows one of two crossing groups as a constraint with the same meaning.
// It takes the later one, unless only the earlier one can simply be swapped for it.
func rewrite(first, second side, elements []lang.Element, config *configs.Config) string {
	chosen := second
	if !standsAlone(second.block, config) && standsAlone(first.block, config) {
		chosen = first
	}
	block := chosen.block
	if standsAlone(block, config) {
		if blocks := asConstraints(block, nil, config); blocks != "" {
			return fmt.Sprintf("A constraint may cross anything. To keep the meaning, replace group %q with:\n\n%s",
				block.Name, blocks)
		}
		return fmt.Sprintf("Group %q has no bounds, so removing it changes no answer.", block.Name)
	}
	return rewriteInstance(chosen, elements, config)
}

// asConstraints writes a group's block as constraints, with some further arguments for the one on its cost.
func asConstraints(block *configs.Group, onCost []argument, config *configs.Config) string {
	selection := slices.Concat(verbatim("description", block.Description, config),
		verbatim("for_each", block.ForEach, config),
		verbatim("members", block.Members, config), verbatim("where", block.Where, config),
		verbatim("by", block.By, config), verbatim("values", block.Values, config))
	counts := slices.Concat(verbatim("min", block.Min, config), verbatim("max", block.Cap, config))
	limit := verbatim("max", block.Limit, config)
	if limit != nil {
		limit = append(onCost, limit...)
	}
	return constraintBlocks(block.Name, selection, counts, limit, config)
}

// AsConstraintByPeriod says what to write in place of a group by period whose elements run longer than one.
func AsConstraintByPeriod(block *configs.Group, config *configs.Config) string {
	blocks := asConstraints(block, []argument{{"timing", `"spread" # or "every", "start" or "end"`}}, config)
	switch {
	case blocks == "":
		return "The group has no bounds, so it can go."
	case standsAlone(block, config):
		return "A constraint holds what runs in each period. Replace the group with:\n\n" + blocks
	}
	return "A constraint holds what runs in each period. Write this at top level, choosing the same elements with " +
		"members, where and further names in by, and move out what the group holds:\n\n" + blocks
}

// standsAlone reports whether a block is at top level and holds no other, so that its arguments
// mean the same in a constraint.
func standsAlone(block *configs.Group, config *configs.Config) bool {
	return len(block.Elements)+len(block.Groups) == 0 && slices.Contains(config.Groups, block)
}

// rewriteInstance lists the elements of one group, whose block depends on those around it or holds others.
func rewriteInstance(s side, elements []lang.Element, config *configs.Config) string {
	const most, onOneLine = 200, 4
	members := argument{"where", `"..." # a condition that picks its elements`}
	// members stands for all the options of an element, so only a where can pick some.
	if listed := firsts(s.Members, elements); len(listed) <= most && areWhole(s.Members, elements) {
		var lines []string
		for some := range slices.Chunk(listed, onOneLine) {
			addresses := make([]string, len(some))
			for i, e := range some {
				addresses[i] = elements[e].String()
			}
			lines = append(lines, strings.Join(addresses, ", "))
		}
		members = argument{"members", "[" + strings.Join(lines, ",\n        ") + "]"}
	}
	var counts, limit []argument
	if s.Min > 0 {
		counts = append(counts, argument{"min", fmt.Sprint(s.Min)})
	}
	if s.Cap != lang.NoCap {
		counts = append(counts, argument{"max", fmt.Sprint(s.Cap)})
	}
	if s.Limit != nil {
		limit = verbatim("max", s.block.Limit, config)
	}
	blocks := constraintBlocks(s.block.Name, []argument{members}, counts, limit, config)
	if blocks == "" {
		return fmt.Sprintf("%s has no bounds, so it can go once what it holds is moved out of it.", s.Address)
	}
	return fmt.Sprintf("A constraint may cross anything. To keep the meaning, remove group %q, "+
		"keeping any blocks inside it, and write %s at top level as:\n\n%s",
		s.block.Name, s.Address, blocks)
}

// constraintBlocks writes one block for the bounds on the count and one for the limit, under names that are free.
func constraintBlocks(name string, selection, counts, limit []argument, config *configs.Config) string {
	var blocks []string
	add := func(name string, bounds []argument) {
		for slices.ContainsFunc(config.Constraints, func(c *configs.Constraint) bool { return c.Name == name }) {
			name += "_2"
		}
		lines := slices.Concat([]string{fmt.Sprintf("constraint %q {", name)},
			indent(body(slices.Concat(selection, bounds))), []string{"}"})
		blocks = append(blocks, strings.Join(indent(indent(lines)), "\n"))
	}
	if len(counts) > 0 {
		add(name, counts)
		name += "_cost"
	}
	if len(limit) > 0 {
		add(name, append([]argument{{"sum", `"cost"`}}, limit...))
	}
	return strings.Join(blocks, "\n\n")
}

// verbatim quotes an argument in full, with its further lines indented as code, if it is there.
func verbatim(name string, expr hcl.Expression, config *configs.Config) []argument {
	const longest = 4000
	if expr == nil {
		return nil
	}
	file, _ := config.Source(expr.Range().Filename)
	from, to := expr.Range().Start.Byte, expr.Range().End.Byte
	if to > len(file) || to-from > longest {
		return []argument{{name, "... # as before"}}
	}
	return []argument{{name, strings.NewReplacer("\r\n", "\n    ", "\n", "\n    ").Replace(file[from:to])}}
}
