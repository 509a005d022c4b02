package funcs

import (
	"errors"
	"io"
	"math/big"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text"
)

// yamlReader converts a document's nodes. An alias shares the value of its anchor and
// is never expanded, so a small document cannot become a large one here.
type yamlReader struct {
	*Call
	anchors map[*yaml.Node]value.Value
}

func yamlDecode(c *Call) (value.Value, *value.Fault) {
	source, fault := c.document(2)
	if fault == nil {
		// The parser builds every node before we see one, and nearly each needs one of these marks.
		const stepsPerMark = 100
		marks := 0
		for _, mark := range ",:-?[{" {
			marks += strings.Count(source, string(mark))
		}
		fault = c.Spend(stepsPerMark * marks)
	}
	if fault != nil {
		return value.Value{}, fault
	}
	decoder := yaml.NewDecoder(strings.NewReader(source))
	var document, extra yaml.Node
	switch err := decoder.Decode(&document); {
	case errors.Is(err, io.EOF):
		return value.Value{}, nil
	case err != nil && strings.Contains(err.Error(), "exceeded max depth"): // the library has no typed errors
		return value.Value{}, value.DepthFault()
	case err != nil:
		return c.reject(0, "This is not valid YAML: %s.", strings.TrimPrefix(err.Error(), "yaml: "))
	case !errors.Is(decoder.Decode(&extra), io.EOF):
		return c.reject(0, "The text may hold only one YAML document.")
	}
	v, fault := yamlReader{c, map[*yaml.Node]value.Value{}}.read(document.Content[0], 0)
	return v, c.blame(0, fault)
}

func (r yamlReader) read(node *yaml.Node, depth int) (v value.Value, fault *value.Fault) {
	switch {
	case depth > value.MaxDepth:
		return v, value.DepthFault()
	case node.Kind == yaml.AliasNode:
		if anchored, complete := r.anchors[node.Alias]; complete {
			return anchored, nil
		}
		return r.reject(0, "On line %d of the YAML, an alias is inside its own anchor.", node.Line)
	case node.Kind == yaml.MappingNode:
		v, fault = r.readMapping(node, depth+1)
	case node.Kind == yaml.SequenceNode:
		items := make([]value.Value, len(node.Content))
		for i, child := range node.Content {
			items[i], fault = r.read(child, depth+1)
			if fault != nil {
				return v, fault
			}
		}
		v, fault = r.NewList(items)
	default:
		v, fault = r.readScalar(node)
	}
	if node.Anchor != "" {
		r.anchors[node] = v
	}
	return v, fault
}

// readMapping follows YAML's rule for <<: a map's own keys outrank merged ones, and earlier merges outrank later.
func (r yamlReader) readMapping(node *yaml.Node, depth int) (value.Value, *value.Fault) {
	var keys []string
	var items, merged []value.Value
	for i := 0; i+1 < len(node.Content); i += 2 {
		key, fault := r.readKey(node.Content[i], depth)
		if fault != nil {
			return value.Value{}, fault
		}
		item, fault := r.read(node.Content[i+1], depth)
		switch {
		case fault != nil:
			return value.Value{}, fault
		case node.Content[i].ShortTag() != "!!merge":
			keys, items = append(keys, key), append(items, item)
		case item.Kind() == value.List:
			if fault := r.SpendItems(item.Len()); fault != nil {
				return value.Value{}, fault
			}
			merged = append(merged, item.Items()...)
		default:
			merged = append(merged, item)
		}
	}
	own, fault := r.newDocumentMap(keys, items)
	if fault != nil || merged == nil {
		return own, fault
	}
	layers := make([]value.Value, len(merged), len(merged)+1)
	for i, layer := range merged {
		layers[len(merged)-1-i] = layer
		if layer.Kind() != value.Map {
			return r.reject(0, "Near line %d of the YAML, << is given %v, and can only merge maps.", node.Line, layer)
		}
	}
	return r.Merge(append(layers, own))
}

// readKey keeps a key's text, so that the country NO does not become "false".
func (r yamlReader) readKey(node *yaml.Node, depth int) (string, *value.Fault) {
	key, fault := r.NewString(node.Value)
	if node.Kind != yaml.ScalarNode {
		key, fault = r.read(node, depth)
	} else if node.Anchor != "" {
		r.anchors[node] = key
	}
	if fault != nil {
		return "", fault
	}
	return key.AsString()
}

func (r yamlReader) readScalar(node *yaml.Node) (value.Value, *value.Fault) {
	tag, plain := node.ShortTag(), node.Style == 0
	if plain || tag == "!!bool" {
		switch node.Value { // Terraform keeps these booleans of YAML 1.1
		case "true", "True", "TRUE", "y", "Y", "yes", "Yes", "YES", "on", "On", "ON":
			return value.OfBool(true), nil
		case "false", "False", "FALSE", "n", "N", "no", "No", "NO", "off", "Off", "OFF":
			return value.OfBool(false), nil
		}
	}
	var moment time.Time
	switch {
	case tag == "!!null":
		return value.Value{}, nil
	case tag == "!!int" || tag == "!!float":
		return yamlNumber(strings.ReplaceAll(node.Value, "_", ""))
	case tag == "!!timestamp" && node.Decode(&moment) == nil:
		return value.OfString(moment.Format(time.RFC3339)), nil
	case tag == "!!str" || tag == "!!binary" || plain:
		return r.NewString(node.Value)
	}
	return r.reject(0, "On line %d of the YAML, %s cannot be read as %s.",
		node.Line, text.Quote(node.Value), text.Quote(tag))
}

func yamlNumber(written string) (value.Value, *value.Fault) {
	const longestWithBase = 70
	if len(written) <= longestWithBase && strings.ContainsAny(written, "xob") {
		if n, ok := new(big.Int).SetString(written, 0); ok {
			written = n.String()
		}
	}
	return value.OfString(written).ToNumber()
}
