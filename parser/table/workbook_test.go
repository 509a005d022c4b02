package table_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func zipOf(t testing.TB, parts map[string]string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		check(t, err)
		_, err = entry.Write([]byte(parts[name]))
		check(t, err)
	}
	check(t, archive.Close())
	return out.String()
}

// tab is a worksheet's name, the other attributes of its entry in the workbook, and its XML.
type tab struct{ name, attributes, xml string }

// workbookOf packs worksheets, after the given properties. Shared string 0 is "id".
// Style 1 is a date, style 2 a duration, and those from 3 on have the given format codes.
func workbookOf(t testing.TB, properties string, codes []string, tabs ...tab) string {
	const kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	link := func(id, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id="%s" Type="%s/%s" Target="%s"/>`, id, kinds, kind, target)
	}
	parts := map[string]string{
		"_rels/.rels":    "<Relationships>" + link("a", "officeDocument", "xl/workbook.xml") + "</Relationships>",
		"xl/strings.xml": "<sst><si><r><t>i</t></r><r><t>d</t></r><rPh><t>guide</t></rPh></si></sst>",
	}
	links, sheets := link("a", "sharedStrings", "strings.xml")+link("b", "styles", "styles.xml"), ""
	for _, tab := range tabs {
		links += link(tab.name, "worksheet", "/xl/"+tab.name+".xml")
		sheets += fmt.Sprintf(`<sheet name="%s" %s r:id="%[1]s"/>`, tab.name, tab.attributes)
		parts["xl/"+tab.name+".xml"] = "<worksheet>" + tab.xml + "</worksheet>"
	}
	formats, styles := "", `<xf/><xf numFmtId="14"/><xf numFmtId="46"/>`
	for i, code := range codes {
		formats += fmt.Sprintf(`<numFmt numFmtId="%d" formatCode='%s'/>`, 164+i, code)
		styles += fmt.Sprintf(`<xf numFmtId="%d"/>`, 164+i)
	}
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>"
	parts["xl/workbook.xml"] = `<workbook xmlns:r="` + kinds + `">` + properties + "<sheets>" + sheets + "</sheets></workbook>"
	parts["xl/styles.xml"] = "<styleSheet><numFmts>" + formats + "</numFmts><cellXfs>" + styles + "</cellXfs></styleSheet>"
	return zipOf(t, parts)
}

// rawWorkbook wraps the XML of one worksheet, with dates from 1904.
func rawWorkbook(t testing.TB, worksheet string) string {
	return workbookOf(t, `<workbookPr date1904="1"/>`, nil, tab{name: "S", xml: worksheet})
}

const rawHeader = `<sheetData><row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>n</t></is></c></row>`

func TestStoredValues(t *testing.T) {
	for _, c := range []struct{ cell, text, number, complaint string }{
		{`<c><v>1.234</v></c>`, "1.234", "1.234", ""},
		{`<c><v>4.4000000000000004</v></c>`, "4.4", "4.4", ""},
		{`<c><v>1.5E-2</v></c>`, "0.015", "0.015", ""},
		{`<c><v>9007199254740993</v></c>`, "9007199254740993", "9007199254740993", ""},
		{`<c><f>2*3</f><v>6</v></c>`, "6", "6", ""},
		{`<c s="2"><v>1.0625</v></c>`, "25:30:00", "91800h", ""},
		{`<c s="2"><v>1.7361111111111111E-5</v></c>`, "0:00:01.5", "1.5h", ""},
		{`<c s="1"><v>43860</v></c>`, "2024-01-31", "!", "Expected a number"},
		{`<c s="2" t="d"><v>PT1H11M0.000S</v></c>`, "1:11:00", "4260h", ""},
		{`<c t="d"><v>-P1DT0.5S</v></c>`, "-24:00:00.5", "-86400.5h", ""},
		{`<c s="2" t="d"><v>06:30:00.000</v></c>`, "6:30:00", "23400h", ""},
		{`<c s="2" t="d"><v>1904-01-02T06:00:00</v></c>`, "30:00:00", "108000h", ""},
		{`<c s="1" t="d"><v>2024-01-31T00:00:00.000Z</v></c>`, "2024-01-31", "!", "Expected a number"},
		{`<c t="d"><v>P1MT2H</v></c>`, "P1MT2H", "!", `holds "P1MT2H"`},
		{`<c t="b"><v>1</v></c>`, "TRUE", "!", "Expected a number"},
		{`<c t="str"><v>a_x000A_b</v></c>`, "a\nb", "!", "Expected a number"},
		{`<c t="str"><v>_xD83D__xDE80_ _xD83D_ _x005F_x0041_</v></c>`, "🚀 _xD83D_ _x0041_", "!", "Expected a number"},
		{`<c t="inlineStr"><v>0</v><is><t>4</t></is></c>`, "4", "4", ""},
		{`<c><is><t>4.00</t></is><v>4</v></c>`, "4", "4", ""},
		{`<c t="inlineStr"><v>4</v></c>`, "4", "4", ""},
		{`<c><f>1-1</f><v>0</v></c>`, "0", "0", ""},
		{`<c t="str"><v>1.234</v></c>`, "1.234", "!", "Set decimal"},
		{`<c t="str"><f>""</f><v/></c>`, "", "!", "is empty"},
		{`<c><f>2*3</f><v/></c>`, "", "!", "never saved"},
		{`<c t="e"><f>1/0</f><v>#DIV/0!</v></c>`, "#DIV/0!", "!", "spreadsheet's error"},
	} {
		from := read(t, rawWorkbook(t, rawHeader+`<row r="7" hidden="1"><c><v>1</v></c>`+c.cell+"</row></sheetData>"), table.Options{Key: "id"})
		n := column(t, from, "n")
		_, _, err := n.Number(0)
		if n.Text(0) != c.text || numbers(from, n) != c.number || !strings.Contains(fmt.Sprint(err), c.complaint) || n.Range(0).String() != "t:S!B7" {
			t.Errorf("%s: got %q, %s at %s, %v", c.cell, n.Text(0), numbers(from, n), n.Range(0), err)
		}
	}
}

