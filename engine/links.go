package engine

// links finds the constraints that an element is in, and the elements that have a role in a constraint.
type links struct {
	starts     []int // by element, into all; nil where there are no constraints
	all        []membership
	dependents []int // by constraint: the element that requires one of the others, or noElement
	defines    []int // by constraint: the derived element that it defines, or noElement
	anyDerived bool
}

type membership struct {
	constraint int
	weight     int64
}

func (instance Instance) links() links {
	if len(instance.Constraints) == 0 {
		return links{}
	}
	l := links{
		starts:     make([]int, len(instance.Elements)+1),
		dependents: make([]int, len(instance.Constraints)),
		defines:    make([]int, len(instance.Constraints)),
		anyDerived: instance.hasDerived(),
	}
	for c, constraint := range instance.Constraints {
		l.dependents[c], l.defines[c] = instance.dependent(constraint), instance.defined(constraint)
		for _, term := range constraint.Terms {
			l.starts[term.Element]++
		}
	}
	for i := range instance.Elements {
		l.starts[i+1] += l.starts[i]
	}
	l.all = make([]membership, l.starts[len(instance.Elements)])
	for c, constraint := range instance.Constraints {
		for _, term := range constraint.Terms {
			l.starts[term.Element]--
			l.all[l.starts[term.Element]] = membership{c, term.Weight}
		}
	}
	return l
}

func (l *links) of(element int) []membership {
	if l.starts == nil {
		return nil
	}
	return l.all[l.starts[element]:l.starts[element+1]]
}

// dependent returns a, if the constraint says "any copy of a requires b or c or …", and otherwise noElement.
func (instance Instance) dependent(constraint Constraint) int {
	if constraint.Min != NoMin || constraint.Max != 0 {
		return noElement
	}
	found := noElement
	for _, term := range constraint.Terms {
		if term.Weight == 1 {
			found = term.Element
			break
		}
	}
	if found == noElement {
		return noElement
	}
	for _, term := range constraint.Terms {
		isPrerequisite := term.Weight == -instance.Elements[found].most()
		if instance.Elements[term.Element].Derived || term.Element != found && !isPrerequisite {
			return noElement
		}
	}
	return found
}
