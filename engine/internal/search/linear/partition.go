package linear

// partition holds sets of columns. Each column points towards the leader of its set.
type partition []int32

// arc says that one column requires another.
type arc struct{ from, to int32 }

func newPartition(n int) partition {
	p := make(partition, n)
	for j := range p {
		p[j] = int32(j)
	}
	return p
}

func (p partition) find(j int32) int32 {
	for p[j] != j {
		p[j] = p[p[j]]
		j = p[j]
	}
	return j
}

func (p partition) join(a, b int32) { p[p.find(a)] = p.find(b) }

// joinCycles joins the columns that can reach each other. It walks depth first, and when an arc
// leads back into the path, joins the part of the path that the arc closes (Gabow's method).
// The partition must start with every column alone.
func (p partition) joinCycles(arcs []arc) {
	if len(arcs) < 2 {
		return
	}
	next, following := make([]int32, len(p)), make([]int32, len(arcs)+1) // lists of arcs, counted from 1
	for k, a := range arcs {
		following[k+1], next[a.from] = next[a.from], int32(k+1)
	}
	const unseen, active, finished = 0, 1, 2
	status := make([]uint8, len(p)) // by leader
	var walk, leaders []int32       // the columns being visited, and the first of each set among them
	enter := func(j int32) {
		status[j] = active
		walk, leaders = append(walk, j), append(leaders, j)
	}
	for _, start := range arcs {
		if status[start.from] == unseen {
			enter(start.from)
		}
		for len(walk) > 0 {
			j := walk[len(walk)-1]
			if next[j] == 0 {
				walk = walk[:len(walk)-1]
				if leaders[len(leaders)-1] == j {
					status[j], leaders = finished, leaders[:len(leaders)-1]
				}
				continue
			}
			to := p.find(arcs[next[j]-1].to)
			next[j] = following[next[j]]
			if status[to] == unseen {
				enter(to)
			}
			for status[to] == active && leaders[len(leaders)-1] != to {
				p[leaders[len(leaders)-1]] = to
				leaders = leaders[:len(leaders)-1]
			}
		}
	}
}
