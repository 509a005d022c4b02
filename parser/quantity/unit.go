package quantity

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/currency"

	"github.com/blm-lang/blmc/internal/text/units"
	"github.com/blm-lang/blmc/lang"
)

// ParseUnit reads a budget's unit. A plain cost times scale is in seconds, bytes or currency units:
// "h" gives a Duration and 3600. Any word that is no known unit is Plain, with a scale of 1.
func ParseUnit(text string) (unit lang.Unit, scale lang.Number) { return new(Parser).ParseUnit(text) }

// ParseUnit is the package's [ParseUnit], with the parser's calendar.
func (p *Parser) ParseUnit(text string) (unit lang.Unit, scale lang.Number) {
	text = strings.TrimSpace(text)
	if isCurrency(text) {
		return lang.Unit{Dimension: lang.Money, Symbol: text}, lang.NewNumber(1, 0)
	}
	// Alone, these are more likely millions and watts than minutes and weeks.
	if duration, known := units.Duration(text); known && text != "M" && text != "W" {
		return lang.Unit{Dimension: lang.Duration, Symbol: text, Calendar: p.Calendar},
			scaleOf(duration.Working(p.Calendar.Day, p.Calendar.Week))
	}
	if size, known := units.Size(text); known && !mayBeBits(text) {
		return lang.Unit{Dimension: lang.Size, Symbol: text}, scaleOf(size)
	}
	return lang.Unit{Symbol: text}, lang.NewNumber(1, 0)
}

// SameMeasure reports whether amounts in two units can be added: both are plain, durations or sizes,
// or money in what may be one currency, as "€" and "EUR" are. It is not transitive: "$" may be
// "USD" or "CAD".
func SameMeasure(a, b lang.Unit) bool {
	return a.Dimension == b.Dimension && (a.Dimension != lang.Money || sameCurrency(a.Symbol, b.Symbol))
}

func sameCurrency(a, b string) bool {
	return a == b || slices.ContainsFunc(codesOf(a), func(code string) bool {
		return slices.Contains(codesOf(b), code)
	})
}

func isCurrency(symbol string) bool { return codesOf(symbol) != nil }

// codesOf returns the ISO 4217 codes that a symbol may stand for, or nil if it is no currency.
func codesOf(symbol string) []string {
	if codes := commonCodes(strings.ToLower(symbol)); codes != "" {
		return strings.Fields(codes)
	}
	// Other codes count only in capitals, since "all", "top" and "try" are among them.
	if len(symbol) == 3 && symbol == strings.ToUpper(symbol) {
		if _, err := currency.ParseISO(symbol); err == nil {
			return []string{symbol}
		}
	}
	if r, size := utf8.DecodeRuneInString(symbol); size == len(symbol) && r != '¢' && unicode.Is(unicode.Sc, r) {
		return []string{symbol}
	}
	return nil
}

func commonCodes(symbol string) string {
	switch symbol {
	case "usd", "eur", "gbp", "jpy", "cny", "chf", "inr", "aud", "cad", "nzd", "sek", "nok", "dkk", "pln", "brl":
		return strings.ToUpper(symbol)
	case "$", "dollar", "dollars":
		return "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP"
	case "€", "euro", "euros":
		return "EUR"
	case "¥":
		return "JPY CNY"
	case "kr", "kr.":
		return "SEK NOK DKK ISK"
	}
	const signs = " £=GBP us$=USD c$=CAD ca$=CAD a$=AUD au$=AUD nz$=NZD s$=SGD hk$=HKD nt$=TWD mx$=MXN r$=BRL " +
		"jp¥=JPY cn¥=CNY" +
		" 円=JPY 元=CNY rmb=CNY ₹=INR ₩=KRW ₽=RUB ₺=TRY ₪=ILS ₴=UAH ₦=NGN ₱=PHP ₫=VND ฿=THB zł=PLN kč=CZK fr.=CHF" +
		" ft=HUF lei=RON лв.=BGN руб.=RUB руб=RUB грн=UAH грн.=UAH rs=INR rs.=INR rp=IDR "
	if _, after, found := strings.Cut(signs, " "+symbol+"="); found && !strings.Contains(symbol, " ") {
		return after[:3]
	}
	return ""
}
