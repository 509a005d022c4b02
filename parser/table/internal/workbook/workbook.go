// Package workbook reads the sheets of an xlsx file.
//
// An xlsx file is a zip archive of XML files, called parts, which find each other through lists of relationships.
// The small parts are decoded whole. Sheets and shared strings, which may be huge, are streamed.
package workbook

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"path"
	"strings"
	"time"

	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// maxStructure bounds each part that is read whole, rather than streamed.
const maxStructure = 32 << 20

// Book is an open workbook.
type Book struct {
	// Tabs lists the worksheets from left to right.
	Tabs []Tab

	parts        map[string]*zip.File // by lower-case name
	styles       []style
	recalculates bool      // the writer asks whoever opens the file to calculate its formulas
	epoch        time.Time // the day that dates count from
	store        grid.Store
	shared       []grid.Cell
}

// Tab names a worksheet.
type Tab struct {
	Name   string
	Hidden bool
	part   string
}

type relationship struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// Open reads everything of a workbook but its sheets.
func Open(data []byte) (*Book, *grid.Fault) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	b := &Book{parts: map[string]*zip.File{}}
	room := uint64(grid.MaxSize)
	for _, part := range archive.File {
		// archive/zip refuses to unpack more than a part declares, so the declared sizes can be trusted.
		if part.UncompressedSize64 > room {
			return nil, grid.TooMuchText()
		}
		room -= part.UncompressedSize64
		b.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	if fault := b.otherFormat(); fault != nil {
		return nil, fault
	}
	if fault := b.readStructure(); fault != nil {
		return nil, fault
	}
	return b, nil
}

func (b *Book) otherFormat() *grid.Fault {
	var kind string
	switch {
	case b.parts["content.xml"] != nil:
		kind = "an OpenDocument file (.ods)"
	case b.parts["xl/workbook.bin"] != nil:
		kind = "a binary Excel workbook (.xlsb)"
	case b.parts["index/document.iwa"] != nil:
		kind = "a Numbers document"
	case b.parts["_rels/.rels"] == nil || b.parts["word/document.xml"] != nil:
		kind = "a zip archive that is no Excel workbook"
	default:
		return nil
	}
	return Unsupported(kind)
}

// Unsupported is the fault of a file of another kind, which is a phrase such as "a PDF document".
func Unsupported(kind string) *grid.Fault {
	return grid.BadTable("Unsupported kind of table",
		"The file is "+kind+". Save the table as .xlsx with no password, or as CSV.")
}

func damaged(err error) *grid.Fault {
	return grid.BadTable("Damaged workbook",
		fmt.Sprintf("The file cannot be read as xlsx (%v). Open it in a spreadsheet program and save it again.", err))
}

func (b *Book) readStructure() *grid.Fault {
	root, fault := b.relationships("")
	if fault != nil {
		return fault
	}
	main := targetOf(root, "/officeDocument")
	links, fault := b.relationships(main)
	if fault != nil {
		return fault
	}
	var structure struct {
		Properties struct {
			Date1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad    bool  `xml:"fullCalcOnLoad,attr"`
			Forced    bool  `xml:"forceFullCalc,attr"`
			Completed *bool `xml:"calcCompleted,attr"`
		} `xml:"calcPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if fault := cmp.Or(b.decode(main, &structure), b.readStyles(targetOf(links, "/styles"))); fault != nil {
		return fault
	}
	calculation := structure.Calculation
	b.recalculates = calculation.OnLoad || calculation.Forced || calculation.Completed != nil && !*calculation.Completed
	b.epoch = time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if structure.Properties.Date1904 {
		b.epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	worksheets := map[string]string{}
	for _, link := range links {
		if strings.HasSuffix(link.Type, "/worksheet") { // and not a chart
			worksheets[link.ID] = link.Target
		}
	}
	for _, sheet := range structure.Sheets {
		if part, found := worksheets[sheet.ID]; found {
			b.Tabs = append(b.Tabs, Tab{sheet.Name, sheet.State != "" && sheet.State != "visible", part})
			delete(worksheets, sheet.ID)
		}
	}
	return b.readSharedStrings(targetOf(links, "/sharedStrings"))
}

// relationships returns the links from a part, or from the package for "", with targets as names of parts.
func (b *Book) relationships(from string) ([]relationship, *grid.Fault) {
	folder, name := path.Split(from)
	var list struct{ Relationship []relationship }
	if fault := b.decode(folder+"_rels/"+name+".rels", &list); fault != nil {
		return nil, fault
	}
	for i, link := range list.Relationship {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(link.Target, `\`, "/"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		list.Relationship[i].Target = strings.ToLower(target)
	}
	return list.Relationship, nil
}

func targetOf(links []relationship, kind string) string {
	for _, link := range links {
		if strings.HasSuffix(link.Type, kind) {
			return link.Target
		}
	}
	return ""
}

func (b *Book) open(name string) (io.ReadCloser, *grid.Fault) {
	part := b.parts[name]
	if part == nil {
		return nil, damaged(fmt.Errorf("it has no part %q", name))
	}
	reader, err := part.Open()
	if err != nil {
		return nil, damaged(err)
	}
	return reader, nil
}

// decode reads a whole part into a struct with xml tags.
func (b *Book) decode(name string, into any) *grid.Fault {
	reader, fault := b.open(name)
	if fault != nil {
		return fault
	}
	defer reader.Close()
	if b.parts[name].UncompressedSize64 > maxStructure {
		return grid.TooLarge("A workbook's list of sheets, or of styles, may hold at most 32 MiB.")
	}
	content, err := io.ReadAll(reader) // reading to the end checks the part's checksum
	if err == nil && len(content) > 0 {
		err = xml.Unmarshal(content, into)
	}
	if err != nil {
		return damaged(err)
	}
	return nil
}
