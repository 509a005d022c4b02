package scaffold

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"

	"github.com/blm-lang/blmc/internal/text"
)

func literal(s string) string { return string(hclwrite.TokensForValue(cty.StringVal(s)).Bytes()) }

// cellOf returns the expression for a column of a row, such as each.value.cost.
func cellOf(row, column string) string {
	if name := text.FoldName(column); hclsyntax.ValidIdentifier(name) {
		return row + "." + name
	}
	return row + "[" + literal(column) + "]"
}

// selectorName quotes a column's name unless it is a plain word that the grammar has no use for.
func selectorName(column string) string {
	name := text.FoldName(column)
	reserved := strings.Fields("and or not in like has is null escape true false var local each")
	if strings.Trim(name, "abcdefghijklmnopqrstuvwxyz_") == "" && !slices.Contains(reserved, name) {
		return name
	}
	return "`" + strings.ReplaceAll(name, "`", "``") + "`"
}

// blockName names a table for its file, or for the directory of a pattern.
func blockName(tablePath string) string {
	base := path.Base(tablePath)
	if strings.Contains(base, "*") {
		base = path.Base(path.Dir(tablePath))
	}
	return identifier(strings.TrimSuffix(base, path.Ext(base)), "items")
}

// identifier makes a block's name of some words, or else gives the fallback.
func identifier(words, fallback string) string {
	parts := strings.FieldsFunc(text.FoldName(words), func(r rune) bool { return !isLetterOrDigit(r) })
	if name := strings.Join(parts, "_"); hclsyntax.ValidIdentifier(name) {
		return name
	}
	return fallback
}

// singular names the element of the table "projects" "project", where English makes that easy.
func singular(name string) string {
	stem, plural := strings.CutSuffix(name, "s")
	for _, irregular := range []string{"s", "u", "i", "ie", "xe", "he", "sse", "_"} {
		plural = plural && !strings.HasSuffix(stem, irregular)
	}
	if !plural {
		stem = ""
	}
	return cmp.Or(stem, "item")
}

// mapKey spells the key of a map, without quotes where it is a plain name.
func mapKey(key string) string {
	if hclsyntax.ValidIdentifier(key) && !slices.Contains([]string{"for", "null", "true", "false"}, key) {
		return key
	}
	return literal(key)
}
