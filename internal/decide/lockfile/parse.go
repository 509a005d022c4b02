package lockfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/blm-lang/blmc/internal/text/jsonout"
	"github.com/blm-lang/blmc/lang"
)

// document is the file as written. A nil pointer is a missing member.
type document struct {
	Version    json.RawMessage `json:"format_version"`
	Profit     *lang.Number    `json:"profit"`
	Cost       *lang.Number    `json:"cost"`
	Penalty    lang.Number     `json:"penalty"`
	Budget     *lang.Number    `json:"budget"`
	Unit       string          `json:"unit"`
	Bound      *lang.Number    `json:"upper_bound"`
	Unlimited  bool            `json:"unlimited"`
	LowerBound *lang.Number    `json:"lower_bound"`
	Selected   []struct {
		Address string       `json:"address"`
		Options options      `json:"options"`
		Units   *lang.Number `json:"units"`
		Cost    *lang.Number `json:"cost"`
		Profit  *lang.Number `json:"profit"`
	} `json:"selected"`
}

// options is an object from each option's name to its key, in the order in which it is written.
type options []lang.Label

func (o *options) UnmarshalJSON(data []byte) error {
	var keys map[string]string
	if err := json.Unmarshal(data, &keys); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(keys)) {
		*o = append(*o, lang.Label{Name: name, Value: keys[name]})
	}
	place := func(key lang.Label) int { return bytes.Index(data, fmt.Appendf(nil, "%q:", key.Name)) }
	slices.SortStableFunc(*o, func(a, b lang.Label) int { return place(a) - place(b) })
	return nil
}

const (
	untouched = "It has been left as it is. "
	startOver = "delete it and run `blmc solve --save`."
)

// Parse reads a lock file, or says in a bad-lock error why it cannot be trusted.
func Parse(filename string, data []byte) (*Lock, lang.Diagnostics) {
	p := lockParser{filename, data}
	if offset := conflictMarker(data); offset >= 0 {
		return nil, p.refuse(offset, "The lock file has an unresolved merge conflict",
			untouched+"Keep either side whole, as `git checkout --ours` does, or "+startOver)
	}
	var doc document
	content := bytes.TrimPrefix(data, []byte("\uFEFF"))
	err := json.Unmarshal(content, &doc)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, p.damaged(len(data)-len(content)+int(syntax.Offset)-1, "It is not valid JSON: "+err.Error())
	}
	// A newer format may have other shapes, so its version is judged before they are.
	version, problems := p.version(content, doc.Version)
	if problems != nil {
		return nil, problems
	}
	if err != nil {
		return nil, p.damaged(0, "A value in it is of the wrong kind")
	}
	return p.lock(version, doc)
}

type lockParser struct {
	filename string
	data     []byte
}

func conflictMarker(data []byte) int {
	offset := 0
	for line := range bytes.Lines(data) {
		if len(line) >= 7 && strings.IndexByte("<=>|", line[0]) >= 0 && bytes.Count(line[:7], line[:1]) == 7 {
			return offset
		}
		offset += len(line)
	}
	return -1
}

func (p lockParser) version(content []byte, written json.RawMessage) (int, lang.Diagnostics) {
	if written == nil { // decoding may have stopped short of it
		var head struct {
			Version json.RawMessage `json:"format_version"`
		}
		if json.Unmarshal(content, &head) != nil || head.Version == nil {
			return 0, p.damaged(0, "It has no format_version")
		}
		written = head.Version
	}
	at := bytes.Index(p.data, []byte(`"format_version"`))
	version, err := lang.ParseNumber(strings.Trim(string(written), `"`))
	whole, isWhole := version.Int64()
	switch {
	case err == nil && version.Cmp(lang.NewNumber(plainVersion, 0)) > 0 && (!isWhole || whole > Version):
		return 0, p.refuse(
			at,
			"The lock file was written by a newer version of blmc",
			fmt.Sprintf("Its format version is %s, and this program reads versions up to %d. %sUpgrade blmc.", version,
				Version, untouched),
		)
	case err != nil || !isWhole || whole < plainVersion:
		return 0, p.damaged(at, "Its format_version is not one that blmc has ever written")
	}
	return int(whole), nil
}

func (p lockParser) lock(version int, doc document) (*Lock, lang.Diagnostics) {
	if doc.Profit == nil || doc.Cost == nil || doc.Budget == nil || doc.Bound == nil || doc.Selected == nil {
		return nil, p.damaged(0, "It lacks one of profit, cost, budget, upper_bound and selected")
	}
	lock := &Lock{
		Budget: *doc.Budget, Unlimited: doc.Unlimited, Unit: doc.Unit, Bound: *doc.Bound, LowerBound: doc.LowerBound,
		Version: version, Penalty: doc.Penalty, Selected: make([]Entry, 0, len(doc.Selected)),
	}
	for i, entry := range doc.Selected {
		if !strings.HasPrefix(entry.Address, "element.") || entry.Cost == nil || entry.Profit == nil {
			return nil, p.damaged(p.find(entry.Address),
				fmt.Sprintf("Entry %d lacks an element's address, cost or profit", i+1))
		}
		if entry.Units != nil && entry.Units.Sign() <= 0 {
			return nil, p.damaged(p.find(entry.Address), fmt.Sprintf("The units of entry %d are not above 0", i+1))
		}
		lock.add(
			Entry{
				Address: entry.Address,
				Options: jsonout.Object(entry.Options),
				Units:   entry.Units,
				Cost:    *entry.Cost,
				Profit:  *entry.Profit,
			},
		)
	}
	slices.SortFunc(lock.Selected, func(a, b Entry) int { return strings.Compare(a.Address, b.Address) })
	for i := 1; i < len(lock.Selected); i++ {
		if address := lock.Selected[i].Address; address == lock.Selected[i-1].Address {
			return nil, p.damaged(p.find(address), "It lists "+address+" twice")
		}
	}
	if lock.Cost.Cmp(*doc.Cost) != 0 || lock.Profit.Cmp(*doc.Profit) != 0 {
		return nil, p.damaged(
			p.find("profit"),
			fmt.Sprintf("Its elements add up to profit %s and cost %s, but its totals are %s and %s",
				lock.Profit, lock.Cost, doc.Profit, doc.Cost),
		)
	}
	return lock, nil
}

// find returns where a JSON string is first written, or -1.
func (p lockParser) find(value string) int {
	return bytes.Index(p.data, fmt.Appendf(nil, "%q", value))
}

func (p lockParser) damaged(offset int, cause string) lang.Diagnostics {
	return p.refuse(offset, "The lock file is damaged",
		cause+". "+untouched+"Restore it from version control, or "+startOver)
}

// refuse returns an error that marks the line from an offset on.
func (p lockParser) refuse(offset int, summary, detail string) lang.Diagnostics {
	offset = max(0, offset)
	before, rest := p.data[:offset], p.data[offset:]
	if length := bytes.IndexAny(rest, "\r\n"); length >= 0 {
		rest = rest[:length]
	}
	start := lang.Pos{
		Line:   1 + bytes.Count(before, []byte("\n")),
		Column: 1 + utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:]),
		Byte:   offset,
	}
	end := lang.Pos{Line: start.Line, Column: start.Column + utf8.RuneCount(rest), Byte: offset + len(rest)}
	return lang.Diagnostics{{
		Severity: lang.Error, Code: lang.CodeBadLock, Summary: summary, Detail: detail,
		Range: lang.Range{Filename: p.filename, Start: start, End: end},
	}}
}
