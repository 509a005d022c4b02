package terminal

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"pgregory.net/rapid"
)

func TestCut(t *testing.T) {
	for _, test := range []struct {
		text  string
		width int
		want  string
	}{
		{"fits", 4, "fits"},
		{"too long", 4, "too…"},
		{"日本語です", 6, "日本…"},
		{"e\u0301e\u0301e\u0301", 2, "e\u0301…"},
		{"gone", 0, ""},
	} {
		if got := Cut(test.text, test.width); got != test.want {
			t.Errorf("Cut(%q, %d) = %q, want %q", test.text, test.width, got, test.want)
		}
	}
}

func TestWrapKeepsWordsWithinTheWidth(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		prose := rapid.StringOf(rapid.RuneFrom([]rune("ab語é  "))).Draw(t, "prose")
		width := rapid.IntRange(1, 12).Draw(t, "width")
		lines := Wrap(prose, width)
		if !slices.Equal(strings.Fields(strings.Join(lines, " ")), strings.Fields(prose)) {
			t.Fatalf("words changed: %q", lines)
		}
		for _, line := range lines {
			if Width(strings.TrimRight(line, " ")) > width && len(strings.Fields(line)) > 1 {
				t.Fatalf("%q is too wide", line)
			}
		}
	})
}

func TestTableGivesWayOnANarrowTerminal(t *testing.T) {
	for width, want := range map[int]string{
		99: "element.test[\"日本/checkout/guest_order\"]    8  a.csv:3  A description of quite some length",
		84: "element.test[\"日本/checkout/guest_order\"]    8  A description of quite some length",
		74: "test[\"日本/checkout/guest_order\"]    8  A description of quite some length",
		66: "日本/checkout/guest_order    8  A description of quite some length",
		50: "日本/checkout/g…st_order    8  A description of q…",
		40: "日本/checkout/g…st_order    8",
	} {
		var b strings.Builder
		w := NewWriter(&b)
		w.Interactive, w.Width = true, width
		table := Table{Columns: []Column{{Name: true}, {Right: true}, {Optional: true}, {Elastic: true}}}
		table.Add(Text(Plain, `element.test["日本/checkout/guest_order"]`), Text(Good, "8"),
			Text(Faint, "a.csv:3"), Text(Plain, "A description of quite some length"))
		table.Add(Text(Plain, "x"), Text(Plain, "100"))
		table.Print(w)
		_ = w.Flush()
		if got, _, _ := strings.Cut(b.String(), "\n"); got != want {
			t.Errorf("at %d columns:\n%s", width, b.String())
		}
	}
}

func TestPaintFollowsItsOwnWriter(t *testing.T) {
	plain, colored := NewWriter(&strings.Builder{}), NewWriter(&strings.Builder{})
	colored.Color = true
	if got := plain.Paint(Bad, "x"); got != "x" {
		t.Errorf("without colour: %q", got)
	}
	if got := colored.Paint(Bad, "x"); !strings.HasPrefix(got, "\x1b[31;1mx\x1b[") {
		t.Errorf("with colour: %q", got)
	}
}

func TestStatusLine(t *testing.T) {
	for _, test := range []struct {
		name        string
		interactive bool
		lasts       time.Duration
		want        string
	}{
		{"quick", true, 999 * time.Millisecond, ""},
		{"piped", false, 2 * time.Second, ""},
		{"slow", true, 1150 * time.Millisecond, "\r\x1b[Kbusy\r\x1b[Kbusy\r\x1b[K"},
	} {
		synctest.Test(t, func(t *testing.T) {
			var b strings.Builder
			w := NewWriter(&b)
			w.Interactive = test.interactive
			stop := w.ShowStatus(time.Second, func() string { return "busy" })
			time.Sleep(test.lasts)
			if err := stop(); err != nil || b.String() != test.want {
				t.Errorf("%s: %q, %v", test.name, b.String(), err)
			}
		})
	}
}

func TestStatusLineHandsOverAPanic(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := NewWriter(&strings.Builder{})
		w.Interactive = true
		stop := w.ShowStatus(time.Second, func() string { panic("oops") })
		time.Sleep(2 * time.Second)
		if err := stop(); err == nil || !strings.Contains(err.Error(), "oops") {
			t.Errorf("stop returned %v", err)
		}
	})
}
