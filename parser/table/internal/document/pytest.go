package document

import (
	"path"
	"slices"
	"strings"
)

// pytest runs a test by its node ID, such as tests/test_cart.py::TestTax::test_vat, but does not report it.
// It reports the class tests.test_cart.TestTax, after any --junit-prefix, and the file that holds the test's code.
// For an inherited or imported test, that is another file than the one in the ID.

// longestPath keeps a huge path that all the tests of a suite share from being rewritten for each.
const longestPath = 4096

// pythonModules is what a whole report shows of how its classes map to files.
type pythonModules struct {
	prefix string            // what --junit-prefix put before each class, with its dot
	files  map[string]string // by the names of their modules
	dirs   map[string]string // likewise, since a directory's name may hold a dot
	starts map[origin]string // see [pythonModules.startOfID]
}

// origin is what the tests of one class have in common.
type origin struct{ class, file string }

func newPythonModules(tests []testCase) *pythonModules {
	m := &pythonModules{files: map[string]string{}, dirs: map[string]string{}, starts: map[origin]string{}}
	var prefixes []string
	seen := map[origin]bool{}
	for i := range tests {
		c := &tests[i]
		if !strings.HasSuffix(c.file, ".py") || len(c.file) > longestPath || seen[origin{c.class, c.file}] {
			continue
		}
		seen[origin{c.class, c.file}] = true
		module := moduleOf(c.file)
		if prefix, found := prefixBefore(module, c.class); found {
			m.files[module] = c.file
			prefixes = append(prefixes, prefix)
		}
		if end := strings.LastIndexAny(c.file, `/\`); end > 0 {
			m.dirs[module[:end]] = c.file[:end+1]
		}
	}
	if len(prefixes) > 0 {
		m.prefix = slices.MinFunc(prefixes, func(a, b string) int { return len(a) - len(b) })
	}
	// What is not before every class is a package, in which a module has the name of one further out.
	lacksPrefix := func(c testCase) bool { return !strings.HasPrefix(c.class+".", m.prefix) }
	if m.prefix != "" && slices.ContainsFunc(tests, lacksPrefix) {
		m.prefix = ""
	}
	return m
}

// moduleOf turns tests/test_cart.py into tests.test_cart.
func moduleOf(file string) string {
	return strings.ReplaceAll(strings.ReplaceAll(strings.TrimSuffix(file, ".py"), "/", "."), `\`, ".")
}

// prefixBefore returns what a class has before a module's name, if only classes follow that name.
func prefixBefore(module, class string) (prefix string, found bool) {
	at := strings.Index("."+class+".", "."+module+".")
	if at < 0 || hasTestModule(class[at+len(module):]) {
		return "", false
	}
	return class[:at], true
}

// nodeID returns the ID that pytest takes for a test, or "" if the report does not show it.
func (m *pythonModules) nodeID(c *testCase) string {
	name := c.name()
	if c.file == "" || len(c.file) > longestPath || name == "" || len(c.class) > longestPath {
		return ""
	}
	class := c.class
	if m.prefix != "" {
		class = strings.TrimSuffix(strings.TrimPrefix(class+".", m.prefix), ".")
	}
	isProse := slices.Contains([]string{".txt", ".rst", ".md"}, path.Ext(name))
	isDoctest := isProse && strings.HasSuffix(c.file, name) && class == moduleOf(c.file)
	switch {
	case c.runner != pytestRunner && !isDoctest:
		return ""
	case class == "" && name == moduleOf(c.file): // The whole module was skipped, or could not be imported.
		return c.file
	case class == "":
		return ""
	}
	if start := m.startOfID(origin{class, c.file}); start != "" {
		return start + "::" + name
	}
	return ""
}

// startOfID returns the file and the classes of a node ID, or "". It works them out once for each class.
func (m *pythonModules) startOfID(from origin) string {
	start, known := m.starts[from]
	if !known {
		file, classes := m.split(from.class, from.file)
		start = strings.Join(append([]string{file}, classes...), "::")
		m.starts[from] = start
	}
	return start
}

// split finds the file and the classes in a name such as tests.test_cart.TestTax.
func (m *pythonModules) split(class, codeFile string) (file string, classes []string) {
	parts, own := strings.Split(class, "."), moduleOf(codeFile)
	if prefix, found := prefixBefore(own, class); found && prefix == "" {
		return codeFile, parts[strings.Count(own, ".")+1:]
	}
	length := m.lengthOfModule(parts)
	if length == 0 {
		return "", nil
	}
	if known := m.files[strings.Join(parts[:length], ".")]; known != "" {
		return known, parts[length:]
	}
	for start := length - 1; start > 0; start-- {
		if dir := m.dirs[strings.Join(parts[:start], ".")]; dir != "" {
			return dir + strings.Join(parts[start:length], dir[len(dir)-1:]) + ".py", parts[length:]
		}
	}
	return strings.Join(parts[:length], "/") + ".py", parts[length:]
}

// lengthOfModule counts the parts of a name that come before its classes, which have capitals.
func (m *pythonModules) lengthOfModule(parts []string) int {
	length := len(parts)
	for ; length > 0; length-- {
		part := parts[length-1]
		if part == strings.ToLower(part) || hasTestModule(part) || m.files[strings.Join(parts[:length], ".")] != "" {
			break
		}
	}
	return length
}

// hasTestModule reports whether a dotted name has a part that pytest would collect as a file by default.
func hasTestModule(name string) bool {
	return strings.Contains("."+name, ".test_") || strings.Contains(name+".", "_test.")
}
