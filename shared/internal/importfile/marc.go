package importfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"carrel/shared/internal/circulation"
	"carrel/shared/internal/marc"
)

// marcFile is one reading of a file of records.
type marcFile struct {
	layout circulation.MARCLayout
	sink   Sink[circulation.HoldingRow]
	memory
	records, empty int
}

func marcHoldings(next func() (*marc.Record, error), layout circulation.MARCLayout, sink Sink[circulation.HoldingRow]) error {
	file := marcFile{layout: layout, sink: sink}
	record, err := next()
	for ; err == nil; record, err = next() {
		if err = file.take(record); err != nil {
			break
		}
	}
	switch {
	case !errors.Is(err, io.EOF):
	case file.empty == file.records:
		err = fmt.Errorf("none of the %d records has a copy in %s; name the field that holds them under marc.copies in the library file",
			file.records, cmp.Or(layout.Copies.Field, "Koha's 952, 852 or 876"))
	default:
		if err = nil; file.empty > 0 {
			sink.Warn(fmt.Sprintf("%d of %d records have no copies and are not imported; if they should have, name the field under marc.copies in the library file", file.empty, file.records))
		}
	}
	return errors.Join(err, file.Close())
}

func (f *marcFile) take(record *marc.Record) error {
	f.records++
	place := fmt.Sprintf("record %d", record.Number)
	if record.Err != nil {
		return send(f.sink, place, circulation.HoldingRow{}, record.Err)
	}
	if record.IsHoldings() && record.IsDeleted() {
		f.sink.Warn("deleted holdings records are passed over; a full export with --sync withdraws their copies")
		return nil
	}
	if record.Warning != "" {
		f.sink.Warn("in some records " + record.Warning)
	}
	document := documentRow(record, f.layout)
	if strings.ContainsRune(document.Title+document.Author, utf8.RuneError) {
		f.sink.Warn("some titles have characters that cannot be read, such as MARC-8's East Asian ones; export the records in UTF-8")
	}
	var rows []circulation.HoldingRow
	if record.IsDeleted() {
		rows = append(rows, circulation.HoldingRow{Document: document.Document, Deleted: true})
	} else if rows = f.copies(record, document); len(rows) == 0 && len(document.Links) > 0 {
		rows = append(rows, document)
	}
	if len(rows) == 0 {
		f.empty++
	}
	again := len(rows) > 0 && rows[0].Whole && f.repeated("record", string(document.Document), "", 0) != nil
	for _, row := range rows {
		problem := f.judge(row, record.Number)
		if again && problem == nil {
			f.sink.Warn(fmt.Sprintf("%s has the id and the title of an earlier one; only its copies are added", place))
			if row.Whole, row.Numbers, row.Links = false, nil, nil; row.Barcode == "" {
				continue
			}
		}
		if problem != nil && row.Barcode == "" { // no copy is lost, and the counts are of copies
			f.sink.Warn(fmt.Sprintf("%s is not imported: %v", place, problem))
		} else if err := send(f.sink, place, row, problem); err != nil {
			return err
		}
	}
	return nil
}

func (f *marcFile) judge(row circulation.HoldingRow, number int) error {
	subject := "it"
	if row.Barcode != "" {
		subject = fmt.Sprintf("the record of copy %q", row.Barcode)
	}
	switch {
	case row.Document == "":
		return fmt.Errorf("%s has no id in %s", subject, cmp.Or(f.layout.ID, "999 $c or 001 (of a holdings record, 004)"))
	case f.contradicts("title", string(row.Document), row.Author+row.Title):
		return fmt.Errorf("%s has the id %q, which belongs to an earlier record with another title or author", subject, row.Document)
	}
	return f.repeated("barcode", string(row.Barcode), "record", number)
}

func documentRow(record *marc.Record, layout circulation.MARCLayout) circulation.HoldingRow {
	if record.IsHoldings() { // its 001 is its own, and 004 that of its document
		return circulation.HoldingRow{Document: circulation.DocumentID(record.Get("004")), Links: links(record)}
	}
	id := layout.ID
	if id == "" {
		if id = "001"; isKohaRecord(record) {
			id = kohaID
		}
	}
	const separators = " /:;,=" // cataloguers end each part with the sign that leads to the next
	row := circulation.HoldingRow{
		Document: circulation.DocumentID(record.Get(id)),
		Title:    joinFilled(": ", strings.TrimRight(record.Get("245a"), separators), strings.TrimRight(record.Get("245b"), separators)),
		Author:   strings.TrimRight(cmp.Or(record.Get("100a"), record.Get("110a"), record.Get("111a")), separators),
		Links:    links(record),
		Whole:    true,
	}
	for _, field := range record.Fields {
		if field.Tag == "020" || field.Tag == "022" || field.Tag == "024" && strings.EqualFold(field.Get("2"), "doi") {
			if number, ok := circulation.ParseNumber(strings.TrimRight(field.Get("a"), separators+".")); ok {
				row.Numbers = append(row.Numbers, number)
			}
		}
	}
	for _, link := range row.Links {
		if number, isDOI := circulation.ParseNumber(link.URL); isDOI && link.Part == "" {
			row.Numbers = append(row.Numbers, number)
		}
	}
	return row
}

// Many catalogues give these the indicator of the resource itself.
var aboutTheDocument = regexp.MustCompile(`(?i)\b(contents|description|biographical|sample|cover|book review|abstract|inhalts?(text|verzeichnis|beschreibung)|klappentext|rezension)\b`)

// links are the 856 fields that lead to the document itself.
func links(record *marc.Record) (found []circulation.Link) {
	open := false
	for field := range record.Each("506") {
		open = open || field.Indicator(1) == '0'
	}
	for field := range record.Each("856") {
		note := cmp.Or(field.Get("y"), field.Get("z"))
		for _, url := range field.All("u") {
			related := !strings.ContainsRune(" 013", rune(field.Indicator(2))) ||
				aboutTheDocument.MatchString(field.Get("3")) || field.Indicator(2) != '0' && (aboutTheDocument.MatchString(note) || strings.Contains(url, "loc.gov/catdir/"))
			if url = escapeURL(url); !related && circulation.IsLink(url) {
				found = append(found, circulation.Link{URL: url, Note: note, Part: field.Get("3"), Open: field.Get("7") == "0" || open && field.Get("7") == ""})
			}
		}
	}
	return found
}
