package lang

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

func drawQuotient(t *rapid.T, label string) (Number, *big.Rat) {
	n, exact := drawNumber(t, label)
	divisor := rapid.Int64Range(1, 2000).Draw(t, label+"'s divisor")
	return n.Div(NewNumber(divisor, 0)), exact.Quo(exact, big.NewRat(divisor, 1))
}

func TestQuotientsAgreeWithRationals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, x := drawQuotient(t, "a")
		b, y := drawQuotient(t, "b")
		check := func(name string, got Number, want *big.Rat) {
			if got.Rat().Cmp(want) != 0 || (got.Decimals() == 0) != want.IsInt() {
				t.Fatalf("%s = %s with %d decimals, want %s", name, got.Rat(), got.Decimals(), want)
			}
			if _, ends := want.FloatPrec(); ends != (got.Divisor() == 1) {
				t.Fatalf("%s = %s has the divisor %d", name, want, got.Divisor())
			}
		}
		check("a", a, x)
		check("a+b", a.Add(b), new(big.Rat).Add(x, y))
		check("a-b", a.Sub(b), new(big.Rat).Sub(x, y))
		check("a*b", a.Mul(b), new(big.Rat).Mul(x, y))
		check("100a", a.Shift(2), new(big.Rat).Mul(x, big.NewRat(100, 1)))
		if a.Cmp(b) != x.Cmp(y) {
			t.Fatalf("Cmp = %d, want %d", a.Cmp(b), x.Cmp(y))
		}
		nearest, _ := new(big.Rat).SetString(x.FloatString(3))
		check("a rounded", a.Round(3, Nearest), nearest)
		if b.Sign() == 0 {
			return
		}
		want := new(big.Rat).Quo(x, y)
		miss := new(big.Rat).Sub(a.Div(b).Rat(), want)
		allowed := new(big.Rat).Mul(new(big.Rat).Abs(want), NewNumber(1, -39).Rat())
		if miss.Abs(miss).Cmp(allowed) > 0 || a.Div(b).Divisor() != 0 && miss.Sign() != 0 {
			t.Fatalf("a/b = %s, want %s", a.Div(b).Rat(), want)
		}
	})
}

func TestAQuotientPrintsFifteenDigits(t *testing.T) {
	var harmonic Number
	for n := range int64(100) {
		harmonic = harmonic.Add(one().Div(NewNumber(n+1, 0)))
	}
	for want, n := range map[string]Number{
		"33.3333333333333":    NewNumber(100, 0).Div(NewNumber(3, 0)),
		"-0.0666666666666667": NewNumber(1, 0).Div(NewNumber(-15, 0)),
		"5.18737751763962":    harmonic,
	} {
		if n.String() != want {
			t.Errorf("printed %s, want %s", n, want)
		}
	}
	if harmonic.Divisor() != 0 {
		t.Errorf("a sum that was rounded has the divisor %d", harmonic.Divisor())
	}
}
