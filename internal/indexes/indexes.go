// Package indexes works with lists of indexes, which is how every stage holds a set of elements or rows.
package indexes

// All returns the indexes of so many items, in order.
func All(count int) []int32 {
	all := make([]int32, count)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

// Pick returns the items at some indexes, in the order of those.
func Pick[T any](items []T, indexes []int32) []T {
	picked := make([]T, len(indexes))
	for i, index := range indexes {
		picked[i] = items[index]
	}
	return picked
}

// Without returns the members of one ascending list that another lacks.
func Without(list, other []int) []int {
	var rest []int
	for _, member := range list {
		for len(other) > 0 && other[0] < member {
			other = other[1:]
		}
		if len(other) == 0 || other[0] != member {
			rest = append(rest, member)
		}
	}
	return rest
}
