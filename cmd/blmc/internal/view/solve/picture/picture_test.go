package picture

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/viewtest"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/lang"
)

// plan has a job that may start only in the third period, so that its bar and its load are known.
func plan(periods int, name, amount string) map[string]string {
	return map[string]string{"main.blm.hcl": fmt.Sprintf(`
budget { unlimited = true }
locals { periods = [for i in range(%d) : format("%s", i + 1)] }
timeline "period" { periods = local.periods }
element "job" {
  description = "Überholung der 東 line, with a description that is longer than any label"
  duration    = 2
  start       = local.periods[2]
  profit      = 1
  labels      = { crew = %s, site = "north" }
}
constraint "crew" {
  by     = ["period", "site"]
  sum    = "crew"
  timing = "every"
  max    = %[3]s
}`, periods, name, amount)}
}

func drawn(r report.Result, width int) string {
	pictures := Of(r, Room{Bars: 100, Lines: 100})
	return viewtest.Printed(width, func(w *terminal.Writer) { pictures.Text(w, false) })
}

func TestRoadmapFitsEveryTerminal(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		periods := rapid.SampledFrom([]int{4, 6, 12, 13, 26, 52, 70, 365}).Draw(r, "periods")
		name := rapid.SampledFrom([]string{"%d", "2028-W%02d", "The period that has the number %d"}).Draw(r, "name")
		amount := rapid.SampledFrom([]string{"1", "22.5", "100 / 3", "1234567890"}).Draw(r, "amount")
		width := rapid.IntRange(60, 200).Draw(r, "width")
		picture := drawn(viewtest.Solved(t, plan(periods, name, amount)), width)
		columnOf := map[string]int{}
		for line := range strings.Lines(picture) {
			line = strings.TrimSuffix(line, "\n")
			if terminal.Width(line) > width || strings.HasSuffix(line, " ") {
				r.Fatalf("%q is too wide, or ends in a space:\n%s", line, picture)
			}
			if at := strings.Index(line, "▇"); at >= 0 && strings.Contains(line, "Überholung") {
				columnOf["bar"] = terminal.Width(line[:at])
			}
			if at := firstLoad.FindStringSubmatchIndex(line); at != nil {
				columnOf["load"] = terminal.Width(line[:at[2]])
			}
		}
		if columnOf["bar"] == 0 || columnOf["bar"] != columnOf["load"] {
			r.Fatalf("the bar and its load begin at %v:\n%s", columnOf, picture)
		}
	})
}

// firstLoad finds the first tight figure, or the first full block, in the line of the site.
var firstLoad = regexp.MustCompile(`^  north.*?([^ ]+\*|█)`)

func TestALongRoadmapKeepsItsLargestBarsAndCountsAll(t *testing.T) {
	r := viewtest.Solved(t, map[string]string{"main.blm.hcl": `
budget { unlimited = true }
timeline "month" { periods = ["Jan", "Feb", "Mar"] }
element "job" {
  for_each = { for i in range(9) : "j${i}" => i }
  duration = 1 + each.value % 2
  start    = each.value < 6 ? "Jan" : "Feb"
  profit   = 1 + each.value
}`})
	const want = `Roadmap     Jan  Feb  Mar
j8          ·    ▇▇▇▇ ·
j7          ·    ▇▇▇▇▇▇▇▇▇
… 7 smaller jobs

running     6    6    1
Use --all to see everything.

`
	got := viewtest.Printed(80, func(w *terminal.Writer) { Of(r, Room{Bars: 2, Lines: 9}).Text(w, false) })
	if difference := cmp.Diff(want, got); difference != "" {
		t.Error(difference)
	}
}

func TestANarrowGridGoesOnBelow(t *testing.T) {
	r := viewtest.Solved(t, map[string]string{"main.blm.hcl": `
budget { unlimited = true }
element "shift" {
  options = { day = ["Monday", "Tuesday", "Wednesday", "Thursday"], ward = ["W1", "W2", "W3", "W9", "W10"] }
  profit  = 1 + option.day.index + option.ward.index
}
group "cover" {
  by  = ["ward", "day"]
  cap = 2
}`})
	const want = `Cover by ward and day
            Monday     Tuesday    Wednesday
count
  W1        0/2        0/2        0/2
  W2        0/2        0/2        0/2
  W3        0/2        0/2        0/2
  W9        0/2        0/2        0/2
  W10       0/2        0/2        0/2

            Thursday
count
  W1        0/2
  W2        0/2
  W3        0/2
  W9        0/2
  W10       1/2

`
	if difference := cmp.Diff(want, drawn(r, 50)); difference != "" {
		t.Error(difference)
	}
}

func TestCompact(t *testing.T) {
	for amount, want := range map[string]string{
		"0": "0", "22.5": "22.5", "22.56": "~22.6", "9999": "9999", "875000": "875k", "999999": "~1M",
		"1475000": "~1.5M", "-2000000": "-2M", "3e18": "~3E",
	} {
		n, err := lang.ParseNumber(amount)
		if err != nil {
			t.Fatal(err)
		}
		got, exact := Compact(n, 4)
		if !exact {
			got = "~" + got
		}
		if got != want {
			t.Errorf("%s gives %s, want %s", amount, got, want)
		}
	}
}
