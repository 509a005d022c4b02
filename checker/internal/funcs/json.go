package funcs

import (
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

func jsonEncode(c *Call) (value.Value, *value.Fault) { return c.encodeJSON(c.Args[0]) }

func (c *Call) encodeJSON(v value.Value) (value.Value, *value.Fault) {
	const stepsPerWeight = 10
	var out strings.Builder
	fault := c.Spend(stepsPerWeight * v.Weight())
	if fault == nil {
		fault = writeJSON(&out, v)
	}
	if fault != nil {
		return value.Value{}, fault
	}
	return c.NewString(out.String())
}

func writeJSON(out *strings.Builder, v value.Value) *value.Fault {
	if v.IsCollection() {
		return writeJSONCollection(out, v)
	}
	if v.Kind() == value.Null {
		out.WriteString("null")
		return nil
	}
	s, fault := v.AsString()
	switch v.Kind() {
	case value.String:
		s = quoteJSON(s)
	case value.Number:
		s = v.Number().String() // a cell's 007 is not JSON
	}
	out.WriteString(s)
	if fault != nil {
		return fault
	}
	return value.CheckText(out.Len())
}

func writeJSONCollection(out *strings.Builder, v value.Value) *value.Fault {
	brackets := "[]"
	if v.Kind() == value.Map {
		brackets = "{}"
	}
	out.WriteByte(brackets[0])
	for i := range v.Len() {
		if i > 0 {
			out.WriteByte(',')
		}
		if v.Kind() == value.Map {
			out.WriteString(quoteJSON(v.KeyAt(i)) + ":")
		}
		if fault := writeJSON(out, v.At(i)); fault != nil {
			return fault
		}
	}
	out.WriteByte(brackets[1])
	return value.CheckText(out.Len())
}

func quoteJSON(s string) string {
	quoted, _ := json.Marshal(s) // a string always marshals
	return string(quoted)
}

// jsonReader builds a value from tokens, so that depth and size are bounded as it goes.
type jsonReader struct {
	*Call
	source  string
	decoder *json.Decoder
}

func jsonDecode(c *Call) (value.Value, *value.Fault) {
	source, fault := c.document(1)
	if fault != nil {
		return value.Value{}, fault
	}
	r := jsonReader{c, source, json.NewDecoder(strings.NewReader(source))}
	r.decoder.UseNumber()
	v, fault := r.read(0)
	if fault != nil {
		return value.Value{}, c.blame(0, fault)
	}
	if _, err := r.decoder.Token(); !errors.Is(err, io.EOF) {
		return r.malformed(errors.New("more text follows the value"))
	}
	return v, nil
}

func (r jsonReader) malformed(err error) (value.Value, *value.Fault) {
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	line := 1 + strings.Count(r.source[:min(len(r.source), int(r.decoder.InputOffset()))], "\n")
	return r.reject(0, "This is not valid JSON, near its line %d. %s", line, sentence(err))
}

func (r jsonReader) read(depth int) (value.Value, *value.Fault) {
	const stepsPerToken = 40
	if fault := r.Spend(stepsPerToken); fault != nil {
		return value.Value{}, fault
	}
	token, err := r.decoder.Token()
	if err != nil {
		return r.malformed(err)
	}
	switch token := token.(type) {
	case bool:
		return value.OfBool(token), nil
	case string:
		return r.NewString(token)
	case json.Number:
		return value.OfString(token.String()).ToNumber()
	case json.Delim:
		if depth >= value.MaxDepth {
			return value.Value{}, value.DepthFault()
		}
		return r.readCollection(token == '{', depth+1)
	}
	return value.Value{}, nil
}

func (r jsonReader) readCollection(isObject bool, depth int) (value.Value, *value.Fault) {
	var keys []string
	var items []value.Value
	for r.decoder.More() {
		item, fault := r.read(depth)
		if fault == nil && isObject {
			key, _ := item.AsString() // the decoder allows nothing else here
			keys = append(keys, key)
			item, fault = r.read(depth)
		}
		if fault != nil {
			return value.Value{}, fault
		}
		items = append(items, item)
	}
	if _, err := r.decoder.Token(); err != nil {
		return r.malformed(err)
	}
	if !isObject {
		return r.NewList(items)
	}
	return r.newDocumentMap(keys, items)
}

// newDocumentMap refuses a key that a document gives twice, since one of the values would be lost in silence.
func (c *Call) newDocumentMap(keys []string, items []value.Value) (value.Value, *value.Fault) {
	object, fault := c.NewMap(keys, items)
	if fault == nil && object.Len() < len(keys) {
		key, _ := firstRepeat(keys)
		fault = value.Faultf(lang.CodeDuplicateKey, "Duplicate key", "The document gives the key %s twice in one map.",
			text.Quote(key))
	}
	return object, fault
}
