package jsonout

import (
	"reflect"
	"strings"

	"github.com/blm-lang/blmc/lang"
)

// Schema is the part of JSON Schema 2020-12 that describes what [Write] writes. Write it with encoding/json.
//
// The libraries that infer a schema follow the rules of encoding/json, and would not know a [Stream], a
// nil slice that is an array, or the optional members of an embedded pointer.
type Schema struct {
	Dialect     string             `json:"$schema,omitempty"`
	Title       string             `json:"title,omitempty"`
	Ref         string             `json:"$ref,omitempty"`
	Type        []string           `json:"type,omitempty"`
	AnyOf       []*Schema          `json:"anyOf,omitempty"`
	Items       *Schema            `json:"items,omitempty"`
	Properties  map[string]*Schema `json:"properties,omitempty"`
	Required    []string           `json:"required,omitempty"`
	Others      *Schema            `json:"additionalProperties,omitempty"`
	Definitions map[string]*Schema `json:"$defs,omitempty"`
}

// NewSchema returns a schema that allows the documents that are added to it.
func NewSchema(title string) *Schema {
	const dialect = "https://json-schema.org/draft/2020-12/schema"
	return &Schema{Dialect: dialect, Title: title, Definitions: map[string]*Schema{}}
}

// AddDocument defines a name as one object with the members of some structs, as [Write] joins them.
// A name that is added several times allows each of its forms.
func (s *Schema) AddDocument(name string, parts ...reflect.Type) {
	form := s.object(parts...)
	if known := s.Definitions[name]; known == nil {
		s.Definitions[name] = form
		s.AnyOf = append(s.AnyOf, &Schema{Ref: "#/$defs/" + name})
	} else if known.AnyOf == nil {
		s.Definitions[name] = &Schema{AnyOf: []*Schema{known, form}}
	} else {
		known.AnyOf = append(known.AnyOf, form)
	}
}

func (s *Schema) object(parts ...reflect.Type) *Schema {
	object := &Schema{Type: []string{"object"}, Properties: map[string]*Schema{}}
	for _, part := range parts {
		s.addMembers(object, part, true)
	}
	return object
}

func (s *Schema) addMembers(object *Schema, t reflect.Type, present bool) {
	if t.Kind() == reflect.Pointer {
		t, present = t.Elem(), false
	}
	for field := range t.Fields() {
		name, omitZero := strings.CutSuffix(field.Tag.Get("json"), ",omitzero")
		switch {
		case field.Anonymous:
			s.addMembers(object, field.Type, present)
			continue
		case omitZero && field.Type.Kind() == reflect.Pointer: // so it is never null
			object.Properties[name] = s.of(field.Type.Elem())
		default:
			object.Properties[name] = s.of(field.Type)
		}
		if present && !omitZero {
			object.Required = append(object.Required, name)
		}
	}
}

// of follows the cases of [encoder.value].
func (s *Schema) of(t reflect.Type) *Schema {
	plain := func(name string) *Schema { return &Schema{Type: []string{name}} }
	switch kind := t.Kind(); {
	case kind == reflect.Pointer:
		return orNull(s.of(t.Elem()))
	case kind == reflect.String:
		return plain("string")
	case kind == reflect.Bool:
		return plain("boolean")
	case t == reflect.TypeFor[lang.Number]():
		return plain("number")
	case t == reflect.TypeFor[Object]():
		return &Schema{Type: []string{"object"}, Others: plain("string")}
	case kind == reflect.Slice:
		return &Schema{Type: []string{"array"}, Items: s.of(t.Elem())}
	case t.Implements(reflect.TypeFor[streamer]()):
		return &Schema{Type: []string{"array"}, Items: s.of(reflect.Zero(t).Interface().(streamer).itemType())}
	case kind == reflect.Struct:
		return s.reference(t)
	}
	return plain("integer")
}

func orNull(schema *Schema) *Schema {
	if schema.Ref != "" {
		return &Schema{AnyOf: []*Schema{schema, {Type: []string{"null"}}}}
	}
	schema.Type = append(schema.Type, "null")
	return schema
}

// reference defines a struct once, under a name such as report.row for the type RowJSON of that package.
func (s *Schema) reference(t reflect.Type) *Schema {
	name := strings.ToLower(strings.TrimSuffix(t.String(), "JSON"))
	if s.Definitions[name] == nil {
		s.Definitions[name] = &Schema{} // in case the struct holds itself
		s.Definitions[name] = s.object(t)
	}
	return &Schema{Ref: "#/$defs/" + name}
}
