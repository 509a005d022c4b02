package text

import "testing"

func TestCompareNaturally(t *testing.T) {
	ordered := []string{"", "2", "02", "10", "a", "a2", "a2b", "a2c", "a10", "a99999999999999999999", "b"}
	for i, a := range ordered {
		for j, b := range ordered {
			if got := CompareNaturally(a, b); (got < 0) != (i < j) || (got == 0) != (i == j) {
				t.Errorf("CompareNaturally(%q, %q) = %d", a, b, got)
			}
		}
	}
}
