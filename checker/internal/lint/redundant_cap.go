package lint

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/checker/internal/coarse"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// redundantCap lets a cap restate exactly what the caps inside or around it allow, as people do for clarity.
func redundantCap() rule {
	return rule{lang.CodeRedundantCap, Elements | NoErrors, func(p *pass) (diags lang.Diagnostics) {
		hasCap := func(g lang.Group) bool { return g.Cap != lang.NoCap }
		if p.Model.Budget.Cap == lang.NoCap && !slices.ContainsFunc(p.Model.Groups, hasCap) {
			return nil
		}
		rooms := roomsOf(p.View)
		warn := func(name string, r room) {
			diags = append(diags, lang.Diagnostic{
				Summary: "The cap on " + name + " can never bind",
				Detail:  r.excess() + " Lower the cap, or remove it.",
				Range:   r.CapRange,
			})
		}
		if rooms[0].isSlack() {
			warn("the budget", rooms[0])
		}
		for _, b := range p.groups {
			slack := -1
			idle := func(g int) bool {
				if slack < 0 && rooms[g+1].isSlack() {
					slack = g + 1
				}
				return rooms[g+1].isSlack() || rooms[g+1].size == 0
			}
			if b.all(idle) && slack >= 0 {
				warn(p.name(b), rooms[slack])
			}
		}
		return diags
	}}
}

// room is what limits the count in a group, beside its own cap.
type room struct {
	*lang.Bounds
	address string
	size    int
	within  int // what the caps inside allow
	around  int // the tightest cap outside, or the number of all elements
}

// roomsOf returns the budget's room, then each group's.
func roomsOf(view *coarse.View) []room {
	model, all := view.Fine, len(view.Elements)
	rooms := []room{{Bounds: &model.Budget.Bounds, address: "The model", size: all, around: all}}
	for g := range model.Groups {
		group := &model.Groups[g]
		parent := rooms[group.Parent+1]
		owners := slices.CompactFunc(slices.Clone(group.Members), func(a, b int32) bool {
			return view.Owner(a) == view.Owner(b)
		})
		rooms = append(rooms,
			room{Bounds: &group.Bounds, address: group.Address, size: len(owners), around: parent.capped(parent.around)})
	}
	// An element counts in the innermost group of each of its options, and so a sum over subgroups may count it twice.
	latest := slices.Repeat([]int32{-1}, len(rooms))
	for entry := range int32(len(model.Elements)) {
		if n := model.Elements[entry].Group + 1; latest[n] != view.Owner(entry) {
			latest[n] = view.Owner(entry)
			rooms[n].within++
		}
	}
	for n := len(rooms) - 1; n >= 0; n-- {
		r := &rooms[n]
		r.within = min(r.within, r.size)
		if n > 0 {
			rooms[model.Groups[n-1].Parent+1].within += r.capped(r.within)
		}
	}
	return rooms
}

func (r room) capped(count int) int {
	if r.Cap == lang.NoCap {
		return count
	}
	return min(count, r.Cap)
}

func (r room) isSlack() bool {
	if r.Cap == lang.NoCap || r.Cap == r.Min || r.size == 0 {
		return false
	}
	return r.Cap >= r.size || r.Cap > min(r.within, r.around)
}

func (r room) excess() string {
	switch {
	case r.Cap >= r.size:
		return fmt.Sprintf("%s has a cap of %d, and only %s.", r.address, r.Cap, text.Count(r.size, "element"))
	case r.Cap > r.within:
		return fmt.Sprintf("%s has a cap of %d, but the caps inside it allow only %d.", r.address, r.Cap, r.within)
	}
	return fmt.Sprintf("%s has a cap of %d, but a cap around it allows only %d.", r.address, r.Cap, r.around)
}
