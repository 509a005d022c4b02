package configs

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Called returns what a word on the command line may mean, in a model whose elements are sorted
// by address: each element block that has it as its name, and each instance that has it as its key.
// An address without its "element.", such as job["j17"], counts too. A word that gives exactly one is unique.
func Called(elements []lang.Element, word string) (meant []lang.Address) {
	short, err := parseAddress("element." + word)
	composed := norm.NFC.String(word)      // as HCL holds text
	trimmed := strings.TrimSpace(composed) // as a table does
	for i := range elements {
		a := elements[i].Address
		if option := elements[i].Option; option != nil && i > 0 && elements[i-1].Address == a {
			continue // a further option of the same element
		}
		if a.Name == word && (i == 0 || elements[i-1].Address.Name != word) {
			meant = append(meant, lang.Address{Name: word})
		}
		isKey := a.Key == word || a.Key == composed || a.Key == trimmed && elements[i].WrittenKey() == word
		isShortAddress := err == nil && a == short.Steps[0]
		if a.Keyed && (isKey || isShortAddress) {
			meant = append(meant, a)
		}
	}
	return meant
}

// Ambiguity words the advice for a word that [Called] gives several meanings.
func Ambiguity(meant []lang.Address) string {
	const mostNamed = 5
	addresses := text.ListOf(meant, mostNamed, func(a lang.Address) string { return "element." + a.String() })
	return "It is the key or name of " + addresses + ". Write the address of the one that you mean."
}
