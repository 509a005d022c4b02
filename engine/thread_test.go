package engine

import (
	"math/rand/v2"
	"runtime"
	"testing"
)

// A program may solve during its initialization, or on the main thread of a user interface.
func TestACallerMayHaveLockedItsThread(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	instance := Instance{Budget: 1 << 40}
	for range 60 {
		instance.Elements = append(instance.Elements, Element{Profit: 500 + random.Int64N(500)})
	}
	for range 6 {
		row := Constraint{Min: NoMin, Max: 12_000}
		for i := range instance.Elements {
			row.Terms = append(row.Terms, Term{Element: i, Weight: 1 + random.Int64N(1000)})
		}
		instance.Constraints = append(instance.Constraints, row)
	}
	want, err := Solve(t.Context(), instance, Options{})
	if err != nil {
		t.Fatal(err)
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if got, err := Solve(t.Context(), instance, Options{}); err != nil || got.Profit != want.Profit {
		t.Errorf("got a profit of %d and the error %v, want %d", got.Profit, err, want.Profit)
	}
}
