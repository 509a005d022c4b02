package export

import (
	"bufio"
	"strconv"
)

// MPS writes the model in free MPS format. It minimizes the cost or the negated profit, since CBC
// and GLPK ignore OBJSENSE. Errors stay in the writer until it is flushed.
func (p *Program) MPS(w *bufio.Writer) {
	for _, note := range p.notes {
		line(w, "* ", note)
	}
	if !p.minimize {
		line(w, "* The objective is the negated profit.")
	}
	line(w, "NAME blmc FREE") // without the last word, CBC looks for fields in fixed columns
	line(w, "ROWS\n N ", p.objective)
	for _, r := range p.rows {
		line(w, " ", string(r.sense), " ", r.name)
	}
	line(w, "COLUMNS\n start 'MARKER' 'INTORG'")
	for i, entries := range p.transpose() {
		v := p.variables[i]
		if !p.minimize {
			v.worth = v.worth.Neg()
		}
		start := " " + v.name + " " + p.objective + " " + v.worth.String() // a line holds two entries at most
		for _, e := range entries {
			line(w, start, " ", p.rows[e.row].name, " ", p.rows[e.row].number(e.weight))
			start = " " + v.name
		}
		if len(entries) == 0 {
			line(w, start)
		}
	}
	line(w, " end 'MARKER' 'INTEND'\nRHS")
	for _, r := range p.rows {
		line(w, " rhs ", r.name, " ", r.number(r.bound))
	}
	line(w, "BOUNDS")
	for _, v := range p.variables {
		line(w, " UP bound ", v.name, " ", strconv.FormatInt(v.most, 10))
	}
	line(w, "ENDATA")
}

// entry is a variable's weight in a row.
type entry struct {
	row    int
	weight int64
}

// transpose lists the entries of each variable.
func (p *Program) transpose() [][]entry {
	entries := make([][]entry, len(p.variables))
	for i, r := range p.rows {
		for _, term := range r.terms {
			entries[term.Element] = append(entries[term.Element], entry{i, term.Weight})
		}
	}
	return entries
}
