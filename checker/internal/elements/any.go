package elements

import (
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// reviewAny warns of a requires_any that likely says less than its author meant. It speaks once for a block.
func (l *linker) reviewAny(a *linkArgument, entry int32) {
	e := &l.set.Elements[entry]
	if a.isReviewed || !a.value.IsSequence() || e.Excluded {
		return
	}
	d := lang.Diagnostic{Severity: lang.Warning, Range: syntax.Range(a.expr.Range())}
	isChoice := func(item value.Value) bool { return item.IsSequence() && item.Len() > 1 }
	switch items := a.value.Items(); {
	case len(items) == 0 && picksCandidates(a.expr):
		d.Code, d.Summary = lang.CodeEmptyRequiresAny, "An empty requires_any asks for nothing"
		d.Detail = fmt.Sprintf("The list comes out empty for %s, which may then be selected without any other element. "+
			"If it should not be selected at all, add:\n\n  excluded = length(%s) == 0", e, l.set.written(a.expr))
	case len(items) > 1 && slices.ContainsFunc(items, isChoice):
		d.Code, d.Summary = lang.CodeNestedRequiresAny, "The lists in requires_any count as one"
		d.Detail = fmt.Sprintf("Any one element of any list lets %s be selected. If that is meant, wrap them in flatten(). "+
			"To ask for one of each list, keep the first here, and give each further one a constraint:\n\n"+
			"  constraint \"needs\" {\n    members = [%[1]s]\n    at_most { members = %s }\n  }", e, l.set.secondList(a.expr))
	default:
		return
	}
	a.isReviewed = true
	l.set.evaluator.Report(d)
}

// picksCandidates reports whether an expression is a for that picks among elements, or among other candidates that are
// the same for every instance. One that goes through the instance's own list is rightly empty where that list is.
func picksCandidates(expr hcl.Expression) bool {
	switch x := expr.(type) {
	case *hclsyntax.ParenthesesExpr:
		return picksCandidates(x.Expression)
	case *hclsyntax.FunctionCallExpr:
		keepsItems := slices.Contains([]string{"flatten", "distinct", "toset", "tolist"}, x.Name)
		return keepsItems && len(x.Args) == 1 && picksCandidates(x.Args[0])
	case *hclsyntax.ForExpr:
		reads := func(root string) bool {
			return slices.ContainsFunc(x.CollExpr.Variables(), func(t hcl.Traversal) bool { return t.RootName() == root })
		}
		return reads(string(configs.KindElement)) || x.CondExpr != nil && !reads("each") && !reads("option")
	}
	return false
}

// secondList returns the second item of a list as it is written, for advice.
func (s *Set) secondList(expr hcl.Expression) string {
	if list, isWrittenOut := expr.(*hclsyntax.TupleConsExpr); isWrittenOut && len(list.Exprs) > 1 {
		return s.written(list.Exprs[1])
	}
	return "[...]"
}

// written returns the source of an expression for advice, or "..." if it takes more than a line.
func (s *Set) written(expr hcl.Expression) string {
	at := syntax.Range(expr.Range())
	file, _ := s.config.Source(at.Filename)
	if at.End.Byte > len(file) || at.Start.Line != at.End.Line {
		return "..."
	}
	return file[at.Start.Byte:at.End.Byte]
}
