package syntax

import "strings"

// head moves past the equals sign of an argument or the opening brace of a block.
func (o *outliner) head(st *statement) *flaw {
	st.name.start = o.at
	if o.word() == "" {
		return o.nameless()
	}
	st.name.end = o.at
	var c chain
	for labelled := false; ; labelled = true {
		if f := o.skipBlanks(); f != nil {
			return f
		}
		switch b := o.peek(0); {
		case b == '=' && labelled:
			return mistake(o.at, o.at+1, "Unexpected equals sign",
				`A block has no equals sign before its brace: element "name" {. An argument's name is one word.`)
		case b == '=' || b == '{':
			st.argument = b == '='
			o.at++
			return nil
		case o.atLineEnd() || isDigit(b) || strings.IndexByte(":([,.+-*/<>!?%}", b) >= 0:
			return headless(o.src, st.name, labelled, o.at)
		}
		if f := o.token(&c, 0); f != nil {
			return f
		}
	}
}

// nameless explains a statement that does not start with a word.
func (o *outliner) nameless() *flaw {
	start := o.at
	if o.peek(0) == '{' {
		return mistake(start, start+1, "Expected an argument or a block",
			`A brace opens a block only on the line of its header: element "name" {. `+
				`The file is read as HCL, not as JSON.`)
	}
	if f := o.token(new(chain), 0); f != nil {
		return f
	}
	if o.src[start] == '"' {
		return mistake(start, o.at, "Name in quotes",
			"The name of an argument or a type of block is written without quotes.")
	}
	return mistake(start, o.at, "Expected an argument or a block",
		`A line starts with a name: name = value, or type "name" {. `+
			`To carry an expression over several lines, put it in parentheses.`)
}

// value moves past an argument's expression, up to a line end, comma or closing brace outside its brackets.
func (o *outliner) value(equals int) *flaw {
	var c chain
	for empty := true; ; empty = false {
		if f := o.skipBlanks(); f != nil {
			return f
		}
		if o.atLineEnd() || o.peek(0) == ',' || o.peek(0) == '}' {
			if empty {
				return mistake(equals, equals+1, "Missing value",
					"An argument's value must start on the line of its equals sign.")
			}
			return nil
		}
		if f := o.token(&c, 0); f != nil {
			return f
		}
	}
}

func (o *outliner) argument(st *statement, depth int) *flaw {
	if f := o.value(o.at - 1); f != nil {
		return f
	}
	switch {
	case o.peek(0) == ',':
		return strayComma(o.src, o.at)
	case o.peek(0) == '}' && depth > 0:
		// The brace is left to close its block.
		o.report(mistake(o.at, o.at+1, "Closing brace needs a line of its own",
			"Start a new line before the brace that closes a block of several lines."))
		st.flawed, st.damaged = true, true
		return nil
	case o.peek(0) == '}':
		return strayCharacter(o.src, o.at)
	}
	o.skipLine()
	return nil
}

// block reads from just after a block's opening brace to the end of its last line.
func (o *outliner) block(st *statement, depth int) *flaw {
	opened := o.at
	if depth > maxNesting {
		return o.tooDeep(st.name.start, opened)
	}
	if f := o.skipBlanks(); f != nil {
		return f
	}
	if !o.atLineEnd() {
		if f := o.oneLineBody(opened); f != nil {
			return f
		}
		return o.afterBlock()
	}
	flawsBefore := len(o.flaws)
	o.skipLine()
	st.opened, st.children = opened, o.body(st, depth)
	if f := o.closeBlock(st); f != nil {
		o.report(f)
	}
	st.damaged = len(o.flaws) > flawsBefore
	return nil
}

func (o *outliner) oneLineBody(opened int) *flaw {
	if o.peek(0) != '}' {
		var inner statement
		if f := o.head(&inner); f != nil {
			return f
		}
		if !inner.argument {
			return crowdedBlock(inner.name.start, o.at)
		}
		if f := o.value(o.at - 1); f != nil {
			return f
		}
	}
	switch o.peek(0) {
	case '}':
		o.at++
		return nil
	case ',':
		return crowdedBlock(o.at, o.at+1)
	}
	return crowdedBlock(opened-1, opened)
}

// closeBlock moves past the closing brace of a block of several lines, if it has one.
func (o *outliner) closeBlock(st *statement) *flaw {
	start := o.at
	st.closed, st.unclosed = start, true
	if o.stopped || o.skipBlanks() != nil {
		return nil // the body has reported it
	}
	outdented := o.byIndent && start == startOfLine(o.src, start) && indent(o.src, start) < indent(o.src, st.start)
	if o.peek(0) != '}' || outdented {
		o.at, o.missingBrace = start, true
		return mistake(st.name.start, st.opened, "Unclosed block",
			"This block has no closing brace. Add } on a line of its own after its last argument.")
	}
	o.at++
	st.closed, st.unclosed = o.at, false
	f := o.afterBlock()
	if f != nil && o.peek(0) != '}' {
		o.at = o.after(startOfLine(o.src, o.at), false)
	}
	return f
}

func (o *outliner) afterBlock() *flaw {
	if f := o.skipBlanks(); f != nil {
		return f
	}
	if o.atLineEnd() {
		o.skipLine()
		return nil
	}
	f := strayCharacter(o.src, o.at)
	if o.src[o.at] > ' ' && o.src[o.at] <= '~' {
		f.summary, f.detail = "Unexpected text after a block",
			"A block's closing brace ends its line. Remove what follows, or move it to a new line."
	}
	return f
}
