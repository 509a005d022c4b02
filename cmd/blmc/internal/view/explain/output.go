package explain

import (
	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/document"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// output lays an explanation's parts out, as text or as a document.
type output interface {
	// lead writes the first sentence, which gives the short answer.
	lead(subject, rest string)
	// aside writes a line of facts about a place in the source.
	aside(source lang.Range, facts string)
	// say writes a paragraph, and then adds a sentence to it.
	say(sentences ...string)
	then(sentence string)
	// difference lists at most so many of each kind of change, and then the totals.
	difference(d measure.Difference, most int, totals string)
	table(table *document.Table)
	legend(paragraph string)
	// rest says how many more there are than the list before it shows, if any.
	rest(count int, noun string)
	caution(verdict, sentence string)
}

// Text writes the explanation for a terminal or a log.
func Text(w *terminal.Writer, x report.Explanation, all bool) { tell(x, textOutput{w, x.Result}, all) }

type textOutput struct {
	w *terminal.Writer
	r report.Result
}

func (o textOutput) lead(subject, rest string) {
	subject, rest = text.Visible(subject), text.Visible(rest)
	switch {
	case subject == "":
		o.w.Println(rest)
	case o.w.Interactive:
		view.Verdict(o.w, terminal.Strong, subject, rest)
	default:
		o.w.Println(o.w.Paint(terminal.Strong, subject), " ", rest)
	}
}

// aside puts the source on a line of its own, on a terminal that is too narrow for both.
func (o textOutput) aside(source lang.Range, facts string) {
	where := o.r.Sources.Where(source)
	if !o.w.Interactive || terminal.Width("  "+where+"  "+text.Visible(facts)) <= o.w.Width {
		o.w.Println("  ", o.w.Paint(terminal.Faint, where), "  ", text.Visible(facts))
		return
	}
	o.w.Println("  ", o.w.Paint(terminal.Faint, where))
	o.w.Paragraph("    ", text.Visible(facts))
}

func (o textOutput) say(sentences ...string) {
	o.w.Println()
	for _, sentence := range sentences {
		o.then(sentence)
	}
}

// then gives a sentence a line of its own. Only a terminal has it wrapped, so
// that it can be searched for or pasted whole.
func (o textOutput) then(sentence string) {
	if o.w.Interactive {
		o.w.Paragraph("", text.Visible(sentence))
	} else {
		o.w.Println(text.Visible(sentence))
	}
}

func (o textOutput) difference(d measure.Difference, most int, totals string) {
	o.w.Println()
	view.Changes(o.w, o.r, d, most)
	if o.w.Interactive {
		o.w.Paragraph("  ", totals)
	} else {
		o.w.Println("  ", totals)
	}
}

func (o textOutput) table(table *document.Table) {
	o.w.Println()
	document.Document{Blocks: []document.Block{table}}.Text(o.w)
}

func (o textOutput) legend(paragraph string) {
	o.w.Println()
	o.w.Paragraph("", text.Visible(paragraph))
}

func (o textOutput) rest(count int, noun string) { view.NoteRest(o.w, count, noun, allShowsThem) }

const allShowsThem = " (--all shows them)"

func (o textOutput) caution(verdict, sentence string) {
	o.w.Println()
	view.Verdict(o.w, terminal.Caution, verdict, sentence)
}

// Document describes the explanation for Markdown and HTML.
func Document(x report.Explanation, all bool) document.Document {
	out := &documentOutput{r: x.Result}
	out.Document = document.Document{Kind: "Explanation", Name: x.ModelName(), Headline: x.Address}
	tell(x, out, all)
	return out.Document
}

type documentOutput struct {
	document.Document
	r report.Result
}

func (o *documentOutput) lead(subject, rest string) {
	if subject != "" {
		rest = subject + " " + rest
	}
	o.Add(document.Paragraph(rest))
}

// aside adds to the list that the document ends with, or begins one.
func (o *documentOutput) aside(source lang.Range, facts string) {
	item := document.Join("", document.Plain(facts), document.Faint(o.r.At(source)))
	last := &o.Blocks[len(o.Blocks)-1]
	if list, ok := (*last).(document.List); ok {
		list = append(list, item)
		*last = list
		return
	}
	o.Add(document.List{item})
}

func (o *documentOutput) say(sentences ...string) {
	o.Add(document.Paragraph(sentences[0]))
	for _, sentence := range sentences[1:] {
		o.then(sentence)
	}
}

func (o *documentOutput) then(sentence string) {
	last := &o.Blocks[len(o.Blocks)-1]
	paragraph, _ := (*last).(document.Paragraph)
	*last = paragraph + document.Paragraph(" "+sentence)
}

func (o *documentOutput) difference(d measure.Difference, most int, totals string) {
	table := document.NewTable(
		document.Words(""), document.Names("Element"), document.Words("Choice"), document.Numbers("Cost"),
		document.Numbers(o.r.Objective().ProfitTitle()), document.Descriptions("Description"))
	hasCosts, hasProfits := o.r.HasCosts(), o.r.HasProfits()
	add := func(action decide.Action, before, after measure.Row, choice string) {
		sign, style := view.Symbol(action)
		cost := report.Transition(o.r.FormatCost(before.Cost), o.r.FormatCost(after.Cost))
		profit := report.Transition(figure.Number(before.Profit), figure.Number(after.Profit))
		table.Add(document.Styled(style, sign), document.Code(after.Address()), document.Plain(choice),
			document.If(hasCosts, document.Plain(cost)), document.If(hasProfits, document.Plain(profit)),
			document.Plain(after.Element.Description()))
	}
	for _, row := range d.Add[:min(most, len(d.Add))] {
		add(decide.Add, row, row, report.ChoiceOf(row).String())
	}
	for _, row := range d.Drop[:min(most, len(d.Drop))] {
		add(decide.Drop, row, row, report.ChoiceOf(row).String())
	}
	for _, update := range d.Update[:min(most, len(d.Update))] {
		add(decide.Update, update.Before, update.After, report.MoveOf(update))
	}
	o.Add(table)
	o.rest(d.Count()-len(table.Rows), "change")
	o.Add(document.Note(totals))
}

func (o *documentOutput) table(table *document.Table) { o.Add(table) }

func (o *documentOutput) legend(paragraph string) { o.Add(document.Note(paragraph)) }

func (o *documentOutput) rest(count int, noun string) {
	if count > 0 {
		o.Add(document.Note(report.More(count, noun) + allShowsThem))
	}
}

func (o *documentOutput) caution(verdict, sentence string) {
	o.Add(document.Verdict{Lead: verdict, Rest: sentence})
}
