package groups

import (
	"fmt"

	"github.com/blm-lang/blmc/checker/internal/elements"
	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// Outline is the result of the first walk: which element blocks are declared in which instance of a group.
type Outline struct {
	evaluator *eval.Evaluator
	builder   *elements.Builder
	blocks    []*configs.Group
	top       *declared
	// declaring holds the blocks with an element block somewhere inside. Only they are walked at first.
	declaring map[*configs.Group]bool
	misplaced map[*configs.Element]bool // reported by checkPlacement, and left out
	allowance
}

// declared is the element blocks inside one instance of a group.
type declared struct {
	batches []*elements.Batch            // one for each element block directly inside
	inner   map[*configs.Group]*repeated // the subgroups that hold more
	all     *subset                      // the elements of both, once they have been asked for
}

// repeated is the instances of a group block. A `by` block counts as one, as it is split only later.
type repeated struct {
	over      *eval.Repetition // nil without for_each
	unknown   bool             // the for_each is at fault, or needs a variable with no value
	instances []*declared
}

// Declare tells the builder of every element block, in the scope that it is written in.
func Declare(config *configs.Config, evaluator *eval.Evaluator, builder *elements.Builder) *Outline {
	o := &Outline{
		evaluator: evaluator, builder: builder, blocks: config.Groups, allowance: groupAllowance(evaluator, 0),
		declaring: map[*configs.Group]bool{}, misplaced: map[*configs.Element]bool{},
	}
	for _, block := range config.Groups {
		o.checkPlacement(block, nil, nil)
	}
	o.top = o.declare(config.Elements, config.Groups, evaluator.Root())
	return o
}

func (o *Outline) declare(blocks []*configs.Element, groups []*configs.Group, scope eval.Scope) *declared {
	d := &declared{}
	for _, block := range blocks {
		if !o.misplaced[block] {
			d.batches = append(d.batches, o.builder.Add(block, scope))
		}
	}
	for _, group := range groups {
		if o.declaring[group] {
			if d.inner == nil {
				d.inner = map[*configs.Group]*repeated{}
			}
			d.inner[group] = o.repeat(group, scope)
		}
	}
	return d
}

func (o *Outline) repeat(block *configs.Group, scope eval.Scope) *repeated {
	r := repetitionsOf(block, scope)
	// Each element block counts as a group, so that empty ones cannot be repeated without bound.
	if r.unknown || !o.addGroups(r.count()*max(1, len(block.Elements)), block) {
		r.unknown = true
		o.skip(block)
		return r
	}
	for i := range r.count() {
		r.instances = append(r.instances, o.declare(block.Elements, block.Groups, r.scope(i, scope)))
		if o.exceeded {
			break
		}
	}
	return r
}

// skip tells the builder that the elements inside a block cannot be had, so that references to
// them give no further error.
func (o *Outline) skip(block *configs.Group) {
	configs.Walk(block.Elements, block.Groups, o.builder.Skip, func(*configs.Group) {})
}

func repetitionsOf(block *configs.Group, scope eval.Scope) *repeated {
	if block.ForEach == nil {
		return &repeated{}
	}
	over, ok := scope.ForEach(block.ForEach)
	return &repeated{over: over, unknown: !ok}
}

func (r *repeated) count() int {
	if r.over == nil {
		return 1
	}
	return r.over.Len()
}

// step returns what an instance adds to the address of the group around it.
func (r *repeated) step(i int, block *configs.Group) lang.Address {
	if r.over == nil {
		return lang.Address{Name: block.Name}
	}
	return lang.Address{Name: block.Name, Key: r.over.Key(i), Keyed: true}
}

func (r *repeated) scope(i int, enclosing eval.Scope) eval.Scope {
	if r.over == nil {
		return enclosing
	}
	return r.over.Scope(i)
}

// checkPlacement reports what cannot appear in a block, given the nearest blocks around it that have for_each and by.
func (o *Outline) checkPlacement(block, repeating, splitting *configs.Group) {
	if block.ForEach != nil {
		repeating = block
	}
	if block.Members != nil && splitting != nil {
		o.misplace(syntax.Range(block.Members.Range()), splitting, "A subgroup of a by group cannot have members",
			"It is repeated for each value, and a member could belong to only one. Pick its elements with where, as in: "+
				"where = \"key in ('a', 'b')\"")
	}
	for _, element := range block.Elements {
		switch {
		case splitting != nil:
			o.misplace(element.DeclRange, splitting, "An element cannot appear in a subgroup of a by group",
				"It would be declared once for each value. Move it to the top level, and give it labels that place it here.")
		case repeating != nil && element.ForEach == nil && !element.Broken:
			o.misplace(element.DeclRange, repeating, "An element in a repeated group needs its own for_each",
				fmt.Sprintf("An address leaves out the group, so each repetition would declare element.%s again. "+
					"Give it keys that differ between them, as in: for_each = toset([each.key])", element.Name))
		case repeating == nil || element.ForEach != nil:
			o.declaring[block] = true
			continue
		}
		o.misplaced[element] = true
		o.builder.Skip(element)
	}
	if block.By != nil {
		splitting = block
	}
	for _, inner := range block.Groups {
		o.checkPlacement(inner, repeating, splitting)
		if o.declaring[inner] {
			o.declaring[block] = true
		}
	}
}

func (o *Outline) misplace(at lang.Range, around *configs.Group, summary, detail string) {
	o.evaluator.Report(lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeInvalidBlock, Summary: summary, Detail: detail, Range: at,
		Related: []lang.Related{{Message: "this group is repeated", Range: around.DeclRange}},
	})
}
