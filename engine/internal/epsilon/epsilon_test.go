package epsilon

import "testing"

func TestEnough(t *testing.T) {
	for _, c := range []struct {
		score   int64
		epsilon float64
		want    int64
	}{
		{90, 0, 90}, {90, 0.1, 100}, {89, 0.1, 98}, {0, 0.5, 0},
		{-110, 0.1, -100}, {-111, 0.1, -101},
		{1 << 61, 0.999, 1 << 62},
	} {
		if got := Enough(c.score, Exact(c.epsilon)); got != c.want {
			t.Errorf("Enough(%d, %v) = %d, want %d", c.score, c.epsilon, got, c.want)
		}
	}
}
