package picture

import (
	"cmp"
	"math"
	"strings"

	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Figure prints an amount with at most two decimals, or three digits if it is small. It marks any rounding with "~".
func Figure(n lang.Number) string {
	rounded := n.Round(max(2, 2-n.Magnitude()), lang.Nearest)
	if rounded.Cmp(n) != 0 {
		return "~" + figure.Number(rounded)
	}
	return figure.Number(n)
}

// Compact prints an amount in four characters or more, and its sign, as in 22.5, 875k or 1.9M.
func Compact(n lang.Number, longest int) (printed string, exact bool) {
	for _, suffix := range []string{"", "k", "M", "G", "T", "P"} {
		for decimals := 2; decimals >= 0; decimals-- {
			rounded := n.Round(decimals, lang.Nearest)
			wantsNextSuffix := suffix != "" && rounded.Magnitude() >= 3
			if len(rounded.Abs().String()+suffix) <= longest && !wantsNextSuffix {
				return rounded.String() + suffix, rounded.Cmp(n) == 0
			}
		}
		n = n.Shift(-3)
	}
	return n.Round(0, lang.Nearest).String() + "E", false
}

// Label names a block in a few words, with its unit.
func (b Block) Label() string {
	if b.Unit == "" {
		return b.Name
	}
	return b.Name + " (" + b.Unit + ")"
}

// IsOneLine reports whether the block has no name but the one that runs across, so that its label can lead its cells.
func (b Block) IsOneLine() bool { return len(b.Lines) == 1 && b.Lines[0].Name == "" }

// cumulative follows the name of a block whose amounts add up from the first period.
const cumulative = "cumulative"

// About describes a block, and says what it measures unless its name does.
func (b Block) About() string {
	parts := []string{b.Description}
	if b.Measure != b.Name && b.Measure != "sum of "+b.Name {
		parts = append(parts, b.Measure)
	}
	if b.Cumulative {
		parts = append(parts, cumulative)
	}
	if b.SharedMin != nil {
		parts = append(parts, "min "+Figure(*b.SharedMin))
	}
	return strings.TrimPrefix(strings.Join(parts, ", "), ", ")
}

// Words gives a cell as "22 of 24", "5, min 3" or "5 of 8, min 3".
func (c *Cell) Words() string {
	words := Figure(c.Use)
	if c.Max != nil {
		words += " of " + Figure(*c.Max)
	}
	if c.Min != nil {
		words += ", min " + Figure(*c.Min)
	}
	return words
}

// Top returns the largest use or bound of the line, which is as high as its chart goes. It is above 0.
func (l Line) Top() float64 {
	top := math.SmallestNonzeroFloat64
	for _, cell := range l.Cells {
		if cell == nil {
			continue
		}
		for _, amount := range []*lang.Number{&cell.Use, cell.Min, cell.Max} {
			if amount != nil {
				top = max(top, amount.Float64())
			}
		}
	}
	return top
}

// Share returns how full a cell is, from 0 to 1: against its max, or else against its line's [Line.Top].
func (c *Cell) Share(top float64) float64 {
	if c.Max != nil {
		top = c.Max.Float64()
	}
	switch use := c.Use.Float64(); {
	case use <= 0:
		return 0
	case use >= top:
		return 1
	default:
		return use / top
	}
}

// Fullest returns, for each run of so many columns, the column that is most remarkable, or -1 if none has a cell.
// That is one beyond a bound, or else one at a bound, or else the fullest.
func (l Line) Fullest(run int) (columns []int) {
	top := l.Top()
	for start := 0; start < len(l.Cells); start += run {
		fullest := -1
		for column := start; column < min(start+run, len(l.Cells)); column++ {
			if cell := l.Cells[column]; cell != nil && (fullest < 0 || cell.outranks(l.Cells[fullest], top)) {
				fullest = column
			}
		}
		columns = append(columns, fullest)
	}
	return columns
}

func (c *Cell) outranks(other *Cell, top float64) bool {
	byState, byShare := cmp.Compare(c.State, other.State), cmp.Compare(c.Share(top), other.Share(top))
	return cmp.Or(byState, byShare, c.Use.Cmp(other.Use)) > 0
}

// Summary stands in for the figures of a line that is too long to print: "24 of 24 in W07; 12 tight".
func (l Line) Summary(columns []string) string {
	fullest := l.Fullest(len(l.Cells))[0]
	if fullest < 0 {
		return ""
	}
	summary := l.Cells[fullest].Words() + " in " + columns[fullest]
	counts := map[State]int{}
	for _, cell := range l.Cells {
		if cell != nil {
			counts[cell.State]++
		}
	}
	if counts[Passed]+counts[Tight] == 0 {
		return "peak " + summary
	}
	if counts[Passed] > 0 {
		summary += "; " + figure.Whole(counts[Passed]) + " past a bound"
	}
	if counts[Tight] > 0 {
		summary += "; " + figure.Whole(counts[Tight]) + " tight"
	}
	return summary
}

// Spark draws a line as a row of blocks, one for each run of so many columns.
func (l Line) Spark(run int) (glyphs []string, states []State) {
	heights := []string{"▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"}
	top := l.Top()
	for _, column := range l.Fullest(run) {
		glyph, state := " ", Slack
		if column >= 0 {
			cell := l.Cells[column]
			glyph, state = heights[int(cell.Share(top)*float64(len(heights)-1))], cell.State
			if state == Passed {
				glyph = "!"
			} else if cell.Use.Sign() == 0 {
				glyph = "·"
			}
		}
		glyphs, states = append(glyphs, glyph), append(states, state)
	}
	return glyphs, states
}

// SplitNames parts names such as 2027-Q1 at their last separator, so that a heading can give the year just once.
// It returns nil unless all of them have one.
func SplitNames(names []string) (heads, tails []string) {
	for _, name := range names {
		at := strings.LastIndexAny(name, " -/_")
		if at <= 0 || at == len(name)-1 {
			return nil, nil
		}
		heads, tails = append(heads, name[:at]), append(tails, name[at+1:])
	}
	return heads, tails
}
