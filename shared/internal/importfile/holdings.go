package importfile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"carrel/shared/internal/circulation"
	"carrel/shared/internal/marc"
	"carrel/shared/internal/table"
)

var holdingLayout = table.Layout{
	Columns: [][]string{
		{"document"}, {"barcode"}, {"title"}, {"author"}, {"isbn"}, {"call_number"}, {"volume"},
		{"branch"}, {"location"}, {"type"}, {"status"},
	},
	Required: [][]string{{"document"}, {"barcode"}},
}

// Holdings reads copies from a table or from MARC, whichever the file holds.
// layout may be nil.
func Holdings(file io.Reader, layout *circulation.MARCLayout, sink Sink[circulation.HoldingRow]) error {
	buffered := bufio.NewReaderSize(file, 256<<10) // room for the directory of an oversize record
	start, _ := buffered.Peek(buffered.Size())     // a failure shows again at the next read
	switch {
	case marc.IsBinary(start):
		return marcHoldings(marc.NewReader(buffered), *cmp.Or(layout, &circulation.MARCLayout{}), sink)
	case bytes.HasPrefix(bytes.TrimLeft(start, "\ufeff \r\n\t"), []byte("<")):
		return errors.New("this is XML; export the records as binary MARC (ISO 2709) in UTF-8")
	}
	return tableHoldings(buffered, sink)
}

// firstValues remembers the first title or author that each document was given.
type firstValues map[fingerprint]fingerprint

func (f firstValues) contradicts(document circulation.DocumentID, value string) bool {
	if value == "" {
		return false
	}
	key := fingerprintOf(string(document))
	if _, seen := f[key]; !seen {
		f[key] = fingerprintOf(value)
	}
	return f[key] != fingerprintOf(value)
}

func tableHoldings(file io.Reader, sink Sink[circulation.HoldingRow]) error {
	barcodes, titles, authors := firstSeen{}, firstValues{}, firstValues{}
	return readTable(file, holdingLayout, sink, func(row table.Row) (circulation.HoldingRow, error) {
		holding, err := holdingRow(row)
		if err == nil { // now, so that a bad row leaves no trace on the later ones
			err = holding.Check()
		}
		if err == nil {
			err = barcodes.repeated("barcode", string(holding.Barcode), "line", row.Line)
		}
		if err != nil {
			return holding, err
		}
		keepFirst := func(column string, first firstValues, value *string) {
			if first.contradicts(holding.Document, *value) {
				sink.Warn(fmt.Sprintf("line %d: document %q already has another %s, which is kept", row.Line, holding.Document, column))
				*value = ""
			}
		}
		keepFirst("title", titles, &holding.Title)
		keepFirst("author", authors, &holding.Author)
		for written := range strings.FieldsFuncSeq(row.Text("isbn"), func(r rune) bool { return r == ';' || r == '|' || r == ',' }) {
			if isbn, ok := circulation.ParseISBN(written); ok {
				holding.ISBNs = append(holding.ISBNs, isbn)
			} else {
				sink.Warn(fmt.Sprintf("line %d: %q is not a valid ISBN; the copy is imported without it", row.Line, written))
			}
		}
		return holding, nil
	})
}

func holdingRow(row table.Row) (circulation.HoldingRow, error) {
	document, badDocument := row.Identifier("document")
	barcode, badBarcode := row.Identifier("barcode")
	holding := circulation.HoldingRow{
		Document: circulation.DocumentID(document), Title: row.Text("title"), Author: row.Text("author"),
		Barcode: circulation.Barcode(barcode), CallNumber: row.Optional("call_number"), Volume: row.Optional("volume"),
		Branch: row.Optional("branch"), Location: row.Optional("location"), Type: row.Optional("type"),
	}
	if status := row.Optional("status"); status != nil {
		holding.Mark = &circulation.Mark{Status: circulation.Status(*status)}
	}
	return holding, cmp.Or(badDocument, badBarcode)
}
