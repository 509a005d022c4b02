package coarse

import (
	"fmt"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Bars returns why the model's own arguments leave an element no option, or nil if that is not why it is out.
func (v *View) Bars(element int32) []lang.Bar {
	if option := v.Elements[element].Option; option != nil {
		return option.Bars
	}
	return nil
}

// WhyStranded words the [View.Bars] of an element as a sentence, and points at each.
func (v *View) WhyStranded(element int32) (sentence string, places []lang.Related) {
	bars := v.Bars(element)
	phrases := make([]string, len(bars))
	for i, bar := range bars {
		phrases[i] = v.phrase(bar)
		places = append(places, lang.Related{Message: phrases[i], Range: bar.Range})
	}
	return "It has no option left, since " + text.List(phrases, len(phrases)) + ".", places
}

func (v *View) phrase(bar lang.Bar) string {
	switch bar.Argument {
	case "options":
		return "there is no value for " + bar.Value
	case "excluded":
		return "excluded forbids every option that it could have"
	case "units":
		return "no multiple of its step of " + bar.Value + " lies between its min and its max"
	case "duration":
		if bar.Value == "1" {
			return "it takes a period"
		}
		if v.Timeline.Overrun {
			return fmt.Sprintf("it runs for %s periods", bar.Value)
		}
		return fmt.Sprintf("it runs for %s of the timeline's %s", bar.Value, text.Count(len(v.Timeline.Periods), "period"))
	}
	return fmt.Sprintf("its %s is %s", bar.Argument, bar.Value)
}
