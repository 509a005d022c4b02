package lower

import (
	"fmt"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/lang"
)

func boundOf(text string) *lang.Bound {
	if text == "" {
		return nil
	}
	if percent, isShare := strings.CutSuffix(text, "%"); isShare {
		return &lang.Bound{Value: number(percent).Shift(-2), Share: true}
	}
	return &lang.Bound{Value: number(text)}
}

func describeRows(rows []engine.Constraint) string {
	var parts []string
	for _, row := range rows {
		text := fmt.Sprint(row.Terms)
		if row.Min != engine.NoMin {
			text += fmt.Sprint(">=", row.Min)
		}
		if row.Max != engine.NoMax {
			text += fmt.Sprint("<=", row.Max)
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, " ")
}

// Each constraint holds the first two of three elements, which cost 1, 0 and 0.25.
func TestConstraintRows(t *testing.T) {
	for _, c := range []struct{ name, measure, amounts, min, max, want string }{
		{"a count", "", "", "1", "2", "[{0 1} {1 1}]>=1<=2"},
		{"spending has the costs' own scale", "cost", "1 0 0.25", "", "0.999", "[{0 100} {1 0}]<=99"},
		{"a label has its own", "sum", "-1.5 0 0.001", "-2", "", "[{0 -15}]>=-20"},
		{"a mean", "mean", "1 7 0", "2", "4.5", "[{0 -1} {1 5}]>=0 [{0 -35} {1 25}]<=0"},
		{"a share is in lowest terms", "sum", "2 3 5", "25%", "", "[{0 6} {1 9} {2 -5}]>=0"},
		{"no whole sum lies between", "sum", "1 2 0", "0.2", "0.8", "[{0 1} {1 2}]>=1 [{0 1} {1 2}]<=0"},
		{"vast bounds on a sum", "sum", "1 -2 0", "-1e50", "1e50", "[{0 1} {1 -2}]>=-4<=4"},
		{"a vast bound on a mean", "mean", "1 2 0", "", "1e50", "[{0 -2} {1 -1}]<=0"},
		{"rounding is against each bound", "sum", "0.0000000014 0 0", "0", "1", "[{0 1}]>=0 [{0 2}]<=1000000000 rounded-number@c:1"},
		{"an equality keeps its digits", "sum", "0.0000000014 0 0", "1", "1", "[{0 14}]>=10000000000<=10000000000 rounded-number@c:1"},
		{"a power of two is a divisor", "sum", "0.0009765625 1 0", "", "1", "[{0 1953125} {1 2000000000}]<=2000000000"},
		{"a share fits if its amounts do", "sum", "3e18 0 1e18", "", "33%", "[{0 2010000000000000000} {2 -330000000000000000}]<=0"},
		{"an overflow", "sum", "-3e18 4e18 9e18", "", "1", " out-of-range@amount:2"},
	} {
		model := modelOf("1", "1:1 0:1 0.25:1")
		constraint := lang.Constraint{Members: []int32{0, 1}, Mean: c.measure == "mean", Min: boundOf(c.min), Max: boundOf(c.max), Range: line("c", 1)}
		if c.measure != "" {
			constraint.Amounts = &lang.Amounts{Name: c.measure, Locate: func(e int) lang.Range { return line("amount", e+1) }}
			for _, text := range strings.Fields(c.amounts) {
				constraint.Amounts.Values = append(constraint.Amounts.Values, number(text))
			}
		}
		model.Constraints = []lang.Constraint{constraint}
		p, diags := Lower(model)
		got := ""
		if p != nil {
			got = describeRows(p.Instance.Constraints)
			if again, _ := p.Constraint(&constraint); describeRows(again) != got {
				t.Errorf("%s: lowered again, it is %s", c.name, describeRows(again))
			}
		}
		if len(diags) > 0 {
			got += " " + describe(nil, diags)
		}
		if got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestLimitAndLinkRows(t *testing.T) {
	model := modelOf("9", "1.5:1 0:-2 4:1")
	model.Groups = []lang.Group{{Parent: lang.NoGroup, Bounds: lang.Bounds{Cap: lang.NoCap}, Members: []int32{0, 1}, Limit: boundOf("1.29")}}
	model.Links = []lang.Link{{Kind: lang.RequiresAny, Element: 1, Others: []int32{0, 2}}, {Kind: lang.Conflicts, Element: 2, Others: []int32{0}}}
	p, _ := Lower(model)
	want := "[{0 15} {1 0}]<=12 [{0 -1} {1 1} {2 -1}]<=0 [{0 1} {2 1}]<=1 [{0 0} {2 0} {2 1}]"
	if got := fmt.Sprint(describeRows(p.Instance.Constraints), " ", p.Rows); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
