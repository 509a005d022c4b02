package scaffold

import (
	"slices"
	"strings"
	"unicode"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/parser/table"
)

// How strongly something speaks for a column as the cost or the profit.
const (
	certain    = 1000 // it is called just "cost" or "profit"
	strong     = 600
	fair       = 500
	holdsMoney = 450
	weak       = 400
	holdsUnits = 350 // durations or sizes
	good       = 300 // the least that a guess may rest on
	slight     = 150 // the least that is worth a mention

	notTheHead = 150 // taken off where the word only starts the name, as in "value form", and twice where it is within
	qualified  = 310 // taken off for a qualifier, as in "cost change"
)

// vocabulary is the words that suggest a part in a model, the surest first.
type vocabulary struct{ exact, strong, fair, weak string }

func costWords() vocabulary {
	return vocabulary{
		exact: "cost",
		strong: "cost price budget expense expenditure spend capex fee investment salary wage " +
			"kosten preis coût cout prix coste costo custo precio preço prezzo prijs koszt presupuesto",
		fair: "effort aufwand estimate est estimation storypoint sp runtime duration elapsed weight amount " +
			"appropriation funding allocation request requested budgeted betrag montant importe",
		weak: "complexity hour hr day week minute second sec ms time work size memory calorie kcal usd eur gbp",
	}
}

func profitWords() vocabulary {
	return vocabulary{
		exact: "profit",
		strong: "profit value benefit npv gain utility costofdelay vote upvote score impact revenue return " +
			"payoff reward saving nutzen wert gewinn stimmen valeur bénéfice voix valor beneficio votos valore " +
			"waarde",
		fair: "point pt fppg fpt projection rating coverage importance wsjf rice roi arr mrr income yield",
		weak: "priority moscow goal beneficiary beneficiaries reach household resident user customer visitor sale " +
			"conversion click star like reaction popularity quality performance throughput fun happiness enjoyment " +
			"protein vcpu cpu",
	}
}

const (
	keyWords  = "key id code sku ref no nr number iid ticket identifier name title nom nombre titel " + thingWords
	nameWords = "title summary name description nom nombre titel titre título resumen zusammenfassung " +
		"beschreibung bezeichnung " + thingWords
	groupWords = "team club department district ward region category position component area family type kind"
	// thingWords are what the rows of a table often are.
	thingWords = "item project task job feature story test product player initiative projekt projet proyecto"
	// labelWords name numbers that identify or classify a row, and so measure nothing.
	labelWords = "id key code no nr num number iid index idx row ref sku center centre account acct fund " +
		"dept department agency district ward zone precinct borough region tract area zip zipcode postcode " +
		"postal fips phone lat latitude lon lng long longitude team club squad position pos jersey shirt " +
		"type category class group tier level status state parent epic sprint cycle milestone version " +
		"generation round gw gameweek order date timestamp born wbs rev url"
	// rankWords name numbers of which the smallest is the best, wherever in the name they stand.
	rankWords = "rank ranking ranked rang rk"
	// unlikelyWords name numbers that are a cost or a profit only if another word of the name says so.
	unlikelyWords = labelWords + " year fy season quarter month phase age height comment watcher count qty quantity"
	// qualifiers mark a figure that is derived from an amount, belongs to the past, or is that of another row.
	qualifiers = "change delta diff difference variance ratio percent percentage pct share spent logged actual prior " +
		"previous baseline status start end created updated resolved completed closed due progress parent milestone " +
		"against conceded σ aggregateoriginal aggregateremaining"
	// fillers can follow the word that a name is about: "amount requested", "price USD", "priority name".
	fillers = "total net gross requested required needed estimated planned approved adopted proposed " +
		"projected expected count name label select hourly daily weekly monthly yearly annual fy usd eur gbp " +
		"k m s ms h d sec second min minute hr hour day week kb mb gb kg g thousand million"
	// wrappers are what trackers put before a name in JSON: fields.status, fields["System.State"].
	wrappers = "field properties attributes node content system microsoft vsts common scheduling"
	// otherOwners start the name of a column that describes something else than the row.
	otherOwners = "parent milestone subtask issuelink assignee reporter creator author owner repository"
	// compoundEnds are words that also count at the end of a longer one: "Gesamtkosten", "unitprice".
	compoundEnds = "kosten aufwand nutzen preis betrag budget price"
)

// columnName is a header taken apart. Its head is the word that it is about: "cost" in "Unit cost per year (EUR)".
type columnName struct {
	words []string
	head  string
	core  string // the words with single spaces
}

func nameOf(header string) columnName {
	header = strings.ReplaceAll(text.FoldName(spaced(unwrapped(header))), "_", " ")
	// These phrases mean something else than their words do.
	header = strings.NewReplacer(
		"story point", "storypoint", "cost of delay", "costofdelay", "status category", "statuscategory",
		"on demand", "ondemand", "%", " percent ",
		"timeoriginalestimate", "original estimate", "timeestimate", "remaining estimate",
	).Replace(header)
	name := columnName{words: termsOf(header)}
	name.core = strings.Join(name.words, " ")

	main, _, _ := strings.Cut(header, "(")
	words := termsOf(main)
	if len(words) > 1 && listed("number num no", words[0]) { // "number of votes"
		words = slices.DeleteFunc(words[1:], func(word string) bool { return word == "of" })
	}
	if end := slices.IndexFunc(words, func(word string) bool { return listed("per of in for on to", word) }); end > 0 {
		words = words[:end]
	}
	for len(words) > 1 && listed(fillers, words[len(words)-1]) {
		words = words[:len(words)-1]
	}
	if len(words) > 0 {
		name.head = words[len(words)-1]
	}
	return name
}