func TestDamagedAndHostileWorkbooks(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, UncompressedSize64: 1 << 40})
	check(t, err)
	check(t, archive.Close())
	for name, c := range map[string]struct {
		data string
		want lang.Code
	}{
		"bomb":           {bomb.String(), lang.CodeLimitExceeded},
		"far cells":      {rawWorkbook(t, rawHeader+strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 2000)+"</sheetData>"), lang.CodeLimitExceeded},
		"far row":        {rawWorkbook(t, rawHeader+`<row r="99999999999"/></sheetData>`), lang.CodeBadTable},
		"unknown string": {rawWorkbook(t, rawHeader+`<row><c t="s"><v>9</v></c></row></sheetData>`), lang.CodeBadTable},
		"cut short":      {rawWorkbook(t, rawHeader+`<row><c>`), lang.CodeBadTable},
		"flipped bit":    {strings.Replace(rawWorkbook(t, rawHeader+`<row><c><v>1</v></c></row></sheetData>`), "<v>1", "<v>3", 1), lang.CodeBadTable},
	} {
		if got := outcome(c.data, table.Options{}); got != string(c.want)+"@1:1" {
			t.Errorf("%s: got %.100s", name, got)
		}
	}
}

// tabOf makes a worksheet of rows whose cells are separated by commas. Those of digits alone are numbers.
func tabOf(name string, rows ...string) tab {
	data := ""
	for _, row := range rows {
		data += "<row>"
		for cell := range strings.SplitSeq(row, ",") {
			if strings.Trim(cell, "0123456789") == "" {
				data += "<c><v>" + cell + "</v></c>"
			} else {
				data += `<c t="str"><v>` + cell + "</v></c>"
			}
		}
		data += "</row>"
	}
	return tab{name: name, xml: "<sheetData>" + data + "</sheetData>"}
}

func TestChoiceOfSheet(t *testing.T) {
	notes, old, current := tabOf("Notes", "Read me", "Author,Finance"), tabOf("Old", "id,n", "a,1"), tabOf("Now", "Plans", "id,n", "a,2")
	hidden := tab{old.name, `state="hidden"`, old.xml}
	for _, c := range []struct {
		tabs        []tab
		sheet, want string
	}{
		{[]tab{notes, current}, "", "id|n / a|2"},
		{[]tab{current, notes}, "", "id|n / a|2"},
		{[]tab{hidden, current}, "", "id|n / a|2"},
		{[]tab{hidden, current}, "old", "id|n / a|1"},
		{[]tab{old, current}, "", "ambiguous-sheet@1:1 / id|n / a|1"},
		{[]tab{old, current}, "Nwo", "bad-table@1:1"},
	} {
		if got := outcome(workbookOf(t, "", nil, c.tabs...), table.Options{Sheet: c.sheet}); got != c.want {
			t.Errorf("sheet %q: got %s, want %s", c.sheet, got, c.want)
		}
	}
}

