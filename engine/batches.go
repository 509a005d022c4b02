package engine

import "context"

// batches is an instance rewritten for the solvers that select each element at most once. The copies
// of an element become batches of 1, 2, 4, … and a rest, of which some add up to any count.
type batches struct {
	Instance
	origin    []int   // by batch: the element that it is made of
	size      []int64 // by batch: how many copies it holds
	first     []int   // by element: its first batch; one more entry ends the last
	ungrouped int     // the group that stands for NoGroup
}

// inBatches puts a new root above the groups, for the elements that none of them counts.
func (instance Instance) inBatches() batches {
	b := batches{Instance: Instance{Budget: instance.Budget, Minimize: instance.Minimize}}
	b.Groups = []Group{{Cap: NoCap}, {Cap: NoCap}}
	for g, group := range instance.Groups {
		if g == 0 {
			b.Groups[1] = Group{Min: group.Min, Cap: group.Cap}
			continue
		}
		group.Parent++
		b.Groups = append(b.Groups, group)
	}
	for i, e := range instance.Elements {
		b.first = append(b.first, len(b.origin))
		left := e.most()
		if e.Required {
			b.add(i, e, 1)
			e.Required = false
			left--
		}
		for size := int64(1); left > 0; size *= 2 {
			b.add(i, e, min(size, left))
			left -= min(size, left)
		}
	}
	b.first = append(b.first, len(b.origin))
	for _, c := range instance.Constraints {
		terms := make([]Term, 0, len(c.Terms))
		for _, term := range c.Terms {
			for k := b.first[term.Element]; k < b.first[term.Element+1]; k++ {
				terms = append(terms, Term{k, term.Weight * b.size[k]})
			}
		}
		b.Constraints = append(b.Constraints, Constraint{terms, c.Min, c.Max})
	}
	return b
}

func (b *batches) add(i int, e Element, size int64) {
	b.Elements = append(b.Elements, Element{
		Cost: e.Cost * size, Profit: e.Profit * size, Group: e.Group + 1, Required: e.Required, Excluded: e.Excluded,
	})
	b.origin, b.size = append(b.origin, i), append(b.size, size)
}

// encode picks one way to make each count: from the last batch down, each that the earlier ones cannot do without.
func (b batches) encode(held amounts) []bool {
	in := make([]bool, len(b.origin))
	for i, left := range held {
		earlier := int64(0)
		for k := b.first[i]; k < b.first[i+1]; k++ {
			earlier += b.size[k]
		}
		for k := b.first[i+1] - 1; k >= b.first[i]; k-- {
			earlier -= b.size[k]
			if left > earlier {
				in[k], left = true, left-b.size[k]
			}
		}
	}
	return in
}

func (b batches) decode(selected []int) amounts {
	held := make(amounts, len(b.first)-1)
	for _, k := range selected {
		held[b.origin[k]] += b.size[k]
	}
	return held
}

// solveInBatches is solveIfTree for an instance with elements in NoGroup.
func (instance Instance) solveInBatches(ctx context.Context, options Options) (Solution, bool, error) {
	b := instance.inBatches()
	if options.Start != nil {
		options.Start = marked(b.encode(instance.amounts(options.Start, options.StartCounts)))
		options.StartCounts = nil
	}
	found, isTree, err := b.solveIfTree(ctx, options, 0)
	if !isTree || err != nil || found.Status == Infeasible || found.Missing {
		return found, isTree, err
	}
	return found.holding(instance.solutionOf(b.decode(found.Selected))), true, nil
}
