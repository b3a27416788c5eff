package marc

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"carrel/shared/internal/marc/marctest"
)

var (
	first  = marctest.Record("001 1", "245 10$aCafe\u0301$bsub")
	second = marctest.Record("001 2", "245 10$aNext")
)

func dump(file string) string {
	var records []string
	for reader := NewReader(strings.NewReader(file)); ; {
		record, err := reader.Next()
		switch {
		case errors.Is(err, io.EOF):
			return strings.Join(records, "|")
		case err != nil:
			return err.Error()
		case record.Err != nil:
			records = append(records, fmt.Sprintf("%.15v", record.Err))
		default:
			records = append(records, record.Get("001")+record.Get("245a"))
		}
	}
}

func TestTerminatorsDecide(t *testing.T) {
	for name, tc := range map[string]struct{ file, want string }{
		"clean":                     {first + second, "1Café|2Next"},
		"line ends between":         {"\ufeff" + first + "\r\n" + second + "\n\x1a", "1Café|2Next"},
		"a wrong length":            {"00030" + first[5:] + second, "1Café|2Next"},
		"lengths in characters":     {strings.Replace(first, "Cafe", "Cafés", 1) + second, "1Cafés\u0301|2Next"},
		"fields in another order":   {first[:24] + first[36:48] + first[24:36] + first[48:], "1Café"},
		"a field that is not named": {strings.Replace(first, "sub", "s\x1eb", 1) + second, "its directory d|2Next"},
		"MARC-8":                    {strings.Replace(first, "\u0301", "\xe2e", 1) + second, "it is not in UT|2Next"},
		"cut off":                   {first + second[:40], "1Café|the file ends i"},
	} {
		if got := dump(tc.file); got != strings.ReplaceAll(tc.want, "s\u0301", "ś") || !IsBinary([]byte(tc.file)) {
			t.Errorf("%s: got %q, want %q", name, got, tc.want)
		}
	}
}

func TestOversizeRecord(t *testing.T) {
	fields := slices.Repeat([]string{"952   $p" + strings.Repeat("x", 200)}, 600)
	record, err := NewReader(strings.NewReader(marctest.Record(append(fields, "999   $c7")...))).Next()
	if err != nil || record.Err != nil || len(record.Fields) != 601 || record.Get("999c") != "7" {
		t.Errorf("got %d fields, %v, %v", len(record.Fields), record.Err, err)
	}
}

func FuzzReader(f *testing.F) {
	f.Add(first)
	f.Add(first[:30] + "-1" + first[32:])
	f.Fuzz(func(t *testing.T, damaged string) {
		if got := dump(damaged + "\x1d" + second); !strings.HasSuffix(got, "2Next") {
			t.Errorf("the following record was lost: %q", got)
		}
	})
}
