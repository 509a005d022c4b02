package fileset

import (
	"path/filepath"
	"slices"
	"strings"
)

// ModelSuffix ends the name of a model file.
const ModelSuffix = ".blm.hcl"

// IsModelFile reports whether a file of this name belongs to the model of its directory.
// Hidden files, such as editors' lock files, do not.
func IsModelFile(name string) bool { return hasSuffix(filepath.Base(name), ModelSuffix) }

// IsVariableFile reports whether a file of this name holds values for variables.
func IsVariableFile(name string) bool { return hasSuffix(filepath.Base(name), ".blmvars") }

// IsAutoVariableFile reports whether a file of this name gives its values without being asked for.
func IsAutoVariableFile(name string) bool {
	return hasSuffix(strings.TrimSuffix(filepath.Base(name), ".json"), ".auto.blmvars")
}

// IsTable reports whether a file is named like a table.
func IsTable(name string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".xlsx", ".json", ".jsonl", ".ndjson", ".xml"},
		strings.ToLower(filepath.Ext(name)))
}

func hasSuffix(name, suffix string) bool {
	return strings.HasSuffix(name, suffix) && !strings.HasPrefix(name, ".")
}
