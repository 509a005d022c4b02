package scaffold

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

func exports(t *testing.T) map[string]string {
	t.Helper()
	archive, err := txtar.ParseFile("testdata/exports.txtar")
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, file := range archive.Files {
		files[file.Name] = string(file.Data)
	}
	return files
}

// Each limit is such that a finished row, a missed link or a wrong column would change the selection.
func TestExports(t *testing.T) {
	const spanishLinks = "Enlace a la incidencia interna (Blocks)"
	files := exports(t)
	for _, c := range []struct {
		file    string
		request Request
		want    string // the selection, or the flags that a refusal offers
		notes   []string
	}{
		{"jira.csv", Request{Limit: "7"}, "SHOP-2 SHOP-3 = 10", []string{
			`"Status", "Resolution" and "Resolved" look like a status`,
			`"Outward issue link (Relates)" and "Parent" look like links`,
			`"Custom field (Rank)" looks like an order`,
		}},
		{"jira-own-statuses.csv", Request{Limit: "1"}, "OPS-2 = 3", nil},
		{"jira-spanish.csv", Request{Limit: "4"}, "WEB-1 WEB-3 = 27", []string{
			"--status Estado --finished WORD", `--requires "` + spanishLinks, `"Prioridad" looks like a scale`,
		}},
		{"jira-spanish.csv", Request{Limit: "4", Finished: []string{"Lista"}, Requires: spanishLinks}, "WEB-2 WEB-3 = 8", nil},
		{"tracker-finnish.csv", Request{}, "--cost Työmäärä", nil},
		{"tracker-finnish.csv", Request{Limit: "2", Cost: "Työmäärä", Profit: "Tärkeys"}, "--scale Keski --scale Korkea --scale Matala", nil},
		{"tracker-finnish.csv", Request{Limit: "2", Cost: "Työmäärä", Profit: "Tärkeys", Scale: []string{"Matala,Keski,Korkea"}, Where: "tunnus != 'KA-1'"},
			"KA-3 = 3", []string{`"Riippuu" looks like links`}},
		{"jira-api.json", Request{Limit: "7"}, "API-4 API-5 = 4", []string{"--rows issues", `"fields_parent_key" looks like links`}},
		{"jira-mixed-links.json", Request{Limit: "1"}, "A-2 = 5", []string{`"fields_issuelinks_inwardIssue_key" looks like links`}},
		{"linear.csv", Request{Limit: "5"}, "ENG-2 ENG-3 = 9", []string{`"Related to" and "Duplicate of" look like links`}},
		{"linear-api.json", Request{Limit: "3"}, "LIN-2 = 8", []string{`"priority" and "sortOrder" look like an order`}},
		{"github-api.json", Request{}, "--cost none", nil},
		{"github-api.json", Request{Limit: "1", Cost: None}, "1 = 9", nil},
		{"github-pages.json", Request{Limit: "3"}, "2 3 = 13", []string{"--rows items"}},
		{"github-project.tsv", Request{Limit: "4"}, "Docs Paging = 7", nil},
		{"gitlab.csv", Request{Limit: "2"}, "2 = 1", nil},
		{"asana.csv", Request{}, "--unit h", nil},
		{"asana.csv", Request{Limit: "3.5", Unit: "h"}, "Book hall, large Send invites = 7", []string{"a date in Completed At"}},
		{"asana.csv", Request{Limit: "3", Unit: "h"}, "Print signs = 3", nil},
		{"azure-devops.csv", Request{Limit: "6"}, "101 = 4", []string{`"Stack Rank" looks like an order`}},
		{"azure-devops.json", Request{Limit: "4"}, "7 = 3", []string{`Severity" looks like a scale`}},
		{"notion.csv", Request{Limit: "5"}, "Build = 3", nil},
		{"bugzilla.csv", Request{Limit: "5"}, "101 102 = 4", []string{`"900"`}},
		{"menu.csv", Request{Limit: "760"}, "Muffin Wrap = 38", nil},
		{"servers.csv", Request{}, `--cost "Linux cost"`, nil},
		{"trello.csv", Request{Limit: "2"}, "65a1b2c3d4e5f60718293a02 = 4", []string{"archived rows: 1 row"}},
		{"ms-project.csv", Request{Limit: "$6,000"}, "3 4 6 = 4", []string{"summaries of other rows: 1 row", "type and lag"}},
		{"projekt.csv", Request{Limit: "6.5k EUR"}, "1 2 3 = 12", []string{"in thousands"}},
		{"projekt.csv", Request{Limit: "5k EUR"}, "4 5 = 5", nil},
		{"capital.csv", Request{Limit: "$2.5M"}, "C-102 C-103 = 100", nil},
		{"years.csv", Request{}, `--cost "Total 10 Year"`, nil},
		{"grants.csv", Request{Limit: "£2M"}, "North = 9", []string{`"Overall rank" looks like an order`}},
		{"stories.csv", Request{Limit: "8"}, "1 3 = 14", []string{`"Risk" and "MoSCoW" look like a scale`}},
		{"fantasy.json", Request{Limit: "105"}, "1 2 = 150", []string{"--rows elements", `"status" looks like a status`}},
		{"daily-fantasy.csv", Request{Limit: "11000"}, "30001 30003 = 30.4", nil},
		{"box-scores.csv", Request{}, "--cost Minutes", nil},
		{"ranked.csv", Request{}, "--reverse-profit", nil},
		{"go-tests.xml", Request{Limit: "11s"}, "example.com/shop.TestCart example.com/shop.TestTax = 2", []string{"skipped tests: 1 row"}},
		{"untimed.xml", Request{}, "--cost none", nil},
	} {
		t.Run(c.file, func(t *testing.T) { draftOf(t, c.file, files[c.file], c.request).check(t, c.want, c.notes...) })
	}
}

