package document

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/blm-lang/blmc/lang"
)

// runner is the program that wrote a test case, where it needs special care. No report says so outright.
type runner uint8

const (
	otherRunner runner = iota
	pytestRunner
	goRunner
	nodeRunner
)

func runnerOf(c *testCase, hasGoVersion bool) runner {
	switch {
	case strings.HasSuffix(c.file, ".py"):
		return pytestRunner
	case c.class == "test":
		return nodeRunner
	case c.suites == "pytest", strings.HasPrefix(c.name(), "test") && hasTestModule(c.class):
		return pytestRunner
	case isGoTest(c.name()) && (hasGoVersion || isGoPackage(c.class, c.suites)):
		return goRunner
	}
	return otherRunner
}

func isGoTest(name string) bool {
	prefixes := []string{"Test", "Example", "Fuzz", "Benchmark"}
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

// isGoPackage reports whether a class is its suite's import path, or the end of it. A Java class has a capital.
func isGoPackage(class, suite string) bool {
	return class != "" && strings.HasSuffix(suite, class) && !isCapitalized(class[strings.LastIndexAny(class, "./")+1:])
}

func isCapitalized(name string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeft(name, "_"))
	return unicode.IsUpper(first)
}

// identity is what tells one test from another.
type identity struct{ class, name string }

// mergeRepeats makes one test case of those that report the same test again: after a rerun, or when pytest's
// teardown fails. In other runners, tests of one name may well be different tests.
func mergeRepeats(tests []testCase) []testCase {
	first := make(map[identity]int, len(tests))
	merged := tests[:0]
	for _, c := range tests {
		if c.runner == pytestRunner || c.runner == goRunner {
			id := identity{c.class, c.writtenName}
			if i, seen := first[id]; seen && merged[i].file == c.file {
				merged[i].repeat(&c)
				continue
			}
			first[id] = len(merged)
		}
		merged = append(merged, c)
	}
	return merged
}

// repeat takes in a later report of the same test.
func (c *testCase) repeat(again *testCase) {
	if isTeardown := c.status == failed && again.status == errored; !isTeardown {
		c.status = again.status
	}
	earlier, isNumber := PlainNumber(c.time)
	later, alsoNumber := PlainNumber(again.time)
	switch {
	case !isNumber || !alsoNumber:
	case c.runner == pytestRunner:
		c.time = earlier.Add(later).String()
	case later.Cmp(earlier) > 0: // A rerun in Go may leave out subtests, so the longest run is the whole test.
		c.time = again.time
	}
}

// includeParallelSubtests raises the time of a Go test to the sum of its subtests' times.
// Go stops a test's clock before its parallel subtests start, so their parent seems to cost nothing.
func includeParallelSubtests(tests []testCase) {
	named := map[identity]int{}
	var order []int
	for i := range tests {
		if c := &tests[i]; c.runner == goRunner {
			named[identity{c.class, c.name()}] = i
			order = append(order, i)
		}
	}
	// A subtest's name is longer than its parent's, so this order visits it first.
	slices.SortStableFunc(order, func(a, b int) int { return len(tests[b].name()) - len(tests[a].name()) })
	below := map[int]subtests{}
	for _, i := range order {
		c := &tests[i]
		time, _ := PlainNumber(c.time)
		if sub := below[i]; sub.exceed(time) {
			time, c.time = sub.time, sub.time.String()
		}
		if parent, found := parentOf(c, named); found {
			below[parent] = subtests{below[parent].time.Add(time), below[parent].count + 1}
		}
	}
}

// parentOf finds the test that a subtest is in. The subtest's own name may hold slashes too.
func parentOf(c *testCase, named map[identity]int) (parent int, found bool) {
	const mostSlashes = 100
	name := c.name()
	for tries := 0; tries < mostSlashes && !found && strings.Contains(name, "/"); tries++ {
		name = name[:strings.LastIndexByte(name, '/')]
		parent, found = named[identity{c.class, name}]
	}
	return parent, found
}

// subtests is those directly under one test.
type subtests struct {
	time  lang.Number
	count int64
}

// exceed reports whether the subtests took longer than their parent, by more than Go's rounding to hundredths.
func (s subtests) exceed(parent lang.Number) bool {
	rounding := lang.NewNumber(5*(s.count+1), -3)
	return s.count > 0 && (s.time.Cmp(parent.Add(rounding)) > 0 || parent.Sign() == 0 && s.time.Sign() > 0)
}