func TestSheetsAreListed(t *testing.T) {
	hidden := tab{"Old", `state="hidden"`, ""}
	from := read(t, workbookOf(t, "", nil, tabOf("Notes", "Read me"), hidden, tabOf("Now", "id,n", "a,2")), table.Options{})
	if got := strings.Join(from.Sheets(), " "); got != "Notes Now" {
		t.Errorf("got %s", got)
	}
}

func TestNumberFormats(t *testing.T) {
	for want, codes := range map[string][]string{
		"45322.125":           {"General", "Standard", "Standaard", "Yleinen", "Estándar", "Základní", `0 days`, `#,##0 "hours"`, "0%", `[=0]"-";0.0`, `[&lt;1000]0;0.0,,M`, `0.0\h`, "[Red]0.00E+00;dd", `[$USD-409]\ #,##0_d`},
		"1087731:00:00":       {"[h]:mm", "[MM]", "h:mm AM/PM", "mm:ss.0", `[=0]"-";[h]:mm`, `[&lt;0.04]m:ss;[h]:mm`, `[Red][>=1]d"d" h:mm;h:mm`},
		"2024-01-31 03:00:00": {`[=0]"";d-mmm`, "d-mmm", "[$-409]MMMM", "yyyy年m月d日", "yyyy-mm-ddThh:mm:ssZ", `yyyy\-mm\-dd"T"hh:mm;@`},
	} {
		for _, code := range codes {
			data := workbookOf(t, "", []string{code}, tab{name: "S", xml: rawHeader + `<row><c r="B2" s="3"><v>45322.125</v></c></row></sheetData>`})
			if got := column(t, read(t, data, table.Options{HeaderRow: 1}), "n").Text(0); got != want {
				t.Errorf("%s: got %s, want %s", code, got, want)
			}
		}
	}
}

func TestMergedCells(t *testing.T) {
	sheet := tabOf("S", "id,team,shared", "a,x,9", "b", "c,y")
	data := rawWorkbook(t, sheet.xml+`<mergeCells><mergeCell ref="B2:B3"/><mergeCell ref="$C$2:C3"/><mergeCell ref="?"/></mergeCells>`)
	if got, want := outcome(data, table.Options{}), "id|team|shared / a|x|9 / b|x|9 / c|y|"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	from := read(t, data, table.Options{})
	if got := numbers(from, column(t, from, "shared")); got != "9 ! !" {
		t.Errorf("a merged number reads as %s", got)
	}
}

func TestPlaceholdersForFormulas(t *testing.T) {
	const onLoad = `<calcPr fullCalcOnLoad="1"/>`
	for _, c := range []struct{ properties, after, second, want string }{
		{onLoad, "", "<f>2</f><v>0</v>", "! !"},
		{onLoad, "", "<v>0</v>", "! 0"},
		{onLoad, "", "<f>2</f><v>2</v>", "0 2"},
		{`<calcPr calcCompleted="0"/>`, "", "<v>7</v>", "! 7"},
		{"", `<sheetCalcPr fullCalcOnLoad="true"/>`, "<v>7</v>", "! 7"},
		{`<calcPr calcId="1"/>`, "", "<f>0</f><v>0</v>", "0 0"},
	} {
		rows := "<row><c><v>1</v></c><c><f>1</f><v>0.0</v></c></row><row><c><v>5</v></c><c>" + c.second + "</c></row></sheetData>"
		from := read(t, workbookOf(t, c.properties, nil, tab{name: "S", xml: rawHeader + rows + c.after}), table.Options{})
		if got := numbers(from, column(t, from, "n")); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestCurrencyFormats(t *testing.T) {
	codes := []string{`#,##0\ [$€-407]`, `[$-407]0 "€"`, `"$"#,##0.00`}
	for style, want := range map[string]string{"0": "1.234 2", "4": "1.234 2", "5": "1.234€ 2$"} {
		rows := `<row><c r="B2" s="3"><v>1.234</v></c></row><row><c r="B3" s="` + style + `"><v>2</v></c></row></sheetData>`
		from := read(t, workbookOf(t, "", codes, tab{name: "S", xml: rawHeader + rows}), table.Options{Key: "id"})
		if got := numbers(from, column(t, from, "n")); got != want {
			t.Errorf("style %s: got %s, want %s", style, got, want)
		}
	}
}

func TestHiddenRows(t *testing.T) {
	data := rawWorkbook(t, strings.Replace(tabOf("S", "id,n", "a,1", "b,2", "c,5").xml, `<row><c t="str"><v>b`, `<row hidden="1"><c t="str"><v>b`, 1))
	for skip, want := range map[bool]string{false: "id|n / a|1 / b|2 / c|5", true: "id|n / a|1 / c|5"} {
		if got := outcome(data, table.Options{SkipHidden: skip}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
