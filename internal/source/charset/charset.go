// Package charset turns the bytes of a text file into UTF-8.
package charset

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// The names of the encodings that Detect tells apart.
const (
	UTF8        = "UTF-8"
	UTF16LE     = "UTF-16LE"
	UTF16BE     = "UTF-16BE"
	UTF32LE     = "UTF-32LE"
	UTF32BE     = "UTF-32BE"
	Windows1252 = "Windows-1252"
)

// Text is a decoded file.
type Text struct {
	UTF8     string // valid UTF-8, without a byte-order mark and with the file's own line ends
	Encoding string // what the file was read as
}

// Error says why a file's text cannot be trusted.
type Error struct {
	Offset  int    // of the first doubtful character in Text.UTF8
	Problem string // a lower-case phrase that follows "the file", such as "is not valid UTF-8"
}

func (e *Error) Error() string { return "the file " + e.Problem }

// Detect decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252.
// The text is returned even with an error, with U+FFFD for what could not be read, so that the fault can be shown.
func Detect(data []byte) (Text, *Error) {
	if name, body := cutMark(data); name != "" {
		return decodeUnicode(body, name)
	}
	if name := unmarkedUTF16(data); name != "" {
		return decodeUnicode(data, name)
	}
	if utf8.Valid(data) || mostlyUTF8(data) {
		return decodeUnicode(data, UTF8)
	}
	decoded, _ := charmap.Windows1252.NewDecoder().Bytes(data) // a character map never fails
	text := Text{string(decoded), Windows1252}
	if err := checkNUL(text.UTF8); err != nil {
		return text, err
	}
	if offset := implausibleWestern(text.UTF8); offset >= 0 {
		return text, &Error{offset, "is neither UTF-8 nor Western European text in Windows-1252"}
	}
	return text, nil
}

// cutMark returns the encoding that a byte-order mark names, and the bytes after it.
func cutMark(data []byte) (name string, body []byte) {
	for _, known := range [...]struct{ mark, name string }{
		{"\xef\xbb\xbf", UTF8},
		{"\xff\xfe\x00\x00", UTF32LE},
		{"\x00\x00\xfe\xff", UTF32BE},
		{"\xff\xfe", UTF16LE},
		{"\xfe\xff", UTF16BE},
	} {
		if body, found := bytes.CutPrefix(data, []byte(known.mark)); found {
			return known.name, body
		}
	}
	return "", data
}

// unmarkedUTF16 knows UTF-16 by the zero half of its separators, digits and Latin letters.
func unmarkedUTF16(data []byte) string {
	sample := data[:min(len(data), 4096)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	enough := max(2, len(sample)/10)
	switch {
	case zeros[1] >= enough && zeros[1] > 4*zeros[0]:
		return UTF16LE
	case zeros[0] >= enough && zeros[0] > 4*zeros[1]:
		return UTF16BE
	}
	return ""
}

// mostlyUTF8 reports whether data that is not valid UTF-8 is damaged or mixed UTF-8
// rather than a code page, in which a valid sequence is a rare accident.
func mostlyUTF8(data []byte) bool {
	valid, invalid := 0, 0
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if size > 1 {
			valid++
		} else if r == utf8.RuneError {
			invalid++
		}
		i += size
	}
	return valid >= invalid
}

func decodeUnicode(body []byte, name string) (Text, *Error) {
	var decoded string
	var fault int
	switch name {
	case UTF16LE:
		decoded, fault = fromUTF16(body, binary.LittleEndian)
	case UTF16BE:
		decoded, fault = fromUTF16(body, binary.BigEndian)
	case UTF32LE:
		decoded, fault = fromUTF32(body, binary.LittleEndian)
	case UTF32BE:
		decoded, fault = fromUTF32(body, binary.BigEndian)
	default:
		decoded, fault = fromUTF8(body)
	}
	// Tools that add a mark without looking leave two.
	text := Text{strings.TrimLeft(decoded, "\ufeff"), name}
	if err := checkNUL(text.UTF8); err != nil || fault < 0 {
		return text, err
	}
	return text, &Error{fault - (len(decoded) - len(text.UTF8)),
		fmt.Sprintf("is mostly %s, but holds bytes that are not", name)}
}

// fromUTF8, like its siblings, also returns the offset of the first replaced character, or -1.
func fromUTF8(body []byte) (string, int) {
	if utf8.Valid(body) {
		return string(body), -1
	}
	fault := 0
	for {
		r, size := utf8.DecodeRune(body[fault:])
		if r == utf8.RuneError && size == 1 {
			return string(bytes.ToValidUTF8(body, []byte("\ufffd"))), fault
		}
		fault += size
	}
}

// fromUTF16 is written out because x/text replaces a broken surrogate without saying so.
func fromUTF16(body []byte, order binary.ByteOrder) (string, int) {
	out := runeWriter{fault: -1}
	out.Grow(len(body) / 2)
	for ; len(body) >= 2; body = body[2:] {
		r := rune(order.Uint16(body))
		if utf16.IsSurrogate(r) && len(body) >= 4 {
			if pair := utf16.DecodeRune(r, rune(order.Uint16(body[2:]))); pair != utf8.RuneError {
				r, body = pair, body[2:]
			}
		}
		out.write(r)
	}
	return out.finish(body)
}

func fromUTF32(body []byte, order binary.ByteOrder) (string, int) {
	out := runeWriter{fault: -1}
	for ; len(body) >= 4; body = body[4:] {
		out.write(rune(order.Uint32(body)))
	}
	return out.finish(body)
}

// runeWriter builds text and remembers where the first invalid rune went.
type runeWriter struct {
	strings.Builder
	fault int
}

func (w *runeWriter) write(r rune) {
	if w.fault < 0 && !utf8.ValidRune(r) {
		w.fault = w.Len()
	}
	w.WriteRune(r)
}

func (w *runeWriter) finish(leftover []byte) (string, int) {
	if len(leftover) > 0 {
		w.write(-1)
	}
	return w.String(), w.fault
}

func checkNUL(text string) *Error {
	if offset := strings.IndexByte(text, 0); offset >= 0 {
		return &Error{offset, "holds a zero byte, so it is not text"}
	}
	return nil
}
