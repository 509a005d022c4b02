package scaffold

import (
	"slices"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
)

// load is what the rows of a plan, or of one team, ask of it.
type load struct {
	name           string
	total, largest lang.Number // of all periods, and of one row in one period
}

// setCapacities gives the periods room for about three quarters of the work, and each team for that share of its own.
func (d *draft) setCapacities(model *lang.Model) {
	all, teams := d.loads(model)
	share := lang.NewNumber(75, -2).Quo(lang.NewNumber(int64(d.request.Periods), 0), mostDecimals, lang.Up)
	d.Limit = d.placeholder(all.total.Mul(share), all.largest)
	if d.request.Limit != "" {
		d.takeGivenCapacity()
	}
	// There is no overall limit for the costs and the results to take their unit from.
	switch {
	case d.time.unit != "" || d.cost == nil:
	case d.cost.InSeconds():
		d.time.unit = "s"
	case d.cost.isMeasured() || d.time.trackerSeconds:
		d.time.unit = d.Unit.Symbol
	}
	var sum lang.Number
	for _, team := range teams {
		capacity := d.placeholder(team.total.Mul(share), team.largest)
		sum = sum.Add(capacity)
		d.roadmap.teams = append(d.roadmap.teams, teamCapacity{team.name, d.amount(capacity)})
	}
	if len(teams) > 0 && d.request.Limit == "" {
		d.Limit = sum
	}
}

// takeGivenCapacity reads --limit as the model will. If it cannot be read, the check of the model says why.
func (d *draft) takeGivenCapacity() {
	parser := quantity.Parser{Calendar: d.Unit.Calendar}
	limit, unit, _ := parser.Parse(d.request.Limit)
	if unit.Dimension == lang.Plain && d.Unit.Dimension != lang.Plain {
		_, scale := parser.ParseUnit(d.Unit.Symbol)
		limit = limit.Mul(scale)
	} else if unit.Dimension != lang.Plain {
		unit.Calendar = parser.Calendar
		d.Unit = unit
	}
	d.Limit = limit
}

func (d *draft) loads(model *lang.Model) (all load, teams []*load) {
	byName := map[string]*load{}
	var labels []lang.Label
	for entry := 0; entry < len(model.Elements); _, entry = model.Entries(entry) {
		e := &model.Elements[entry]
		loads := []*load{&all}
		labels = e.Origin.AppendLabels(labels[:0], int(e.Instance))
		isTeam := func(l lang.Label) bool { return text.SameName(l.Name, d.Team.Column) }
		if i := slices.IndexFunc(labels, isTeam); i >= 0 {
			name := text.Fold(labels[i].Value)
			if byName[name] == nil {
				byName[name] = &load{name: labels[i].Value}
				teams = append(teams, byName[name])
			}
			loads = append(loads, byName[name])
		}
		if e.Excluded || !e.IsOnTimeline() {
			continue
		}
		duration := lang.NewNumber(int64(e.Option.Duration), 0)
		total, each := e.Cost, e.Cost.Quo(duration, e.Cost.Decimals(), lang.Up)
		if d.cost == nil { // the capacity counts the rows that run
			total, each = duration, e.Cost
		}
		for _, l := range loads {
			l.total = l.total.Add(total)
			l.largest = slices.MaxFunc([]lang.Number{l.largest, each}, lang.Number.Cmp)
		}
	}
	slices.SortFunc(teams, func(a, b *load) int { return text.CompareNaturally(a.name, b.name) })
	return all, teams
}