// unwrapped returns the name inside Jira's "Custom field (Story Points)", in any of its languages.
func unwrapped(header string) string {
	outer, inner, found := strings.Cut(header, "(")
	isField := func(word string) bool { return listed("field campo champ feld veld pole поле", word) }
	if found && slices.ContainsFunc(wordsOf(text.Fold(outer)), isField) {
		return strings.TrimSuffix(inner, ")")
	}
	return header
}

// termsOf returns a name's words without the wrappers before them, and each in its plainest form.
func termsOf(folded string) []string {
	words := wordsOf(folded)
	for len(words) > 1 && listed(wrappers, words[0]) {
		words = words[1:]
	}
	for i, word := range words {
		if word == "prio" || strings.HasPrefix(word, "priorit") || strings.HasPrefix(word, "priorid") {
			words[i] = "priority"
		}
		for end := range strings.FieldsSeq(compoundEnds) {
			if strings.HasSuffix(word, end) {
				words[i] = end
			}
		}
	}
	return words
}

// isForeign reports whether the column describes something else than its row, as "parent status" does.
func (n columnName) isForeign() bool { return len(n.words) > 1 && listed(otherOwners, n.words[0]) }

// has reports whether the name holds one of a list of words.
func (n columnName) has(list string) bool {
	return slices.ContainsFunc(n.words, func(word string) bool { return listed(list, word) })
}

// isJust reports whether the name is one of a list of words and no more.
func (n columnName) isJust(list string) bool { return len(n.words) == 1 && n.has(list) }

// evidence says how strongly the name suggests a part.
func (n columnName) evidence(v vocabulary) (best int) {
	if n.isJust(v.exact) {
		return certain
	}
	for i, word := range n.words {
		for strength, list := range map[int]string{strong: v.strong, fair: v.fair, weak: v.weak} {
			rank := rankIn(list, word)
			if rank < 0 {
				continue
			}
			score := strength - 2*rank
			if word != n.head {
				score -= notTheHead * min(1+i, 2)
			}
			best = max(best, score)
		}
	}
	if n.has(qualifiers) {
		best -= qualified
	}
	if n.has("remaining timetracking") { // Jira has these beside the estimate itself
		best--
	}
	// "Total points" comes before "points", and that before "bonus points".
	if n.has("total") {
		best++
	} else if len(n.words) > 1 {
		best--
	}
	return max(best, 0)
}

// suggests scores a name by the surest word of a list that it holds, or 0.
// A name that is just the word beats one that merely holds it.
func (n columnName) suggests(list string) (best int) {
	for _, word := range n.words {
		if rank := rankIn(list, word); rank >= 0 {
			best = max(best, 200-2*rank-min(len(n.words)-1, 1))
		}
	}
	return best
}

// rankIn returns the place in a list of a word or its singular, or -1.
func rankIn(list, word string) int {
	rank := 0
	for known := range strings.FieldsSeq(list) {
		if known == word || known == strings.TrimSuffix(word, "s") {
			return rank
		}
		rank++
	}
	return -1
}

func listed(list, word string) bool { return rankIn(list, word) >= 0 }

func wordsOf(folded string) []string {
	return strings.FieldsFunc(folded, func(r rune) bool { return !unicode.IsLetter(r) })
}

// spaced turns "unitCost" into "unit Cost".
func spaced(name string) string {
	var out strings.Builder
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			out.WriteByte(' ')
		}
		out.WriteRune(r)
		previous = r
	}
	return out.String()
}

// phrase returns a header or a cell as its words in lower case, with single spaces: "won t do".
func phrase(s string) string { return strings.Join(wordsOf(text.Fold(spaced(s))), " ") }

// among reports whether a phrase is in a list with commas.
func among(list, phrase string) bool { return slices.Contains(strings.Split(list, ","), phrase) }

func isLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// sameWord returns a test for a word, without regard to case.
func sameWord(word string) func(string) bool {
	folded := text.Fold(word)
	return func(other string) bool { return text.Fold(other) == folded }
}

// wordsFor returns the words that the values of a flag list, for a column. It keeps a cell with a comma whole.
func wordsFor(column *table.Column, given []string) (words []string) {
	cells, _ := column.Dictionary()
	for _, value := range given {
		words = append(words, text.PiecesKeeping(value, func(word string) bool {
			return slices.ContainsFunc(cells, sameWord(word))
		})...)
	}
	return words
}

// matching returns the items that pass a test, in a new slice.
func matching[T any](items []T, test func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !test(item) })
}

// areAll reports whether every item passes a test.
func areAll[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}
