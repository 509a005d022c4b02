package export

import (
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

const (
	longestName     = 64  // CBC takes 100 characters, prefixes and suffix included
	longestVariable = 86  // with its options
	longestComment  = 200 // CBC reads a line of MPS into a fixed buffer
)

// namer turns addresses into names that every solver takes, and that differ even where case is ignored.
type namer struct {
	uses map[string]int
	// legend has a line for each name from which the address cannot be read back.
	legend  []string
	options map[lang.Label]string // what each key adds to a name
}

func newNamer(expected int) *namer {
	return &namer{uses: make(map[string]int, expected), options: map[lang.Label]string{}}
}

// optionMark parts an element's name from each of its options.
const optionMark = "@"

// withOption follows the name of an element with the option of one of its entries: x_job.j17@quarter.Q1.
// Where that is too long, the option is only numbered.
func (n *namer) withOption(stem string, entry *lang.Element) string {
	if entry.Option == nil {
		return stem
	}
	name := stem
	for _, key := range entry.Option.Keys {
		if n.options[key] == "" {
			n.options[key] = n.name(optionMark, optionMark, key.Name+"["+strconv.Quote(key.Value)+"]")
		}
		name += n.options[key]
	}
	if len(name) > longestVariable {
		n.uses[stem+optionMark]++
		name = stem + optionMark + strconv.Itoa(n.uses[stem+optionMark])
		n.note(name + " is " + entry.String() + entry.Option.String())
	}
	return name
}

func (n *namer) note(line string) { n.legend = append(n.legend, commentText(line)) }

// name gives "x_job.j17" for the prefix "x_" and the steps `job["j17"]` of an address that starts with kind.
func (n *namer) name(prefix, kind, steps string) string {
	legal, faithful := legalize(steps)
	name := prefix + legal
	folded := strings.ToLower(name)
	n.uses[folded]++
	if n.uses[folded] > 1 {
		name, faithful = name+"~"+strconv.Itoa(n.uses[folded]), false
	}
	if !faithful {
		n.legend = append(n.legend, name+" is "+commentText(kind+steps))
	}
	return name
}

// legalize keeps letters without their accents, digits and underscores, and parts steps and keys with points.
func legalize(steps string) (legal string, faithful bool) {
	name, quoted := make([]byte, 0, longestName), false
	faithful, steps = true, norm.NFD.String(steps)
	for i := 0; i < len(steps); i++ {
		c := steps[i]
		switch {
		case len(name) == longestName:
			return string(name), false
		case c == '"':
			quoted = !quoted
		case !quoted && c == ']':
		case !quoted && (c == '[' || c == '.'):
			name = append(name, '.')
		case c|0x20-'a' < 26 || c-'0' < 10 || c == '_':
			name = append(name, c)
		case c == 0xCC && i+1 < len(steps): // the lead byte of the common combining accents
			faithful, i = false, i+1
		default:
			if c == '\\' {
				i++
			}
			faithful = false
			if len(name) == 0 || name[len(name)-1] != '_' {
				name = append(name, '_')
			}
		}
	}
	return string(name), faithful
}

// commentText keeps a user's text to one short line.
func commentText(s string) string {
	s = text.Visible(s)
	if len(s) > longestComment {
		return strings.ToValidUTF8(s[:longestComment], "") + "..."
	}
	return s
}
