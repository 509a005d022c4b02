package lower

import (
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/lang"
)

// figure is the costs or the profits of the instance's elements, in the model's numbers.
type figure struct {
	name     string
	rounding lang.Rounding
	perUnit  func(*lang.Element) lang.Number
	total    func(*lang.Element, lang.Number) lang.Number // for a number of units
	source   func(lang.Origin, int) lang.Range
	store    func(*engine.Element, int64)
	// penaltySign is 1 if penalties add to the figure, −1 if they take from it, and otherwise 0.
	penaltySign int64
}

func costFigure(minimize bool) figure {
	f := figure{
		name:     "cost",
		rounding: lang.Up,
		perUnit:  func(e *lang.Element) lang.Number { return e.Cost },
		total:    (*lang.Element).CostFor,
		source:   lang.Origin.CostRange,
		store:    func(e *engine.Element, cost int64) { e.Cost = cost },
	}
	if minimize {
		f.penaltySign = 1
	}
	return f
}

func profitFigure(minimize bool) figure {
	f := figure{
		name:     "profit",
		rounding: lang.Nearest,
		perUnit:  func(e *lang.Element) lang.Number { return e.Profit },
		total:    (*lang.Element).ProfitFor,
		source:   lang.Origin.ProfitRange,
		store:    func(e *engine.Element, profit int64) { e.Profit = profit },
	}
	if !minimize {
		f.penaltySign = -1
	}
	return f
}

// value returns the figure for one copy of one of the instance's elements.
func (f *figure) value(p *Program, element int) lang.Number {
	column := p.column(element)
	switch {
	case column == nil:
		e := &p.Model.Elements[element]
		if e.Units == nil {
			return f.perUnit(e)
		}
		return f.total(e, e.Units.Min)
	case column.Kind == StepsColumn:
		return f.perUnit(&p.Model.Elements[column.Index]).Mul(column.step)
	case column.Kind == PassedColumn:
		price := p.Model.Constraints[column.Index].Penalty.Price
		return price.Mul(column.step).Mul(lang.NewNumber(f.penaltySign, 0))
	}
	return lang.Number{}
}

// owner returns whose figure an element of the instance holds, in the user's words, and where that is written.
func (f *figure) owner(p *Program, element int) (string, lang.Range) {
	if column := p.column(element); column != nil {
		if column.Kind == PassedColumn {
			c := &p.Model.Constraints[column.Index]
			return "the penalty of " + c.Address, c.Penalty.Range
		}
		element = column.Index
	}
	e := &p.Model.Elements[element]
	return e.String(), f.source(e.Origin, int(e.Instance))
}

// scaling is how a figure became whole numbers.
type scaling struct {
	figure
	Scale
	fits    bool
	sum     int64 // of the magnitudes
	rounded int   // how many values lost digits
	example int   // the first of them, as an element of the instance
}

// scale stores the figure in the instance's elements, with as many of its digits as fit.
func (f figure) scale(p *Program) scaling {
	var needed precision
	for i := range p.Instance.Elements {
		needed.include(f.value(p, i))
	}
	var s scaling
	for _, scale := range needed.scales(maxDecimals, 0) {
		if s = f.scaleAt(p, scale); s.fits {
			break
		}
	}
	return s
}

func (f figure) scaleAt(p *Program, scale Scale) scaling {
	s := scaling{figure: f, Scale: scale}
	left := room(ceiling)
	for i := range p.Instance.Elements {
		element := &p.Instance.Elements[i]
		whole, outcome := scale.whole(f.value(p, i), f.rounding)
		if outcome == tooLarge || !left.take(whole, element.Copies) {
			return s
		}
		f.store(element, whole)
		if outcome == lostDigits {
			if s.rounded == 0 {
				s.example = i
			}
			s.rounded++
		}
	}
	s.fits, s.sum = true, ceiling-int64(left)
	return s
}
