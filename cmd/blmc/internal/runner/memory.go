package runner

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/blm-lang/blmc/internal/source/memory"
)

// The first collection comes at 4 MiB times the percentage.
const (
	firstCollection = 64 << 20
	firstPercent    = 100 * firstCollection / (4 << 20)
)

// DelayFirstCollection lets the heap grow to about 64 MiB before it is first collected,
// which most runs never reach. After that, [pace] decides. GOGC overrides this.
func DelayFirstCollection() {
	if os.Getenv("GOGC") == "" {
		collectAt(firstPercent)
	}
}

// collectAt sets by what percentage the heap may grow before the next collection, and has [pace] run after that one.
func collectAt(percent int) {
	debug.SetGCPercent(percent)
	runtime.AddCleanup(new([64]byte), pace, struct{}{})
}

// pace keeps a large heap from doubling, as Go would let it. A collection takes time only for the
// memory that holds pointers, and most of a table or a search holds none. So the room for garbage follows that part.
func pace(struct{}) {
	const leastGrowth = 80 << 20
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	metrics.Read(samples)
	live, withPointers := samples[0].Value.Uint64(), samples[1].Value.Uint64()
	percent := 100 * max(leastGrowth, withPointers/3) / max(1, live)
	percent = min(max(percent, 10), 100)
	if live < firstCollection/2 { // Many small solves would otherwise collect every few megabytes.
		percent = min(100*(firstCollection-live)/max(1, live), firstPercent)
	}
	collectAt(int(percent))
}

// LimitMemory has the runtime collect garbage rather than grow past a limit, from before the model
// is loaded. A model that needs more still loads, only more slowly. Zero is no limit.
func LimitMemory(limit int64) {
	limit = withinCapacity(limit)
	if limit > 0 {
		debug.SetMemoryLimit(runtimeShare(limit))
	}
}

// runtimeShare returns the part of a limit on the whole process that the runtime may take. The rest is for the
// program's own code, and for the runtime's overshoot: it frees memory only after it has passed its limit.
func runtimeShare(limit int64) int64 {
	const code = 14 << 20
	return max(limit-code-limit/16, limit/2, leastRoom)
}

// withinCapacity lowers a limit, which is 0 for none, to what the process's address space allows.
func withinCapacity(limit int64) int64 {
	if capacity := memory.Capacity(); capacity > 0 && (limit == 0 || capacity < limit) {
		return capacity
	}
	return limit
}

// leastRoom keeps the collector from running without pause to free nothing.
const leastRoom = 16 << 20

// allotment divides the memory limit once the model is loaded. Both parts are 0 where there is no limit.
type allotment struct {
	search int64 // what the engine may hold, by its own count
	live   int64 // the most that the heap may hold after a collection
}

// allot also has the runtime collect garbage rather than grow past the limit.
func allot(limit int64) allotment {
	limit = withinCapacity(limit)
	if limit == 0 {
		return allotment{}
	}
	held := memory.HeapInUse()
	if held > limit/4 { // much of it may be garbage from loading
		debug.FreeOSMemory()
		held = memory.HeapInUse()
	}
	// A model that is too large for the limit still gets the room to give some answer.
	least := held + held/4 + leastRoom
	debug.SetMemoryLimit(max(runtimeShare(limit), least))
	// The last quarter is for what the engine does not count, and for garbage between collections.
	return allotment{search: max(1, (limit-held)/4*3), live: max(limit-limit/16, least)}
}

// watch calls stop if the heap holds more than it may before ctx ends. The engine counts only its
// largest structures, which makes it stop at the same point on every machine. This catches the rest.
func (a allotment) watch(ctx context.Context, stop func()) {
	if a.live == 0 {
		return
	}
	ticker := time.NewTicker(10 * time.Millisecond)
	defer ticker.Stop()
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		if metrics.Read(samples); int64(samples[0].Value.Uint64()) > a.live {
			stop()
			return
		}
	}
}
