package view

import "testing"

func TestCellDefusesFormulas(t *testing.T) {
	for _, c := range []struct{ given, want string }{
		{"=1+1", "'=1+1"}, {"+1+1", "'+1+1"}, {"-A1", "'-A1"}, {"@SUM(A1)", "'@SUM(A1)"}, {"＝1", "'＝1"},
		{" =1", "' =1"}, {"\n=1", "'\n=1"}, {"\t=1", `\t=1`}, {"\r=1", `\r=1`}, {"\x1b[31m", `\x1b[31m`},
		{"-5.5", "-5.5"}, {"a=b", "a=b"}, {"one\r\ntwo", "one\ntwo"}, {"", ""},
	} {
		if got := CSVCell(c.given); got != c.want {
			t.Errorf("CSVCell(%q) = %q, want %q", c.given, got, c.want)
		}
	}
}
