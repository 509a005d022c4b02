package page

import (
	"context"
	"encoding/json"
	"fmt"
	"html"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

const jobsModel = `
budget { limit = "10m" }
table "jobs" {
  path = "jobs.csv"
  key  = "id"
}
element "job" {
  for_each    = table.jobs
  description = each.value.name
  cost        = each.value.time
  profit      = 5000 - each.value.id
}
group "team" {
  by = "team"
  group "long" { where = "cost > '1m'" }
}`

// jobsTable has 1,200 rows, more than the page holds as markup. Job n takes n seconds,
// so the first 34 are selected, and the costs as printed do not sort as text.
func jobsTable() string {
	var rows strings.Builder
	rows.WriteString("id,name,time,team,weight\n")
	for n := 1; n < 1200; n++ {
		fmt.Fprintf(&rows, "%d,Job %d,%ds,%s,%g\n", n, n, n, []string{"Équipe", "Crew"}[n%2], float64(1200-n)/4)
	}
	rows.WriteString("1200,</script><script>document.body.remove()</script><img src=x>,1200s,Crew,900\n")
	return rows.String()
}

func TestPageSortsAndFiltersInABrowser(t *testing.T) {
	browser, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	page := htmlOf(t, solved(t, map[string]string{"main.blm.hcl": jobsModel, "jobs.csv": jobsTable()}))
	routes := http.NewServeMux()
	routes.HandleFunc("/{$}", func(w http.ResponseWriter, r *http.Request) { http.ServeFile(w, r, "testdata/drive.html") })
	routes.HandleFunc("/report", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, page) })
	server := httptest.NewServer(routes)
	defer server.Close()

	_, after, _ := strings.Cut(dumpPage(t, browser, server.URL), `<pre id="seen">`)
	notes, _, _ := strings.Cut(after, "</pre>")
	var seen map[string]string
	if err := json.Unmarshal([]byte(html.UnescapeString(notes)), &seen); err != nil {
		t.Fatalf("the driver did not finish: %v", err)
	}
	const (
		hostile = "</script><script>document.body.remove()</script><img src=x>"
		all     = " | 1,200 elements, 34 selected."
		first   = all + " The first 250 are shown."
	)
	want := map[string]string{
		"at first":             "250 rows: Job 1, Job 2, Job 3" + first,
		"more":                 "500 rows: Job 1, Job 2, Job 3" + all + " The first 500 are shown.",
		"cheapest first":       "250 rows: Job 1, Job 2, Job 3" + first,
		"most expensive first": "250 rows: " + hostile + ", Job 1199, Job 1198" + first,
		"by name":              "250 rows: " + hostile + ", Job 1, Job 2" + first,
		"by a numeric label":   "250 rows: Job 1199, Job 1198, Job 1197" + first,
		"selected":             "34 rows: Job 1, Job 2, Job 3 | 34 of 1,200 elements, 34 selected.",
		"selected of one team": "17 rows: Job 2, Job 4, Job 6 | 17 of 1,200 elements, 17 selected.",
		"search":               "5 rows: Job 1190, Job 1192, Job 1194 | 5 of 1,200 elements, 0 selected.",
		"hostile text":         "1 rows: " + hostile + " | 1 of 1,200 elements, 0 selected.",
		"printing":             "1200 rows: " + hostile + ", Job 1, Job 2" + all,
		"folded":               "2",
		"foreign elements":     "0",
	}
	if difference := cmp.Diff(want, seen); difference != "" {
		t.Error(difference)
	}
}

// dumpPage returns a page's markup once its scripts have run.
func dumpPage(t *testing.T, browser, url string) string {
	flags := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + t.TempDir(), "--dump-dom",
	}
	if os.Geteuid() == 0 { // it does not start as root otherwise
		flags = append(flags, "--no-sandbox")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	var complaints strings.Builder
	run := exec.CommandContext(ctx, browser, append(flags, url)...)
	run.Stderr, run.WaitDelay = &complaints, 10*time.Second
	page, err := run.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &complaints)
	}
	return string(page)
}
