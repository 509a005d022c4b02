package scaffold

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text/boolean"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

const (
	// statusWords name a column of statuses, the surest first. A category covers the statuses that a team has made up.
	statusWords = "statuscategory status state estado état etat statut stato stav " +
		"статус 状态 ステータス 상태 stage phase avancement " +
		"outcome list section column bucket progress resolution"
	// endWords name a column that has a tick, a date or a percentage once a row is finished.
	endWords = "done completed complete finished closed resolved erledigt abgeschlossen terminé completado"
	// endFillers may stand beside such a word: "Completed At", "Is done".
	endFillers = "is at on date time utc am le el percent due"

	finishedCells = "done,closed,resolved,completed,complete,finished,shipped,released,merged,fixed,verified," +
		"delivered,deployed,canceled,cancelled,duplicate,rejected,removed,declined,withdrawn,abandoned,obsolete," +
		"archived,skipped,won t do,won t fix,wontfix,not planned,erledigt,fertig,geschlossen,abgeschlossen," +
		"terminé,fermé,finalizada,finalizado,cerrada,cerrado,hecho,concluído"
	openCells = "to do,todo,open,opened,reopened,new,assigned,backlog,icebox,triage,draft,idea,proposed," +
		"planned,approved,ready,next,up next,committed,selected for development,not started,unstarted,started," +
		"active,running,doing,in progress,ongoing,review,in review,code review,testing,in testing,qa,blocked," +
		"on hold,waiting,pending,passed,failed,error,indeterminate,offen,in arbeit,à faire,en cours,por hacer," +
		"tareas por hacer,en curso"
	// usualEndings go into the model whether or not a row has them yet, since the next export may.
	usualEndings = "Done,Closed,Resolved,Completed,Canceled,Cancelled,Duplicate"

	// mostStatuses is how many different cells a column of statuses may have.
	mostStatuses = 40
)

// statusForm is how a column shows that a row is finished.
type statusForm int

const (
	byWord    statusForm = iota
	byTick               // yes or no
	byDate               // any date
	byPercent            // 100%
)

// status is a column that may say which rows are finished.
type status struct {
	*table.Column
	form     statusForm
	finished []string // the cells that mean so, unless the form is byDate
}

// newStatus reads a column as a status, by its cells alone.
func newStatus(s *survey) status {
	values, _ := s.Dictionary()
	switch {
	case s.holdsDates():
		return status{Column: s.Column, form: byDate}
	case holdsPercentages(s):
		return status{s.Column, byPercent, fullMarks(values)}
	case holdsTicks(s.Column):
		return status{s.Column, byTick, matching(values, isTicked)}
	}
	return status{s.Column, byWord, matching(values, meansFinished)}
}

// meansFinished also knows a word with a remark, as in "Closed - Duplicate".
func meansFinished(cell string) bool {
	word := cell
	if end := strings.IndexAny(cell, "-–:(/"); end > 0 {
		word = cell[:end]
	}
	return among(finishedCells, phrase(cell)) || among(finishedCells, phrase(word))
}

func meansOpen(cell string) bool { return among(openCells, phrase(cell)) }

func isTicked(cell string) bool {
	yes, _ := boolean.Parse(cell)
	return yes
}

func holdsTicks(column *table.Column) bool {
	values, _ := column.Dictionary()
	return len(values) > 0 && !slices.ContainsFunc(values, func(cell string) bool {
		_, known := boolean.Parse(cell)
		return !known
	})
}

// hasSomeTicks reports whether a column of yes and no has both, where an empty cell is a no.
func hasSomeTicks(column *table.Column) bool {
	values, _ := column.Dictionary()
	ticked := len(matching(values, isTicked))
	return holdsTicks(column) && ticked > 0 && (ticked < len(values) || hasEmptyCell(column))
}

func holdsPercentages(s *survey) bool {
	values, _ := s.Dictionary()
	lacksSign := slices.ContainsFunc(values, func(cell string) bool { return !strings.HasSuffix(cell, "%") })
	isNumeric := s.amounts > 0 && s.words == 0
	return len(values) > 0 && !lacksSign || isNumeric && s.name.has("percent progress")
}

// fullMarks returns the cells that stand for 100%. A workbook stores that as 1.
func fullMarks(cells []string) []string {
	number := func(cell string) lang.Number {
		n, _ := lang.ParseNumber(strings.ReplaceAll(strings.TrimRight(cell, "% \u00a0"), ",", "."))
		return n
	}
	full := lang.NewNumber(1, 0)
	isOutOfHundred := func(cell string) bool { return strings.HasSuffix(cell, "%") || number(cell).Cmp(full) > 0 }
	if slices.ContainsFunc(cells, isOutOfHundred) {
		full = lang.NewNumber(100, 0)
	}
	return matching(cells, func(cell string) bool { return number(cell).Cmp(full) == 0 })
}

func (s status) isFinished(row int) bool {
	switch {
	case s.Column == nil:
		return false
	case s.form == byDate:
		return s.Text(row) != ""
	}
	return slices.Contains(s.finished, s.Text(row))
}

// count returns how many rows are finished.
func (s status) count(rows int) (finished int) {
	for row := range rows {
		if s.isFinished(row) {
			finished++
		}
	}
	return finished
}

// sign words what the finished rows have, as in `Status "Done"`.
func (s status) sign() string {
	if s.form == byDate {
		return "a date in " + s.Name()
	}
	return s.Name() + " " + strings.Replace(quotedList(s.finished), `" and "`, `" or "`, 1)
}

// endings returns the cells that the model lists as finished.
func (d *draft) endings() []string {
	all := slices.Clone(d.status.finished)
	more := strings.Split(usualEndings, ",")
	switch {
	case len(d.request.Finished) > 0:
		more = d.finishedWords(d.status.Column)
	case d.status.form == byPercent && len(all) == 0:
		more = []string{"100%", "100"}
	case d.status.form == byPercent:
		more = nil
	}
	for _, ending := range more {
		if !slices.ContainsFunc(all, sameWord(ending)) {
			all = append(all, ending)
		}
	}
	return all
}

// openRows separates the rows that are still to do from the finished ones.
func (d *draft) openRows() (c conditions) {
	switch s := d.status; {
	case s.Column == nil:
	case s.form == byDate:
		c.add(s.Name(), " is null", " is not null")
	case s.form == byTick:
		c.addUnticked(s.Column)
	default:
		c.add(s.Name(), " not in local.finished", " in local.finished")
		if hasEmptyCell(s.Column) {
			c.passEmpty(s.Name())
		}
	}
	return c
}
