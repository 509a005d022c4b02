package parallel

import (
	"fmt"
	"strings"
	"testing"
)

func TestAPanicOnEitherSideReachesTheCaller(t *testing.T) {
	fail, pass := func() { panic("broken") }, func() {}
	for _, sides := range [][2]func(){{fail, pass}, {pass, fail}} {
		func() {
			defer func() {
				if fault := fmt.Sprint(recover()); !strings.HasPrefix(fault, "broken") {
					t.Errorf("recovered %s", fault)
				}
			}()
			Both(sides[0], sides[1])
		}()
	}
}
