// Package importfile turns the files that libraries have into import rows. It
// judges what only the whole file can show; the staff API checks the rest.
package importfile

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strings"

	"carrel/shared/internal/table"
)

// Sink takes what a file holds. A place is "line 7" or "record 12".
type Sink[R any] interface {
	Row(place string, row R) error
	Reject(place string, cause error)
	Warn(message string)
}

func send[R any](sink Sink[R], place string, row R, problem error) error {
	if problem != nil {
		sink.Reject(place, problem)
		return nil
	}
	return sink.Row(place, row)
}

// fingerprint stands for a string, to keep what is remembered of each row small.
type fingerprint [10]byte

func fingerprintOf(s string) fingerprint {
	sum := sha256.Sum256([]byte(s))
	return fingerprint(sum[:len(fingerprint{})])
}

// firstSeen remembers on which line or record each value first stood.
type firstSeen map[fingerprint]uint32

// repeated notes the value, and returns an error if it stood before.
func (f firstSeen) repeated(field, value, unit string, number int) error {
	if value == "" {
		return nil
	}
	key := fingerprintOf(value)
	if first, seen := f[key]; seen {
		return fmt.Errorf("%s: %q is repeated from %s %d", field, value, unit, first)
	}
	f[key] = uint32(number) //nolint:gosec // only shown
	return nil
}

func eachRow(reader *table.Reader, visit func(table.Row) error) error {
	for {
		row, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = visit(row)
		}
		if err != nil {
			return err
		}
	}
}

// readTable sends what convert makes of each row.
func readTable[R any](file io.Reader, layout table.Layout, sink Sink[R], convert func(table.Row) (R, error)) error {
	reader, err := table.Open(file, layout)
	if err != nil {
		return err
	}
	if unused := reader.Unused(); len(unused) > 0 {
		sink.Warn("these columns are not imported: " + strings.Join(unused, ", "))
	}
	return eachRow(reader, func(row table.Row) error {
		var converted R
		problem := row.Err
		if problem == nil {
			converted, problem = convert(row)
		}
		return send(sink, fmt.Sprintf("line %d", row.Line), converted, problem)
	})
}

// dateOrder reads a column for what it proves about its dates, and rewinds.
// Where it proves both orders, none is trusted.
func dateOrder(file io.ReadSeeker, layout table.Layout, column string) (table.DateOrder, error) {
	reader, err := table.Open(file, layout)
	if err != nil {
		return table.UnknownOrder, err
	}
	proved := map[table.DateOrder]bool{}
	if reader.Has(column) {
		err = eachRow(reader, func(row table.Row) error {
			proved[table.OrderOf(row.Text(column))] = true
			return nil
		})
	}
	if err == nil {
		_, err = file.Seek(0, io.SeekStart)
	}
	switch {
	case proved[table.DayFirst] == proved[table.MonthFirst]:
		return table.UnknownOrder, err
	case proved[table.DayFirst]:
		return table.DayFirst, err
	}
	return table.MonthFirst, err
}

func joinFilled(separator string, parts ...string) string {
	var filled []string
	for _, part := range parts {
		if part != "" {
			filled = append(filled, part)
		}
	}
	return strings.Join(filled, separator)
}
