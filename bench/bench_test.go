package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestAWrongAnswerFailsTheBenchmark(t *testing.T) {
	m := &model{budget: 10, groups: []group{{}, {cap: 1}}, items: []item{{4, 5, 1}, {4, 6, 1}, {7, 1, 0}}}
	selected := func(ids ...string) string {
		return `"selected":[{"address":"element.item[\"i` + strings.Join(ids, `\"]"},{"address":"element.item[\"i`) + `\"]"}]`
	}
	for document, want := range map[string]string{
		`"objective":6,"upper_bound":6,` + selected("1"):        "",
		`"objective":7,"upper_bound":7,` + selected("1"):        "of a selection with profit 6",
		`"objective":6,"upper_bound":7,` + selected("1"):        "optimal, profit 6, bound 7",
		`"objective":11,"upper_bound":11,` + selected("0", "1"): "breaks a cap",
		`"objective":7,"upper_bound":7,` + selected("1", "2"):   "over budget",
	} {
		_, err := checked(m, process{stdout: []byte(`{"status":"optimal",` + document + `}`)})
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", document, err, want)
		}
	}
}

func TestVerdictOnAPeer(t *testing.T) {
	ours := answer{Profit: 1_000_000, Bound: 1_000_000}
	for profit, want := range map[float64]string{
		1_000_000.2: "2.00 s", 999_990: "2.00 s, but 10 short", 1_000_003: "2.00 s, but 3 over the bound", 1_001_000: "",
	} {
		if got, err := verdict(ours, profit, 2*time.Second); got != want || (err != nil) != (want == "") {
			t.Errorf("%v: got %q, %v; want %q", profit, got, err, want)
		}
	}
}

func TestEveryTableHasItsPlaceInThePage(t *testing.T) {
	original, err := os.ReadFile(filepath.Join("..", page))
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "page.md")
	if err := os.WriteFile(path, original, 0o644); err != nil {
		t.Fatal(err)
	}
	for _, s := range sections() {
		if err := rewrite(path, s.name, "new table\n"); err != nil {
			t.Error(err)
		}
	}
	rewritten, _ := os.ReadFile(path)
	if got := strings.Count(string(rewritten), " -->\nnew table\n<!-- /bench -->"); got != len(sections()) {
		t.Errorf("%d tables were rewritten, want %d", got, len(sections()))
	}
}
