package lint

import (
	"fmt"

	"github.com/blm-lang/blmc/internal/codes"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// UnusedIgnores reports the codes that [Silence] found idle. It is not one of the rules, as it
// must follow them all. Unless every check has run, it reports only what could never silence anything.
func UnusedIgnores(config *configs.Config, idle []configs.IgnoredCode, allChecked bool) lang.Diagnostics {
	var diags lang.Diagnostics
	warn := func(at lang.Range, summary, detail string) {
		diags = append(diags,
			lang.Diagnostic{Severity: lang.Warning, Code: lang.CodeUnusedIgnore, Summary: summary, Detail: detail, Range: at})
	}
	for _, ignore := range config.Ignores {
		if len(ignore.Codes) == 0 {
			warn(ignore.Range, "Ignore comment names no code",
				"List the warnings to silence, as in # blmc-ignore: zero-profit # reason.")
		}
	}
	for _, code := range idle {
		switch doc, exists := codes.Lookup(code.Code); {
		case !exists:
			warn(code.Range, fmt.Sprintf("There is no code %q to ignore", code.Code),
				"Codes are separated by commas, and a reason follows a second #."+text.DidYouMean(string(code.Code), codes.Names()))
		case doc.Severity == lang.Error:
			warn(code.Range, fmt.Sprintf("The error %q cannot be ignored", code.Code),
				"Only warnings can be silenced. Remove this code from the comment.")
		case config.IsIncluded(code.Range.Filename): // Another model may need it.
		case allChecked && !arisesLater(code.Code):
			warn(code.Range, fmt.Sprintf("There is no %q warning to ignore here", code.Code),
				"A comment covers its own line if it follows code, and otherwise the argument or block below it. Move it, "+
					"or remove this code from it.")
		}
	}
	diags, _ = Silence(config, diags)
	return diags
}

// arisesLater reports whether a warning comes from a later step, or from only some runs.
func arisesLater(code lang.Code) bool {
	return code == lang.CodeRoundedNumber || code == lang.CodeShiftingKeys ||
		code == lang.CodeSkippedChecks || code == lang.CodeUnusedIgnore
}
