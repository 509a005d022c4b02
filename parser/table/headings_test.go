package table_test

import (
	"testing"

	"github.com/blm-lang/blmc/parser/table"
	"github.com/blm-lang/blmc/parser/table/internal/layout"
)

// The public constant is written out, since its value is promised.
func TestTheLayoutKnowsTheNameOfRowNames(t *testing.T) {
	if layout.RowName != table.RowName {
		t.Errorf("the layout looks for %q, but the column is named %q", layout.RowName, table.RowName)
	}
}
