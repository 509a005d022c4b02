// Package units knows the units of time and size by name, for those who read them and those who print them.
package units

import "strings"

// Unit is a multiple of the second or the byte: Coefficient × 10^Exponent of them.
type Unit struct {
	Symbol      string
	Coefficient int64
	Exponent    int
	Word        string // spelled out, in the singular
}

// Durations returns the units of time, largest first. Months and years are absent: they have no one length.
func Durations() []Unit {
	return []Unit{
		{"w", 604800, 0, "week"},
		{"d", 86400, 0, "day"},
		{"h", 3600, 0, "hour"},
		{"m", 60, 0, "minute"},
		{"s", 1, 0, "second"},
		{"ms", 1, -3, "millisecond"},
		{"µs", 1, -6, "microsecond"},
		{"ns", 1, -9, "nanosecond"},
	}
}

// Sizes returns the units of size, largest first.
func Sizes() []Unit {
	return []Unit{
		{"EiB", 1 << 60, 0, "exbibyte"},
		{"EB", 1, 18, "exabyte"},
		{"PiB", 1 << 50, 0, "pebibyte"},
		{"PB", 1, 15, "petabyte"},
		{"TiB", 1 << 40, 0, "tebibyte"},
		{"TB", 1, 12, "terabyte"},
		{"GiB", 1 << 30, 0, "gibibyte"},
		{"GB", 1, 9, "gigabyte"},
		{"MiB", 1 << 20, 0, "mebibyte"},
		{"MB", 1, 6, "megabyte"},
		{"KiB", 1 << 10, 0, "kibibyte"},
		{"kB", 1, 3, "kilobyte"},
		{"B", 1, 0, "byte"},
	}
}

// Duration finds a unit of time by its symbol, word or usual abbreviation, in any case.
func Duration(name string) (Unit, bool) {
	switch strings.ToLower(name) {
	case "wk", "wks":
		name = "w"
	case "hr", "hrs":
		name = "h"
	case "min", "mins":
		name = "m"
	case "sec", "secs":
		name = "s"
	case "msec", "msecs":
		name = "ms"
	case "us":
		name = "µs"
	}
	return find(Durations(), name)
}

// Size finds a unit of size by its symbol or word, in any case, or as Kubernetes writes it ("Mi").
func Size(name string) (Unit, bool) {
	if len(name) == 2 && name[1] == 'i' {
		name += "B"
	}
	return find(Sizes(), name)
}

// Working returns the unit as it is where a day and a week have so many seconds. With 0, nothing changes.
func (u Unit) Working(day, week int64) Unit {
	switch {
	case u.Symbol == "d" && day > 0:
		u.Coefficient = day
	case u.Symbol == "w" && week > 0:
		u.Coefficient = week
	}
	return u
}

// Spells reports whether name is the unit's word, singular or plural.
func (u Unit) Spells(name string) bool {
	return strings.EqualFold(strings.TrimRight(name, "sS"), u.Word)
}

// Binary reports whether a unit of size is a power of 1,024.
func (u Unit) Binary() bool { return u.Exponent == 0 }

func find(among []Unit, name string) (Unit, bool) {
	for _, unit := range among {
		if strings.EqualFold(name, unit.Symbol) || unit.Spells(name) {
			return unit, true
		}
	}
	return Unit{}, false
}
