package project

import (
	"os"
	"path/filepath"
	"strings"
)

// Discover returns each directory at or under root that holds a wanted file, in the order of their
// paths. It enters neither hidden directories, nor node_modules, nor links to directories.
func Discover(root string, wanted func(name string) bool) ([]string, error) {
	entries, err := os.ReadDir(root)
	if err != nil {
		return nil, err
	}
	var own, below []string
	for _, entry := range entries {
		switch name := entry.Name(); {
		case !entry.IsDir():
			if wanted(name) {
				own = []string{root}
			}
		case !strings.HasPrefix(name, ".") && name != "node_modules":
			found, err := Discover(filepath.Join(root, name), wanted)
			if err != nil {
				return nil, err
			}
			below = append(below, found...)
		}
	}
	return append(own, below...), nil
}
