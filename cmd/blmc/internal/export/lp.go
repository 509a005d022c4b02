package export

import (
	"bufio"
	"slices"
	"strconv"

	"github.com/blm-lang/blmc/engine"
)

// LP writes the model in CPLEX LP format, one term to a line since some readers limit a line's length.
// Errors stay in the writer until it is flushed.
func (p *Program) LP(w *bufio.Writer) {
	for _, note := range p.notes {
		line(w, `\ `, note)
	}
	goal := "Maximize"
	if p.minimize {
		goal = "Minimize"
	}
	line(w, goal, "\n ", p.objective, ":")
	for _, v := range p.variables {
		lpTerm(w, v.worth.String(), v.name)
	}
	line(w, "Subject To")
	for _, r := range p.rows {
		line(w, " ", r.name, ":")
		isCount := !slices.ContainsFunc(r.terms, func(t engine.Term) bool { return t.Weight != 1 })
		for _, term := range r.terms {
			if isCount {
				line(w, "  + ", p.variables[term.Element].name)
			} else {
				lpTerm(w, r.number(term.Weight), p.variables[term.Element].name)
			}
		}
		line(w, "  ", r.sense.operator(), " ", r.number(r.bound))
	}
	var integer []variable
	for _, v := range p.variables {
		if v.most > 1 {
			integer = append(integer, v)
		}
	}
	if integer != nil {
		line(w, "Bounds")
		for _, v := range integer {
			line(w, " 0 <= ", v.name, " <= ", strconv.FormatInt(v.most, 10))
		}
		line(w, "General")
		for _, v := range integer {
			line(w, " ", v.name)
		}
	}
	line(w, "Binary")
	for _, v := range p.variables {
		if v.most == 1 {
			line(w, " ", v.name)
		}
	}
	line(w, "End")
}

func lpTerm(w *bufio.Writer, coefficient, variable string) {
	sign := "  + "
	if coefficient[0] == '-' {
		sign, coefficient = "  - ", coefficient[1:]
	}
	line(w, sign, coefficient, " ", variable)
}

func (s sense) operator() string {
	switch s {
	case atMost:
		return "<="
	case atLeast:
		return ">="
	}
	return "="
}

func line(w *bufio.Writer, parts ...string) {
	for _, part := range parts {
		_, _ = w.WriteString(part)
	}
	_ = w.WriteByte('\n')
}
