package command

import (
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/blm-lang/blmc/cmd/blmc/internal/scaffold"
)

func initFlags(cmd *cobra.Command, request *scaffold.Request) {
	flags := cmd.Flags()
	flags.Var(pathValue("FILE", func(file string) { request.From = file }), "from", "start from this table")
	flags.StringVar(&request.Table.Key, "key", "", "the `COLUMN` that names each row")
	flags.StringVar(&request.Cost, "cost", "", "the `COLUMN` of costs")
	flags.StringVar(&request.Profit, "profit", "", "the `COLUMN` of profits")
	flags.Var(truthValue(func(is bool) { request.ReverseProfit = &is }),
		"reverse-profit", "count the smallest profit as the best, as in a rank")
	flags.Lookup("reverse-profit").NoOptDefVal = "true"
	flags.StringArrayVar(&request.Scale, "scale", nil, "the `WORDS` of a cost or profit, from least to most")
	flags.StringVar(&request.Where, "where", "", "use only the rows that pass this `SELECTOR`")
	flags.StringArrayVar(&request.Finished, "finished", nil, "a `WORD` of the status that means finished; repeatable")
	flags.StringVar(&request.Status, "status", "", "the `COLUMN` that says which rows are finished")
	flags.StringVar(&request.Requires, "requires", "", "the `COLUMN` of rows that each row needs")
	flags.StringVar(&request.Blocks, "blocks", "", "the `COLUMN` of rows that need each row")
	flags.StringVar(&request.Conflicts, "conflicts", "", "the `COLUMN` of rows that each row rules out")
	flags.StringVar(&request.Limit, "limit", "", "the `AMOUNT` that the selection may cost")
	flags.StringVar(&request.Unit, "unit", "", "the `UNIT` of costs that are plain numbers")
	flags.Float64Var(&request.HoursPerDay, "hours-per-day", 0, "the `HOURS` in a day of the costs")
	flags.Float64Var(&request.DaysPerWeek, "days-per-week", 0, "the `DAYS` in a week of the costs")
	flags.StringVar(&request.Table.Sheet, "sheet", "", "the `NAME` of the workbook's sheet")
	flags.StringVar(&request.Table.Rows, "rows", "", "the `PATH` to the list of rows in a JSON document")
	flags.IntVar(&request.Table.HeaderRow, "header-row", 0, "the `ROW` of column names, from 1")
	flags.IntVar(&request.Table.LastRow, "last-row", 0, "the `ROW` that the table ends with")
	flags.Var(truthValue(func(has bool) { request.Table.Totals = &has }),
		"totals", "whether the table has a totals row")
	flags.Var(truthValue(func(read bool) { request.Table.SkipHidden = !read }),
		"hidden-rows", "whether to read a workbook's hidden rows")
	flags.StringVar(&request.Table.Delimiter, "delimiter", "", "the `CHARACTER` between cells")
	flags.StringVar(&request.Table.Decimal, "decimal", "", "the decimal `MARK`, a point or a comma")
	flags.StringVar(&request.Table.Encoding, "encoding", "", "the `NAME` of the file's encoding")
	flags.StringVar(&request.DateOrder, "date-order", "", "the `ORDER` of a date such as 03/04/25: dmy, mdy or ymd")
	roadmapFlags(cmd, request)
}

func roadmapFlags(cmd *cobra.Command, request *scaffold.Request) {
	flags := cmd.Flags()
	flags.Var(&flagValue{kind: "N", set: func(value string) (err error) {
		request.Periods, err = strconv.Atoi(value)
		if err != nil || request.Periods < 1 || request.Periods > scaffold.MaxPeriods {
			return advice("It must be a whole number from 1 to " + strconv.Itoa(scaffold.MaxPeriods) + ".")
		}
		return nil
	}}, "periods", "plan over this many periods; --limit is then that of each")
	kinds := scaffold.PeriodKinds()
	choiceFlag(cmd, "period", "what a period is", kinds, func(index int) { request.Period = kinds[index] })
	flags.StringVar(&request.Start, "start", "", "a `DATE` in the first period")
	flags.StringVar(&request.Duration, "duration", "", "the `COLUMN` of how long each row runs")
	flags.StringVar(&request.Due, "due", "", "the `COLUMN` of due dates or periods")
	flags.StringVar(&request.Team, "team", "", "the `COLUMN` of teams, which each get a capacity")
}

// truthValue is a flag that takes true or false, where leaving it out means neither.
func truthValue(set func(bool)) *flagValue {
	return &flagValue{kind: "BOOL", set: func(value string) error {
		truth, err := strconv.ParseBool(value)
		if err != nil {
			return advice("Pass true or false.")
		}
		set(truth)
		return nil
	}}
}

// checkInitFlags refuses a flag that means nothing without another.
func (s *session) checkInitFlags(request scaffold.Request) error {
	firstGiven := func(declare func(*cobra.Command, *scaffold.Request)) (name string) {
		var all cobra.Command
		declare(&all, &scaffold.Request{})
		all.Flags().VisitAll(func(flag *pflag.Flag) {
			if name == "" && s.command.Flags().Changed(flag.Name) {
				name = flag.Name
			}
		})
		return name
	}
	if name := firstGiven(initFlags); name != "" && request.From == "" {
		return usageError("The flag --"+name+" needs a table", "Name one with --from.")
	}
	if name := firstGiven(roadmapFlags); name != "" && request.Periods == 0 {
		return usageError("The flag --"+name+" is for a plan over time", "Say how long that is, as in --periods 4.")
	}
	return nil
}

// initCommandLine spells the command as it was given, less the flags that only choose its output.
func (s *session) initCommandLine(path string) string {
	words := []string{"blmc", "init"}
	if path != "." {
		words = append(words, scaffold.ShellWord(path))
	}
	flags := s.command.Flags()
	flags.SortFlags = false
	flags.Visit(func(flag *pflag.Flag) {
		values := []string{flag.Value.String()}
		if list, isList := flag.Value.(pflag.SliceValue); isList {
			values = list.GetSlice()
		}
		for _, value := range values {
			if !slices.Contains([]string{"format", "json", "no-color"}, flag.Name) {
				words = append(words, scaffold.Flag{Name: flag.Name, Value: value}.String())
			}
		}
	})
	return strings.Join(words, " ")
}
