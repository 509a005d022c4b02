package document

import (
	"encoding/json"
	"errors"
	"io"
	"iter"
	"strings"
)

// encoding/json checks the syntax and decodes escapes. It cannot say where a value is, short of
// a token at a time, which is several times slower. So the checked text is then cut up here.

const jsonSpace = " \t\r\n"

// value is a piece of valid JSON.
type value struct {
	text   string
	offset int
}

func (v value) end() int       { return v.offset + len(v.text) }
func (v value) isObject() bool { return v.text[0] == '{' }
func (v value) isList() bool   { return v.text[0] == '[' }
func (v value) isNull() bool   { return v.text[0] == 'n' || v.text == "NaN" }

func (v value) listsObjects() bool {
	return v.isList() && strings.TrimLeft(v.text[1:], jsonSpace)[0] == '{'
}

// describe says what kind of value it is, for a message.
func (v value) describe() string {
	switch v.text[0] {
	case '{':
		return "an object"
	case '[':
		return "a list"
	case '"':
		return "text"
	case 't', 'f', 'n', 'N':
		return v.text
	}
	return "a number"
}

// topValues checks the syntax, and returns the values at the top of the file: one, or in JSON Lines many.
func (d *Document) topValues() (values []value) {
	source, strict := d.Store.Source, withoutNonFinite(d.Store.Source)
	for decoder := json.NewDecoder(strings.NewReader(strict)); ; {
		start := int(decoder.InputOffset())
		err := decoder.Decode(&checked{})
		switch {
		case errors.Is(err, io.EOF):
			return values
		case err != nil:
			d.malformed(strict, start)
			return nil
		}
		end := int(decoder.InputOffset())
		text := strings.TrimLeft(source[start:end], jsonSpace)
		values = append(values, value{text, end - len(text)})
	}
}

// withoutNonFinite lets the NaN and Infinity that Python writes pass the check of the syntax. It puts an empty
// list of the same length in their place, which moves no offset and does no harm inside a string.
func withoutNonFinite(source string) string {
	for _, word := range [...]string{"NaN", "-Infinity", "Infinity"} {
		source = strings.ReplaceAll(source, word, "["+strings.Repeat(" ", len(word)-len("[]"))+"]")
	}
	return source
}

// checked takes any value, and keeps nothing of it.
type checked struct{}

func (*checked) UnmarshalJSON([]byte) error { return nil }

// malformed reports the syntax error in the value that starts at an offset.
// It decodes that again, since only Unmarshal gives an exact offset.
func (d *Document) malformed(source string, start int) {
	err := json.Unmarshal([]byte(source[start:]), &checked{})
	offset := len(source)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = start + int(syntax.Offset) - 1
	}
	rest, before := source[max(offset, 0):], strings.TrimRight(source[:max(offset, 0)], jsonSpace)
	advice := ""
	switch {
	case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "/*"), strings.HasPrefix(rest, "#"):
		advice = " JSON has no comments."
	case strings.HasPrefix(rest, "'"):
		advice = " JSON puts text in double quotes."
	case strings.HasSuffix(before, ",") && strings.IndexAny(rest, "]}") == 0:
		advice = " Remove the comma after the last item."
	case strings.HasSuffix(before, "[") && strings.HasPrefix(rest, "["),
		strings.HasSuffix(before, ":") && strings.HasPrefix(rest, "{"):
		d.fail(tooDeep(), offset) // nothing else is wrong with a value there
	case strings.TrimSpace(rest) == "":
		offset = len(before) - 1
	}
	d.refuse(offset, "Malformed JSON in a table", "The file is not valid JSON: %v.%s", err, advice)
}

// parts yields a list's items, or an object's names and values in turn.
func (v value) parts(yield func(value) bool) {
	for at := 1; ; {
		for strings.IndexByte(jsonSpace+",:", v.text[at]) >= 0 {
			at++
		}
		if at == len(v.text)-1 {
			return
		}
		end := at + lengthOfValue(v.text[at:])
		if !yield(value{v.text[at:end], v.offset + at}) {
			return
		}
		at = end
	}
}

// members yields an object's names, which are values of text, each with its value.
func (v value) members() iter.Seq2[value, value] {
	return func(yield func(name, member value) bool) {
		var name value
		for part := range v.parts {
			if name.text == "" {
				name = part
				continue
			}
			if !yield(name, part) {
				return
			}
			name = value{}
		}
	}
}

// lengthOfValue measures the value that a text starts with. A closing bracket must follow it somewhere.
func lengthOfValue(text string) int {
	if first := text[0]; first != '"' && first != '{' && first != '[' {
		return strings.IndexAny(text, jsonSpace+",]}")
	}
	for at, depth := 0, 0; ; at++ {
		switch text[at] {
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		case '"':
			for at++; text[at] != '"'; at++ {
				if text[at] == '\\' {
					at++
				}
			}
		}
		if depth == 0 {
			return at + 1
		}
	}
}

// unquoted returns what a value of text says.
func (v value) unquoted() string {
	if !strings.Contains(v.text, `\`) {
		return v.text[1 : len(v.text)-1]
	}
	var text string
	_ = json.Unmarshal([]byte(v.text), &text) // it has been checked
	return text
}
