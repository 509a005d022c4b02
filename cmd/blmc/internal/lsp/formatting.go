package lsp

import (
	"strings"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/blm-lang/blmc/internal/source/fileset"
)

// formatting gives one edit for each line that changes, so that the cursor and marks stay in place.
// The layout never adds or removes a line. A document with a syntax error gets no edits.
func (s *server) formatting(_ *glsp.Context, params *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	edits := []protocol.TextEdit{}
	d := s.documents[pathOf(params.TextDocument.URI)]
	if d == nil {
		return edits, nil
	}
	formatted, _ := fileset.Format(d.filename(), []byte(d.text))
	if formatted.Before != d.text {
		return edits, nil
	}
	offset, after := 0, strings.Split(formatted.After, "\n")
	for i, line := range strings.Split(d.text, "\n") {
		if old := strings.TrimSuffix(line, "\r"); line != after[i] {
			edits = append(edits, protocol.TextEdit{
				Range: d.between(offset, offset+len(old)), NewText: strings.TrimSuffix(after[i], "\r"),
			})
		}
		offset += len(line) + 1
	}
	return edits, nil
}
