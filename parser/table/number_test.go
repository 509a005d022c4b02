package table_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/parser/table"
)

// numbers words a column's values, with ! for a cell that is no number.
func numbers(from *table.Table, of *table.Column) string {
	var values []string
	for row := range from.Len() {
		if n, unit, err := of.Number(row); err != nil {
			values = append(values, "!")
		} else {
			values = append(values, n.String()+unit.Symbol)
		}
	}
	return strings.Join(values, " ")
}

func TestDecimalMarks(t *testing.T) {
	for _, c := range []struct{ data, decimal, want, complaint string }{
		{data: "k;n\na;1,234.5\nb;1,234", want: "1234.5 1234"},
		{data: "k;n\na;1.234,5\nb;1.234", want: "1234.5 1234"},
		{data: "k;n\na;1\u00a0234,5\nb;1,234", want: "1234.5 1.234"},
		{data: "k;n\na;0,125\nb;1,234", want: "0.125 1.234"},
		{data: "k;n\na;1.234.567\nb;1.234", want: "1234567 1234"},
		{data: "k;n\na;1'234\nb;7", want: "1234 7"},
		{data: "k;n\na;1.200 €\nb;3,50 €", want: "1200€ 3.5€"},
		{data: "k;n\na;12,- €\nb;1.200", want: "12€ 1200"},
		{data: "k;n\na;1,5 h\nb;20m", want: "5400h 1200m"},
		{data: "k;n;m\na;1.234;2,5", want: "1234"},
		{data: "k;n;m\na;7.263;2,5\nb;850;1", want: "7263 850"},
		{data: "k;n;m\na;7.263;2.5\nb;850;1", want: "7.263 850"},
		{data: "k;n;m\na;1,250;4,5\nb;850;1", want: "1.25 850"},
		{data: "k;n;m\na;1,234;2.5\nb;850;1", want: "1234 850"},
		{data: "k;n;share\na;1.200;12,5 %", want: "1200"},
		{data: "k,n,needs\na,1.125,\"1,2\"\nb,8,\"1,2,3\"", want: "1.125 8"},
		{data: "k,n,m\na,1.125,\"12,5\"", want: "1125"},
		{data: "k,n,m\na,1.200,\"1,5\"", want: "1200"},
		{data: "n\n1,5\n3", want: "1.5 3"},
		{data: "k;n;m\na;1.234;2.5", want: "1.234"},
		{data: "k;n;m\na;1.25;2,5", want: "1.25"},
		{data: "k,n\na,\"1,234\"\nb,1.234", want: "1234 1.234"},
		{data: "k,n\na,\"1,5\"\nb,\"1,234\"", want: "1.5 1.234"},
		{data: "k;n\na;1.234", decimal: ",", want: "1234"},
		{data: "k;n\na;1.234", decimal: ".", want: "1.234"},

		{data: "k,n,needs\na,1.125,\"1,2\"\nb,8,3", want: "! 8", complaint: `Set decimal = "."`},
		{data: "k;n\na;1,234\nb;5", want: "! 5", complaint: `Set decimal = "."`},
		{data: "k\tn\na\t1.234", want: "!", complaint: `Set decimal = "."`},
		{data: "k;n;day\na;1.234;31.01.2024", want: "!", complaint: `Set decimal = "."`},
		{data: "k;n\n1.1;1.234", want: "!", complaint: `Set decimal = "."`},
		{data: "k;n;l;m\na;1.234;2.5;2,5", want: "!", complaint: `Set decimal = "."`},
		{data: "k;n\na;1.5\nb;2,5\nc;3,5", want: "! 2.5 3.5", complaint: `"2,5" at t:3 has a decimal comma`},
		{data: "k;n\na;1.5", decimal: ",", want: "!", complaint: "the table's decimal is the comma"},
		{data: "k,n\na,#DIV/0!", want: "!", complaint: "spreadsheet's error"},
		{data: "k,n\na,\nb,2", want: "! 2", complaint: "is empty"},
		{data: "k,n\na,about 3", want: "!", complaint: `holds "about 3"`},
	} {
		from := read(t, c.data, table.Options{Key: "k", Decimal: c.decimal})
		n := column(t, from, "n")
		if got := numbers(from, n); got != c.want {
			t.Errorf("%q: got %s, want %s", c.data, got, c.want)
		}
		if _, _, err := n.Number(0); !strings.Contains(fmt.Sprint(err), c.complaint) || errors.Is(err, table.ErrDecimalMark) != strings.Contains(c.complaint, "decimal") {
			t.Errorf("%q: %v does not say %q", c.data, err, c.complaint)
		}
	}
}

