package date

import (
	"errors"
	"strings"
	"testing"
	"time"
)

// The standard library writes each day of four years in each layout, and the column must read them back.
func TestReadsWhatIsWritten(t *testing.T) {
	for _, layout := range []string{
		time.DateOnly, time.RFC3339, time.RFC1123, time.RFC1123Z, time.RFC822, time.RFC850, "2006/1/2", "20060102", "2006年1月2日",
		"02/Jan/06", "2/Jan/06 3:04 PM", "Jan 2, 2006", "Monday, January 2, 2006 at 3:04pm", "2 January 2006", "2-Jan-2006",
		"02/01/2006", "1/2/2006", "2.1.2006 15:04", "02-01-06", "1/2/06", "2006-01-02 15:04:05.000 -0700",
		time.ANSIC, time.UnixDate, time.RubyDate, "Mon Jan 2 15:04:05 2006 -0700", "January 2, 2006 3:04 PM (GMT+0)",
		"2006-01-02 15:04:05 -0700 MST", "2006-01-02 15:04:05.999 -0700 MST m=+0.75", "2006-01-02t15:04:05z",
		"20060102T150405Z", "2006-01-02T1504Z07", "02/Jan/2006:15:04:05 -0700", "2006-01-02 15:04:05,000", "2006-01-02Z",
		"2006-01-02-07:00", "2.1.2006, 15:04 Uhr", "02/01/2006 à 15h04",
		"Mon Jan 02 2006 15:04:05 GMT-0700 (Coordinated Universal Time)",
	} {
		var days []time.Time
		for day := time.Date(2023, 1, 1, 15, 4, 0, 0, time.UTC); day.Year() < 2027; day = day.AddDate(0, 0, 1) {
			days = append(days, day)
		}
		column := NewColumn(0, len(days), func(row int) string { return days[row].Format(layout) })
		for _, day := range days {
			d, err := column.Read(day.Format(layout))
			if err != nil || d.instant().Format(time.DateOnly) != day.Format(time.DateOnly) || d.precision == toMoment && !d.instant().Equal(day) {
				t.Fatalf("%s is read as %v, %v", day.Format(layout), d.instant(), err)
			}
		}
	}
}

func TestTimesAndZones(t *testing.T) {
	for written, want := range map[string]string{
		"2025-03-14 09:00:00 +0100 CET":                         "08:00:00",
		"2025-03-14 09:00:00 +0545 +0545":                       "03:15:00",
		"2025-03-14T09:00:00+01:00[Europe/Berlin]":              "08:00:00",
		"2025-03-14T09:00−03:30[America/St_Johns][u-ca=hebrew]": "12:30:00",
		"2025-03-14 09:00 GMT +1":                               "08:00:00",
		"Fri Mar 14 2025 09:00:00 GMT+0100 (Mitteleuropäisch)":  "08:00:00",
		"2025-03-14 09:00 Europe/Berlin":                        "09:00:00",
		"2025-03-14 09:00 Eastern Standard Time":                "09:00:00",
		"2025-03-14 09:00 MESZ":                                 "09:00:00",
		"2025-03-14, 3:04:05 p.m.":                              "15:04:05",
		"2025-03-14 12:04\u202fa. m. EST":                       "00:04:00",
		"March 14, 2025 3pm":                                    "15:00:00",
		"2025-03-14T09":                                         "09:00:00",
		"2025-03-14 09:00 or so":                                "none",
		"2025-03-14 09:00 - 10:00":                              "none",
		"2025-03-14 09:00 +9900":                                "none",
		"2025-03-14 13:00 pm":                                   "none",
	} {
		got := "none"
		if d, err := Read(written); err == nil {
			got = strings.TrimPrefix(d.instant().Format(time.DateTime), "2025-03-14 ")
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", written, got, want)
		}
	}
}

func TestOrderRestsOnEvidence(t *testing.T) {
	for _, c := range []struct {
		cells    string
		declared Order
		want     string // of the first cell
	}{
		{"03/04/2025", 0, "ambiguous"},
		{"03.04.2025|05.06.2025", 0, "ambiguous"},
		{"04/04/2025", 0, "2025-04-04"},
		{"03/04/2025|13/04/2025", 0, "2025-04-03"},
		{"03/04/2025|04/13/2025|tbd|45/45/2025", 0, "2025-03-04"},
		{"03/04/2025|04/13/2025|13/04/2025", 0, "ambiguous"},
		{"03/04/2025", MonthFirst, "2025-03-04"},
		{"13/04/2025", MonthFirst, "none"},
		{"25/03/01|25/04/15|25/05/28", 0, "ambiguous"},
		{"25/03/01|25/04/15", YearFirst, "2025-03-01"},
		{"25-Mar-01", YearFirst, "2025-03-01"},
		{"25-Mar-01", MonthFirst, "2001-03-25"},
		{"2025-04-03", MonthFirst, "2025-04-03"},
		{"3. März 2025", 0, "2025-03-03"},
		{"1er août 2025", 0, "2025-08-01"},
		{"3rd of April 2025", 0, "2025-04-03"},
		{"Apr 2025", 0, "2025-04-01"},
		{"2025-02-30", 0, "none"},
		{"2025-04-03 25:00", 0, "none"},
		{"Q3 2025", 0, "none"},
		{"3 April", 0, "none"},
		{"45678", 0, "none"},
	} {
		cells := strings.Split(c.cells, "|")
		d, err := NewColumn(c.declared, len(cells), func(row int) string { return cells[row] }).Read(cells[0])
		got := d.instant().Format(time.DateOnly)
		if errors.Is(err, ErrAmbiguous) {
			got = "ambiguous"
		} else if err != nil {
			got = "none"
		}
		if got != c.want {
			t.Errorf("%s in order %d: got %s, want %s", c.cells, c.declared, got, c.want)
		}
	}
}

func TestCompareTo(t *testing.T) {
	for _, c := range []struct {
		cell, bound string
		want        int
	}{
		{"2025-03-01 23:59", "2025-03-01", 0},
		{"2025-03-31", "2025-03", 0},
		{"2025-03-01", "2025-03-01 09:00", -1},
		{"2025-03-01T23:30:00-02:00", "2025-03-02T01:00Z", 1},
		{"2025-03-01T23:30:00-02:00", "2025-03-02 01:00", -1},
	} {
		cell, _ := Read(c.cell)
		bound, _ := Read(c.bound)
		if got := cell.CompareTo(bound); got != c.want {
			t.Errorf("%s against %s: got %d, want %d", c.cell, c.bound, got, c.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{"2025-03-01T10:00:00+01:00", "Mon, 3rd Apr 25 3:04 pm UTC", "03/04/25", "20250403", "Apr 2025"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		NewColumn(0, 0, nil).ReadStart(text)
		d, err := Read(text)
		if err != nil {
			return
		}
		iso := time.Date(d.year(), time.Month(d.day/100%100), int(d.day%100), 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
		if again, err := Read(iso); err != nil || again.day != d.day {
			t.Errorf("%q is read as %d, which is no day", text, d.day)
		}
	})
}
