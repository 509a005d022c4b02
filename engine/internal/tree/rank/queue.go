package rank

import "container/heap"

// queue hands out the value with the highest key, and among equals the one that came first.
type queue[T any] struct {
	entries[T]
	pushed int
}

func (q *queue[T]) push(key int64, value T) {
	q.pushed++
	heap.Push(&q.entries, entry[T]{key, q.pushed, value})
}

func (q *queue[T]) pop() T { return heap.Pop(&q.entries).(entry[T]).value }

func (q *queue[T]) highest() int64 { return q.entries[0].key }

type entry[T any] struct {
	key     int64
	arrival int
	value   T
}

// entries implements [heap.Interface].
type entries[T any] []entry[T]

func (e entries[T]) Len() int      { return len(e) }
func (e entries[T]) Swap(i, j int) { e[i], e[j] = e[j], e[i] }

func (e entries[T]) Less(i, j int) bool {
	return e[i].key > e[j].key || e[i].key == e[j].key && e[i].arrival < e[j].arrival
}

func (e *entries[T]) Push(pushed any) { *e = append(*e, pushed.(entry[T])) }

func (e *entries[T]) Pop() any {
	last := (*e)[len(*e)-1]
	*e = (*e)[:len(*e)-1]
	return last
}
