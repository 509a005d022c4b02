package eval

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// reference compiles a name and the constant steps that follow it, such as var.caps.eu.
func (c *compiler) reference(traversal hcl.Traversal) node {
	root, at := traversal.RootName(), syntax.Range(traversal.SourceRange())
	if n, found := c.loopName(root); found {
		return c.traverse(n, traversal[1:])
	}
	switch {
	case !slices.Contains(roots(), root):
		return c.reject(syntax.Range(traversal[0].SourceRange()), c.unknownRoot(root))
	case c.constantsOnly != "":
		return c.reject(at, value.Faultf(lang.CodeInvalidValue, "References are not allowed here",
			"%s must be a constant. Compute values in a locals block.", c.constantsOnly))
	}
	label, found := secondName(traversal)
	if !found {
		return c.reject(at, value.Faultf(lang.CodeUnknownReference, "Incomplete reference",
			"%s must be followed by a dot and a name, as in %[1]s.%s.", root, exampleName(root)))
	}
	head := syntax.Range(traversal[:2].SourceRange())
	switch kind := configs.Kind(root); {
	case root == "each":
		return c.traverse(c.eachName(label, head), traversal[2:])
	case root == "option":
		return c.optionName(label, traversal[2:], head)
	case root == "path" && (label == "module" || label == "root"):
		return c.traverse(constant(value.OfString(".")), traversal[2:])
	case root == "path":
		return c.reject(head, value.Faultf(lang.CodeUnknownReference, "Unknown path",
			"Only path.module and path.root exist. Paths are relative to the model's directory, so neither is needed."))
	case !c.isDeclared(name{kind, label}):
		return c.undeclared(kind, label, head)
	case kind == configs.KindElement:
		member := value.Member{Address: lang.Address{Name: label}, Range: at}
		return c.traverse(constant(value.OfMember(member)), traversal[2:])
	default:
		return c.traverse(c.declaredName(c.declarations[name{kind, label}], head), traversal[2:])
	}
}

// roots lists the names that a reference may begin with.
func roots() []string { return []string{"var", "local", "table", "element", "each", "option", "path"} }

func exampleName(root string) string {
	switch root {
	case "each":
		return "key"
	case "path":
		return "module"
	}
	return "name"
}

func secondName(traversal hcl.Traversal) (string, bool) {
	if len(traversal) < 2 {
		return "", false
	}
	key, fault := stepKey(traversal[1])
	label, _ := key.AsString()
	return label, fault == nil && key.Kind() == value.String
}

func stepKey(step hcl.Traverser) (value.Value, *value.Fault) {
	switch step := step.(type) {
	case hcl.TraverseAttr:
		return value.OfName(step.Name), nil
	case hcl.TraverseIndex:
		return value.FromCty(step.Key)
	}
	return value.OfUnknown(), nil
}

func (c *compiler) loopName(name string) (node, bool) {
	for _, b := range slices.Backward(c.loops) {
		switch name {
		case b.valueName:
			return b.read(&b.value), true
		case b.keyName:
			return b.read(&b.key), true
		}
	}
	return node{}, false
}

func (b *binding) read(slot *value.Value) node {
	return node{cheap: true, uses: []*binding{b}, run: func() (value.Value, *value.Fault) { return *slot, nil }}
}

func (c *compiler) eachName(label string, at lang.Range) node {
	if label != "key" && label != "value" {
		advice := func() string {
			exists := func(name string) bool { return name == "key" || name == "value" }
			if minus := text.MinusAdvice(label, exists); minus != "" {
				return minus
			}
			if nearest, found := c.suggester.Nearest(label, func() []string { return []string{"key", "value"} }); found {
				return " Did you mean each." + nearest + "?"
			}
			return c.adviceOnEach(label, at)
		}
		return c.reject(at, value.Faultf(lang.CodeUnknownReference, "Unknown attribute of each",
			"There are only each.key and each.value.%v", value.Later(advice)))
	}
	scope, isKey := &c.scope, label == "key"
	return node{cheap: true, uses: []*binding{&c.each}, run: func() (value.Value, *value.Fault) {
		switch {
		case scope.form == unrepeated:
			fault := value.Faultf(lang.CodeUnknownReference, "There is no each here",
				"each.%s exists only inside a block with for_each or by. A block's own for_each, by and values, "+
					"and the where of a by group, see the each of the block around it.", label)
			fault.Certain = true
			return failed(fault, at)
		case isKey:
			return scope.key(), nil
		}
		return scope.value(), nil
	}}
}

func (c *compiler) declaredName(d *declaration, at lang.Range) node {
	d.used = d.used || d != c.validating
	c.reads = append(c.reads, read{d, at})
	return node{cheap: true, run: func() (value.Value, *value.Fault) { return d.value, nil }}
}

func (c *compiler) undeclared(kind configs.Kind, label string, at lang.Range) node {
	if c.config.Missed.Mentions(label) {
		return constant(value.OfUnknown())
	}
	exists := func(part string) bool { return c.isDeclared(name{kind, part}) }
	advise := func() string {
		if advice := cmp.Or(c.otherKind(label), text.MinusAdvice(label, exists)); advice != "" {
			return advice
		}
		return c.suggester.Suggest(label, "It declares", func() []string { return c.names(kind) })
	}
	return c.reject(at, value.Faultf(lang.CodeUnknownReference, "Unknown "+noun(kind),
		"The model declares no %s named %s.%v", noun(kind), text.Quote(label), value.Later(advise)))
}

