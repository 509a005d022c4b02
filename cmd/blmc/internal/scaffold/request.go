package scaffold

import (
	"strconv"
	"strings"
	"time"

	"github.com/blm-lang/blmc/parser/table"
)

// None is what to give in place of a column to ask for no such column.
const None = "none"

// Request asks for a model of a table. Whatever is left zero is guessed.
type Request struct {
	Command   string // the command line, for a refusal to repeat
	From      string // the table's file, or a pattern
	Table     table.Options
	DateOrder string
	Where     string // a selector of the rows to use

	// Each of these is a column, or None.
	Cost, Profit, Status        string
	Requires, Blocks, Conflicts string

	Finished      []string // the cells of the status that mean finished
	Scale         []string // the words of a cost or a profit, from the least to the most
	ReverseProfit *bool    // whether the smallest profit is the best

	// These are arguments of the budget.
	Limit, Unit              string
	HoursPerDay, DaysPerWeek float64

	// Periods, if above 0, asks for a plan over time. The limit is then that of each period.
	Periods             int
	Period              string // one of [PeriodKinds]
	Start               string // a day in the first period
	Today               time.Time
	Duration, Due, Team string // columns, or None
}

// Flag is one setting of a [Request], as the command line spells it.
type Flag struct{ Name, Value string }

// The flags that the answer to a [Question] can set.
const (
	flagBlocks    = "blocks"
	flagConflicts = "conflicts"
	flagCost      = "cost"
	flagDateOrder = "date-order"
	flagDecimal   = "decimal"
	flagFinished  = "finished"
	flagKey       = "key"
	flagProfit    = "profit"
	flagRequires  = "requires"
	flagReverse   = "reverse-profit"
	flagRows      = "rows"
	flagScale     = "scale"
	flagSheet     = "sheet"
	flagStatus    = "status"
	flagUnit      = "unit"
)

func (r *Request) set(f Flag) {
	switch f.Name {
	case flagFinished:
		r.Finished = append(r.Finished, f.Value)
	case flagScale:
		r.Scale = append(r.Scale, f.Value)
	case flagReverse:
		r.ReverseProfit = new(f.Value == "true")
	default:
		texts := map[string]*string{
			flagBlocks: &r.Blocks, flagConflicts: &r.Conflicts, flagCost: &r.Cost, flagDateOrder: &r.DateOrder,
			flagDecimal: &r.Table.Decimal, flagKey: &r.Table.Key, flagProfit: &r.Profit, flagRequires: &r.Requires,
			flagRows: &r.Table.Rows, flagSheet: &r.Table.Sheet, flagStatus: &r.Status, flagUnit: &r.Unit,
		}
		*texts[f.Name] = f.Value
	}
	r.Command += " " + f.String()
}

// String returns the flag as it is typed in a shell.
func (f Flag) String() string {
	switch {
	case f.Name != flagReverse:
		return "--" + f.Name + " " + ShellWord(f.Value)
	case f.Value == "true":
		return "--" + f.Name
	}
	return "--" + f.Name + "=" + f.Value
}

// ShellWord quotes a word for a shell. It prefers double quotes, which Windows takes too.
func ShellWord(word string) string {
	needsQuotes := word == "" || strings.ContainsFunc(word, func(r rune) bool {
		return !isLetterOrDigit(r) && !strings.ContainsRune("_-./:", r)
	})
	switch {
	case !needsQuotes:
		return word
	case strings.ContainsFunc(word, func(r rune) bool { return r < ' ' }):
		quoted := strconv.Quote(word)
		return "$'" + strings.ReplaceAll(quoted[1:len(quoted)-1], "'", `\'`) + "'"
	case strings.ContainsAny(word, "$`\\!\""):
		return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return `"` + word + `"`
}
