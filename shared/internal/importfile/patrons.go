package importfile

import (
	"cmp"
	"fmt"
	"io"

	"carrel/shared/internal/circulation"
	"carrel/shared/internal/table"
)

// patronLayout has Carrel's columns, and Koha's.
var patronLayout = table.Layout{
	Columns: [][]string{
		{"id", "cardnumber"}, {"name"}, {"username"}, {"password"}, {"email"}, {"address"},
		{"type", "categorycode"}, {"expires", "dateexpiry"},
		{"userid"}, {"surname"}, {"firstname"}, {"address2"}, {"zipcode"}, {"city"}, {"country"},
	},
	Required: [][]string{{"id", "userid"}, {"name", "surname"}},
}

// Patrons reads a table of patrons. With UnknownOrder, the dates themselves
// must show their order.
func Patrons(file io.ReadSeeker, order table.DateOrder, sink Sink[circulation.PatronRow]) (err error) {
	if order == table.UnknownOrder {
		if order, err = dateOrder(file, patronLayout, "expires"); err != nil {
			return err
		}
	}
	ids, usernames := firstSeen{}, firstSeen{}
	return readTable(file, patronLayout, sink, func(row table.Row) (circulation.PatronRow, error) {
		patron, err := patronRow(row, order)
		if err == nil {
			err = ids.repeated("id", string(patron.ID), "line", row.Line)
		}
		if err == nil && patron.Username != nil {
			err = usernames.repeated("username", circulation.FoldUsername(*patron.Username), "line", row.Line)
		}
		return patron, err
	})
}

func patronRow(row table.Row, order table.DateOrder) (circulation.PatronRow, error) {
	id, err := row.Identifier("id")
	patron := circulation.PatronRow{
		ID: circulation.PatronID(cmp.Or(id, row.Text("userid"))),
		// The comma tells VuFind where a surname of several words ends.
		Name:     cmp.Or(row.Text("name"), joinFilled(", ", row.Text("surname"), row.Text("firstname"))),
		Username: cmp.Or(row.Optional("username"), row.Optional("userid")),
		Email:    row.Optional("email"),
		Type:     row.Optional("type"),
	}
	if password := row.Exact("password"); password != "!" { // Koha's mark for "cannot log in"
		patron.Password = password
	}
	if row.Optional("address") != nil {
		town := joinFilled(" ", row.Text("zipcode"), row.Text("city"))
		patron.Address = new(joinFilled(", ", row.Text("address"), row.Text("address2"), town, row.Text("country")))
	}
	if expires := row.Optional("expires"); expires != nil && err == nil {
		if *expires != "" {
			if *expires, err = table.ParseDate(*expires, order); err != nil {
				err = fmt.Errorf("expires: %w", err)
			}
		}
		patron.Expires = (*circulation.Date)(expires)
	}
	return patron, err
}
