// Package rate takes the period off an amount such as "$3 per month".
package rate

import "strings"

// Cut splits a rate such as "$3 per month", "$3/mo" or "$3 monthly" into its figure and the
// period's usual name. Any other cell is returned whole, with an empty period.
// A price for each user, as in "$3/user/month", has the period "user month".
func Cut(cell string) (figure, period string) {
	const longestRate = 100
	if cell == "" || len(cell) > longestRate || cell[len(cell)-1]-'0' <= 9 || !strings.ContainsAny(cell, " /\u00a0") {
		return cell, ""
	}
	figure, payer := cutPayer(cell)
	figure, period = cutTime(figure)
	if period == "" {
		return cell, ""
	}
	if payer == "" {
		figure, payer = cutPayer(figure)
	}
	return figure, strings.TrimSpace(payer + " " + period)
}

// cutPayer removes the "per user" of "$3 per user".
func cutPayer(text string) (figure, payer string) {
	payers := [...]string{"user", "seat", "person", "member", "agent", "license", "host", "node", "instance"}
	for _, payer := range payers {
		if rest, found := cutSuffixFold(text, payer); found {
			if rest, found := cutLink(strings.TrimSpace(rest)); found {
				return rest, payer
			}
		}
	}
	return text, ""
}

func cutTime(cell string) (figure, period string) {
	if figure, found := cutSuffixFold(cell, "p/m"); found {
		return strings.TrimSpace(figure), "month"
	}
	at := strings.LastIndexAny(cell, " /\u00a0")
	if at < 0 || !strings.ContainsAny(cell[:at], "0123456789") {
		return cell, ""
	}
	figure = strings.TrimSpace(cell[:at])
	word := strings.ToLower(strings.TrimSuffix(strings.TrimLeft(cell[at:], " /\u00a0"), "."))
	if period := periodOfAdverb(word); period != "" {
		return figure, period
	}
	period = periodOfNoun(word)
	if period == "" {
		return cell, ""
	}
	if cell[at] == '/' {
		return strings.TrimSuffix(figure, " p"), period
	}
	if figure, found := cutLink(figure); found {
		return figure, period
	}
	return cell, ""
}

// cutLink removes the "per" of "$3 per".
func cutLink(text string) (string, bool) {
	for _, link := range [...]string{"/", " per", " a", " an", " each", " every", " pro", " par", " por", " al"} {
		if rest, found := cutSuffixFold(text, link); found {
			return strings.TrimSuffix(strings.TrimSpace(rest), ","), true
		}
	}
	return text, false
}

func cutSuffixFold(text, suffix string) (string, bool) {
	if start := len(text) - len(suffix); start > 0 && strings.EqualFold(text[start:], suffix) {
		return text[:start], true
	}
	return text, false
}

func periodOfAdverb(word string) string {
	switch word {
	case "hourly", "stündlich":
		return "hour"
	case "daily", "täglich":
		return "day"
	case "nightly":
		return "night"
	case "weekly", "pw", "wöchentlich":
		return "week"
	case "monthly", "pcm", "monatlich", "mtl":
		return "month"
	case "quarterly":
		return "quarter"
	case "yearly", "annually", "annual", "p.a", "pa", "jährlich":
		return "year"
	}
	return ""
}

func periodOfNoun(word string) string {
	switch word {
	case "s", "sec", "second":
		return "second"
	case "min", "minute":
		return "minute"
	case "h", "hr", "hour", "std", "stunde", "heure", "hora":
		return "hour"
	case "d", "day", "tag", "jour", "día":
		return "day"
	case "night":
		return "night"
	case "w", "wk", "week", "woche", "semaine", "semana":
		return "week"
	case "mo", "mon", "mth", "month", "monat", "mois", "mes":
		return "month"
	case "qtr", "quarter":
		return "quarter"
	case "y", "yr", "year", "annum", "jahr", "an", "año":
		return "year"
	}
	return ""
}
