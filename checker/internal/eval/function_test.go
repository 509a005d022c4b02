package eval_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser"
)

// TestResults covers what go-cty lacks or gets wrong. The rest is compared with go-cty itself.
func TestResults(t *testing.T) {
	for _, c := range [][2]string{
		{`[1.1 + 2.2 == 3.3, 3.3 - 1.1 - 2.2, floor(0.08 * 100), ceil(1.1 * 10), 0.3 % 0.1]`, `[true,0,8,11,0]`},
		{`[10 / 3 * 3, floor(1 / 3 * 3), 1 / 3 + 1 / 6, 1 / 3 * 3 - 1, 1 / 1024]`, `[10,1,0.5,0,0.0009765625]`},
		{`2 / 3`, `0.6666666666666666666666666666666666666667`},
		{`[9007199254740993 + 2, 1e30 + 1, 0.1234567890123456789012, 1e-20]`, `[9007199254740995,1000000000000000000000000000001,0.1234567890123456789012,0.00000000000000000001]`},
		{`floor(sum([for i in range(1, 2001) : 1 / i]) * 1e9)`, `8178368103`},
		{`[sum([0.1, 0.2, "3"]), sum([]), sum(toset([1, 1]))]`, `[3.3,0,1]`},
		{`[pow(1.1, 2), pow(2, 64), pow(2, -2), pow(9, 0.5), pow(0, 0), pow(-2, 3), pow(1, 1e18)]`, `[1.21,18446744073709551616,0.25,3,1,-8,1]`},
		{`[log(1000, 10), log(8, 2)]`, `[3,3]`},
		{`[log(0, 10), 0][0]`, `error: invalid-value`},
		{`pow(-8, 0.5)`, `error: invalid-value`},
		{`pow(0, -1)`, `error: invalid-value`},
		{`[range(0, 0.4, 0.1), length(range(5000))]`, `[[0,0.1,0.2,0.3],5000]`},
		{`range(1, 2, 0)`, `error: invalid-value`},
		{`[format("%.2f", 2.675), format("%.20f", 0.1), "${0.1 * 3}x", tostring(1e21)]`, `["2.68","0.10000000000000000000","0.3x","1000000000000000000000"]`},
		{`[length("é🇫🇷"), length({ a = 1 }), index(["a", "b", "b"], "b"), one([]), one(["a"])]`, `[2,1,1,null,"a"]`},
		{`[matchkeys(["a", "b"], [1, 2], ["2"]), matchkeys(["a", "b"], ["true", "x"], [true])]`, `[["b"],["a"]]`},
		{`matchkeys(["a"], [1], [[1]])`, `error: invalid-value`},
		{`one([1, 2])`, `error: invalid-value`},
		{`index(range(40), 40)`, `error: invalid-value`},
		{`[index(concat(range(40), range(40)), 33), contains(range(40), "3"), contains([for i in range(40) : [i]], [3])]`, `[33,false,true]`},
		{`[coalesce(null, "", "a"), coalesce(0, 1), lookup({ a = 1 }, "b", null)]`, `["a",0,null]`},
		{`[coalesce(null, ""), coalesce("a", ""), try(coalesce(null, ""), "caught")]`, `["","a","caught"]`},
		{`coalesce("", null)`, `error: invalid-value`},
		{`[alltrue([]), alltrue([true, "false"]), anytrue([]), anytrue([null, "true"])]`, `[true,false,false,true]`},
		{`[startswith("ab", "a"), endswith("ab", "a"), strcontains("abc", "b"), strrev("ab"), title("a b")]`, `[true,false,true,"ba","A B"]`},
		{`[replace("a1b22", "/(\\d+)/", "[$1]"), replace("a/b", "/", "-")]`, `["a[1]b[22]","a-b"]`},
		{`[transpose({ a = ["1", "2"], b = ["2"] }), matchkeys(["x", "y"], ["a", "b"], ["b"])]`, `[{"1":["a"],"2":["a","b"]},["y"]]`},
		{`[pieces(" a; b c,,d|e\r\nf/g "), pieces(null), pieces(" ; "), pieces(7)]`, `[["a","b c","d","e","f/g"],[],[],["7"]]`},
		{`pieces(["a;b", null, "c"])`, `["a","b","c"]`},
		{`pieces("a, b, c;a, b,d, a", ["a", "a, b", "a, b, c"])`, `["a, b, c","a, b","d","a"]`},
		{`[for day in ["2020-01-01", "31 Mar 2027 9:00", "2027-04-01", "2027-06", "2027-07-01", null] : periodof(day, { spring = "2027-06-30", winter = "2027-03-31" })]`,
			`["winter","winter","spring","spring",null,null]`},
		{`periodof("soon", { a = "2027-03-31" })`, `error: invalid-value`},
		{`try(periodof("03/04/2027", { a = "2027-03-31" }), null)`, `error: invalid-value`},
		{`pieces({ a = 1 })`, `error: invalid-value`},
		{`groupby([{ p = "a", n = 2 }, { p = null, n = 3 }, { p = "a", n = 1 }], "p").a[*].n`, `[2,1]`},
		{`groupby({ for k in ["a / 10", "a / 9", "a / -1", "a / 1.25", "a / 1.5", "a / Q10", "a / Q2"] : k => { p = 1, k = k } }, "p")["1"][*].k`,
			`["a / -1","a / 1.25","a / 1.5","a / 9","a / 10","a / Q2","a / Q10"]`},
		{`groupby([{ p = 1 }], "q")`, `error: unknown-reference`},
		{`groupby([1], "q")`, `error: invalid-value`},
		{`groupby("text", "q")`, `error: invalid-value`},
		{`[base64encode("é"), base64decode("w6k=")]`, `["w6k=","é"]`},
		{`formatdate("YYYY-MM-DD", timeadd("2020-02-28T00:00:00Z", "48h"))`, `"2020-03-01"`},
		{`[csvdecode("\uFEFFa\n1"), jsondecode("\uFEFF0.1") * 3]`, `[[{"a":"1"}],0.3]`},
		{`jsondecode("{\"a\": 1, \"a\": 2}")`, `error: duplicate-key`},
		{`yamldecode("a: [1.10, 0x1f, 1_000, yes, 'yes', ~, 2001-02-03]\nNO: |\n  text\n")`, `{"NO":"text\n","a":[1.1,31,1000,true,"yes",null,"2001-02-03T00:00:00Z"]}`},
		{`yamldecode("x: &x {a: 1, b: 1}\nz: {b: 2, <<: [*x, {a: 3, c: 3}]}").z`, `{"a":1,"b":2,"c":3}`},
		{`yamldecode("")`, `null`},
		{`yamldecode("&a [*a]")`, `error: invalid-value`},
		{`yamldecode("a: 1\na: 2")`, `error: duplicate-key`},
		{`yamldecode("a\n---\nb")`, `error: invalid-value`},
		{`yamldecode(".inf")`, `error: invalid-value`},
		{`[try(1 / 0, "caught"), can(tonumber("x"))]`, `["caught",false]`},
	} {
		if got := json(t, c[0]); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

// nested applies a wrapper, in which @ stands for what it wraps, so many times. What is wrapped is evaluated once.
func nested(seed, wrapper string, times int) string {
	for range times {
		seed = fmt.Sprintf("[for v in [%s] : %s][0]", seed, strings.ReplaceAll(wrapper, "@", "v"))
	}
	return seed
}

func TestLimits(t *testing.T) {
	const work, long = "Expressions do too much work", "Text too long"
	shared, megabyte := nested("[1]", "[@, @]", 60), nested(`"a"`, `"${@}${@}"`, 20)
	aliases := `a0: &a0 [x, x]\n`
	for i := range 50 {
		aliases += fmt.Sprintf(`a%d: &a%[1]d [*a%d, *a%[2]d]\n`, i+1, i)
	}
	for name, c := range map[string][2]string{
		"range":             {"range(1000001)", "List too long"},
		"fine range":        {"range(0, 1e90, 1e-9)", "List too long"},
		"setproduct":        {"setproduct(range(1000), range(1000), range(1000))", "List too long"},
		"split":             {`split("", ` + megabyte + `)`, "List too long"},
		"template":          {nested(`"a"`, `"${@}${@}"`, 26), long},
		"join":              {"join(" + megabyte + ", range(100))", long},
		"replace":           {`replace(` + megabyte + `, "a", "` + strings.Repeat("b", 40) + `")`, long},
		"regex replace":     {`replace(` + megabyte + `, "/a+/", "` + strings.Repeat("$0", 40) + `")`, long},
		"indent":            {`indent(1e9, "a\nb")`, long},
		"format width":      {`format("%999999999999999999999d", 1)`, "Format too wide"},
		"format precision":  {`format("%.10001f", 1)`, "Format too wide"},
		"format repeats":    {`format("` + strings.Repeat("%[1]s", 40) + `", ` + megabyte + `)`, long},
		"pattern":           {`regex(` + megabyte + `, "")`, "Pattern too long"},
		"square":            {nested("10", "@ * @", 8), "Number out of bounds"},
		"shrink":            {nested("0.1", "@ * @", 8), "Number out of bounds"},
		"pow":               {"pow(10, 1e15)", "Number out of bounds"},
		"text exponent":     {`tonumber("1e1000000")`, "Number out of bounds"},
		"json exponent":     {`jsondecode("1e101")`, "Number out of bounds"},
		"json depth":        {`jsondecode("` + strings.Repeat("[", 300) + `")`, "Value nested too deeply"},
		"yaml depth":        {`yamldecode("` + strings.Repeat("[", 300) + strings.Repeat("]", 300) + `")`, "Value nested too deeply"},
		"value depth":       {nested("1", "[[[[[[[[[[@]]]]]]]]]]", 26), "Value nested too deeply"},
		"shared equality":   {shared + " == " + shared, work},
		"shared encoding":   {"jsonencode(" + shared + ")", work},
		"shared set":        {"toset(" + shared + ")", work},
		"shared flattening": {"flatten(" + shared + ")", work},
		"yaml aliases":      {`jsonencode(yamldecode("` + aliases + `"))`, work},
		"loops":             {"[for a in range(9999) : [for b in range(9999) : b if a < 0]]", work},
		"search":            {`regexall("a{1000}b", ` + megabyte + `)`, work},
		"not caught":        {"try(range(1e9), [])", "List too long"},
	} {
		t.Run(name, func(t *testing.T) {
			got := evaluate(t, c[0]).diagnostics
			if len(got) != 1 || got[0].Code != lang.CodeLimitExceeded || got[0].Summary != c[1] || got[0].Range.Start.Line != 1 {
				t.Errorf("got %v, want %q", got, c[1])
			}
		})
	}
}

// TestLoopsAreLinear counts steps, which unlike time do not depend on the machine.
func TestLoopsAreLinear(t *testing.T) {
	for _, body := range []string{
		`lookup(m, k, 0)`, `m[k]`, `contains(list, k)`, `contains(keys(m), k)`, `index(list, k)`, `length(m)`, `length(keys(m))`,
		`element(list, 7)`, `sum(values(m))`, `length(distinct(list))`, `try(m["no${k}"], 0)`, `contains(toset(list), k)`,
		`groupby([for x in list : { key = x }], "key")[k]`, `length(pieces(list))`,
		`merge(m, { a = 1 })[k]`, `[for i in [1, 2] : length([for x in list : x]) + i + m[k]]`,
	} {
		steps := func(n int) int {
			r := evaluate(t, fmt.Sprintf(`[for m in [{ for i in range(%d) : "k${i}" => i }] : [for list in [keys(m)] : [for k in list : %s]]]`, n, body))
			if len(r.diagnostics) > 0 {
				t.Fatalf("%s: %v", body, r.diagnostics)
			}
			return r.steps
		}
		if small, large := steps(2000), steps(20_000); large > 12*small {
			t.Errorf("%s: %d steps for 2,000 keys and %d for 20,000", body, small, large)
		}
	}
}

func TestAFileEarnsStepsOnce(t *testing.T) {
	dir := t.TempDir()
	const size = 1 << 20
	for name, content := range map[string]string{"main.blm.hcl": "", "data": strings.Repeat("x", size)} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	sealed, _ := parser.Load(dir, parser.Options{})
	config := configs.Open(sealed)
	evaluator := eval.New(t.Context(), config, eval.Options{})
	evaluator.Root().Value(parse(t, `[file("data"), file("./data")]`))
	meter := evaluator.Meter()
	if meter.Spend(value.MaxSteps) != nil {
		t.Error("reading the file earned no steps")
	}
	if meter.Spend(value.StepsPerFileByte*size) == nil {
		t.Error("reading it again earned more")
	}
}
