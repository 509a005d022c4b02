package lockfile

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/lang"
)

// fixture returns a file as version 1 wrote it. It must stay readable for good: never edit it.
func fixture(t testing.TB) string {
	data, err := os.ReadFile("testdata/version1.json")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func TestVersion1(t *testing.T) {
	const want = `{1 230.5 6300 0 7200 false seconds 231 <nil> [element.cache element.job["café \"7\""]]}`
	original := fixture(t)
	for name, text := range map[string]string{
		"as written":     original,
		"from Windows":   "\uFEFF" + strings.ReplaceAll(original, "\n", "\r\n"),
		"on one line":    strings.ReplaceAll(original, "\n", ""),
		"with an extra":  strings.Replace(original, "{", `{"note": [],`, 1),
		"version as 1.0": strings.Replace(original, `: 1,`, `: "1.0",`, 1),
	} {
		lock, problems := Parse("lock", []byte(text))
		if problems != nil || fmt.Sprint(*lock) != want {
			t.Fatalf("%s: %v, %v", name, lock, problems)
		}
		var saved strings.Builder
		out := bufio.NewWriter(&saved)
		lock.Write(out)
		if out.Flush() != nil || saved.String() != original {
			t.Errorf("%s is saved as\n%s", name, &saved)
		}
	}
}

func TestVersion1OfLeastCost(t *testing.T) {
	original, err := os.ReadFile("testdata/version1-least-cost.json") // never edit it
	if err != nil {
		t.Fatal(err)
	}
	lock, problems := Parse("lock", original)
	if problems != nil || !lock.Unlimited || lock.LowerBound.String() != "7" || lock.Profit.String() != "-2" {
		t.Fatalf("%+v, %v", lock, problems)
	}
	var saved strings.Builder
	out := bufio.NewWriter(&saved)
	lock.Write(out)
	if out.Flush() != nil || saved.String() != strings.ReplaceAll(string(original), "\r\n", "\n") {
		t.Errorf("it is saved as\n%s", &saved)
	}
}

func TestVersion2(t *testing.T) {
	original, err := os.ReadFile("testdata/version2.json") // never edit it
	if err != nil {
		t.Fatal(err)
	}
	lock, problems := Parse("lock", original)
	const want = `[element.audit element.order["bolts"]@supplier=North "A" element.project["P12"]@team=web@quarter=Q2]`
	if problems != nil || fmt.Sprint(lock.Selected) != want {
		t.Fatalf("%+v, %v", lock, problems)
	}
	if units := lock.Selected[1].Units; units.String() != "12.5" || lock.Penalty.String() != "15" {
		t.Errorf("%v units, and a penalty of %v", units, lock.Penalty)
	}
	var saved strings.Builder
	out := bufio.NewWriter(&saved)
	lock.Write(out)
	if out.Flush() != nil || saved.String() != strings.ReplaceAll(string(original), "\r\n", "\n") {
		t.Errorf("it is saved as\n%s", &saved)
	}
}

func TestRefusals(t *testing.T) {
	for _, test := range []struct {
		old, new string
		line     int
		says     string
	}{
		{`  "cost": 6300,`, "<<<<<<< HEAD\n  \"cost\": 6300,\n=======\n  \"cost\": 1,\n>>>>>>> theirs", 4, "merge conflict"},
		{`  "cost": 6300,`, "  \"cost\": 6300,\n=======", 5, "merge conflict"},
		{`"format_version": 1`, `"format_version": 3`, 2, "newer version"},
		{`"format_version": 1`, `"format_version": "1.1"`, 2, "newer version"},
		{`"format_version": 1`, `"cost": {}, "format_version": 3`, 2, "newer version"},
		{`"format_version": 1`, `"format_version": 0`, 2, "format_version"},
		{`"format_version": 1`, `"format_version": null`, 2, "format_version"},
		{`"format_version": 1,`, ``, 1, "no format_version"},
		{`"budget": 7200,`, `"budget": 7200`, 6, "not valid JSON"},
		{`"budget": 7200`, `"budget": "much"`, 1, "wrong kind"},
		{`"budget": 7200`, `"budget": 1e999999999`, 1, "wrong kind"},
		{`"selected"`, `"chosen"`, 1, "lacks"},
		{`"cost": 900, `, ``, 9, "Entry 1 lacks"},
		{`job[\"café \\\"7\\\"\"]`, `cache`, 9, "element.cache twice"},
		{`"cost": 900`, `"units": 0, "cost": 900`, 9, "not above 0"},
		{`"cost": 900`, `"options": ["Q1"], "cost": 900`, 1, "wrong kind"},
		{`"cost": 900`, `"cost": 901`, 3, "cost 6301"},
	} {
		lock, problems := Parse("lock", []byte(strings.Replace(fixture(t), test.old, test.new, 1)))
		if lock != nil || len(problems) != 1 {
			t.Fatalf("%q: %v, %v", test.new, lock, problems)
		}
		if d := problems[0]; d.Code != lang.CodeBadLock || d.Range.Start.Line != test.line || !strings.Contains(d.Summary+d.Detail, test.says) {
			t.Errorf("%q: %+v", test.new, d)
		}
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	whole := bytes.TrimSpace([]byte(fixture(t)))
	for length := range len(whole) {
		if _, problems := Parse("lock", whole[:length]); len(problems) != 1 || problems[0].Code != lang.CodeBadLock {
			t.Fatalf("the first %d bytes gave %v", length, problems)
		}
	}
}

func TestMatchAgreesWithSearchingEachAddress(t *testing.T) {
	addresses := rapid.Custom(func(t *rapid.T) lang.Address {
		key := rapid.StringOfN(rapid.RuneFrom([]rune("a \"é\n")), 0, 2, -1).Draw(t, "key")
		return lang.Address{Name: rapid.SampledFrom([]string{"a", "a-b", "ab"}).Draw(t, "name"), Key: key, Keyed: key != ""}
	})
	sorted := rapid.Map(rapid.SliceOfDistinct(addresses, lang.Address.String), func(list []lang.Address) []lang.Address {
		return slices.SortedFunc(slices.Values(list), lang.Address.Compare)
	})
	rapid.Check(t, func(t *rapid.T) {
		existing, model, lock := sorted.Draw(t, "model"), &lang.Model{}, &Lock{}
		for _, address := range existing {
			model.Elements = append(model.Elements, lang.Element{Address: address})
		}
		var got, want []int
		for _, address := range sorted.Draw(t, "lock") {
			lock.Selected = append(lock.Selected, Entry{Address: "element." + address.String()})
			want = append(want, slices.Index(existing, address))
		}
		for _, match := range lock.Match(model) {
			got = append(got, match.Entry)
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(fixture(f)))
	f.Add([]byte(`{"format_version": 2, "selected": [{"options": {"b": "1", "a": "2"}, "units": 2}]}`))
	f.Add([]byte(`{"format_version": 1, "selected": [null, {}]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		lock, problems := Parse("lock", data)
		if (lock == nil) != problems.HasErrors() {
			t.Fatalf("%v with %v", lock, problems)
		}
		for _, d := range problems {
			if d.Range.End.Byte > len(data) {
				t.Fatalf("%+v lies outside the file", d.Range)
			}
		}
	})
}
