// Package parallel shares work between two processors.
package parallel

// Both runs two functions at once. A panic in either reaches the caller, once both have ended.
func Both(first, second func()) {
	fault := make(chan any, 1)
	go func() {
		defer func() { fault <- recover() }()
		second()
	}()
	defer func() {
		if value := <-fault; value != nil {
			panic(value)
		}
	}()
	first()
}

// Aside runs a function on a goroutine of its own, and waits for it. A solver whose coroutines pass between
// goroutines needs that: Go aborts the program if one is made where the caller has locked its thread.
func Aside(work func()) { Both(func() {}, work) }
