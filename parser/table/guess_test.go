package table_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/parser/table"
)

type readingCase struct {
	data    string
	options table.Options
	want    string
}

func checkReadings(t *testing.T, cases []readingCase) {
	t.Helper()
	for _, c := range cases {
		if got := outcome(c.data, c.options); got != c.want {
			t.Errorf("%.200q:\n got %.300s\nwant %s", c.data, got, c.want)
		}
	}
}

func TestDelimiterInsideCells(t *testing.T) {
	for _, inner := range "|;\t" {
		in := func(text string) string { return strings.ReplaceAll(text, "^", string(inner)) }
		checkReadings(t, []readingCase{
			{data: in("id,n,note,rank\na,3,\"x\ny\nz\",0^i:\nb,5,\"u\nv\nw\",0^j:\n"), want: in("id|n|note|rank / a|3|x\ny\nz|0^i: / b|5|u\nv\nw|0^j:")},
			{data: in("id,note\na,\"see\nk^v\nx^1\ny^2\nz^3\nend\"\n"), want: in("id|note / a|see\nk^v\nx^1\ny^2\nz^3\nend")},
			{data: in("id,1st,tags\nalpha,3,ui^core\nbeta,5,ui^data\n"), want: in("id|1st|tags / alpha|3|ui^core / beta|5|ui^data")},
			{data: in("id,tags,n\nup,kids^fun\nheat,crime^old\n"), want: in("id|tags|n / up|kids^fun| / heat|crime^old|")},
			{data: in("id^note\na^\"x,\"\"y\"\nb^z\n"), want: `id|note / a|x,"y / b|z`},
		})
	}
	checkReadings(t, []readingCase{
		{data: "tags\nkids|fun\ncrime|old\n", want: "tags / kids|fun / crime|old"},
		{data: "Plans\nid|n\na|1\n", want: "id|n / a|1"},
	})
}

