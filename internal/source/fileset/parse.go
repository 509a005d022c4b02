package fileset

import (
	"path/filepath"
	"strings"

	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// MaxSourceSize is the size in bytes of the largest model file or variable file.
const MaxSourceSize = 32 << 20

// TooLargeSource is the error for a text of more than [MaxSourceSize] bytes.
func TooLargeSource(name string, at lang.Range) lang.Diagnostic {
	return Unreadable(name, tooLarge(MaxSourceSize), at)
}

// ReadSource reads a model file or variable file as a model in dir would, without parsing it.
func ReadSource(dir, name string, allowed []string) ([]byte, lang.Diagnostics) {
	s, diags := Open(dir, allowed, nil)
	if diags.HasErrors() {
		return nil, diags
	}
	return s.ReadFile(name, MaxSourceSize, syntax.TopOf(filepath.ToSlash(name)))
}

// Parse reads and parses one of the model's own files, and collects the comments that
// start with a marker. It returns nil if the text cannot be had.
func (s *Set) Parse(name, marker string) (*syntax.File, lang.Diagnostics) {
	data, diags := s.ReadFile(name, MaxSourceSize, syntax.TopOf(name))
	if diags.HasErrors() {
		return nil, diags
	}
	return s.parse(name, data, marker)
}

// ParseGiven is Parse for a variable file that the user names; see [Set.ReadGiven].
func (s *Set) ParseGiven(path string) (*syntax.File, lang.Diagnostics) {
	filename, data, diags := s.ReadGiven(path, MaxSourceSize, lang.Range{})
	if diags.HasErrors() {
		return nil, diags
	}
	return s.parse(filename, data, "")
}

// isJSON also goes by the text, since a pipe has no name. No file of HCL starts with a bracket.
func isJSON(filename, text string) bool {
	return strings.EqualFold(filepath.Ext(filename), ".json") ||
		strings.IndexAny(strings.TrimLeft(text, " \t\r\n"), "{[") == 0
}

func (s *Set) parse(filename string, data []byte, marker string) (*syntax.File, lang.Diagnostics) {
	source, diags := decodeText(filename, data)
	s.AddSource(filename, source.UTF8)
	if diags.HasErrors() {
		return nil, diags
	}
	if marker == "" && isJSON(filename, source.UTF8) { // only a model file has a marker
		return syntax.ParseJSON(filename, source.UTF8)
	}
	return syntax.Parse(filename, source.UTF8, marker)
}
