package importfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"carrel/shared/internal/circulation"
	"carrel/shared/internal/marc"
	"carrel/shared/internal/table"
)

// copies takes the library's own layout, or else the first that the record fits.
func (f *marcFile) copies(record *marc.Record, document circulation.HoldingRow) (rows []circulation.HoldingRow) {
	add := func(row circulation.HoldingRow, ownNumber string) {
		if row.Barcode == "" { // the same in every export, so that the next import finds the copy again
			row.Barcode = circulation.Barcode(fmt.Sprintf("no-barcode-%s-%s", row.Document, cmp.Or(ownNumber, fmt.Sprint(len(rows)+1))))
		}
		rows = append(rows, row)
	}
	if codes := f.layout.Copies; codes.Field != "" {
		for field := range record.Each(codes.Field) {
			add(f.mappedCopy(document, field, codes), "")
		}
		return rows
	}
	isKoha := isKohaRecord(record)
	for field := range record.Each(kohaCopies) {
		if isKoha || isKohaCopy(field) {
			row := document
			fillKoha(&row, field)
			add(row, field.Get("9"))
		}
	}
	if isKoha || rows != nil { // Koha keeps the 852 of whichever library the record came from
		return rows
	}
	places, items := slices.Collect(record.Each("852")), slices.Collect(record.Each("876"))
	if !slices.ContainsFunc(items, func(item marc.Field) bool { return value(item, "p") != "" }) {
		items = nil // in local use
	}
	for _, item := range items {
		add(f.standardCopy(document, value(item, "p"), placeOf(item, places), item), value(item, "a"))
	}
	for _, place := range places {
		barcodes := slices.DeleteFunc(place.All("p"), func(barcode string) bool {
			return barcode == "None" || slices.ContainsFunc(items, func(item marc.Field) bool { return item.Get("p") == barcode })
		})
		if len(barcodes) == 0 && items == nil {
			barcodes = []string{""}
		}
		for _, barcode := range barcodes {
			add(f.standardCopy(document, barcode, place, marc.Field{}), "")
		}
	}
	return rows
}

// value takes for empty what some exports write for that.
func value(field marc.Field, code string) string {
	if written := field.Get(code); written != "None" {
		return written
	}
	return ""
}

// placeOf finds an 876's 852: by the holding's id, or else the only one.
func placeOf(item marc.Field, places []marc.Field) marc.Field {
	holding, _, _ := strings.Cut(cmp.Or(item.Get("0"), item.Get("8")), ".")
	for _, place := range places {
		if len(places) == 1 || holding != "" && (holding == place.Get("0") || holding == place.Get("8")) {
			return place
		}
	}
	return marc.Field{}
}

func (f *marcFile) standardCopy(row circulation.HoldingRow, barcode string, place, item marc.Field) circulation.HoldingRow {
	row.Barcode = circulation.Barcode(barcode)
	number := cmp.Or(joinFilled(" ", value(place, "h"), strings.Join(place.All("i"), " ")), value(place, "j"))
	row.CallNumber = new(joinFilled(" ", value(place, "k"), number, value(place, "m")))
	row.Branch, row.Location = new(cmp.Or(value(place, "b"), value(place, "a"))), new(value(place, "c"))
	row.Volume = new(cmp.Or(value(item, "3"), value(place, "3")))
	// Evergreen has the status in $z, and other systems notes.
	row.Mark = &circulation.Mark{Status: cmp.Or(f.status(value(item, "j")), f.guess(value(item, "h")), f.guess(value(place, "z")), f.guess(*row.Location))}
	return row
}

func fillMapped(row *circulation.HoldingRow, field marc.Field, codes circulation.MARCCopies) {
	row.Barcode = circulation.Barcode(field.Get(codes.Barcode))
	row.CallNumber, row.Branch = new(field.Get(codes.CallNumber)), new(field.Get(codes.Branch))
	row.Location, row.Type, row.Volume = new(field.Get(codes.Location)), new(field.Get(codes.Type)), new(field.Get(codes.Volume))
}

func (f *marcFile) mappedCopy(row circulation.HoldingRow, field marc.Field, codes circulation.MARCCopies) circulation.HoldingRow {
	fillMapped(&row, field, codes)
	row.Mark = &circulation.Mark{Status: cmp.Or(f.status(field.Get(codes.Status)), f.guess(*row.Location))}
	if due := field.Get(codes.Due); due != "" && (row.Mark.Status == circulation.InStock || row.Mark.Status == circulation.LentElsewhere) {
		until, _ := table.ParseDate(due, table.UnknownOrder) // without a date it is on loan all the same
		row.Mark = &circulation.Mark{Status: circulation.LentElsewhere, Until: circulation.Date(until)}
	}
	return row
}

// commonStatuses are other systems' words. The digits are Alma's.
var commonStatuses = map[string]circulation.Status{
	"1": circulation.InStock, "0": circulation.LentElsewhere, "reshelving": circulation.InStock,
	"not available": circulation.LentElsewhere, "in transit": circulation.LentElsewhere, "on holds shelf": circulation.LentElsewhere,
	"in process": circulation.OnOrder, "discard/weed": circulation.Withdrawn, "discard": circulation.Withdrawn,
	"lost and paid": circulation.Lost, "long overdue": circulation.Lost, "bindery": circulation.LentElsewhere, "mending": circulation.LentElsewhere,
	"on reservation shelf": circulation.LentElsewhere, "ill": circulation.LentElsewhere, "cataloging": circulation.OnOrder,
	"in library use": circulation.NotForLoan, "supervised use": circulation.NotForLoan,
}

func (f *marcFile) lookUp(word string) (circulation.Status, bool) {
	for written, meant := range f.layout.Statuses {
		if strings.EqualFold(written, word) {
			status, _ := circulation.ParseStatus(meant) // the library file has been checked
			return status, true
		}
	}
	if status, common := commonStatuses[strings.ToLower(word)]; common {
		return status, true
	}
	status, err := circulation.ParseStatus(word)
	return status, err == nil
}

// status reads a subfield that is meant for one.
func (f *marcFile) status(word string) circulation.Status {
	status, known := f.lookUp(word)
	if !known {
		f.sink.Warn(fmt.Sprintf("the status %q is taken as available; marc.statuses in the library file can say what it means", word))
	}
	return status
}

// guess reads a location or a note, in which some systems keep the status. A
// room may be called 0, or Reference.
func (f *marcFile) guess(word string) circulation.Status {
	if _, said := f.layout.Statuses[word]; !said && (len(word) < 2 || strings.EqualFold(word, "reference")) {
		return circulation.InStock
	}
	status, _ := f.lookUp(word)
	return status
}
