package fileset

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Physical makes a path absolute, and follows the links to its directory, or to it if it is one. Unlike
// [filepath.Abs] it goes where the system would when .. follows a link, the working directory's included.
func Physical(path string) string {
	if working, err := os.Getwd(); err == nil && !filepath.IsAbs(path) && filepath.Separator == '/' {
		path = working + "/" + path
	} else if absolute, err := filepath.Abs(path); err == nil && filepath.Separator != '/' {
		path = absolute
	}
	dir, name := filepath.Split(path)
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		dir, name = path, ""
	}
	if resolved, err := resolve(dir); err == nil {
		dir = resolved
	}
	return filepath.Join(dir, name)
}

// repositoryOf returns the nearest directory around dir that holds a .git, or else dir.
func repositoryOf(dir string) string {
	for candidate := dir; ; {
		if _, err := os.Lstat(filepath.Join(candidate, ".git")); err == nil {
			return candidate
		}
		parent := filepath.Dir(candidate)
		if parent == candidate {
			return dir
		}
		candidate = parent
	}
}

// permit says why a path, with its links resolved, may not be read.
func (s *Set) permit(path string) error {
	refusal := errForbidden
	for _, allowed := range s.allowed {
		relative, err := filepath.Rel(allowed, path)
		if err != nil || !filepath.IsLocal(relative) {
			continue
		}
		isGitData := func(part string) bool { return strings.EqualFold(part, ".git") }
		if !slices.ContainsFunc(strings.Split(relative, string(filepath.Separator)), isGitData) {
			return nil
		}
		refusal = errGitData
	}
	return refusal
}
