package parser

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
)

// synonyms returns the words that other tools, and plain English, have for a block or an argument.
func synonyms(name string) string {
	switch name {
	case "budget":
		return "knapsack capacity limit limits"
	case "element":
		return "item items resource candidate task project"
	case "group":
		return "quota category set class"
	case "constraint":
		return "rule restriction requirement bound subject_to"
	case "table":
		return "data csv sheet source dataset"
	case "variable":
		return "var vars input param parameter"
	case "locals":
		return "const constants let"
	case "validation":
		return "validate check precondition assert"
	case "limit":
		return "capacity budget funds max maximum total amount value size cost weight max_cost max_weight"
	case "cap":
		return "max maximum capacity count quota at_most max_count max_items max_elements size bound"
	case "max":
		return "cap limit maximum capacity at_most upper"
	case "sum":
		return "total add"
	case "mean":
		return "average avg"
	case "minimize":
		return "minimise objective sense goal"
	case "requires":
		return "depends_on depends dependencies needs prerequisites blocked_by requires_all"
	case "requires_any":
		return "any_of one_of requires_one"
	case "conflicts":
		return "conflicts_with excludes incompatible not_with replaces"
	case "min":
		return "minimum at_least min_count min_items min_elements floor"
	case "unit":
		return "currency"
	case "cost":
		return "weight price size effort time expense"
	case "timeline":
		return "calendar horizon periods schedule"
	case "options":
		return "option choices variants alternatives"
	case "duration":
		return "length periods"
	case "earliest":
		return "not_before release"
	case "deadline":
		return "due latest end"
	case "after":
		return "follows predecessors"
	case "fixed_cost":
		return "setup_cost setup fee"
	case "step":
		return "multiple increment pack"
	case "penalty":
		return "soft price"
	case "cumulative":
		return "carry_over rollover"
	case "profit":
		return "value benefit score gain reward utility revenue worth"
	case "labels":
		return "tags tag attributes metadata"
	case "required":
		return "mandatory must force forced pinned"
	case "excluded":
		return "disabled skip forbidden ignore"
	case "description":
		return "name title desc comment note doc summary"
	case "for_each":
		return "each repeat for"
	case "members":
		return "elements items contains include"
	case "where":
		return "filter selector match if when condition select"
	case "by":
		return "group_by per partition split label"
	case "path":
		return "file filename source src csv url"
	case "key":
		return "id index primary_key key_column"
	case "sheet":
		return "worksheet tab sheet_name"
	case "header_row":
		return "header headers"
	case "delimiter":
		return "separator sep delim"
	case "encoding":
		return "charset"
	case "hours_per_day":
		return "day hours working_hours"
	case "date_order":
		return "date_format dayfirst day_first"
	case "default":
		return "value"
	case "error_message":
		return "message error"
	}
	return ""
}

func foldWord(word string) string { return strings.ReplaceAll(text.Fold(word), "-", "_") }

// meanings returns the candidates that a wrong word may be meant for.
func meanings(given string, candidates []string) []string {
	found := slices.DeleteFunc(slices.Clone(candidates), func(candidate string) bool {
		return !slices.Contains(strings.Fields(synonyms(candidate)), foldWord(given))
	})
	if meant, near := text.Nearest(given, candidates); near && len(found) == 0 {
		return []string{meant}
	}
	return found
}

// nearest returns the first of the [meanings], or "".
func nearest(given string, candidates []string) string {
	return append(meanings(given, candidates), "")[0]
}

// offer suggests arguments together with what they mean, since a word such as max may be meant for a cost or a count.
func offer(names []string, schema configs.Schema) string {
	var quoted, docs []string
	for _, argument := range schema.Arguments {
		if slices.Contains(names, argument.Name) {
			quoted, docs = append(quoted, text.Quote(argument.Name)), append(docs, "  "+argument.Name+": "+argument.Doc)
		}
	}
	return "Did you mean " + strings.Join(quoted, " or ") + "?\n\n" + strings.Join(docs, "\n")
}

// insteadOfArgument says what to write for an argument where renaming it would change its meaning, and which argument that takes, if any.
func insteadOfArgument(name, blockType string) (advice, meant string) {
	switch word := foldWord(name); {
	case word == "count" && blockType == "element":
		return "For three copies, write for_each = { for i in range(3) : i => i }, and each.value for count.index. To switch an element off, set excluded = true.", "for_each"
	case word == "count" && blockType == "group":
		return "To bound how many elements are selected, set min and cap. " +
			"To repeat the block, write for_each = { for i in range(3) : i => i }.", "cap"
	case blockType == "group" && slices.Contains([]string{"penalty", "timing", "cumulative", "sum"}, word):
		return "Only a constraint takes " + word + ". Write a constraint block, with max in place of cap or limit.", ""
	case word == "maximize" || word == "maximise":
		return "blmc maximizes the profit unless minimize is true, so remove this. To maximize something else, make that each element's profit.", ""
	case word == "skip_rows" && blockType == "table":
		return "Set header_row to the number of the row with the column names, which is one more than the rows to skip.", "header_row"
	case blockType == "constraint" && (word == "limit" || word == "budget" || word == "max_cost"):
		return `Write max. It bounds the number of selected elements unless there is a sum, so for what they cost also set sum = "cost".`, "max"
	case blockType != "element" && slices.Contains([]string{"min_cost", "min_spend", "min_profit", "max_profit", "target"}, word):
		return `That is a bound on a sum: write a constraint block with sum = "cost" or sum = "profit", and a min or a max.`, ""
	case blockType != "element":
	case word == "priority" || word == "rank":
		return "Write profit, where more is better. If 1 is the highest " + word + ", map each one to what it is worth.", "profit"
	case slices.Contains([]string{"include", "included", "enabled", "active"}, word):
		return "To leave the element out where this is false, write excluded = !(condition). To force it in where this is true, write required = condition.", ""
	case slices.Contains([]string{"cap", "max", "min", "limit", "quantity"}, word):
		return "For several units of the element, give it a block: units { max = 10 }. " +
			"To bound how many elements are selected, put them in a group.", ""
	}
	return "", ""
}

// insteadOfBlock says what to write for one of Terraform's blocks, or returns "".
func insteadOfBlock(blockType string) string {
	switch blockType {
	case "module", "import":
		return "There are no modules. Repeat a part with for_each. To share blocks among models, include their directory:\n\n" +
			"  include \"policy\" {\n    source = \"../policy\"\n  }"
	case "output":
		return "There are no outputs. Read the result with `blmc solve --format json` or `--format keys`, and look at a value with `blmc console`."
	case "dynamic":
		return "There are no dynamic blocks. Put for_each on the element, group or constraint block itself, and use each.key and each.value."
	case "terraform", "provider":
		return "A model needs no settings or providers, so remove this block."
	}
	return ""
}
