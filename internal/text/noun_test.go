package text

import "testing"

func TestSingular(t *testing.T) {
	for plural, want := range map[string]string{
		"points": "point", "story points": "story point", "person-days": "person-day", "Credits": "Credit",
		"stories": "story", "calories": "calorie", "boxes": "box", "batches": "batch", "euros": "euro",
		"kg": "kg", "kbps": "kbps", "FTEs": "FTEs", "gas": "gas", "bonus": "bonus", "class": "class",
		"requests/s": "requests/s", "miles per days": "miles per days", "": "",
	} {
		if got := Singular(plural); got != want {
			t.Errorf("Singular(%q) = %q, want %q", plural, got, want)
		}
	}
}
