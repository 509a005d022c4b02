package plan

import (
	"strings"
	"testing"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/viewtest"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/lockfile"
	"github.com/blm-lang/blmc/internal/report"
)

func TestANarrowPlanKeepsDescriptions(t *testing.T) {
	r := viewtest.Solved(t, map[string]string{"a-model-with-a-long-name.blm.hcl": `
budget { limit = "10w" }
element "onboarding_checklist" {
  description = "Guide new users"
  cost        = "2.5w"
  profit      = 410
}`})
	lock := &lockfile.Lock{Unit: "seconds", Selected: []lockfile.Entry{{Address: "element.an_idea_that_was_dropped_after_a_long_discussion"}}}
	var out strings.Builder
	w := terminal.NewWriter(&out)
	w.Interactive = true
	changeTable(w, report.Planned{Result: r, Plan: decide.NewPlan(r.Program, r.Answer, lock)}, false)
	_ = w.Flush()
	if !strings.Contains(out.String(), "Guide new users") || !strings.Contains(out.String(), gone) {
		t.Errorf("something was cut:\n%s", &out)
	}
	for line := range strings.Lines(out.String()) {
		if terminal.Width(strings.TrimSpace(line)) > w.Width {
			t.Errorf("too wide: %s", line)
		}
	}
}
