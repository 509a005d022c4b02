package document

import (
	"encoding/xml"
	"errors"
	"iter"
	"runtime"
	"strings"
)

// Decoding takes most of the time of a large report, so it is done in pieces, on all cores. A piece
// starts at a "<". That is nearly always the start of a tag, but may be inside a comment or CDATA. The
// piece before then fails, and is decoded again together with what follows it.

// pieceSize is about how many bytes a piece has.
const pieceSize = 128 << 10

// tag is the start or the end of an element.
type tag struct {
	xml.StartElement
	closes     bool // it is an end tag
	empty      bool // it closes itself, as <skipped/> does
	start, end int
}

// syntaxError is why XML is not well-formed, and where.
type syntaxError struct {
	problem string
	offset  int
}

// piece is the tags from one offset up to another, or up to a fault.
type piece struct {
	tags       []tag
	start, end int
	fault      *syntaxError
}

// tags yields the tags of a text in order, or ends with a fault. It does not check that they nest.
func tags(text string) iter.Seq2[*tag, *syntaxError] {
	return func(yield func(*tag, *syntaxError) bool) {
		var ahead []chan piece
		for done, cut := 0, 0; done < len(text); ahead = ahead[1:] {
			for cut < len(text) && len(ahead) < 2*runtime.GOMAXPROCS(0) {
				start, end := cut, nextCut(text, cut)
				result := make(chan piece, 1)
				go func() { result <- decodePiece(text[:end], start, end) }()
				ahead, cut = append(ahead, result), end
			}
			next := <-ahead[0]
			if next.start != done || next.fault != nil {
				next = decodePiece(text, done, nextCut(text, next.start))
			}
			for i := range next.tags {
				if !yield(&next.tags[i], nil) {
					return
				}
			}
			if next.fault != nil {
				yield(nil, next.fault)
				return
			}
			done = next.end
		}
	}
}

func nextCut(text string, start int) int {
	from := min(start+pieceSize, len(text))
	if distance := strings.IndexByte(text[from:], '<'); distance >= 0 {
		return from + distance
	}
	return len(text)
}

// decodePiece decodes the tokens that begin between two offsets.
func decodePiece(text string, start, limit int) piece {
	p := piece{
		start: start, end: start,
		tags: make([]tag, 0, min(strings.Count(text[start:max(start, limit)], "<"), pieceSize/len("<a/>"))),
	}
	decoder := xml.NewDecoder(strings.NewReader(text[start:]))
	for empty := false; p.end < limit || empty; {
		token, err := decoder.RawToken()
		from, to := p.end, start+int(decoder.InputOffset())
		wasEmpty := empty
		p.end, empty = to, false
		if err != nil {
			p.fault = &syntaxError{err.Error(), to - 1}
			if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
				p.fault.problem = syntax.Msg
			}
			break
		}
		switch token := token.(type) {
		case xml.StartElement:
			empty = strings.HasSuffix(text[from:to], "/>") // its end is the next token
			p.tags = append(p.tags, tag{StartElement: token, empty: empty, start: from, end: to})
		case xml.EndElement:
			if !wasEmpty {
				p.tags = append(p.tags,
					tag{StartElement: xml.StartElement{Name: token.Name}, closes: true, start: from, end: to})
			}
		}
	}
	return p
}
