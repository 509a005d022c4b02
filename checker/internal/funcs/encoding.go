package funcs

import (
	"encoding/base64"
	"encoding/csv"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

const byteOrderMark = "\uFEFF"

func encodingFunctions() []Function {
	return []Function{
		define("base64decode", base64Decode, str("text")),
		define("base64encode", changing(base64Encode), str("text")),
		define("csvdecode", csvDecode, str("text")),
		define("file", file, str("path")),
		define("jsondecode", jsonDecode, str("text")),
		define("jsonencode", jsonEncode, anything("value")),
		define("yamldecode", yamlDecode, str("text")),
	}
}

func file(c *Call) (value.Value, *value.Fault) {
	const stepsToOpen = 2000
	if fault := c.Spend(stepsToOpen + 20*len(c.text(0))); fault != nil {
		return value.Value{}, fault
	}
	content, fault := c.library.readFile(c.text(0), c.ranges[0])
	if fault != nil {
		return value.Value{}, c.blame(0, fault)
	}
	c.Charge(len(content) / 8)
	return c.decoded(strings.TrimPrefix(content, byteOrderMark))
}

func base64Decode(c *Call) (value.Value, *value.Fault) {
	c.Charge(len(c.text(0)) / 4)
	data, err := base64.StdEncoding.DecodeString(c.text(0))
	if err != nil {
		return c.reject(0, "%s", sentence(err))
	}
	return c.decoded(string(data))
}

func (c *Call) decoded(s string) (value.Value, *value.Fault) {
	if !utf8.ValidString(s) {
		return c.reject(0,
			"The content is not UTF-8 text. Save it as UTF-8, or read it with a table block, which detects encodings.")
	}
	return c.NewString(s)
}

// document returns the first argument, paid for at so many steps a byte, without any byte order mark.
func (c *Call) document(stepsPerByte int) (string, *value.Fault) {
	const stepsToStart = 300
	return strings.TrimPrefix(c.text(0), byteOrderMark), c.Spend(stepsToStart + stepsPerByte*len(c.text(0)))
}

// csvDecode gives a list of maps of strings, one for each row under the header.
func csvDecode(c *Call) (value.Value, *value.Fault) {
	source, fault := c.document(1)
	if fault == nil {
		const stepsPerLine, stepsPerField = 50, 20
		fault = c.Spend(stepsPerLine*strings.Count(source, "\n") + stepsPerField*strings.Count(source, ","))
	}
	if fault != nil {
		return value.Value{}, fault
	}
	records, err := csv.NewReader(strings.NewReader(source)).ReadAll()
	if err != nil {
		return c.reject(0, "%s A table block reads more kinds of CSV file.", sentence(err))
	}
	if len(records) == 0 {
		return c.reject(0, "The CSV text has no header line.")
	}
	if name, found := firstRepeat(records[0]); found {
		return value.Value{}, c.blame(0, value.Faultf(lang.CodeDuplicateKey, "Duplicate column",
			"The header names %s twice.", text.Quote(name)))
	}
	rows := make([]value.Value, len(records)-1)
	for i, record := range records[1:] {
		cells, fault := c.NewStrings(record)
		if fault == nil {
			rows[i], fault = c.NewMap(records[0], cells.Items())
		}
		if fault != nil {
			return value.Value{}, fault
		}
	}
	return c.NewList(rows)
}

func firstRepeat(names []string) (string, bool) {
	sorted := slices.Sorted(slices.Values(names))
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return sorted[i], true
		}
	}
	return "", false
}

func base64Encode(s string) string { return base64.StdEncoding.EncodeToString([]byte(s)) }
