package value

import (
	"strings"

	"github.com/blm-lang/blmc/lang"
)

// Print writes all of v as an expression, with one item on each line, as Terraform's console does.
func (m *Meter) Print(v Value) (string, *Fault) {
	var out strings.Builder
	fault := m.print(&out, v, "")
	return out.String(), fault
}

func (m *Meter) print(out *strings.Builder, v Value, indent string) *Fault {
	if out.Len() > MaxText {
		return Exceeded("Value too large to print",
			"It takes more than %d MiB. Print a part of it, or its length().", MaxText>>20)
	}
	switch v.kind {
	case String:
		out.WriteString(quoteWhole(v.text))
	case List:
		return m.printItems(out, v, indent, "[", "]")
	case Set:
		return m.printItems(out, v, indent, "toset([", "])")
	case Map:
		return m.printItems(out, v, indent, "{", "}")
	default:
		v.preview(out, 0)
	}
	return m.Spend(1)
}

func (m *Meter) printItems(out *strings.Builder, v Value, indent, opening, closing string) *Fault {
	out.WriteString(opening)
	for i := range v.Len() {
		out.WriteString("\n  " + indent)
		if v.kind == Map {
			out.WriteString(quoteWhole(v.KeyAt(i)) + " = ")
		}
		if fault := m.print(out, v.At(i), indent+"  "); fault != nil {
			return fault
		}
		if v.kind != Map {
			out.WriteByte(',')
		}
	}
	if v.Len() > 0 {
		out.WriteString("\n" + indent)
	}
	out.WriteString(closing)
	return nil
}

// quoteWhole quotes a text as the key of an address is quoted, which is as HCL reads it.
func quoteWhole(s string) string {
	bracketed := lang.Address{Key: s, Keyed: true}.String()
	return bracketed[1 : len(bracketed)-1]
}