func TestSecondTable(t *testing.T) {
	const first, read = "id,cost,team\na,1,x\nb,2,y\n", "id|cost|team / a|1|x / b|2|y"
	ends := func(line int) string { return fmt.Sprintf("second-table@%d:1 / %s", line, read) }
	keyed := table.Options{Key: "id"}
	checkReadings(t, []readingCase{
		{first + "\nteam,cap\nx,1\n", keyed, ends(5)},
		{first + "team,cap\nx,1\n", keyed, ends(4)},
		{first + "VOTES\nvoter,vote,age,town\n1,a,30,z\n", keyed, ends(5)},
		{first + ",,\nStaff,,\n,,\nwho,hours,role\nann,4,dev\n", keyed, ends(7)},
		{first + "\nwho,hours,role\nann,4,dev\n", table.Options{}, ends(5)},
		{first + "\nLast year\n" + first, keyed, ends(6)},
		{first + "\nregion,2024,2025\nnorth,4,5\n", keyed, ends(5)},
		{first + "\nteam,lead\nx,ann\n", keyed, ends(5)},
		{"id,team\na,x\n\nCaps\nteam,cap\nx,1\n", keyed, "second-table@5:1 / id|team / a|x"},
		{"META\nkey;value\nbudget;9\nPLANS\nid;cost;team\na;1;x\nb;2;y\nVOTES\nwho;vote\n1;a\n2;b\n3;b\n4;a\n", table.Options{}, ends(9)},
		{rawWorkbook(t, tabOf("S", "id,cost,team", "a,1,x", "b,2,y", "", "team,cap", "x,1").xml), keyed, ends(5)},

		{first + "\nteam,cap\nx,1\n", table.Options{LastRow: 3}, read},
		{first + "\nteam,cap\nx,1\n", table.Options{HeaderRow: 5}, "team|cap / x|1"},
		{first + "\nc,soon,z\nd,4,z\n\"", table.Options{LastRow: 6}, read + " / c|soon|z / d|4|z"},
		{first, table.Options{HeaderRow: 2, LastRow: 1}, "invalid-value@1:1"},

		// Rows of data that only look like a header.
		{first + "c,soon,z\nd,4,z\n", keyed, read + " / c|soon|z / d|4|z"},
		{first + "\nc,soon,x\nd,4,z\n", keyed, read + " / c|soon|x / d|4|z"},
		{first + "c\nd,soon,w\ne,4,z\n", keyed, read + " / c|| / d|soon|w / e|4|z"},
		{first + "Trees, tall,2000,z\nd,4,w\n", keyed, "bad-table@4:18"},
		{first + "c,soon\nd,4,z\n", keyed, read + " / c|soon| / d|4|z"},
		{first + "\nc,tbd,z\nd,4,z\n", keyed, read + " / c|tbd|z / d|4|z"},
		{first + "\nc,,z\nd,4,z\n", keyed, read + " / c||z / d|4|z"},
		{first + "\nc,2000,z\nd,4,z\n", keyed, read + " / c|2000|z / d|4|z"},
		{first + "\nc,3,z\n\nd,soon,z\ne,4,z\n", keyed, read + " / c|3|z / d|soon|z / e|4|z"},
		{"id,team,note\na,x,new\n\nb,y\nc,z\n", keyed, "id|team|note / a|x|new / b|y| / c|z|"},

		{first + "\nwho,a,b,c,d,e,f\n" + strings.Repeat("x,1,2,3,4,5,6\n", 9), keyed, ends(5)},
		{first + "\nwho,cost,b,c,d\n" + "x,1,2,3,4\ny,1,2,3,4\nz,1,2,3,4\n", table.Options{}, "table-guess@5:1 / who|cost|b|c|d / x|1|2|3|4 / y|1|2|3|4 / z|1|2|3|4"},
		{"id,n,m\na,1,2\nb,5,9\nwho,age,score\nc,4,1\n", keyed, "table-guess@4:1 / id|n|m / a|1|2 / b|5|9 / who|age|score / c|4|1"},
		{first + "id,cost,team\nc,4,z\n", keyed, "table-guess@4:1 / " + read + " / c|4|z"},
		{first + "\nid,cost,team\nc,4,z\n", table.Options{LastRow: 99}, read + " / c|4|z"},
		{first + "\nSource: finance\n", keyed, "table-guess@5:1 / " + read + " / Source: finance||"},
	})
}

func TestSecondTableWithAnOddHeader(t *testing.T) {
	const lettered, numbered = "id,cost,gain\na,10,1\nb,20,2\nc,35,4\n", "id,name,cost,gain\n1,Park,10,1\n2,Pool,20,2\n3,Wall,35,4\n"
	const ends, doubted = "3 rows, second-table", "5 rows, table-guess"
	for _, c := range []struct{ data, want string }{
		{lettered + "VOTES\nvoter,vote,vote\n101,1,2\n", ends},
		{lettered + "\nid,cost,cost\nx,4,5\n", ends},
		{lettered + "\nname,1,2,3,4\nx,4,5,6,7\n", ends},
		{numbered + "\nyear,1,2,3\n2020,5,6,9\n", ends},
		{numbered + "VOTES\nvoter,1,2,3\n101,1,0,1\n", ends},
		{numbered + "\nvoter,vote,vote,vote\n101,1,2,4\n", ends},
		{lettered + "\nteam,hours,hours\nx,4,5\n", doubted},
		{lettered + "\nid,10,20\nx,4,5\n", doubted},
		{lettered + "\nteam,cap,2025\nx,4,5\n", doubted},
		{lettered + "\nteam,2020,2025\nx,4,5\n", doubted},
		{lettered + "\nteam,2025-01,2025-02\nx,4,5\n", doubted},
		{lettered + "\nteam,10%,20%\nx,4,5\n", doubted},
		{lettered + "\nbudget,100\nrate,5\n", doubted},
		{numbered + "\n101,1,34,5\n102,2,44,5\n", doubted},

		// Rows of one table.
		{lettered + "d,~50,trace\ne,<1,2\n", "5 rows"},
		{lettered + "\nd,1,2\ne,4,5\n", "5 rows"},
		{lettered + "\nd,soon,soon\ne,soon,5\n", "5 rows"},
		{lettered + "\nd,2010,2010\ne,4,5\n", "5 rows"},
		{lettered + "\nd,5,\ne,4,\n", "5 rows"},
		{numbered + "\n4,Hall,5,6\n5,1984,7,7\n", "5 rows"},
		{numbered + "\nN1,Hall,5,6\nN2,Road,7,7\n", "5 rows"},
	} {
		from, diagnostics := table.Read("t", []byte(c.data), table.Options{Key: "id"})
		got := fmt.Sprintf("%d rows", from.Len())
		for _, d := range diagnostics {
			got += ", " + string(d.Code)
		}
		if got != c.want {
			t.Errorf("%q: got %s, want %s", c.data, got, c.want)
		}
	}
}

