package syntax

import "strings"

// statement is an argument or a block, in whole lines, or a short run of them that has no flaw.
type statement struct {
	span
	run      bool
	name     span // its first word
	argument bool
	opened   int         // just past the brace of a block of several lines, or 0
	closed   int         // just past that block's closing brace, or where it was taken to end
	children []statement // of that block
	unclosed bool        // that block has no closing brace
	flawed   bool        // its own text has a flaw, and HCL must not see it
	damaged  bool        // it, or something in it, has a flaw
}

// outliner splits a file into statements.
type outliner struct {
	scanner
	flaws                 []*flaw
	cuts                  []cut
	allTokens, mostTokens int  // in all the arguments so far, and in the longest
	inRuns                bool // join statements into runs, which HCL can take at once
	// byIndent lets indentation close a block whose brace is missing. It serves
	// in a second pass, once the first has shown that a brace is missing.
	byIndent     bool
	missingBrace bool
}

// tokensPerArgument is what an argument takes in memory beside its value, counted in tokens.
const tokensPerArgument = 8

// bytesNeeded estimates the memory that the file will take as a tree and as compiled code, and HCL while it parses
// the longest argument.
func (o *outliner) bytesNeeded() int64 { return 150*int64(o.allTokens) + 220*int64(o.mostTokens) }

// outline returns the statements of a file, and the outliner with what it found on the way.
func outline(src, marker string) ([]statement, *outliner) {
	if !strings.Contains(src, marker) {
		marker = ""
	}
	o := &outliner{scanner: scanner{src: src, marker: marker}, inRuns: true}
	statements := o.body(nil, 0)
	if o.missingBrace && !o.stopped {
		o = &outliner{scanner: scanner{src: src, marker: marker}, inRuns: true, byIndent: true}
		statements = o.body(nil, 0)
	}
	if len(o.directives) > maxDirectives {
		o.report(o.tooManyDirectives())
	}
	return statements, o
}

func (o *outliner) report(f *flaw) {
	o.flaws = append(o.flaws, f)
	o.stopped = o.stopped || len(o.flaws) > maxErrors
}

// body reads statements up to the brace that closes block, which is nil for the file.
func (o *outliner) body(block *statement, depth int) (statements []statement) {
	pending := len(o.directives)
	for !o.stopped {
		start := o.at
		if f := o.skipBlanks(); f != nil {
			o.report(f)
			break
		}
		if o.atLineEnd() && !o.done() {
			bare := strings.TrimSpace(o.src[start:o.at]) == ""
			o.skipLine()
			if bare {
				o.mayCut(depth)
			}
			continue
		}
		if o.done() || block != nil && o.leaves(block, statements, start) {
			o.at = start
			break
		}
		leading := len(o.directives)
		st := o.statement(start, depth)
		if st.opened > 0 && strings.TrimSpace(o.src[st.closed:st.end]) == "" {
			o.mayCut(depth)
		}
		o.cover(pending, leading, st.span)
		statements, pending = o.extend(statements, st), len(o.directives)
	}
	return statements
}

// extend adds a statement to a list, or to the run at its end.
func (o *outliner) extend(list []statement, st statement) []statement {
	if len(list) > 0 && o.inRuns && !st.damaged {
		if last := &list[len(list)-1]; !last.damaged && st.end-last.start <= pieceSize {
			*last = statement{span: span{last.start, st.end}, run: true}
			return list
		}
	}
	return append(list, st)
}

// split returns the statements of a run.
func split(src string, run span) []statement {
	o := &outliner{scanner: scanner{src: src[:run.end], at: run.start}}
	return o.body(nil, 0)
}

// leaves reports whether the line that starts at start lies beyond the body of block.
func (o *outliner) leaves(block *statement, before []statement, start int) bool {
	if o.peek(0) == '}' {
		return true
	}
	if !o.byIndent {
		return false
	}
	own, line := indent(o.src, block.start), indent(o.src, start)
	return line < own || line == own && len(before) > 0 && indent(o.src, before[0].start) > own
}

// statement reads what starts on this line. After a flaw it moves to where the next statement seems to start.
func (o *outliner) statement(start, depth int) statement {
	st := statement{span: span{start: start}}
	o.tokens = 0
	if o.byIndent {
		o.margin = indent(o.src, start)
	}
	f := o.head(&st)
	switch {
	case f != nil:
	case st.argument:
		f = o.argument(&st, depth)
	default:
		f = o.block(&st, depth+1)
	}
	if st.opened == 0 { // a block of several lines has counted its own statements
		o.allTokens += o.tokens + tokensPerArgument
		o.mostTokens = max(o.mostTokens, o.tokens)
	}
	if f != nil {
		o.report(f)
		st.flawed, st.damaged = true, true
		o.resume(&st, f)
	}
	st.end = o.at
	return st
}
