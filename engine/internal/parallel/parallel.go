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
