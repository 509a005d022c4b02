package conflict

import (
	"cmp"
	"context"
	"slices"

	"github.com/blm-lang/blmc/internal/decide/measure"
)

// A demand is a rule that the empty selection breaks. Every conflict starts from one: it asks for elements,
// whose links ask for more, and so on. The links that are few steps from a demand are the likeliest to be needed.

// sortLinks puts the links in the order in which they are reached from the
// demands. So a chain is also reported from its start.
func (f *finder) sortLinks() {
	rows := f.rows()
	usesOf, reached := f.uses(rows), make([]bool, len(f.instance.Elements))
	var queue []*rule
	enqueue := func(r *rule) {
		if r.turn == 0 {
			queue = append(queue, r)
			r.turn = len(queue)
		}
	}
	for _, r := range f.rules {
		if r.isDemand() && r != f.madeUp {
			enqueue(r)
		}
	}
	follow := func(asking *row) {
		for _, term := range asking.terms {
			if asking.load(term) >= 0 || reached[term.Element] {
				continue
			}
			reached[term.Element] = true
			for _, u := range usesOf(term.Element) {
				if hurt := rows[u.row].rule; u.load > 0 && hurt != f.madeUp {
					enqueue(hurt)
				}
			}
		}
	}
	for k := 0; k < len(queue); k++ {
		for _, asking := range queue[k].rows {
			follow(asking)
		}
	}
	for _, r := range f.rules {
		enqueue(r)
	}
	slices.SortFunc(f.links(), func(a, b *rule) int { return cmp.Compare(a.turn, b.turn) })
}

// links returns the end of the list of rules, which is where they are.
func (f *finder) links() []*rule {
	first := len(f.rules)
	for first > 0 && f.rules[first-1].Kind == measure.Link {
		first--
	}
	return f.rules[first:]
}

// keepNearestLinks tries the first 16 links alone, then 64 and so on. Those solves
// are small, however many links the model has.
func (f *finder) keepNearestLinks(ctx context.Context, parts int) error {
	for kept := 16; 2*kept < len(f.links()); kept *= 4 {
		if err := f.leaveOut(ctx, [][]*rule{f.links()[kept:]}, parts); err != nil {
			return err
		}
	}
	return nil
}
