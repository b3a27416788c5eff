package importfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"carrel/shared/internal/circulation"
	"carrel/shared/internal/marc"
)

func marcHoldings(reader *marc.Reader, layout circulation.MARCLayout, sink Sink[circulation.HoldingRow]) error {
	barcodes, titles := firstSeen{}, firstValues{}
	records, withoutCopies := 0, 0
	for {
		record, err := reader.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		records++
		place := fmt.Sprintf("record %d", record.Number)
		if record.Err != nil {
			sink.Reject(place, record.Err)
			continue
		}
		rows := recordRows(record, layout)
		if len(rows) == 0 {
			withoutCopies++
		}
		for _, row := range rows {
			var problem error
			switch {
			case row.Document == "":
				problem = fmt.Errorf("the record of copy %q has no id in %s", row.Barcode, cmp.Or(layout.ID, "999 $c or 001"))
			case titles.contradicts(row.Document, row.Title):
				problem = fmt.Errorf("copy %q: the id %q belongs to an earlier record with another title", row.Barcode, row.Document)
			default:
				problem = barcodes.repeated("barcode", string(row.Barcode), "record", record.Number)
			}
			if err := send(sink, place, row, problem); err != nil {
				return err
			}
		}
	}
	if withoutCopies == records {
		return fmt.Errorf("none of the %d records has a copy in %s; name the field that holds them under marc.copies in the library file",
			records, cmp.Or(layout.Copies.Field, "Koha's field 952"))
	}
	if withoutCopies > 0 {
		sink.Warn(fmt.Sprintf("%d of %d records have no copies and are not imported", withoutCopies, records))
	}
	return nil
}

func recordRows(record *marc.Record, layout circulation.MARCLayout) (rows []circulation.HoldingRow) {
	if record.IsDeleted() {
		return nil
	}
	document, isKoha := documentRow(record, layout), isKohaRecord(record)
	for field := range record.Each(cmp.Or(layout.Copies.Field, kohaCopies)) {
		row := document
		ownNumber := fmt.Sprint(len(rows) + 1)
		switch {
		case layout.Copies.Field != "":
			fillMapped(&row, field, layout.Copies)
		case isKoha || isKohaCopy(field):
			fillKoha(&row, field)
			ownNumber = cmp.Or(field.Get("9"), ownNumber)
		default:
			continue
		}
		if row.Barcode == "" { // the same in every export, so that the next import finds the copy again
			row.Barcode = circulation.Barcode(fmt.Sprintf("no-barcode-%s-%s", row.Document, ownNumber))
		}
		rows = append(rows, row)
	}
	return rows
}

func documentRow(record *marc.Record, layout circulation.MARCLayout) circulation.HoldingRow {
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
		AllISBNs: true,
	}
	for field := range record.Each("020") {
		if isbn, ok := circulation.ParseISBN(field.Get("a")); ok {
			row.ISBNs = append(row.ISBNs, isbn)
		}
	}
	return row
}

func fillMapped(row *circulation.HoldingRow, field marc.Field, codes circulation.MARCCopies) {
	row.Barcode = circulation.Barcode(field.Get(codes.Barcode))
	row.CallNumber, row.Branch = new(field.Get(codes.CallNumber)), new(field.Get(codes.Branch))
	row.Location, row.Type = new(field.Get(codes.Location)), new(field.Get(codes.Type))
}
