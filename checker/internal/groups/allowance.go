package groups

import (
	"fmt"
	"strings"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Nested repetition multiplies, so a few lines can ask for any number of groups.
// The limits grow with the number of elements, so that a large model has room.
const (
	maxGroups             = 250_000 // and as many constraints
	groupsPerElement      = 2       // a laminar family has no more distinct sets
	maxMemberships        = 50_000_000
	membershipsPerElement = 64
	// The members of a constraint take more memory than a group's, as each becomes a term of a row.
	maxTerms        = 20_000_000
	termsPerElement = 16
	// bytesPerMember makes long keys in addresses count toward the limit on members.
	bytesPerMember = 4
)

// allowance counts groups, or constraints, and their members before they are made.
type allowance struct {
	evaluator             *eval.Evaluator
	noun                  string // "group" or "constraint"
	groups, groupLimit    int
	members, membersLimit int
	exceeded              bool // or evaluation has stopped for another reason
}

func groupAllowance(evaluator *eval.Evaluator, elements int) allowance {
	return allowance{
		evaluator:    evaluator,
		noun:         "group",
		groupLimit:   maxGroups + groupsPerElement*elements,
		membersLimit: maxMemberships + membershipsPerElement*elements,
	}
}

func constraintAllowance(evaluator *eval.Evaluator, elements int) allowance {
	a := groupAllowance(evaluator, elements)
	a.noun, a.membersLimit = "constraint", maxTerms+termsPerElement*elements
	return a
}

// title names a block at the start of a sentence, as in `Group "team"`.
func (a *allowance) title(block *configs.Group) string {
	return fmt.Sprintf("%s%s %q", strings.ToUpper(a.noun[:1]), a.noun[1:], block.Name)
}

func (a *allowance) addGroups(n int, block *configs.Group) bool {
	const costOfTrying = 8 // counts even where a block makes no group
	a.groups += n
	if a.groups > a.groupLimit {
		detail := fmt.Sprintf("This model may have %s, and this block takes it past that.", text.Count(a.groupLimit, a.noun))
		if a.noun == "group" {
			detail += " A repeated block inside another is repeated in each of its instances."
		}
		a.refuse(block, "Too many "+a.noun+"s", detail)
	}
	return a.addMembers(costOfTrying, block)
}

// hasRoomFor refuses so many more groups if they pass the limit. They count only once they are added.
func (a *allowance) hasRoomFor(n int, block *configs.Group) bool {
	ok := a.addGroups(n, block)
	a.groups -= n
	return ok
}

func (a *allowance) addMembers(n int, block *configs.Group) bool {
	a.members += n
	if a.members > a.membersLimit {
		detail := fmt.Sprintf("The %ss of this model may hold %s in all, "+
			"counting each once for every %[1]s that it is in. This block takes them past that.",
			a.noun, text.Count(a.membersLimit, "element"))
		if a.noun == "constraint" {
			detail += " A share counts every element of the model, in each instance."
		}
		a.refuse(block, "The "+a.noun+"s are too large", detail)
	}
	a.exceeded = a.exceeded || !a.evaluator.Poll(n, block.DeclRange)
	return !a.exceeded
}

func (a *allowance) refuse(block *configs.Group, summary, detail string) {
	if !a.exceeded {
		a.evaluator.Report(lang.Diagnostic{
			Severity: lang.Error, Code: lang.CodeLimitExceeded, Summary: summary, Detail: detail, Range: block.DeclRange,
		})
	}
	a.exceeded = true
}
