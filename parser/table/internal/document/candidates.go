package document

import (
	"slices"
	"strconv"
	"strings"
)

// The limits on the search for where the rows of a JSON file could be.
const (
	mostTopValues  = 1000
	mostLevels     = 5
	mostCandidates = 1000
	mostPaths      = 12
	pathsAdvised   = 5
)

// RowPaths returns the paths of the lists of objects in a JSON file, those with the most cells first.
// Where there is no such list, it returns the objects at the top. It leaves out the path that was read.
func (d *Document) RowPaths() []string {
	s := survey{cells: map[string]int{}}
	for _, v := range d.firstValues {
		s.walk(v, "", 0)
	}
	slices.SortStableFunc(s.lists, func(a, b string) int { return s.cells[b] - s.cells[a] })
	paths := s.lists
	if len(paths) == 0 && d.isWrapper {
		paths = s.objects
	}
	paths = slices.DeleteFunc(paths, func(path string) bool { return path == d.rowPath })
	return paths[:min(len(paths), mostPaths)]
}

// survey gathers the places that could hold rows, in the order of the file.
type survey struct {
	lists, objects []string
	cells          map[string]int // by the path of a list: the plain values in its objects
}

// walk returns how many cells a value would fill in a row.
func (s *survey) walk(v value, path string, level int) (cells int) {
	switch {
	case level > mostLevels || len(path) > longestName:
	case v.listsObjects():
		if _, seen := s.cells[path]; !seen && len(s.lists) < mostCandidates {
			s.lists = append(s.lists, path)
			s.cells[path] = 0
		}
		for item := range v.parts {
			if item.isObject() {
				cells += s.walk(item, path, level)
			}
		}
		if _, kept := s.cells[path]; kept {
			s.cells[path] += cells
		}
	case v.isObject():
		if level == 1 && len(s.objects) < mostPaths && !slices.Contains(s.objects, path) {
			s.objects = append(s.objects, path)
		}
		for name, member := range v.members() {
			cells += s.walk(member, strings.TrimPrefix(path+"."+name.unquoted(), "."), level+1)
		}
		return cells
	}
	return 1
}

// AdviseRows words the paths at which the rows may be, or returns "" if there are none.
func AdviseRows(paths []string) string {
	if len(paths) == 0 {
		return ""
	}
	advice := " If the rows lie deeper in the file, say where, as in rows = " + strconv.Quote(paths[0]) + "."
	var others []string
	for _, path := range paths[1:min(len(paths), pathsAdvised)] {
		others = append(others, strconv.Quote(path))
	}
	if len(others) > 0 {
		advice += " They could also be at " + strings.Join(others, " or ") + "."
	}
	return advice
}
