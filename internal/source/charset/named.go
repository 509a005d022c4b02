package charset

import (
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// Decode is Detect for a file whose encoding the user may have named; known says whether the name means anything.
// A byte-order mark outranks the name, since it cannot be there by accident.
func Decode(data []byte, name string) (text Text, known bool, err *Error) {
	if name == "" {
		text, err = Detect(data)
		return text, true, err
	}
	unicodeName, legacy := lookup(name, data)
	if unicodeName == "" && legacy == nil {
		return Text{}, false, nil
	}
	if marked, body := cutMark(data); marked != "" {
		unicodeName, data = marked, body
	}
	if unicodeName != "" {
		text, err = decodeUnicode(data, unicodeName)
		return text, true, err
	}
	decoded, _ := legacy.NewDecoder().Bytes(data) // faults come out as U+FFFD
	text = Text{string(decoded), name}
	if offset := strings.IndexRune(text.UTF8, '\ufffd'); offset >= 0 {
		return text, true, &Error{offset, "is not valid " + name}
	}
	return text, true, checkNUL(text.UTF8)
}

// lookup replaces x/text's indexes of names, which build large maps when the program starts.
func lookup(name string, data []byte) (unicodeName string, legacy encoding.Encoding) {
	name = squeeze(name)
	switch name {
	case "utf8", "utf8sig", "utf8bom", "ascii", "usascii":
		return UTF8, nil
	case "utf16", "unicode":
		if unmarkedUTF16(data) == UTF16BE {
			return UTF16BE, nil
		}
		return UTF16LE, nil
	case "utf16le":
		return UTF16LE, nil
	case "utf16be":
		return UTF16BE, nil
	case "utf32", "utf32le":
		return UTF32LE, nil
	case "utf32be":
		return UTF32BE, nil
	case "latin1", "iso88591", "ansi": // as browsers do: files so labelled hold Windows' euro sign and quotes
		return "", charmap.Windows1252
	case "latin2":
		return "", charmap.ISO8859_2
	case "latin9":
		return "", charmap.ISO8859_15
	case "mac", "macroman":
		return "", charmap.Macintosh
	case "shiftjis", "sjis", "cp932":
		return "", japanese.ShiftJIS
	case "eucjp":
		return "", japanese.EUCJP
	case "euckr", "cp949":
		return "", korean.EUCKR
	case "gbk", "gb2312", "gb18030", "cp936":
		return "", simplifiedchinese.GB18030
	case "big5", "cp950":
		return "", traditionalchinese.Big5
	}
	return "", characterMap(name)
}

// characterMap finds a one-byte encoding by x/text's name for it, or by its code page number.
func characterMap(name string) encoding.Encoding {
	number := strings.NewReplacer("ibmcodepage", "cp", "windowscodepage", "cp", "windows", "cp", "ibm", "cp")
	for _, candidate := range charmap.All {
		table, ok := candidate.(*charmap.Charmap)
		if ok && number.Replace(squeeze(table.String())) == number.Replace(name) {
			return table
		}
	}
	return nil
}

func squeeze(name string) string {
	return strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name))
}
