// Package jsonout writes tagged structs as JSON. It differs from encoding/json in three ways:
// a long list is streamed, a nil slice is an empty array, and the layout suits a diff.
//
// A field's tag is `json:"name"` or `json:"name,omitzero"`. The members of an embedded struct are
// written in place, unless it is a nil pointer. The tag `layout:"line"` puts an object, or each item
// of an array, on one line. Values are strings, booleans, integers, [lang.Number], structs, slices,
// [Stream], [Object] and pointers to those.
package jsonout

import (
	"bufio"
	"reflect"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/blm-lang/blmc/internal/fault"
	"github.com/blm-lang/blmc/lang"
)

// Stream is an array whose items are made one at a time, as they are written. The zero value is empty.
type Stream[T any] struct {
	length int
	item   func(int) T
	shared bool // item may be called from two goroutines at once
}

// OnTwoCores lets two cores make the items of a long stream. Its function must not change anything.
func (s Stream[T]) OnTwoCores() Stream[T] {
	s.shared = true
	return s
}

// Each returns the stream of what a function makes of each member of a list.
func Each[S, T any](list []S, item func(S) T) Stream[T] {
	return Range(len(list), func(i int) T { return item(list[i]) })
}

// Range returns the stream of what a function makes of 0 to length-1.
func Range[T any](length int, item func(int) T) Stream[T] {
	return Stream[T]{length: length, item: item}
}

// Object is an object whose names are data, with a text for each. It is written in its order, on one line.
type Object []lang.Label

type streamer interface {
	items() (int, func(int) reflect.Value)
	itemType() reflect.Type
	isShared() bool
}

func (s Stream[T]) itemType() reflect.Type { return reflect.TypeFor[T]() }

func (s Stream[T]) isShared() bool { return s.shared }

func (s Stream[T]) items() (int, func(int) reflect.Value) {
	current := new(T)
	return s.length, func(i int) reflect.Value {
		*current = s.item(i)
		return reflect.ValueOf(current).Elem()
	}
}

// Write writes a document: one value, or one object with the members of several structs.
// Errors stay in out until it is flushed.
func Write(out *bufio.Writer, parts ...any) {
	e := encoder{out: out}
	if len(parts) == 1 {
		e.value(reflect.ValueOf(parts[0]), &shape{})
	} else {
		e.container('{', '}', false, func() {
			for _, part := range parts {
				e.members(reflect.ValueOf(part), &shape{})
			}
		})
	}
	_, _ = out.Write(append(e.text, '\n'))
}

type encoder struct {
	out    *bufio.Writer // nil to keep all the text
	text   []byte        // not yet written to out
	depth  int
	inline bool // the open container is on one line
	empty  bool // the open container has no member yet
}

// shape is what the tags say of one field. It is read once, however many items of a list have that field.
type shape struct {
	key                      string // quoted, with its colon
	embedded, omitZero, line bool
	fields                   []shape // of the struct that it holds, once one has been met
}

func (e *encoder) value(v reflect.Value, s *shape) {
	switch v.Kind() {
	case reflect.String:
		e.text = appendQuoted(e.text, v.String())
	case reflect.Bool:
		e.text = strconv.AppendBool(e.text, v.Bool())
	case reflect.Slice:
		if v.Type() == reflect.TypeFor[Object]() {
			e.object(v.Interface().(Object))
		} else {
			e.array(v.Len(), v.Index, s)
		}
	case reflect.Pointer:
		if v.IsNil() {
			e.text = append(e.text, "null"...)
		} else {
			e.value(v.Elem(), s)
		}
	case reflect.Struct:
		e.structure(v, s)
	default:
		e.text = strconv.AppendInt(e.text, v.Int(), 10)
	}
}

func (e *encoder) structure(v reflect.Value, s *shape) {
	if number, ok := reflect.TypeAssert[lang.Number](v); ok {
		if whole, ok := number.Int64(); ok {
			e.text = strconv.AppendInt(e.text, whole, 10)
		} else {
			e.text = append(e.text, number.String()...)
		}
	} else if v.Type().Implements(reflect.TypeFor[streamer]()) {
		e.stream(v.Interface().(streamer), s)
	} else {
		e.container('{', '}', s.line, func() { e.members(v, s) })
	}
}

func (e *encoder) object(members Object) {
	e.container('{', '}', true, func() {
		for _, member := range members {
			e.separate()
			e.text = append(appendQuoted(e.text, member.Name), ": "...)
			e.text = appendQuoted(e.text, member.Value)
		}
	})
}

