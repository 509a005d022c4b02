package lint

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/implied"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

// impossibleElement reports the elements that links put out. Beyond what follows from the required and excluded ones
// and from chains of after, it tries each element with all that it requires, to see whether those conflict or pass a
// cap or a limit.
func impossibleElement() rule {
	return rule{lang.CodeImpossibleElement, Elements | Choices | Costs | Limit | NoErrors, func(p *pass) lang.Diagnostics {
		if p.Implied == nil {
			return nil
		}
		t := newTrials(p.View.Model, p.Implied, p.Timing)
		t.run()
		isOut := func(i int) bool { return t.Verdict(int32(i)) == implied.Out && !p.View.Elements[i].Excluded }
		check := elementCheck{
			applies: func(i int) bool { return isOut(i) && !t.failures[int32(i)].isLate },
			source:  func(i int) lang.Range { return t.blame(int32(i)).Range() },
			argument: func(_ *configs.Element, i int) hcl.Expression {
				link := t.blame(int32(i))
				return p.elements[p.View.Elements[link.Element].Origin.Block()].Link(link.Kind)
			},
			summary: "No selection can hold %s",
			detail:  func(i int) string { return t.reason(int32(i)) + " Correct a link, or set excluded = true." },
		}
		return append(p.checkElements(check), p.checkElements(t.lateCheck())...)
	}}
}

// lateCheck is the warning for the elements that a chain of after leaves no start.
func (t *trials) lateCheck() elementCheck {
	return elementCheck{
		applies:  func(i int) bool { return t.failures[int32(i)].isLate },
		source:   func(i int) lang.Range { return t.timing.Blame(int32(i)).Range() },
		argument: func(block *configs.Element, _ int) hcl.Expression { return block.After },
		related: func(i int) []lang.Related {
			_, places := t.timing.Why("It", int32(i))
			return slices.DeleteFunc(places[1:], func(place lang.Related) bool { return place.Range == places[0].Range })
		},
		summary: "The chain of after leaves no time for %s",
		detail: func(i int) string {
			return t.reason(int32(i)) + " Shorten the chain, allow it more time, or set excluded = true."
		},
	}
}

// trials tries elements one at a time.
type trials struct {
	*implied.State
	model    *lang.Model
	timing   *implied.Timing // nil without after
	passed   []bool          // the elements that came in with a trial that went well, and so need none of their own
	failures map[int32]failure
	loads    []load // by group + 1; all zero between trials
	work     int
}

// failure is why a trial went badly: links that clash, a bound that was passed, or a chain of after that is too long.
type failure struct {
	clash  implied.Story
	excess string
	isLate bool
}

// load is what a trial has brought into a group.
type load struct {
	count int
	cost  lang.Number
}

func newTrials(model *lang.Model, state *implied.State, timing *implied.Timing) *trials {
	return &trials{
		State: state, model: model, timing: timing, failures: map[int32]failure{},
		passed: make([]bool, len(model.Elements)), loads: make([]load, len(model.Groups)+1),
	}
}

// run keeps to linear time by stopping once it has done its share of work, so on a vast model it may miss some.
func (t *trials) run() {
	const baseWork, workPerLink = 2_000_000, 16
	if !t.ruleOutLate() {
		return
	}
	allowance := t.Work() + baseWork + workPerLink*len(t.model.Links)
	for _, e := range t.order() {
		if t.Work()+t.work > allowance {
			return
		}
		if t.passed[e] || t.Verdict(e) != implied.Open {
			continue
		}
		if why, failed := t.try(e); failed {
			t.failures[e] = why
			if !t.RuleOut(e) {
				return
			}
		}
	}
}

// ruleOutLate puts out the elements that are late. It returns false if links then clash.
func (t *trials) ruleOutLate() bool {
	if t.timing == nil {
		return true
	}
	for _, e := range t.timing.Late {
		t.failures[e] = failure{isLate: true}
		if t.Verdict(e) == implied.Open && !t.RuleOut(e) {
			return false
		}
	}
	return true
}

// firstNeed returns the first link by which an element needs another, or nil.
func (t *trials) firstNeed(e int32) *lang.Link {
	links := t.model.Links
	i, _ := slices.BinarySearchFunc(links, e, func(l lang.Link, e int32) int { return cmp.Compare(l.Element, e) })
	for ; i < len(links) && links[i].Element == e; i++ {
		if links[i].Kind != lang.Conflicts {
			return &links[i]
		}
	}
	return nil
}

