package document

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// The columns of a JUnit report that are more than text.
const (
	IDColumn   = "id"
	TimeColumn = "time"
)

// The values of the status column.
const passed, skipped, errored, failed = "passed", "skipped", "error", "failed"

// element is an open element, with what the test cases in it take from it.
type element struct {
	name   xml.Name
	suites string // the names of the suites so far, from the outermost
	file   string
	isGo   bool // a property of the suite gives Go's version
	test   int  // the index of the test case that it is, or -1
}

// testCase is a <testcase> element.
type testCase struct {
	writtenName  string // with any spaces around it
	class, file  string
	suites       string
	time, status string
	runner       runner
	start, end   int // of its tag
}

func (c *testCase) name() string { return strings.TrimSpace(c.writtenName) }

// junitReader walks a report. Runners disagree on much, so it asks only for <testcase> elements, at any depth.
type junitReader struct {
	*Document
	open  []element // after one for the file itself
	tests []testCase
	cells map[string]grid.Cell
}

// ReadJUnit reads a test report, with a row for each test case. It returns no document and no fault
// for XML of another kind. The decoder knows only the five built-in entities, and never opens another file.
func ReadJUnit(source string) (*Document, *grid.Fault) {
	d := &Document{Store: grid.Store{Source: source}, Key: IDColumn}
	r := junitReader{Document: d, open: []element{{test: -1}}, cells: map[string]grid.Cell{}}
	const mostExpected = 1 << 20 // as a comment could hold any number of them
	r.tests = make([]testCase, 0, min(strings.Count(source, "<testcase"), mostExpected))
	isReport := false
	for next, fault := range tags(wellFormed(source)) {
		switch {
		case fault != nil:
			r.malformed(fault.offset, fault.problem)
		case !isReport && !slices.Contains([]string{"testsuites", "testsuite", "testcase"}, next.Name.Local):
			return nil, nil
		case next.closes:
			r.leave(next)
		default:
			r.enter(next)
		}
		if d.fault != nil {
			return d, d.fault
		}
		isReport = true
	}
	if !isReport {
		return nil, nil
	}
	if len(r.open) > 1 {
		r.malformed(len(strings.TrimRight(source, " \t\r\n"))-1,
			"<"+r.open[len(r.open)-1].name.Local+"> is never closed")
	}
	r.addRows()
	return d, d.fault
}

func (r *junitReader) malformed(offset int, problem string) {
	advice := "Have the test runner write it again, and let it finish."
	if strings.HasPrefix(r.Store.Source[max(offset, 0):], ";") {
		advice = "Entities that a DOCTYPE declares are never read."
	}
	r.refuse(offset, "Malformed XML in a table", "The file is not well-formed XML: %.200s. %s", problem, advice)
}

func (r *junitReader) leave(end *tag) {
	last := len(r.open) - 1
	if r.open[last].name != end.Name {
		r.malformed(end.start, "</"+end.Name.Local+"> does not close the last open element")
		return
	}
	r.open = r.open[:last]
}

func (r *junitReader) enter(start *tag) {
	around := r.open[len(r.open)-1]
	opened := around
	opened.name, opened.test = start.Name, -1
	switch {
	case len(r.open) > maxDepth:
		r.fail(tooDeep(), start.start)
	case start.Name.Local == "testcase":
		opened.test = len(r.tests)
		r.tests = append(r.tests, newTestCase(start, around))
	case start.Name.Local == "testsuite":
		opened.suites = strings.TrimSpace(around.suites + " " + start.attribute("name"))
		opened.file = cmp.Or(start.attribute("file"), start.attribute("filepath"), around.file)
		r.shared(opened.suites, start.start) // held to the limits even if no test case uses it
	case start.Name.Local == "property" && start.attribute("name") == "go.version" && len(r.open) > 1:
		r.open[len(r.open)-2].isGo = true // the suite around the <properties>
	case around.test >= 0:
		// A test that failed and then passed has <flakyFailure>, which is no outcome.
		test := &r.tests[around.test]
		if outcome := outcomeOf(start.Name.Local); severity(outcome) > severity(test.status) {
			test.status = outcome
		}
	}
	if !start.empty {
		r.open = append(r.open, opened)
	}
}

