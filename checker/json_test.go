package checker_test

import (
	"encoding/json"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/parser"
)

func drawJSON(t *rapid.T, depth int) any {
	words := rapid.StringOfN(rapid.RuneFrom([]rune("ab \"\\{[,:]}é\n<")), 0, 3, -1)
	inner := rapid.Custom(func(t *rapid.T) any { return drawJSON(t, depth+1) })
	switch rapid.IntRange(0, 6-min(depth, 2)).Draw(t, "kind") {
	case 0:
		return rapid.SampledFrom([]any{nil, true, false}).Draw(t, "word")
	case 1:
		return float64(rapid.Int32().Draw(t, "number")) / 8
	case 2, 3:
		return words.Draw(t, "text")
	case 4:
		return rapid.MapOfN(words, inner, 0, 4-min(depth, 4)).Draw(t, "object")
	}
	return rapid.SliceOfN(inner, 0, 5).Draw(t, "list")
}

// A variable in JSON has a reader of its own, which must agree with encoding/json.
func TestJSONVariablesAgreeWithJSONDecode(t *testing.T) {
	const model = `variable "text" {}
variable "x" {
  validation {
    condition     = jsonencode(var.x) == jsonencode(jsondecode(var.text))
    error_message = "They differ."
  }
}
`
	var data []byte
	config, _ := parser.Load(writeFiles(t, modelFiles(model, "")), parser.Options{
		Stdin: func() ([]byte, error) { return data, nil },
	})
	rapid.Check(t, func(t *rapid.T) {
		x := drawJSON(t, 0)
		text, _ := json.Marshal(x)
		indent := rapid.SampledFrom([]string{"", "\t"}).Draw(t, "indent")
		data, _ = json.MarshalIndent(map[string]any{"x": x, "text": string(text)}, "", indent)
		options := checker.Options{Variables: []checker.Variable{{File: "-"}}}
		if _, diagnostics := checker.Check(t.Context(), config, options); diagnostics.HasErrors() {
			t.Fatalf("%s: %v", data, diagnostics.Err())
		}
	})
}
