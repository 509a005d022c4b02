package decide

// Stop is the reason that a solve ended before its guarantee, spelled as in JSON output.
type Stop string

// The reasons to stop.
const (
	NotStopped  Stop = ""
	TimeLimit   Stop = "time-limit"
	MemoryLimit Stop = "memory-limit"
	Interrupt   Stop = "interrupt"
)
