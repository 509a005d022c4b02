// Package memory keeps a model from being read past a limit on the process's address space, as `ulimit -v` sets.
//
// Go cannot recover from a failed allocation: it aborts with a dump. So whoever is about to
// allocate much asks [Fits] first, and [Exhausted] catches what grows a little at a time.
// Where there is no such limit, everything fits.
package memory

import (
	"context"
	"fmt"
	"runtime"
	"runtime/metrics"
	"time"
)

// Summary is that of an error about what does not fit.
const Summary = "Not enough memory"

// Advice says what the limit is, and what to do.
func Advice() string {
	limit, _ := addressSpace()
	return fmt.Sprintf("The process may use %d MiB of address space. "+
		"Raise that limit (ulimit -v), or make the model smaller, for example with a table's where.", limit>>20)
}

// Capacity returns how large the heap should grow before it is collected, which leaves some room for gaps in it. It
// is 0 if there is no limit.
func Capacity() int64 { return room() / 4 * 3 }

// room returns the address space that the heap can have in all, or 0 if there is no limit.
func room() int64 {
	limit, used := addressSpace()
	if limit == 0 {
		return 0
	}
	// The runtime reserves over a gigabyte that it never fills.
	reserved := used - read("/memory/classes/total:bytes")
	return max(8, limit-reserved)
}

// Fits reports whether there is room for so many more bytes.
func Fits(bytes int64) bool {
	const small = 1 << 20
	if bytes < small {
		return true
	}
	capacity := room() / 8 * 7
	if capacity == 0 || HeapInUse()+bytes <= capacity {
		return true
	}
	runtime.GC()
	return HeapInUse()+bytes <= capacity
}

// Exhausted returns a channel that is closed if the address space is nearly used up before ctx ends.
func Exhausted(ctx context.Context) <-chan struct{} {
	limit, used := addressSpace()
	if limit == 0 {
		return nil
	}
	exhausted, most := make(chan struct{}), limit-(limit-used)/8
	go func() {
		for ; ctx.Err() == nil; time.Sleep(2 * time.Millisecond) {
			if _, used := addressSpace(); used > most {
				close(exhausted)
				return
			}
		}
	}()
	return exhausted
}

// HeapInUse avoids runtime.ReadMemStats, which stops the world and takes a sixth of a small run's page faults.
func HeapInUse() int64 { return read("/memory/classes/heap/objects:bytes") }

func read(metric string) int64 {
	samples := []metrics.Sample{{Name: metric}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64())
}