func TestAnswersSettleWhatARefusalWould(t *testing.T) {
	// Each answer is the values of the flags to choose, in order.
	answers := [][]string{{"Matala", "Keski", "Korkea"}, {"Valmis"}, {"Riippuu"}}
	ask := func(q Question) (chosen []int, err error) {
		if len(answers) == 0 {
			return nil, fmt.Errorf("one question too many: %s", q.Text)
		}
		for _, value := range answers[0] {
			chosen = append(chosen, slices.IndexFunc(q.Answers, func(a Answer) bool { return a.Flag.Value == value }))
		}
		answers = answers[1:]
		return chosen, nil
	}
	request := Request{Command: "init", Limit: "4", Profit: "Tärkeys"}
	o := draftAsking(t, "tracker.csv", exports(t)["tracker-finnish.csv"], request, ask)
	o.check(t, "KA-2 KA-3 = 4")
	const want = "init --scale Matala --scale Keski --scale Korkea --status Tila --finished Valmis --requires Riippuu"
	if o.proposal.Command != want {
		t.Errorf("got the command %s, want %s", o.proposal.Command, want)
	}
}

func TestAnOptionalQuestionIsAskedOnce(t *testing.T) {
	var asked []string
	o := draftAsking(t, "jira.csv", exports(t)["jira-spanish.csv"], Request{Limit: "4"}, func(q Question) ([]int, error) {
		asked = append(asked, q.Text)
		return nil, nil
	})
	o.check(t, "WEB-1 WEB-3 = 27", `"Estado" looks like a status`)
	if len(asked) != 2 || o.proposal.Command != "" {
		t.Errorf("asked %q, for the command %q", asked, o.proposal.Command)
	}
}

func TestGivingUpOnAQuestionEndsTheDraft(t *testing.T) {
	from := filepath.Join(t.TempDir(), "years.csv")
	if err := os.WriteFile(from, []byte(exports(t)["years.csv"]), 0o600); err != nil {
		t.Fatal(err)
	}
	proposal, _, err := FromTable(t.Context(), from+".blm.hcl", Request{From: from}, func(Question) ([]int, error) { return nil, io.EOF })
	if proposal != nil || !errors.Is(err, io.EOF) {
		t.Errorf("got %v, %v", proposal, err)
	}
}

func TestACoverSheetIsPassedOver(t *testing.T) {
	cover := [][]string{{"Version", "Year"}, {"1", "2026"}, {"2", "2027"}}
	projects := [][]string{{"Project", "Cost", "Score"}, {"Park", "2", "5"}, {"Pool", "3", "4"}}
	draftOf(t, "plan.xlsx", workbook(t, cover, projects), Request{Limit: "3"}).check(t, "Park = 5", "--sheet S2")
	draftOf(t, "plan.xlsx", workbook(t, cover, projects, projects), Request{}).check(t, "--sheet S2")
}

// workbook returns an xlsx file whose sheets are called S1, S2 and so on.
func workbook(t *testing.T, sheets ...[][]string) string {
	t.Helper()
	const relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	parts := map[string]string{}
	var names, targets string
	for i, rows := range sheets {
		var data string
		for _, row := range rows {
			data += `<row><c t="inlineStr"><is><t>` + strings.Join(row, `</t></is></c><c t="inlineStr"><is><t>`) + "</t></is></c></row>"
		}
		parts[fmt.Sprintf("xl/s%d.xml", i)] = "<worksheet><sheetData>" + data + "</sheetData></worksheet>"
		names += fmt.Sprintf(`<sheet name="S%d" r:id="r%d"/>`, i+1, i)
		targets += fmt.Sprintf(`<Relationship Id="r%d" Type="%s/worksheet" Target="s%[1]d.xml"/>`, i, relationships)
	}
	parts["xl/workbook.xml"] = `<workbook xmlns:r="` + relationships + `"><sheets>` + names + "</sheets></workbook>"
	parts["_rels/.rels"] = `<Relationships><Relationship Id="r" Type="` + relationships + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + targets + "</Relationships>"
	var file strings.Builder
	archive := zip.NewWriter(&file)
	for name, contents := range parts {
		part, err := archive.Create(name)
		if err == nil {
			_, err = io.WriteString(part, contents)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return file.String()
}
