package laminar

import (
	"fmt"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Report gives one not-laminar error for each pair of blocks whose groups cross.
func (f *Family) Report(elements []lang.Element, config *configs.Config) lang.Diagnostics {
	if f.IsLaminar() {
		return nil
	}
	blocks := map[lang.Range]*configs.Group{}
	configs.Walk(nil, config.Groups, func(*configs.Element) {}, func(g *configs.Group) { blocks[g.DeclRange] = g })
	var diags lang.Diagnostics
	crossings, all := f.crossings()
	for _, c := range crossings {
		first := side{&f.groups[c.first], blocks[f.groups[c.first].Range]}
		second := side{&f.groups[c.second], blocks[f.groups[c.second].Range]}
		diags = append(diags, notLaminar(first, second, elements, config))
	}
	diags.Sort()
	if !all {
		diags[len(diags)-1].Detail += "\n\nSo many groups overlap that the search stopped early. " +
			"More pairs may cross than are shown."
	}
	return diags
}

// side is one of two groups that cross.
type side struct {
	*lang.Group
	block *configs.Group
}

func notLaminar(first, second side, elements []lang.Element, config *configs.Config) lang.Diagnostic {
	o := overlapOf(first.Members, second.Members)
	advice := advise(first, second, o.both, elements, config)
	noun := "option"
	if o.holdsWholeElements(elements) {
		noun = "element"
		o = overlap{firsts(o.both, elements), firsts(o.onlyFirst, elements), firsts(o.onlySecond, elements)}
	}
	witness := func(members []int32, format string, args ...any) lang.Related {
		e := &elements[members[0]]
		name := e.String()
		if e.Option != nil && noun == "option" {
			name += e.Option.String()
		}
		return lang.Related{Message: name + fmt.Sprintf(format, args...), Range: e.Range()}
	}
	summary := fmt.Sprintf("Groups %q and %q overlap, and neither contains the other", first.block.Name, second.block.Name)
	if first.block == second.block {
		summary = fmt.Sprintf("Two instances of group %q overlap, and neither contains the other", first.block.Name)
	}
	return lang.Diagnostic{
		Severity: lang.Error,
		Code:     lang.CodeNotLaminar,
		Summary:  summary,
		Detail: fmt.Sprintf("%s and %s have %s in common, with %d only in the first and %d only in the second. "+
			"Groups must nest like folders: any two must either share no element, or one must lie wholly inside the other.\n\n"+
			"%s\n\n%s\n\n"+
			"For a general MIP solver, `blmc export --allow-crossing` writes the model as it is.",
			first.Address, second.Address, text.Count(len(o.both), noun), len(o.onlyFirst), len(o.onlySecond),
			rewrite(first, second, elements, config), advice),
		Range: second.Range,
		Related: []lang.Related{
			{Message: first.Address + " is declared here", Range: first.Range},
			witness(o.both, " is in both"),
			witness(o.onlyFirst, " is only in %s", first.Address),
			witness(o.onlySecond, " is only in %s", second.Address),
		},
	}
}
