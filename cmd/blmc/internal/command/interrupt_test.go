package command

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"runtime/metrics"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
)

// As it stands the model is solved at once. With higher caps the budget binds, and filling it exactly is a subset sum
// of 15 digits, which no search finishes. With var.need above the limit it is infeasible, and the advice is as hard.
const endlessModel = `
variable "open" { default = 1 }
variable "need" { default = 0 }
table "items" {
  path = "items.csv"
  key  = "id"
}
budget { limit = 9876543210987654 }
element "item" {
  for_each = table.items
  cost     = each.value.size
  profit   = each.value.size
}
group "team" {
  by  = "team"
  cap = var.open
}
constraint "second" {
  sum = "other"
  max = 9123456789012345
}
constraint "need" {
  sum = "cost"
  min = var.need
}
scenario "open" { variables = { open = 100 } }
`

func writeEndlessModel(t *testing.T) {
	const rows = 20_000
	random, table := rand.New(rand.NewPCG(1, 2)), &strings.Builder{}
	table.WriteString("id,team,size,other\n")
	for i := range rows {
		fmt.Fprintf(table, "i%d,t%d,%d,%d\n", i, i%50, 1e13+2*random.Int64N(4e13), 1e13+random.Int64N(8e13))
	}
	for name, content := range map[string]string{"main.blm.hcl": endlessModel, "items.csv": table.String()} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// allocated counts work in bytes, which unlike time does not depend on how busy the machine is.
func allocated() uint64 {
	samples := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}

// solvingContext reports when the first solve asks how long it has.
type solvingContext struct {
	context.Context
	began func()
}

func (c solvingContext) Deadline() (time.Time, bool) {
	c.began()
	return c.Context.Deadline()
}

// interrupted runs a command line, interrupts it a while into its solves, and returns the work that it did after that.
func interrupted(t *testing.T, line string, after time.Duration) (exitCode, uint64) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	before := make(chan uint64, 1)
	s := newSession(nil, terminal.NewWriter(io.Discard), terminal.NewWriter(io.Discard))
	s.interrupted = solvingContext{ctx, sync.OnceFunc(func() {
		time.AfterFunc(after, func() {
			before <- allocated()
			interrupt()
		})
	})}
	code, err := s.run(append(strings.Fields(line), "--time-limit", "0"))
	if err != nil || ctx.Err() == nil {
		t.Fatalf("it ended by itself, with %v and %v", code, err)
	}
	return code, allocated() - <-before
}

// No command here would end for seconds, and most never.
// Wherever the interrupt finds it, it may only finish the step that it is in, and print.
func TestEverySolvingCommandStopsWhenInterrupted(t *testing.T) {
	t.Chdir(t.TempDir())
	writeEndlessModel(t)
	before := allocated()
	if code := Run([]string{"solve", "--save"}, nil, io.Discard, t.Output()); code != 0 {
		t.Fatalf("exit code %d", code)
	}
	easyRun := allocated() - before

	for _, line := range []string{
		"solve --var open=100",
		"solve --var open=100 --method search --format html",
		"solve --top 1000 --differ 40",
		"solve --var open=100 --var need=19876543210987653",
		"plan --var open=100",
		"plan --var open=100 --keep-within 1%",
		"plan --var open=100 --max-changes 150",
		"compare",
		"explain budget --var open=100",
		"explain group.team --var open=100",
		"explain constraint.second --var open=100",
		"explain element.item",
		"frontier --steps all",
		"frontier --target constraint.second --steps 10000",
		"frontier --vary var.open --from 1 --to 100",
		"frontier --vary changes --var open=100",
		"simulate --cost 10% --runs 100000",
	} {
		t.Run(line, func(t *testing.T) {
			for _, after := range []time.Duration{0, 150 * time.Millisecond} {
				code, work := interrupted(t, line, after)
				foundConflict := code == exitError && strings.Contains(line, "need=")
				if code != exitStopped && !foundConflict || work > 3*easyRun {
					t.Errorf("after %v: %v, having allocated %d more bytes, where a whole easy run takes %d", after,
						code, work, easyRun)
				}
			}
		})
	}
}