// otherKind returns a sentence that offers a declaration with exactly this name, or "".
func (e *Evaluator) otherKind(label string) string {
	for _, kind := range []configs.Kind{configs.KindVariable, configs.KindLocal, configs.KindTable, configs.KindElement} {
		if other := (name{kind, label}); e.isDeclared(other) {
			return fmt.Sprintf(" Did you mean %s?", other)
		}
	}
	return ""
}

func (c *compiler) unknownRoot(root string) *value.Fault {
	candidates := append(roots(), "true", "false", "null")
	for _, b := range c.loops {
		if b.symbol == nil {
			candidates = append(candidates, b.keyName, b.valueName)
		}
	}
	candidates = slices.DeleteFunc(candidates, func(s string) bool { return s == "" })
	advice := cmp.Or(c.otherKind(root), text.MinusAdvice(root, func(part string) bool {
		_, found := c.loopName(part)
		return found
	}))
	nearest, found := c.suggester.Nearest(root, func() []string { return candidates })
	switch {
	case advice != "":
	case root == "variable" || root == "variables":
		advice = ` Did you mean "var"?`
	case root == "group":
		advice = " A group cannot be referred to. To put it in another group, nest its block. To share a value with it, " +
			"name the value in a locals block."
	case root == "constraint":
		advice = " A constraint cannot be referred to. To share a value with it, name the value in a locals block."
	case root == "budget":
		advice = " The budget cannot be referred to. To share a value with it, name the value in a locals block."
	case root == "timeline":
		advice = " The timeline cannot be referred to. An element reads its start as option.NAME, with the timeline's name."
	case root == "count":
		advice = " Blocks repeat with for_each. In place of count = 3, write for_each = { for i in range(3) : i => i }, " +
			"and each.value in place of count.index."
	case root == "module" || root == "data":
		advice = " There are no " + root +
			" blocks. Share values with variable and locals blocks, and read data with a table block."
	case found:
		advice = " Did you mean " + text.Quote(nearest) + "?"
	default:
		advice = " A reference begins with var, local, table, element, each or option. If this is text, " +
			"put it in double quotes."
	}
	return value.Faultf(lang.CodeUnknownReference, "Unknown name",
		"Nothing is called %s here.%s", text.Quote(root), advice)
}

// traverse compiles constant steps into a value, such as .eu or [0].
func (c *compiler) traverse(source node, steps hcl.Traversal) node {
	if len(steps) == 0 {
		return source
	}
	keys := make([]value.Step, len(steps))
	for i, step := range steps {
		var fault *value.Fault
		keys[i].Key, fault = stepKey(step)
		if fault != nil {
			return c.reject(syntax.Range(step.SourceRange()), fault)
		}
	}
	meter, run := c.meter, source.run
	return node{uses: source.uses, run: func() (value.Value, *value.Fault) {
		v, fault := run()
		for i := 0; i < len(keys) && fault == nil; i++ {
			if _, isAttribute := steps[i].(hcl.TraverseAttr); isAttribute && v.Kind() == value.Reference {
				fault = value.NoAttributes(v)
			} else {
				v, fault = meter.Take(&v, &keys[i])
			}
			if fault != nil {
				fault.At(syntax.Range(steps[i].SourceRange()))
			}
		}
		return v, fault
	}}
}

func (c *compiler) index(x *hclsyntax.IndexExpr) node {
	parts, uses := c.operands(x.Collection, x.Key)
	meter := c.meter
	place := placer(x.BracketRange)
	whole := rangeOf(x)
	var values [2]value.Value
	return node{uses: uses, run: func() (value.Value, *value.Fault) {
		if fault := runAll(parts, values[:]); fault != nil {
			return value.Value{}, fault
		}
		v, fault := meter.Index(values[0], values[1])
		if fault == nil && values[0].Kind() == value.Reference && v.Kind() == value.Reference {
			meter.Charge(stepsPerMember)
			v = value.OfMember(value.Member{Address: v.Member().Address, Range: whole, Key: values[1]})
		}
		return place(v, fault)
	}}
}

// stepsPerMember is the size of a reference to an element.
const stepsPerMember = 40

// instancesOf turns a reference to a repeated element block into a map of references to its instances.
// It leaves other values as they are.
func (e *Evaluator) instancesOf(v value.Value) (value.Value, *value.Fault) {
	if v.Kind() != value.Reference || v.Member().Address.Keyed {
		return v, nil
	}
	member := v.Member()
	if e.Instances == nil || e.elementBlocks()[member.Address.Name].ForEach == nil {
		return value.Value{}, v.Invalid("Cannot go through an element",
			"The instances of element.%s can be gone through only if that block has for_each, and not in an argument that "+
				"decides which elements and options there are, nor in a local.", member.Address.Name)
	}
	keys, known := e.Instances(member.Address.Name)
	if fault := e.meter.Spend(stepsPerMember * len(keys)); fault != nil || !known {
		return value.OfUnknown(), fault
	}
	items := make([]value.Value, len(keys))
	for i, key := range keys {
		member.Address.Key, member.Address.Keyed = key, true
		items[i] = value.OfMember(member)
	}
	return e.meter.NewMap(keys, items)
}
