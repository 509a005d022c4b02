package eval

import (
	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/parser/table"
)

// Repetition is the instances that a for_each argument asks for. Those of a table
// come in the order of its rows, and others in the order of their keys.
// Len, Key and Row are safe for concurrent use.
type Repetition struct {
	evaluator  *Evaluator
	collection value.Value
	table      *value.Table
}

// ForEach evaluates a for_each argument.
func (s Scope) ForEach(expr hcl.Expression) (*Repetition, bool) {
	v := s.Value(expr)
	s.spare = max(0, s.spare-10*freeSteps) // its result stays in memory, so it uses up the free steps faster
	r := &Repetition{evaluator: s.Evaluator, collection: v, table: v.AsTable()}
	var fault *value.Fault
	switch {
	case v.Kind() == value.Map:
	case v.Kind() == value.Set:
		fault = s.checkKeys(v)
	case v.Kind() == value.List && v.Len() == 0: // as in: enabled ? toset(names) : []
	case v.Kind() == value.List:
		fault = v.Invalid("Invalid for_each", "for_each takes a table, a map or a set of strings, and this is a list. "+
			"Wrap a list of strings in toset(), and give other items keys: { for item in list : item.name => item }")
	default:
		fault = v.Invalid("Invalid for_each", "for_each takes a table, a map or a set of strings, and this is %v.", v)
	}
	if s.Reject(expr, fault) {
		return nil, false
	}
	return r, true
}

// checkKeys accepts strings, and cells of any kind, whose text is then the key.
func (s Scope) checkKeys(set value.Value) *value.Fault {
	if fault := s.meter.Spend(set.Len()); fault != nil {
		return fault
	}
	for _, item := range set.Items() {
		_, fault := item.AsKey()
		if column, _ := item.Source(); fault != nil || item.Kind() != value.String && column == nil {
			return item.Invalid("Invalid for_each", "A set for for_each may hold only strings, and this one holds %v. "+
				"Convert its items, as in: toset([for item in list : tostring(item)])", item)
		}
	}
	return nil
}

// Len returns the number of instances.
func (r *Repetition) Len() int { return r.collection.Len() }

// Key returns an instance's key.
func (r *Repetition) Key(i int) string {
	switch {
	case r.table != nil:
		return r.table.Key(i)
	case r.collection.Kind() == value.Map:
		return r.collection.KeyAt(i)
	}
	key, _ := r.collection.At(i).AsKey()
	return key
}

// KeyBytes returns the length of all the keys together.
func (r *Repetition) KeyBytes() int {
	total := 0
	for i := range r.Len() {
		total += len(r.Key(i))
	}
	return total
}

// Scope returns the scope of an instance.
func (r *Repetition) Scope(i int) Scope {
	return Scope{Evaluator: r.evaluator, form: repeated, over: r, index: i}
}

// Table returns the table that is repeated over, or nil.
func (r *Repetition) Table() *value.Table { return r.table }

// Column returns the column of the repeated table that an expression is no more than a reference
// to, as each.value.cost is; or nil.
func (r *Repetition) Column(expr hcl.Expression) *table.Column {
	reference, isReference := expr.(*hclsyntax.ScopeTraversalExpr)
	isOfEach := isReference && len(reference.Traversal) == 3 && reference.Traversal.RootName() == "each"
	if r == nil || r.table == nil || !isOfEach {
		return nil
	}
	second, _ := secondName(reference.Traversal)
	third, isName := secondName(reference.Traversal[1:])
	if second != "value" || !isName {
		return nil
	}
	return r.table.Column(third)
}

// Row returns the table row that an instance's value is. The table is nil if it is not one.
func (r *Repetition) Row(i int) (*value.Table, int) {
	if r.table != nil {
		return r.table, i
	}
	return r.collection.At(i).AsRow()
}

// Value returns an instance's each.value.
func (r *Repetition) Value(i int) value.Value {
	if r.table != nil {
		return r.table.Row(i)
	}
	return r.collection.At(i)
}
