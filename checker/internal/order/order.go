// Package order sorts many strings quickly, for the canonical order of keys and addresses.
package order

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"
)

// entry is a string's index and eight of its bytes, so that sorting seldom leaves the cache.
type entry struct {
	high, low uint32 // the eight bytes, in halves so that an entry needs no padding
	index     int32
}

func (e entry) chunk() uint64 { return uint64(e.high)<<32 | uint64(e.low) }

// Of returns the indexes of the strings in byte order, as if each were followed by the suffix.
// Equal strings keep their order.
func Of(texts []string, suffix string) []int32 {
	return By(len(texts), func(i int) string { return texts[i] }, suffix)
}

// By is [Of] for so many strings that are not in a list. It may ask for each several times.
func By(count int, text func(index int) string, suffix string) []int32 {
	entries := make([]entry, count)
	for i := range entries {
		entries[i].index = int32(i)
	}
	sorter{text, suffix}.sort(entries, 0)
	indexes := make([]int32, count)
	for i, e := range entries {
		indexes[i] = e.index
	}
	return indexes
}

type sorter struct {
	text   func(index int) string
	suffix string
}

// sort orders entries that agree on their first offset bytes.
func (s sorter) sort(entries []entry, offset int) {
	const fewEntries, longPrefix = 32, 64
	if len(entries) <= fewEntries || offset >= longPrefix {
		slices.SortFunc(entries, func(a, b entry) int {
			return cmp.Or(s.compare(s.text(int(a.index)), s.text(int(b.index))), cmp.Compare(a.index, b.index))
		})
		return
	}
	for i := range entries {
		chunk := s.chunk(s.text(int(entries[i].index)), offset)
		entries[i].high, entries[i].low = uint32(chunk>>32), uint32(chunk)
	}
	sortChunks(entries)
	for len(entries) > 0 {
		run := 1
		for run < len(entries) && entries[run].chunk() == entries[0].chunk() {
			run++
		}
		if run > 1 {
			s.sort(entries[:run], offset+8)
		}
		entries = entries[run:]
	}
}

func (s sorter) compare(a, b string) int {
	shared := min(len(a), len(b))
	if order := strings.Compare(a[:shared], b[:shared]); order != 0 {
		return order
	}
	// No more of the longer string than the suffix's length and one byte can matter.
	end := shared + len(s.suffix) + 1
	return strings.Compare(a[shared:min(end, len(a))]+s.suffix, b[shared:min(end, len(b))]+s.suffix)
}

func (s sorter) chunk(text string, offset int) uint64 {
	var bytes [8]byte
	filled := copy(bytes[:], text[min(offset, len(text)):])
	if filled < len(bytes) {
		copy(bytes[filled:], s.suffix[min(max(0, offset-len(text)), len(s.suffix)):])
	}
	return binary.BigEndian.Uint64(bytes[:])
}

// sortChunks is a radix sort from the lowest byte, which skips the bytes in which all agree.
func sortChunks(entries []entry) {
	var varying uint64
	for _, e := range entries {
		varying |= e.chunk() ^ entries[0].chunk()
	}
	if varying == 0 {
		return
	}
	from, to := entries, make([]entry, len(entries))
	for shift := 0; shift < 64; shift += 8 {
		if byte(varying>>shift) == 0 {
			continue
		}
		var next [256]int
		for _, e := range from {
			next[byte(e.chunk()>>shift)]++
		}
		start := 0
		for b, count := range next {
			next[b], start = start, start+count
		}
		for _, e := range from {
			b := byte(e.chunk() >> shift)
			to[next[b]] = e
			next[b]++
		}
		from, to = to, from
	}
	copy(entries, from)
}
