package configs

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// CutOption splits a word on the command line, such as P12@quarter=Q1, into the part that names an
// element and the keys of its options. A key may hold an @ too, so the longest part for which
// isElement holds wins, and the whole word is tried first. If it holds for none, the part is the shortest.
func CutOption(word string, isElement func(string) bool) (element string, keys []lang.Label) {
	for element = word; ; {
		at, key, found := lastKey(element)
		if !found || isElement(element) {
			return element, keys
		}
		element, keys = element[:at], slices.Insert(keys, 0, key)
	}
}

// lastKey finds the last @NAME=KEY of a word.
func lastKey(word string) (at int, key lang.Label, found bool) {
	for at = strings.LastIndexByte(word, '@'); at > 0; at = strings.LastIndexByte(word[:at], '@') {
		if name, value, ok := strings.Cut(word[at+1:], "="); ok && syntax.IsName(name) {
			return at, lang.Label{Name: name, Value: norm.NFC.String(value)}, true
		}
	}
	return 0, lang.Label{}, false
}

// HasKeys reports whether an entry is an option with all of some keys. Every entry has all of none.
func HasKeys(e *lang.Element, keys []lang.Label) bool {
	isLacking := func(key lang.Label) bool { return e.Option == nil || !slices.Contains(e.Option.Keys, key) }
	return !slices.ContainsFunc(keys, isLacking)
}

// NoSuchOption says why none of some entries, which are those of an element or a block, has all of some keys.
func NoSuchOption(entries []lang.Element, keys []lang.Label) string {
	const mostNamed = 8
	var names []string
	values := map[string][]string{}
	seen := map[lang.Label]bool{}
	for i := range entries {
		if entries[i].Option == nil {
			continue
		}
		for _, key := range entries[i].Option.Keys {
			if values[key.Name] == nil {
				names = append(names, key.Name)
			}
			if !seen[key] {
				seen[key], values[key.Name] = true, append(values[key.Name], key.Value)
			}
		}
	}
	if len(names) == 0 {
		return "It has no options."
	}
	for _, key := range keys {
		switch {
		case values[key.Name] == nil:
			return fmt.Sprintf("It has no option named %s, only %s.", text.Quote(key.Name), text.List(names, mostNamed))
		case !seen[key]:
			return fmt.Sprintf("Its %s cannot be %s. It has %s.", key.Name, text.Quote(key.Value),
				text.List(values[key.Name], mostNamed))
		}
	}
	return "None of its options has these keys together."
}
