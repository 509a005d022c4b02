package lint

import (
	"fmt"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// pass is a subject, with the way from its instances back to their blocks.
type pass struct {
	Subject
	groups      []*groupBlock // outer blocks first
	constraints []*constraintBlock
	elements    map[lang.Range]*configs.Element // by header
}

// groupBlock is a group block with its instances.
type groupBlock struct {
	*configs.Group
	outer     *groupBlock
	instances []int // indexes into Model.Groups; none for a doubtful block, so that no rule judges it by a part
}

// constraintBlock is a constraint block with its instances, of which a doubtful block has none.
type constraintBlock struct {
	*configs.Constraint
	instances []*lang.Constraint
}

func newPass(subject Subject) *pass {
	p := &pass{Subject: subject, elements: map[lang.Range]*configs.Element{}}
	p.index(nil, subject.Config.Elements, subject.Config.Groups)
	byHeader := map[lang.Range]*groupBlock{}
	for _, block := range p.groups {
		byHeader[block.DeclRange] = block
	}
	for g := range subject.Model.Groups {
		if block := byHeader[subject.Model.Groups[g].Range]; !subject.Doubtful[block.DeclRange] {
			block.instances = append(block.instances, g)
		}
	}
	p.indexConstraints()
	return p
}

func (p *pass) indexConstraints() {
	byHeader := map[lang.Range]*constraintBlock{}
	for _, constraint := range p.Config.Constraints {
		block := &constraintBlock{Constraint: constraint}
		byHeader[block.DeclRange], p.constraints = block, append(p.constraints, block)
	}
	for i := range p.Model.Constraints {
		if c := &p.Model.Constraints[i]; !p.Doubtful[c.Range] {
			byHeader[c.Range].instances = append(byHeader[c.Range].instances, c)
		}
	}
}

func (p *pass) index(outer *groupBlock, elements []*configs.Element, groups []*configs.Group) {
	for _, element := range elements {
		p.elements[element.DeclRange] = element
	}
	for _, group := range groups {
		block := &groupBlock{Group: group, outer: outer}
		p.groups = append(p.groups, block)
		p.index(block, group.Elements, group.Groups)
	}
}

// all reports whether a block has instances, and all of them pass the test.
func (b *groupBlock) all(test func(g int) bool) bool {
	for _, g := range b.instances {
		if !test(g) {
			return false
		}
	}
	return len(b.instances) > 0
}

// name is a block's one address, or stands for all of its instances.
func (p *pass) name(b *groupBlock) string {
	if len(b.instances) == 1 {
		return p.Model.Groups[b.instances[0]].Address
	}
	return fmt.Sprintf("each %q group", b.Name)
}

// elementCheck is a warning about one argument of elements, which it takes as indexes into the view.
type elementCheck struct {
	applies func(element int) bool
	related func(element int) []lang.Related // further places; may be nil
	// source returns a cell or an expression, and argument, if it is not nil, the expression.
	source   func(element int) lang.Range
	argument func(block *configs.Element, element int) hcl.Expression
	summary  string // a format that takes the element, or a number of them
	detail   func(element int) string
}

// sourceOf adapts a method of [lang.Origin] for an [elementCheck].
func (p *pass) sourceOf(source func(lang.Origin, int) lang.Range) func(int) lang.Range {
	return func(i int) lang.Range { return source(p.View.Elements[i].Origin, int(p.View.Elements[i].Instance)) }
}

// checkElements warns of each element that the check applies to, or of all
// the instances of a block at once where they are more than a few.
func (p *pass) checkElements(c elementCheck) lang.Diagnostics {
	const few = 3
	var headers []lang.Range
	byHeader := map[lang.Range][]int{}
	for i := range p.View.Elements {
		if !c.applies(i) {
			continue
		}
		header := p.View.Elements[i].Origin.Block()
		if byHeader[header] == nil {
			headers = append(headers, header)
		}
		byHeader[header] = append(byHeader[header], i)
	}
	var diags lang.Diagnostics
	for _, header := range headers {
		elements := byHeader[header]
		if len(elements) > few {
			diags = append(diags, p.warnOfMany(c, elements[:few], len(elements)))
			continue
		}
		for _, e := range elements {
			diags = append(diags, p.warnOf(c, e))
		}
	}
	return diags
}

func (p *pass) warnOf(c elementCheck, i int) lang.Diagnostic {
	e := &p.View.Elements[i]
	d := lang.Diagnostic{Summary: fmt.Sprintf(c.summary, e), Detail: c.detail(i), Range: c.source(i)}
	if c.related != nil {
		d.Related = c.related(i)
	}
	if len(d.Related) > 0 || c.argument == nil {
		return d
	}
	if argument := syntax.Range(c.argument(p.elements[e.Origin.Block()], i).Range()); argument != d.Range {
		d.Related = []lang.Related{{Message: "read here", Range: argument}}
	}
	return d
}

func (p *pass) warnOfMany(c elementCheck, some []int, count int) lang.Diagnostic {
	d, first := p.warnOf(c, some[0]), &p.View.Elements[some[0]]
	d.Summary = fmt.Sprintf(c.summary, text.Count(count, "instance")+" of element."+first.Address.Name)
	d.Detail = fmt.Sprintf("The first is %s. %s", first, d.Detail)
	for _, i := range some[1:] {
		if at := c.source(i); at != d.Range {
			d.Related = append(d.Related, lang.Related{Message: "also " + p.View.Elements[i].String(), Range: at})
		}
	}
	return d
}