func TestOnlyNumbersShowTheMarkOfOtherColumns(t *testing.T) {
	for _, c := range []struct{ data, unread, read string }{
		{"k,n,m\n1,\"$1,200\",\n2,5,\"1,2\"", "1200$ 5", "1.2$ 5"},
		{"k,n,m\n1,\"1,200\",\n2,5,\"2,1\"", "1200 5", "1.2 5"},
		{"k,n,m\na,\"1,200\",\"3,14\"", "1200", "1.2"},
		{"k,n,m\n1,1.250,\n2,5,\"1,2\"", "1.25 5", "1250 5"},
		{"k,n,m\na,1.200,\"1,5\"", "!", "1200"},
		{"k;n;m\na;1.200;1.1", "!", "1.2"},
		{"k;n;m\na;1.200;2024.10", "!", "1.2"},
		{"k;n;m\na;1,200;3,4", "!", "1.2"},
		{"k;n;m\n1.001;1.200;\n0.125;5;0.125", "! 5", "1.2 5"},
		{"k;n;m\na;1.200;0,5", "1200", "1200"},
		{"k;n;m\na;1.200;3,50 €", "1200", "1200"},
		{"k;n;m\na;1.200;199.99", "1.2", "1.2"},
	} {
		for isRead, want := range map[bool]string{false: c.unread, true: c.read} {
			from := read(t, c.data, table.Options{Key: "k", ReadAsNumber: func(string) bool { return isRead }})
			if got := numbers(from, column(t, from, "n")); got != want {
				t.Errorf("%q, with m read %t: got %s, want %s", c.data, isRead, got, want)
			}
		}
	}
}

func TestTimeFormat(t *testing.T) {
	const data = "k,n\na,3:30\nb,75:05\nc,1:00:30\nd,45m\ne,3:75\nf,-0:30"
	for format, want := range map[string]string{
		"":     "! ! 3630h 2700m ! !",
		"h:mm": "12600h 270300h 3630h 2700m ! -1800h",
		"m:ss": "210m 4505m 3630h 2700m ! -30m",
	} {
		from := read(t, data, table.Options{TimeFormat: format})
		n := column(t, from, "n")
		_, _, err := n.Number(0)
		if got := numbers(from, n); got != want || errors.Is(err, table.ErrTimeFormat) != (format == "") {
			t.Errorf("%q: got %s and %v, want %s", format, got, err, want)
		}
	}
	if got := outcome(data, table.Options{TimeFormat: "hours"}); got != "invalid-value@1:1" {
		t.Errorf("an unknown format: %s", got)
	}
}

func TestKinds(t *testing.T) {
	for cells, want := range map[string]table.Kind{
		"1|2.5||-3|0":       table.Numeric,
		"$1|(2.50)|n/a":     table.Numeric,
		"1.234,5|7|ask Sam": table.Numeric,
		"1|#N/A":            table.Numeric,
		"1|007":             table.Text,
		"1|2|XL":            table.Text,
		"2024-01-31":        table.Text,
		"|":                 table.Text,
		"yes|maybe":         table.Text,
		"45m|01:30:00|0":    table.Quantity,
		"4K|8K":             table.Quantity,
		"TRUE|no||Wahr":     table.Boolean,
	} {
		data := "k;n\nx;" + strings.ReplaceAll(cells, "|", "\nx;")
		if got := column(t, read(t, data, table.Options{}), "n").Kind(); got != want {
			t.Errorf("%s: got kind %d, want %d", cells, got, want)
		}
	}
}

func TestBooleans(t *testing.T) {
	for cell, want := range map[string]string{"TRUE": "true", "Yes": "true", "x": "true", "1": "true", "no": "false", "FAUX": "false", "SANT": "true", "ИСТИНА": "true", "0": "false", "2": "!", "": "!"} {
		value, err := column(t, read(t, "k,n\nx,"+cell, table.Options{}), "n").Bool(0)
		if (err != nil) != (want == "!") || err == nil && fmt.Sprint(value) != want {
			t.Errorf("%q: got %t, %v", cell, value, err)
		}
	}
}

func TestRates(t *testing.T) {
	for cells, want := range map[string]string{
		"$0.0042 hourly|$0.031/hr|$1 per Hour|$2 / h|$3 an hour": "0.0042$ 0.031$ 1$ 2$ 3$",
		"9,99 €/mo|1.200 € pro Monat|0|unavailable|5 € monthly":  "9.99€ 1200€ 0 ! 5€",
		"£30k p.a.|£41,500.50 per annum":                         "30000£ 41500.5£",
		"4h/week|2 days a week":                                  "14400h 172800days",
		"$5/user/mo|$7 per user per month|$8 / user monthly":     "5$ 7$ 8$",
		"$5/user/mo|$7/mo":                                       "! !",
		"$5/month|$50/year":                                      "! !",
		"$5/month|$50":                                           "! 50$",
		"$5/seat|3 months":                                       "! !",
	} {
		from := read(t, "k;n\nk;"+strings.ReplaceAll(cells, "|", "\nk;"), table.Options{})
		if got := numbers(from, column(t, from, "n")); got != want {
			t.Errorf("%s: got %s, want %s", cells, got, want)
		}
	}
	mixed := read(t, "k,n\na,$5/month\nb,$50/year\n", table.Options{})
	if _, _, err := column(t, mixed, "n").Number(0); !strings.Contains(fmt.Sprint(err), `"$50/year" at t:3`) {
		t.Errorf("mixed periods: %v", err)
	}
	yearly := mixed.Filter([]int32{1})
	if n := column(t, yearly, "n"); numbers(yearly, n) != "50$" || n.Kind() != table.Quantity {
		t.Errorf("one period, after a filter: %s, of kind %d", numbers(yearly, n), n.Kind())
	}
}
