package scaffold

import (
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
)

// magnitude is what a header such as "Cost ($000)" says of its numbers. The zero value takes them as they are.
type magnitude struct {
	zeros    int
	currency string
}

func (m magnitude) factor() lang.Number { return lang.NewNumber(1, m.zeros) }

func (m magnitude) name() string {
	return map[int]string{3: "thousands", 6: "millions", 9: "billions"}[m.zeros]
}

// magnitudeOf reads a header. A lone k or m could be much else, so it needs a currency or a name for money beside it.
func magnitudeOf(header string) (m magnitude) {
	if at := strings.IndexAny(header, currencySigns); at >= 0 {
		m.currency = string([]rune(header[at:])[0])
	}
	var letter int
	// Spell out the German T€ and the b of billions, and keep a rate such as $/m from being millions.
	plain := strings.NewReplacer(" t€", " k€", "(t€", " k€", "$b)", "$bn", "/m", " per m", "/k", " per k")
	folded := plain.Replace(text.Fold(header))
	for word := range strings.FieldsFuncSeq(folded, func(r rune) bool { return !isLetterOrDigit(r) }) {
		if listed("per je pro par por", word) { // "per 1,000 residents"
			break
		}
		for code := range strings.FieldsSeq("usd eur gbp chf") {
			if prefix, found := strings.CutSuffix(word, code); found && len(prefix) <= 1 { // "kEUR", "TEUR", "MUSD"
				m.currency = strings.ToUpper(code)
				word = strings.Replace(prefix, "t", "k", 1)
			}
		}
		switch {
		case listed("000 1000", word):
			m.zeros += 3
		case listed("thousand tsd tausend millier migliaia", word):
			m.zeros = 3
		case listed("million millionen millones milioni milhões mio mln", word):
			m.zeros = 6
		case listed("billion bn mrd milliard milliarden", word):
			m.zeros = 9
		default:
			letter = max(letter, map[string]int{"k": 3, "miles": 3, "m": 6, "mm": 6, "mn": 6}[word])
		}
	}
	isMoney := m.currency != "" || nameOf(header).evidence(costWords()) > fair
	if m.zeros == 0 && isMoney {
		m.zeros = letter
	}
	if m.name() == "" {
		return magnitude{}
	}
	return m
}

// chooseMagnitude scales the costs as their header says, unless the limit is a plain number of the same small size.
func (d *draft) chooseMagnitude() lang.Diagnostics {
	if d.cost == nil || d.cost.scale != nil || d.cost.isMeasured() {
		return nil
	}
	m := magnitudeOf(d.cost.Name())
	if m.zeros == 0 {
		return nil
	}
	var total lang.Number
	d.cost.every(func(n lang.Number) bool {
		total = total.Add(n)
		return true
	})
	_, greatest := d.cost.span()
	limit, _, err := quantity.Parse(d.request.Limit)
	isPlain := strings.Trim(d.request.Limit, "0123456789.,") == ""
	// A limit in full is above all the costs as they are written, and near the largest one in full.
	isInFull := limit.Cmp(total) > 0 && limit.Mul(lang.NewNumber(100, 0)).Cmp(greatest.Mul(m.factor())) > 0
	if d.request.Unit == None || err == nil && isPlain && !isInFull {
		d.note("The costs and the limit are both in %s, as in %q.", m.name(), d.cost.Name())
		return nil
	}
	d.magnitude = m
	d.note("%q is in %s, so the model multiplies it out. To take it as it is written, pass --unit none.",
		d.cost.Name(), m.name())
	return nil
}