func newTestCase(start *tag, around element) testCase {
	c := testCase{
		writtenName: start.written("name"),
		class:       start.attribute("classname"),
		file:        cmp.Or(start.attribute("file"), around.file),
		suites:      around.suites,
		time:        start.attribute("time"),
		status:      cmp.Or(outcomeOf(start.attribute("status")), outcomeOf(start.attribute("result")), passed),
		start:       start.start,
		end:         start.end,
	}
	c.runner = runnerOf(&c, around.isGo)
	return c
}

// addRows makes a row of each test.
func (r *junitReader) addRows() {
	tests := mergeRepeats(r.tests)
	includeParallelSubtests(tests)
	modules := newPythonModules(tests)
	r.Places, r.starts = make([]grid.Place, 0, len(tests)), make([]lang.Pos, 0, len(tests))
	for _, name := range [...]string{IDColumn, "name", "classname", "file", TimeColumn, "status", "suite"} {
		r.Columns = append(r.Columns, &Column{Name: name, Cells: make([]grid.Cell, 0, len(tests))})
	}
	for i := 0; i < len(tests) && r.fault == nil; i++ {
		c := &tests[i]
		if c.runner == nodeRunner { // It escapes quotes twice.
			c.writtenName = strings.ReplaceAll(c.writtenName, "&quot;", `"`)
			c.suites = strings.ReplaceAll(c.suites, "&quot;", `"`)
		}
		id := cmp.Or(modules.nodeID(c), c.plainID())
		r.addRow(c.start, c.end)
		for field, cell := range [...]grid.Cell{
			r.addWritten(id, writtenID(id, c.writtenName, c.class), c.start),
			r.add(c.writtenName, c.start),
			r.shared(c.class, c.start),
			r.shared(c.file, c.start),
			r.add(c.time, c.start),
			r.shared(c.status, c.start),
			r.shared(c.suites, c.start),
		} {
			r.Columns[field].Cells = append(r.Columns[field].Cells, cell)
		}
	}
}

func severity(status string) int {
	return slices.Index([]string{passed, skipped, errored, failed}, status)
}

// shared is add, for text that many rows have.
func (r *junitReader) shared(text string, offset int) grid.Cell {
	r.added += len(text) / 8 // looking it up takes time too
	cell, seen := r.cells[text]
	if !seen || r.overBudget() {
		cell = r.add(text, offset)
		r.cells[text] = cell
	}
	return cell
}

// outcomeOf reads the name of an element in a test case, or the attribute that GoogleTest and CTest use.
// It returns "" for anything that leaves a test passed.
func outcomeOf(word string) string {
	switch strings.ToLower(word) {
	case "failure", "failed", "fail":
		return failed
	case "error":
		return errored
	case "skipped", "notrun", "disabled", "suppressed":
		return skipped
	}
	return ""
}

// plainID names a test as its runner does, as far as the report shows how.
func (c *testCase) plainID() string {
	switch name := c.name(); {
	case name == "" || name == c.class: // jest-junit writes the full title in both
		return c.class
	case c.class == "" || c.class == "test":
		return strings.TrimSpace(c.suites + " " + name)
	default:
		return c.class + "." + name
	}
}

// writtenID puts the spaces around a test's name back into the id that ends with it.
func writtenID(id, writtenName, class string) string {
	name := strings.TrimSpace(writtenName)
	if name == writtenName || name == "" {
		return id
	}
	if name == class { // jest-junit starts with a space where a test is in no describe block
		return strings.TrimPrefix(writtenName, " ")
	}
	return strings.TrimSuffix(id, name) + writtenName
}

func (t *tag) attribute(name string) string {
	return strings.TrimSpace(grid.Attribute(t.StartElement, name))
}

func (t *tag) written(name string) string {
	for _, candidate := range t.Attr {
		if candidate.Name.Local == name && candidate.Name.Space == "" {
			return candidate.Value
		}
	}
	return ""
}
