package lang

// Code names a kind of diagnostic. A code keeps its name and meaning for good.
type Code string

// Errors.
const (
	CodeSyntax           Code = "syntax"
	CodeInvalidBlock     Code = "invalid-block"
	CodeUnknownReference Code = "unknown-reference"
	CodeInvalidValue     Code = "invalid-value"
	CodeDuplicateName    Code = "duplicate-name"
	CodeDuplicateKey     Code = "duplicate-key"
	CodeMissingBudget    Code = "missing-budget"
	CodeInvalidCap       Code = "invalid-cap"
	CodeNegativeCost     Code = "negative-cost"
	CodeNegativeProfit   Code = "negative-profit"
	CodeNotLaminar       Code = "not-laminar"
	CodeOutsideParent    Code = "outside-parent"
	CodeInfeasible       Code = "infeasible"
	CodeMixedUnits       Code = "mixed-units"
	CodeOutOfRange       Code = "out-of-range"
	CodeBadTable         Code = "bad-table"
	CodeLimitExceeded    Code = "limit-exceeded"
	CodeForbiddenPath    Code = "forbidden-path"
	CodeMissingVariable  Code = "missing-variable"
	CodeUnreadableFile   Code = "unreadable-file"
	CodeBadLock          Code = "bad-lock"
	CodeUsage            Code = "usage"
	CodeInternalError    Code = "internal-error"
	CodeWriteFailed      Code = "write-failed"
	CodeInterrupted      Code = "interrupted"
)

// Warnings that do not need lint.
const (
	CodeRoundedNumber      Code = "rounded-number"
	CodeSimilarLabels      Code = "similar-labels"
	CodeTotalsRow          Code = "totals-row"
	CodeMissingLabel       Code = "missing-label"
	CodeShiftingKeys       Code = "shifting-keys"
	CodeUndeclaredVariable Code = "undeclared-variable"
	CodeSecondTable        Code = "second-table"
	CodeEmptyTable         Code = "empty-table"
	CodeBlankCells         Code = "blank-cells"
	CodeNotADate           Code = "not-a-date"
	CodeWorkingDays        Code = "working-days"
	CodeTableGuess         Code = "table-guess"
	CodeAmbiguousSheet     Code = "ambiguous-sheet"
	CodeNotSaved           Code = "not-saved"
	CodeWhatIfSaved        Code = "what-if-saved"
	CodeShadowedLabel      Code = "shadowed-label"
	CodeEmptyRequiresAny   Code = "empty-requires-any"
	CodeNestedRequiresAny  Code = "nested-requires-any"
	CodeLargeCoefficient   Code = "large-coefficient"
)

// Warnings from lint only.
const (
	CodeUnaffordableElement Code = "unaffordable-element"
	CodeZeroProfit          Code = "zero-profit"
	CodeEmptyGroup          Code = "empty-group"
	CodeRedundantCap        Code = "redundant-cap"
	CodeDuplicateGroup      Code = "duplicate-group"
	CodeSlackBudget         Code = "slack-budget"
	CodeUnusedDeclaration   Code = "unused-declaration"
	CodeUnusedIgnore        Code = "unused-ignore"
	CodeMinWithoutValues    Code = "min-without-values"
	CodeSkippedChecks       Code = "skipped-checks"
	CodeEmptyConstraint     Code = "empty-constraint"
	CodeRedundantConstraint Code = "redundant-constraint"
	CodeImpossibleElement   Code = "impossible-element"
	CodeMissingTarget       Code = "missing-target"
)
