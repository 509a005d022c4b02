package conflict

import "slices"

// prune forgets the rules that are gone, and leaves out the rows that cannot take part in a conflict.
//
// An element that helps no row may as well stay out, and one that hurts none may as well be selected.
// A row that cannot be broken once that is settled is needless, and its going may settle more elements.
// Of 100,000 links, this keeps only those that lead on from an element that some rule asks for.
func (f *finder) prune() {
	rows, n := f.rows(), len(f.instance.Elements)
	usesOf := f.uses(rows)
	helped, hurt := make([]int, n), make([]int, n) // by each element: how many rows
	worst := make([]int64, len(rows))              // the most that each row's loads can still add up to
	needless := make([]bool, len(rows))
	var pending []int // elements to look at
	tally := func(r *row, step int) {
		for _, term := range r.terms {
			switch load := r.load(term); {
			case load < 0:
				helped[term.Element] += step
			case load > 0:
				hurt[term.Element] += step
			}
			pending = append(pending, term.Element)
		}
	}
	check := func(k int) {
		if !needless[k] && worst[k] <= rows[k].most {
			needless[k] = true
			tally(rows[k], -1)
		}
	}
	for k, r := range rows {
		tally(r, 1)
		for _, term := range r.terms {
			worst[k] += max(0, r.load(term)) * f.copies(term.Element)
		}
	}
	for k := range rows {
		check(k)
	}
	for settled := make([]bool, n); len(pending) > 0; {
		i := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if settled[i] || helped[i] > 0 && hurt[i] > 0 {
			continue
		}
		settled[i] = true
		for _, u := range usesOf(i) {
			// A load that hurts is now avoided, and one that helps is certain. Either lowers the worst by its size.
			worst[u.row] -= max(u.load, -u.load) * f.copies(i)
			check(u.row)
		}
	}
	for _, r := range f.rules {
		r.rows = r.rows[:0]
	}
	for k, r := range rows {
		if !needless[k] {
			r.rule.rows = append(r.rule.rows, r)
		}
	}
	for _, r := range f.rules {
		r.gone = len(r.rows) == 0
	}
	f.rules = slices.DeleteFunc(f.rules, func(r *rule) bool { return r.gone })
}
