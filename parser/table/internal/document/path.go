package document

import (
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
)

// tidyPath takes a path as jq and JSONPath write it too: "$.runs[0].tests[*]" is "runs.0.tests".
func tidyPath(path string) string {
	path = strings.NewReplacer("[*]", "", "[]", "", `["`, ".", `"]`, "", "[", ".", "]", "").Replace(path)
	if path == "$" {
		return ""
	}
	return strings.TrimPrefix(strings.TrimPrefix(path, "$."), ".")
}

// follow visits the values that a path leads to. At a list, a number picks one item, and a name goes into them all.
func (d *Document) follow(v value, path string, depth int, visit func(value)) {
	step, rest, _ := strings.Cut(path, ".")
	switch {
	case d.fault != nil || v.isNull():
	case path == "":
		visit(v)
	case depth > maxDepth:
		d.fail(tooDeep(), v.offset)
	case v.isObject():
		d.followMember(v, path, depth, visit)
	case v.isList():
		wanted, err := strconv.Atoi(step)
		count := 0
		for item := range v.parts {
			if err != nil {
				d.follow(item, path, depth+1, visit)
			} else if count == wanted {
				d.follow(item, rest, depth+1, visit)
				return
			}
			count++
		}
		if err == nil {
			d.refuse(v.offset, "No rows at that path",
				"The table's rows asks for item %d of this list, which has %s, counted from 0.", wanted,
				text.Count(count, "item"))
		}
	default:
		d.refuse(v.offset, "No rows at that path", "The table's rows asks for %q in this value, which is %s.", step,
			v.describe())
	}
}

// followMember takes the longest name that the path starts with, since a name may itself hold dots.
func (d *Document) followMember(object value, path string, depth int, visit func(value)) {
	var names []string
	var best value
	longest := -1
	for written, member := range object.members() {
		name := written.unquoted()
		if len(name) > longest && strings.HasPrefix(path, name) && (len(name) == len(path) || path[len(name)] == '.') {
			best, longest = member, len(name)
		}
		const mostSuggested = 100
		if len(names) < mostSuggested {
			names = append(names, name)
		}
	}
	if longest < 0 {
		step, _, _ := strings.Cut(path, ".")
		d.refuse(object.offset, "No rows at that path",
			"The table's rows asks for %q, but this object has no such member.%s", step, text.DidYouMean(step, names))
		return
	}
	d.follow(best, path[min(longest+1, len(path)):], depth+1, visit)
}
