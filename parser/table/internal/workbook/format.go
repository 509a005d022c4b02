package workbook

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// format is what a cell's number format says that its number is. How it is rounded or adorned does not matter.
type format uint8

const (
	plainNumber format = iota
	date               // days since the workbook's epoch
	duration           // days, shown as hours, minutes and seconds
)

// style is how a cell shows its number.
type style struct {
	format   format
	currency string // its symbol, or ""
}

// readStyles lists the styles, to which cells refer by index.
func (b *Book) readStyles(part string) *grid.Fault {
	if part == "" {
		return nil
	}
	type numberFormat struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Declared []numberFormat `xml:"numFmts>numFmt"`
		Used     []numberFormat `xml:"cellXfs>xf"`
	}
	if fault := b.decode(part, &styles); fault != nil {
		return fault
	}
	// Quoted, escaped and padding characters mean nothing, nor do brackets other than [h], [m] and [s].
	adornment := regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*[^\]hms][^\]]*\]`)
	// A currency is written as in [$€-407], or bare. In [$-407], the $ only introduces a language.
	currency := regexp.MustCompile(`\[\$([^\]-]*)|(\p{Sc})`)
	condition := regexp.MustCompile(`\[[<=>]`)
	custom := map[int]style{}
	for _, declared := range styles.Declared {
		const longestCode = 255 // Excel's own limit
		code := declared.Code[:min(len(declared.Code), longestCode)]
		bare := adornment.ReplaceAllString(strings.ToLower(code), " ")
		shown := style{format: customFormat(bare, condition.MatchString(code))}
		for _, match := range currency.FindAllStringSubmatch(code, -1) {
			shown.currency = cmp.Or(shown.currency, match[1], match[2])
		}
		custom[declared.ID] = shown
	}
	for _, used := range styles.Used {
		shown, declared := custom[used.ID]
		if !declared {
			shown.format = builtInFormat(used.ID)
		}
		b.styles = append(b.styles, shown)
	}
	return nil
}

// style returns the style that a cell's s attribute names.
func (b *Book) style(written string) style {
	if index, _ := strconv.Atoi(written); index >= 0 && index < len(b.styles) {
		return b.styles[index]
	}
	return style{}
}

// builtInFormat follows ECMA-376, part 1, section 18.8.30.
func builtInFormat(id int) format {
	switch {
	case 18 <= id && id <= 21, 32 <= id && id <= 33, 45 <= id && id <= 47:
		return duration
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 50 <= id && id <= 58:
		return date
	}
	return plainNumber
}

// customFormat judges a format's code, in lower case and without its adornments. A code has up to three sections
// for numbers, and some may be only a dash or a word, as in [=0]"-";[h]:mm. Any that shows a time decides.
func customFormat(code string, conditional bool) (shown format) {
	sections := strings.Split(code, ";")
	if !conditional && strings.TrimSpace(sections[0]) != "" {
		return sectionFormat(sections[0]) // It shows all positive numbers.
	}
	for _, section := range sections[:min(len(sections), 3)] {
		as := sectionFormat(section)
		isScaled := as == date && strings.ContainsAny(section, "0#") // The M of 0.0,,M stands for millions.
		if !isScaled {
			shown = max(shown, as)
		}
	}
	return shown
}

func sectionFormat(section string) format {
	fields := ""
	isSeparator := func(r rune) bool { return !unicode.Is(unicode.Latin, r) && r != '[' }
	for word := range strings.FieldsFuncSeq(section, isSeparator) {
		// Any other letter makes it a name, such as General or Standard, as the writer's language has it.
		if strings.Trim(word, "[dmyhsetz") == "" {
			fields += word
		}
	}
	switch {
	case strings.Contains(fields, "["), strings.ContainsAny(fields, "hs") && !strings.ContainsAny(fields, "dy"):
		return duration
	case strings.ContainsAny(fields, "dmy"):
		return date
	}
	return plainNumber
}

const (
	secondsInDay = 24 * 60 * 60
	lastDay      = 2958465 // 31 December 9999
)

// spell writes a stored number as the text that a clean CSV file would hold, and reports whether that is a quantity.
func (b *Book) spell(stored string, as format) (text string, isQuantity bool) {
	value, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil || math.IsInf(value, 0) || math.IsNaN(value):
		return stored, false
	case as == duration && math.Abs(value) <= lastDay:
		return spellDuration(value), true
	case as == date && value >= 0 && value <= lastDay:
		return spellMoment(time.Unix(b.epoch.Unix()+int64(math.Round(value*secondsInDay)), 0).UTC()), false
	}
	if strings.ContainsAny(stored, ".eE") {
		// A spreadsheet keeps 15 digits. The rest, as in 4.4000000000000004, is an artefact of binary floats.
		stored = strconv.FormatFloat(value, 'e', 14, 64)
	}
	exact, err := lang.ParseNumber(stored)
	if err != nil {
		return stored, false
	}
	return exact.String(), true
}

func spellMoment(moment time.Time) string {
	return strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")
}

func spellDuration(days float64) string {
	const millisecondsInDay = 24 * 60 * 60 * 1000
	milliseconds := int64(math.Round(math.Abs(days) * millisecondsInDay))
	text := fmt.Sprintf("%d:%02d:%02d.%03d", milliseconds/3600000, milliseconds/60000%60, milliseconds/1000%60,
		milliseconds%1000)
	if days < 0 {
		text = "-" + text
	}
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
}