// order lists the elements that require any. A good trial clears all that lies below it, and a bad one rules
// out all above it. So those that nothing requires come first, and the rest are ranked with prerequisites
// first and then taken by halves, quarters and so on, which finds where a long chain stops fitting by bisection.
func (t *trials) order() []int32 {
	n := int32(len(t.model.Elements))
	waiting, dependents := make([]int32, n), make([][]int32, n)
	var tops, rising []int32
	for i := range t.model.Links {
		if link := &t.model.Links[i]; link.Kind != lang.Conflicts && len(link.Others) == 1 {
			waiting[link.Element]++
			dependents[link.Others[0]] = append(dependents[link.Others[0]], link.Element)
		}
	}
	for e := range n {
		if dependents[e] == nil {
			tops = append(tops, e)
		}
		if waiting[e] == 0 {
			rising = append(rising, e)
		}
	}
	for i := 0; i < len(rising); i++ {
		for _, e := range dependents[rising[i]] {
			waiting[e]--
			if waiting[e] == 0 {
				rising = append(rising, e)
			}
		}
	}
	for e := range n {
		if waiting[e] > 0 { // in a cycle, or above one
			rising = append(rising, e)
		}
	}
	for step := 1 << bits.Len(uint(n)); step > 0; step /= 2 {
		for i := step - 1; i < len(rising); i += 2 * step {
			tops = append(tops, rising[i])
		}
	}
	return slices.DeleteFunc(tops, func(e int32) bool { return t.firstNeed(e) == nil })
}

func (t *trials) try(element int32) (why failure, failed bool) {
	var brought []int32
	why.clash = t.Try(element, func(e int32) bool {
		brought = append(brought, e)
		why.excess = t.bring(e)
		return why.excess == ""
	})
	failed = why.clash != nil || why.excess != ""
	for _, e := range brought {
		t.passed[e] = t.passed[e] || !failed
		for n := int(t.model.Elements[e].Group) + 1; n > 0; n = t.model.Groups[n-1].Parent + 1 {
			t.loads[n] = load{}
		}
	}
	t.loads[0] = load{}
	tooCostlyAlone := why.excess != "" && len(brought) == 1 // which is another warning
	return why, failed && !tooCostlyAlone
}

// bring adds an element to the budget and its groups, and words a bound that this passes, if any.
func (t *trials) bring(element int32) (excess string) {
	e, budget := &t.model.Elements[element], &t.model.Budget
	add := func(l *load, name string, most int, limit *lang.Bound) {
		t.work++
		l.count++
		l.cost = l.cost.Add(e.Cost)
		switch {
		case excess != "":
		case most != lang.NoCap && l.count > most:
			excess = fmt.Sprintf("it passes the cap of %d on %s", most, name)
		case limit != nil && l.cost.Cmp(limit.Value) > 0:
			excess = fmt.Sprintf("it costs at least %s, against a limit of %s on %s",
				budget.Unit.Format(l.cost), budget.Unit.Format(limit.Value), name)
		}
	}
	for g := int(e.Group); g != lang.NoGroup; g = t.model.Groups[g].Parent {
		group := &t.model.Groups[g]
		add(&t.loads[g+1], group.Address, group.Cap, group.Limit)
	}
	add(&t.loads[0], "the budget", budget.Cap, &lang.Bound{Value: budget.Limit})
	return excess
}

// blame returns the link to point at for an element that is out.
func (t *trials) blame(e int32) *lang.Link {
	if link := t.Cause(e); link != nil {
		return link
	}
	for _, step := range t.failures[e].clash {
		if step.Link != nil && step.Link.Element == e {
			return step.Link
		}
	}
	return t.firstNeed(e)
}

// reason words why an element is out. Where that is because another failed its trial, it gives that one's reason too.
func (t *trials) reason(e int32) string {
	if why, failed := t.failures[e]; failed {
		return t.word("It", e, why)
	}
	story := t.Why(e)
	list, _ := story.Tell(t.model)
	reason := "That follows from: " + list + "."
	for _, step := range story {
		if why, failed := t.failures[step.Element]; failed && step.Link == nil {
			return reason + " " + t.word(t.model.Elements[step.Element].String(), step.Element, why)
		}
	}
	return reason
}

func (t *trials) word(subject string, e int32, why failure) string {
	if why.isLate {
		reason, _ := t.timing.Why(subject, e)
		return reason
	}
	if why.excess != "" {
		return fmt.Sprintf("%s does not fit: together with what it requires, %s.", subject, why.excess)
	}
	list, _ := why.clash.Tell(t.model)
	return fmt.Sprintf("%s would break one of these: %s.", subject, list)
}
