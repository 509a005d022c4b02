package fileset

import (
	"bytes"
	"slices"

	"github.com/blm-lang/blmc/internal/source/charset"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// Formatted is a file before and after [Format].
type Formatted struct {
	Before, After string // decoded to UTF-8
	Data          []byte // After, in the file's own encoding
}

// Format lays out a model file or a variable file canonically. It keeps comments, line ends, the
// encoding and any byte-order mark. After an error the file is returned as it was.
func Format(filename string, data []byte) (Formatted, lang.Diagnostics) {
	if len(data) > MaxSourceSize {
		return Formatted{Data: data}, lang.Diagnostics{TooLargeSource(filename, syntax.TopOf(filename))}
	}
	source, diags := decodeText(filename, data)
	result := Formatted{Before: source.UTF8, After: source.UTF8, Data: data}
	if diags.HasErrors() {
		return result, diags
	}
	file, diags := syntax.Parse(filename, source.UTF8, "")
	if diags.HasErrors() {
		return result, diags
	}
	after := file.Format()
	if after == result.Before {
		return result, nil
	}
	mark, faithful := bytes.CutSuffix(data, charset.Encode(result.Before, source.Encoding))
	if !faithful {
		return result, lang.Diagnostics{syntax.Problem(lang.CodeSyntax, syntax.TopOf(filename),
			"The file's encoding cannot be kept",
			"Some of its bytes are not characters of "+source.Encoding+". Save it as UTF-8.")}
	}
	result.After, result.Data = after, slices.Concat(mark, charset.Encode(after, source.Encoding))
	return result, nil
}
