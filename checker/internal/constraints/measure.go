package constraints

import (
	"fmt"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/checker/internal/elements"
	"github.com/blm-lang/blmc/checker/internal/groups"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// measure is a count, a sum or a mean while it is being made: a constraint's own, or that of its at_least or at_most.
type measure struct {
	lang.Constraint
	arguments
	summand *elements.Summand // nil for a count, or if it is not known
	counts  bool              // it is known to have neither sum nor mean
	scale   elements.Scale
}

// arguments are those that say what is measured.
type arguments struct {
	block            *configs.Group
	sum, mean, count hcl.Expression
}

// findSummand evaluates sum, mean and count.
func (m *maker) findSummand(d *draft, x *measure) bool {
	if d.measuresCell(x.sum, "sum") || d.measuresCell(x.mean, "mean") {
		return false
	}
	name, isSum, sumOK := d.Scope.Text(x.sum)
	averaged, isMean, meanOK := d.Scope.Text(x.mean)
	isCount, countOK := d.readCount(x)
	switch {
	case !sumOK || !meanOK || !countOK:
		return false
	case isSum && isMean:
		return d.refuseBoth("sum", x.sum, "mean", x.mean)
	case isSum && isCount:
		return d.refuseBoth("sum", x.sum, "count", x.count)
	case isMean && isCount:
		return d.refuseBoth("mean", x.mean, "count", x.count)
	case isMean:
		name, x.Mean = averaged, true
	case !isSum:
		x.counts = !d.block.Broken
		return x.counts
	}
	summand, ok := m.set.Summand(name, syntax.Range(x.measured().Range()))
	if ok {
		x.summand, x.Amounts = summand, summand.Amounts
	}
	return ok
}

func (d *draft) readCount(x *measure) (given, ok bool) {
	v := d.Scope.Value(x.count)
	if v.Kind() == value.Null {
		return false, true
	}
	word, _ := v.AsString()
	x.CountUnits = word == "units"
	if word == "units" || word == "elements" {
		return true, true
	}
	advice := text.DidYouMean(word, []string{"units", "elements"})
	if v.Kind() == value.Number {
		advice = " To bound how many elements are selected, set min and max. " +
			"To repeat the block, write for_each = { for i in range(3) : i => i }."
	}
	return true, !d.Scope.Reject(x.count, v.Invalid("Invalid count",
		`What is counted is "elements" or "units", and this is %v.%s`, v, advice))
}

// refuseBoth reports two arguments that each say what is measured, and returns false.
func (d *draft) refuseBoth(first string, firstExpr hcl.Expression, second string, secondExpr hcl.Expression) bool {
	detail := "Its bounds apply to one number. Keep one of the two, and write a second constraint for the other."
	if second == "count" {
		detail = fmt.Sprintf("A %s already takes each unit into account. Keep one of the two.", first)
	}
	d.Scope.Report(lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeInvalidBlock, Range: syntax.Range(secondExpr.Range()),
		Summary: fmt.Sprintf("A constraint cannot have both %s and %s", first, second),
		Detail:  detail,
		Related: []lang.Related{{Message: first + " is set here", Range: syntax.Range(firstExpr.Range())}},
	})
	return false
}

// measuresCell reports sum = each.value.memory, which is how an element would read the column.
func (d *draft) measuresCell(expr hcl.Expression, argument string) bool {
	reference, isReference := expr.(*hclsyntax.ScopeTraversalExpr)
	if !isReference || len(reference.Traversal) != 3 || reference.Traversal.RootName() != "each" {
		return false
	}
	column, isName := reference.Traversal[2].(hcl.TraverseAttr)
	_, isByOneLabel := d.block.By.(*hclsyntax.TemplateExpr)
	mayHaveAttributes := d.block.ForEach != nil || d.block.By != nil && !isByOneLabel
	if !isName || mayHaveAttributes {
		return false
	}
	d.Scope.ReportFault(value.Faultf(lang.CodeUnknownReference, "A "+argument+" takes the name of a label",
		"A constraint has no row to read. The columns of an element's row are its labels, so write %s = %q.",
		argument, column.Name).At(syntax.Range(expr.Range())))
	return true
}

func (x *measure) measured() hcl.Expression {
	if x.Mean {
		return x.mean
	}
	return x.sum
}

// read reads the amounts that a measure depends on. Each share makes that all of them.
func (m *maker) read(d *draft, x *measure, shares int) bool {
	read := x.Members
	if shares > 0 && !x.Mean {
		var ok bool
		read, ok = m.chooser.All(shares, x.block)
		if !ok {
			return false
		}
	}
	if x.summand == nil {
		return true
	}
	scale, ok := x.summand.Read(read, x.measured())
	x.scale, x.Unit = scale, scale.Unit
	return m.checkMissing(d, x) && ok
}

// checkMissing refuses a mean over an element without the label, since counting it as 0 would pull
// the mean down unnoticed.
func (m *maker) checkMissing(d *draft, x *measure) bool {
	if !x.Mean || x.Amounts.Missing == nil {
		return true
	}
	var lacking []int32
	for _, e := range x.Members {
		if x.Amounts.Missing[e] {
			lacking = append(lacking, e)
		}
	}
	if lacking = m.set.Distinct(lacking); len(lacking) == 0 {
		return true
	}
	name, first := x.Amounts.Name, int(lacking[0])
	report := lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeInvalidValue, Range: x.Amounts.Locate(first),
		Summary: fmt.Sprintf("Constraint %q finds no %s to average", d.block.Name, name),
		Detail: fmt.Sprintf("%s has no %s, and a mean needs one from each element. Give it the label. "+
			"To leave such elements out of the mean, %s",
			&m.set.Elements[first], name, groups.OnlyLabelled(x.block, name)),
		Related: []lang.Related{{Message: "the mean is taken here", Range: syntax.Range(x.mean.Range())}},
	}
	if len(lacking) > 1 {
		report.Detail = fmt.Sprintf("%s lack it. %s", text.Count(len(lacking), "element"), report.Detail)
	}
	d.Scope.Report(report)
	return false
}