func (e *encoder) array(length int, item func(int) reflect.Value, s *shape) {
	e.container('[', ']', false, func() { e.items(0, length, item, s) })
}

func (e *encoder) items(from, to int, item func(int) reflect.Value, s *shape) {
	const batch = 64 << 10
	for i := from; i < to; i++ {
		e.separate()
		e.value(item(i), s)
		if len(e.text) >= batch && e.out != nil {
			_, _ = e.out.Write(e.text)
			e.text = e.text[:0]
		}
	}
}

// stream has a second encoder prepare every other run of items, where the stream allows that.
func (e *encoder) stream(source streamer, s *shape) {
	const run = 8192 // a second core takes about a millisecond to wake
	length, item := source.items()
	if !source.isShared() || length < 2*run || e.out == nil {
		e.array(length, item, s)
		return
	}
	e.container('[', ']', false, func() {
		_, otherItem := source.items()
		other, otherShape := &encoder{depth: e.depth, inline: e.inline}, &shape{line: s.line}
		for from := 0; from < length; from += 2 * run {
			middle, end := min(from+run, length), min(from+2*run, length)
			ended := make(chan error, 1)
			go func() {
				var err error
				defer func() { ended <- err }()
				defer fault.Recover(&err)
				other.items(middle, end, otherItem, otherShape)
			}()
			e.items(from, middle, item, s)
			if err := <-ended; err != nil {
				panic(err) // here, the caller can recover from it
			}
			_, _ = e.out.Write(e.text)
			_, _ = e.out.Write(other.text)
			e.text, other.text = e.text[:0], other.text[:0]
		}
	})
}

func (e *encoder) members(v reflect.Value, s *shape) {
	v = reflect.Indirect(v)
	if !v.IsValid() {
		return
	}
	if s.fields == nil {
		s.fields = fieldsOf(v.Type())
	}
	for i := range s.fields {
		switch member, f := v.Field(i), &s.fields[i]; {
		case f.embedded:
			e.members(member, f)
		case !f.omitZero || !member.IsZero():
			e.separate()
			e.text = append(e.text, f.key...)
			e.value(member, f)
		}
	}
}

func fieldsOf(t reflect.Type) (fields []shape) {
	for f := range t.Fields() {
		name, omitZero := strings.CutSuffix(f.Tag.Get("json"), ",omitzero")
		fields = append(fields, shape{
			key:      `"` + name + `": `,
			embedded: f.Anonymous,
			omitZero: omitZero,
			line:     f.Tag.Get("layout") == "line",
		})
	}
	return fields
}

func (e *encoder) container(opening, closing byte, line bool, contents func()) {
	e.text = append(e.text, opening)
	outer := e.inline
	e.inline, e.empty = outer || line, true
	e.depth++
	contents()
	e.depth--
	if !e.inline && !e.empty {
		e.newline()
	}
	e.text = append(e.text, closing)
	e.inline, e.empty = outer, false
}

// separate writes what goes before a member or an item.
func (e *encoder) separate() {
	if !e.empty {
		e.text = append(e.text, ',')
	}
	if !e.inline {
		e.newline()
	} else if !e.empty {
		e.text = append(e.text, ' ')
	}
	e.empty = false
}

func (e *encoder) newline() {
	e.text = append(e.text, '\n')
	for range e.depth {
		e.text = append(e.text, "  "...)
	}
}

// appendQuoted also escapes the controls that JSON allows, since the output may reach a terminal.
func appendQuoted(buffer []byte, text string) []byte {
	const hex = "0123456789abcdef"
	buffer = append(buffer, '"')
	for _, r := range text { // a byte that is not UTF-8 becomes U+FFFD
		switch {
		case r == '"' || r == '\\':
			buffer = append(buffer, '\\', byte(r))
		case r >= ' ' && r <= '~':
			buffer = append(buffer, byte(r))
		case r == '\n':
			buffer = append(buffer, `\n`...)
		case r < 0xA0 || r >= 0x2028 && r <= 0x202E || r >= 0x2066 && r <= 0x2069:
			buffer = append(buffer, '\\', 'u', hex[r>>12], hex[r>>8&15], hex[r>>4&15], hex[r&15])
		default:
			buffer = utf8.AppendRune(buffer, r)
		}
	}
	return append(buffer, '"')
}