func TestColumnsWrittenAsRows(t *testing.T) {
	from := read(t, `{"cost": {"0": 1, "1": 2}, "gain": {"0": 5, "1": 6}}`, table.Options{})
	for name, advised := range map[string]bool{"cost": true, "weight": false} {
		if _, err := from.Column(name); strings.Contains(fmt.Sprint(err), `orient="records"`) != advised {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestStraysAreReportedUnlessDropped(t *testing.T) {
	for _, c := range []struct {
		data string
		kept []int32
		want string
	}{
		{"id,cost\na,10\nb,20\nc,35\nAverage,21.67\n", []int32{0, 1, 2}, "Row may be an average"},
		{"id,cost\na,10\nb,20\nc,35\nMean,30\n", []int32{0, 1, 2}, ""},
		{"| id | cost |\n|:--|---:|\n| a | 1 |\n", []int32{1}, "Row may be a line under the header"},
		{"id|cost\na|1\nb|2\n(2 rows)\n", []int32{0, 1}, "Row may be a count of the rows"},
	} {
		from := read(t, c.data, table.Options{Key: "id"})
		_, diagnostics := from.Keys()
		got := ""
		for _, d := range diagnostics {
			got += d.Summary
		}
		if _, after := from.Filter(c.kept).Keys(); got != c.want || len(after) > 0 {
			t.Errorf("%q: got %q, want %q; without the row: %v", c.data, got, c.want, after)
		}
	}
}

func TestSecondTableUnderManyRows(t *testing.T) {
	data := "id,cost\n"
	for i := range 300 {
		data += fmt.Sprintf("k%d,%d\n", i, 1900+i)
	}
	for _, second := range []string{"VOTES\nwho,vote\nann,3\n", "\nwho,age\nann,3\n", "who,age,town\nann,3,x\n"} {
		from, diagnostics := table.Read("t", []byte(data+second), table.Options{})
		if from.Len() != 300 || len(diagnostics) != 1 || diagnostics[0].Summary != "Table ends at line 301" {
			t.Errorf("%q: %d rows, %+v", second, from.Len(), diagnostics)
		}
	}
}

func TestUnnamedFirstColumn(t *testing.T) {
	named := table.Options{Key: table.RowName}
	const want = "row_name|cost|gain / a|1|5 / b|2|7"
	checkReadings(t, []readingCase{
		{",cost,gain\na,1,5\nb,2,7\n", table.Options{}, want},
		{"\"\",\"cost\",\"gain\"\n\"a\",1,5\n\"b\",2,7\n", named, want},
		{"Plans\n\n,,cost,gain\n,a,1,5\n,b,2,7\nx,Total,3,12", named, "totals-row@6:1 / " + want},
		{"\"cost\"\t\"gain\"\n\"a\"\t1\t5\n\"b\"\t2\t7\n", table.Options{}, want},
		{"cost,gain\na,1,5\nb,2,7\n", named, want},
		{"cost\tgain\na\t1\t5\nb\t2\t7\n", table.Options{}, "bad-table@2:5+3:5"},
		{",cost\na,1\nb,2\n", table.Options{}, "row_name|cost / a|1 / b|2"},
		{",0\na,1\nb,2\n", named, "row_name|0 / a|1 / b|2"},
		{",row name\na,1\n", table.Options{}, "row name / 1"},
	})
}

func TestRepeatedColumns(t *testing.T) {
	const data = "id,Labels,n,labels,Labels\na,ui,1,core,ui\nb,,2,3,\nc,,4,,\n"
	checkReadings(t, []readingCase{
		{data, table.Options{}, "id|Labels|n / a|ui\ncore|1 / b|3|2 / c||4"},
		{data, table.Options{Key: "labels"}, "unknown-reference@1:1"},
	})
	from := read(t, data, table.Options{}).Filter([]int32{1})
	labels := column(t, from, "labels")
	if _, _, err := labels.Number(0); !labels.Several() || labels.Kind() != table.Text || !strings.Contains(fmt.Sprint(err), "several values") {
		t.Errorf("a lone number among repeated columns: %v", err)
	}
	if _, err := read(t, "unit cost,unit_cost\n1,2\n", table.Options{}).Column("unit_cost"); err == nil {
		t.Error("columns with different names were taken as one")
	}
}

func TestDoubtfulGuessesShow(t *testing.T) {
	const czech, headless = "id,n\n\xe8esk\xfd,1\n", "a,1,2\nb,3,4\n\nc,low,high\nd,5,6\ne,8,1\n"
	checkReadings(t, []readingCase{
		{czech, table.Options{}, "table-guess@2:1 / id|n / èeský|1"},
		{czech, table.Options{Encoding: "windows-1250"}, "id|n / český|1"},
		{czech, table.Options{Encoding: "windows-1252"}, "id|n / èeský|1"},
		{"id,n\n\x8akoda \xe8re cr\xe8me S\xf8ren,1\n", table.Options{}, "id|n / Škoda ère crème Søren|1"},
		{headless, table.Options{}, "table-guess@4:1 / c|low|high / d|5|6 / e|8|1"},
		{headless, table.Options{HeaderRow: 4}, "c|low|high / d|5|6 / e|8|1"},
	})
}

func TestHeaderOfTwoRows(t *testing.T) {
	const (
		upper, lower, rows = "Project,Cost,,Score\n", ",Design,Build,\n", "a,1,2,3\nb,4,5,6\n"
		joined             = "Project|Design|Build|Score / a|1|2|3 / b|4|5|6"
	)
	merged := tabOf("S", "Project,Cost,,Score", ",Design,Build", "a,1,2,3", "b,4,5,6").xml +
		`<mergeCells><mergeCell ref="A1:A2"/><mergeCell ref="B1:C1"/><mergeCell ref="D1:D2"/></mergeCells>`
	checkReadings(t, []readingCase{
		{upper + lower + rows, table.Options{}, joined},
		{upper + lower + rows, table.Options{Key: "project"}, joined},
		{"Plans\n\n" + upper + lower + rows, table.Options{HeaderRow: 4}, joined},
		{rawWorkbook(t, merged), table.Options{}, joined},
		{rawWorkbook(t, merged), table.Options{Key: "project"}, joined},
		{"id,Cost,,Gain,\n,2025,2026,2025,2026\na,1,2,3,4\n", table.Options{Key: "id"},
			"id|Cost 2025|Cost 2026|Gain 2025|Gain 2026 / a|1|2|3|4"},
		{",Cost,,Gain,\nid,low,high,low,high\na,1,2,3,4\n", table.Options{}, "id|Cost low|Cost high|Gain low|Gain high / a|1|2|3|4"},
		{"id,cost,cost\n,min,max\na,1,2\n", table.Options{Key: "id"}, "id|min|max / a|1|2"},

		// Over words, the lower row could as well be data.
		{"id,Owner,,Note\n,Lead,Backup,\na,x,y,p\nb,z,w,q\n", table.Options{HeaderRow: 2}, "id|Lead|Backup|Note / a|x|y|p / b|z|w|q"},
		{"id,Owner,,Note\n,Lead,Backup,\na,x,y,p\n", table.Options{Key: "note"}, "table-guess@1:1 / bad-table@2:14"},

		// These are no second rows.
		{upper + lower + rows, table.Options{HeaderRow: 1}, "Project|Cost|Score / |Design| / a|1|3 / b|4|6"},
		{"id,cost,,\na,soon,,see b\nb,2,,\n", table.Options{Key: "id"}, "id|cost / a|soon / b|2"},
		{"By,Ann,May\nid,tag,tag,n\na,x,y,1\n", table.Options{Key: "id"}, "id|tag|n / a|x\ny|1"},
	})
	from := read(t, upper+lower+rows, table.Options{})
	for alias, name := range map[string]string{"cost_build": "Build", table.RowName: "Project"} {
		if got := column(t, from, alias).Name(); got != name {
			t.Errorf("%s finds %s", alias, got)
		}
	}
	if _, err := from.Column("cost"); err == nil {
		t.Error("a band over two columns names one of them")
	}
}

func TestRowsOfDataAreNotTakenForTheHeader(t *testing.T) {
	const header = "risk,,plan,owner\n"
	checkReadings(t, []readingCase{
		{data: header + "late,x,reduce,Ann\nlost,x,reduce,Bo\n4,x,reduce,Cy\n",
			want: "risk|plan|owner / late|reduce|Ann / lost|reduce|Bo / 4|reduce|Cy"},
		{data: header + "late,x,wait,Ann\nlost,y,copy,Bo\n4,z,buy,Cy\n", want: "table-guess@3:1 / lost|y|copy|Bo / 4|z|buy|Cy"},
		{data: header + "late,x,wait,Ann\n4,z,buy,Cy\nlost,y,copy,Bo\n",
			want: "table-guess@2:1 / late|x|wait|Ann / 4|z|buy|Cy / lost|y|copy|Bo"},
		{data: "id,cost,,\na,soon,,see b\nb,2,,\n", want: "table-guess@2:1 / a|soon|see b / b|2|"},
		{data: "10%,,plan,cost\na,b,c,1\nd,e,f,2\n", want: "table-guess@2:1 / a|b|c|1 / d|e|f|2"},
	})
}

func TestSecondTableInTheShapeOfTheFirst(t *testing.T) {
	const first, words = "id,cost,gain\nP1,10,1\nP2,20,2\nP3,35,4\n", "name,team\nann,x\nbo,y\n"
	for data, doubtedLine := range map[string]int{
		first + "\n\nP4,4,5\nP5,6,7\n":          7,
		first + "\nLast year\nP4,4,5\nP5,6,7\n": 7,
		first + "\nP1,4,5\nP2,6,7\n":            6,
		first + "\nnorth,4,5\nsouth,6,7\n":      6,
		first + "\nP4,\"4,000\",5\nP5,6000,7\n": 6,
		words + "\nteam,lead\nx,cy\n":           5,

		// One empty row, or many, only space the rows of one table.
		first + "\nP4,4,5\nP5,6,7\n":                       0,
		first + "\n\nQ1,4,5\nQ2,6,7\n\n\nR1,1,1\nR2,1,1\n": 0,
		"id,n\nNow\na,1\nb,2\n\nLater\nc,3\nd,4\n":         0,
		words + "\ncy,x\ndi,z\n":                           0,
	} {
		from := read(t, data, table.Options{})
		_, diagnostics := from.Keys()
		got := 0
		for _, d := range diagnostics {
			got = d.Range.Start.Line
		}
		if got != doubtedLine {
			t.Errorf("%q: got %+v, want a warning at line %d", data, diagnostics, doubtedLine)
		}
		if _, confirmed := read(t, data, table.Options{LastRow: 99}).Keys(); len(confirmed) > 0 {
			t.Errorf("%q: with last_row, got %+v", data, confirmed)
		}
	}
}
