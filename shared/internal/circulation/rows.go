package circulation

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"carrel/shared/internal/fault"
	"carrel/shared/internal/text"
)

// Limits on imported text, in bytes. They keep records near one write unit.
const (
	maxID       = 200
	maxText     = 500
	MaxPassword = 1000
	maxISBNs    = 20
)

// PatronRow is one patron as an import gives it. A nil field was not in the
// file, and keeps its stored value.
type PatronRow struct {
	ID       PatronID `json:"id"`
	Name     string   `json:"name"`
	Username *string  `json:"username,omitempty"`
	Password string   `json:"password,omitempty"` // plain text or a bcrypt hash
	Email    *string  `json:"email,omitempty"`
	Address  *string  `json:"address,omitempty"`
	Type     *string  `json:"type,omitempty"`
	Expires  *Date    `json:"expires,omitempty"`
	Note     *string  `json:"note,omitempty"`

	NoLogin bool `json:"no_login,omitempty"` // removes the password
	// Partial means that the file has only some parts of the name or the address,
	// so a stored one that has those parts is kept.
	Partial bool `json:"partial,omitempty"`
}

// Check cleans the row, or returns an Invalid error with what is wrong.
func (r *PatronRow) Check() error {
	var problems fault.Problems
	checkID(&problems, "id", string(r.ID))
	if ParsePatronID(string(r.ID)) != r.ID {
		problems.Addf("id", "%q is the alias of another id", r.ID)
	}
	ProfileChange{&r.Name, r.Email, r.Address}.check(&problems)
	cleanText(&problems, "username", r.Username, maxID)
	cleanText(&problems, "note", r.Note, maxText)
	cleanText(&problems, "type", r.Type, maxID)
	if len(r.Password) > MaxPassword {
		problems.Addf("password", "is longer than %d bytes", MaxPassword)
	}
	checkDate(&problems, "expires", r.Expires)
	return problems.Err()
}

// fuller is stored if the row is partial and stored has each word that it gives.
func (r *PatronRow) fuller(given *string, stored string) *string {
	words := func(s string) []string { return strings.Fields(strings.ReplaceAll(s, ",", " ")) }
	if given == nil || !r.Partial || slices.ContainsFunc(words(*given), func(word string) bool { return !slices.Contains(words(stored), word) }) {
		return given
	}
	return &stored
}

// Apply copies a checked row, but for its password, onto a patron.
func (r *PatronRow) Apply(patron *Patron) {
	patron.takeImported(ProfileChange{r.fuller(&r.Name, patron.Name), r.Email, r.fuller(r.Address, patron.Address)})
	r.applyRest(patron)
}

// Edit is Apply for staff, whose word stands until an import has a new one.
func (r *PatronRow) Edit(patron *Patron) {
	patron.Edit(ProfileChange{&r.Name, r.Email, r.Address})
	r.applyRest(patron)
}

func (r *PatronRow) applyRest(patron *Patron) {
	override(&patron.Username, r.Username)
	override(&patron.Note, r.Note)
	override(&patron.Type, r.Type)
	override(&patron.Expires, r.Expires)
}

// HoldingRow is one copy and its document as an import gives them. A nil field
// was not in the file, and keeps its stored value.
type HoldingRow struct {
	Document DocumentID `json:"document"`
	Title    string     `json:"title,omitempty"` // empty keeps the stored one: tables give it only once
	Author   string     `json:"author,omitempty"`
	ISBNs    []ISBN     `json:"isbns,omitempty"`
	// AllISBNs drops the document's other ISBNs. A MARC record has them all; a
	// row of a table may have only its volume's.
	AllISBNs bool `json:"all_isbns,omitempty"`

	Barcode    Barcode `json:"barcode"`
	CallNumber *string `json:"call_number,omitempty"`
	Volume     *string `json:"volume,omitempty"`
	Branch     *string `json:"branch,omitempty"`
	Location   *string `json:"location,omitempty"`
	Type       *string `json:"type,omitempty"`
	Mark       *Mark   `json:"mark,omitempty"`
}

var statuses = []Status{InStock, NotForLoan, LentElsewhere, OnOrder, Missing, Damaged, Lost, Withdrawn}

// ParseStatus reads a status as people write it in a table.
func ParseStatus(s string) (Status, error) {
	word := strings.NewReplacer(" ", "_", "-", "_").Replace(strings.ToLower(text.Clean(s)))
	switch word {
	case "available", "on_shelf", "in_stock":
		return InStock, nil
	case "reference", "on_site", "notforloan":
		return NotForLoan, nil
	case "checked_out", "lent", "onloan":
		return LentElsewhere, nil
	}
	if !slices.Contains(statuses, Status(word)) {
		return "", fault.New(fault.Invalid, "%q is not one of available, not_for_loan, on_loan, on_order, missing, damaged, lost, withdrawn", s)
	}
	return Status(word), nil
}

// Check cleans the row, or returns an Invalid error with what is wrong.
func (r *HoldingRow) Check() error {
	var problems fault.Problems
	checkID(&problems, "document", string(r.Document))
	checkID(&problems, "barcode", string(r.Barcode))
	// The catalogue has the full title; a long one must not cost the copy.
	r.Title, r.Author = text.Shorten(text.Clean(r.Title), maxText), text.Shorten(text.Clean(r.Author), maxID)
	for i, given := range r.ISBNs {
		var valid bool
		if r.ISBNs[i], valid = ParseISBN(string(given)); !valid {
			problems.Addf("isbns", "%q is not an ISBN", given)
		}
	}
	cleanText(&problems, "call_number", r.CallNumber, maxID)
	cleanText(&problems, "volume", r.Volume, maxID)
	cleanText(&problems, "branch", r.Branch, maxID)
	cleanText(&problems, "location", r.Location, maxID)
	cleanText(&problems, "type", r.Type, maxID)
	if r.Mark != nil {
		var err error
		if r.Mark.Status, err = ParseStatus(string(r.Mark.Status)); err != nil {
			problems.Addf("status", "%v", err)
		}
		checkDate(&problems, "until", &r.Mark.Until)
	}
	return problems.Err()
}

// Apply copies a checked row onto its document, and reports whether that
// changed anything. It never touches a loan.
func (r *HoldingRow) Apply(doc *Document) (changed bool) {
	edition := doc.Edition
	if r.Title != "" {
		doc.Title = r.Title
	}
	if r.Author != "" {
		doc.Author = r.Author
	}
	if doc.ISBNs = slices.Clone(doc.ISBNs); r.AllISBNs {
		doc.ISBNs = nil
	}
	for _, isbn := range r.ISBNs {
		if len(doc.ISBNs) < maxISBNs && !slices.Contains(doc.ISBNs, isbn) {
			doc.ISBNs = append(doc.ISBNs, isbn)
		}
	}
	changed = doc.Title != edition.Title || doc.Author != edition.Author || !slices.Equal(doc.ISBNs, edition.ISBNs)

	item := doc.Copy(r.Barcode)
	if item == nil {
		item, changed = &Copy{Barcode: r.Barcode}, true
		doc.Copies = append(doc.Copies, item)
	}
	before := *item
	override(&item.CallNumber, r.CallNumber)
	override(&item.Volume, r.Volume)
	override(&item.Branch, (*BranchID)(r.Branch))
	override(&item.Location, r.Location)
	override(&item.Type, r.Type)
	if r.Mark != nil && *r.Mark != item.Imported {
		item.Mark, item.Imported = *r.Mark, *r.Mark
	}
	return changed || *item != before
}

// CheckCard returns an Invalid error for a card number that could not be an id.
func CheckCard(card string) error {
	var problems fault.Problems
	checkID(&problems, "card", card)
	return problems.Err()
}

func checkID(problems *fault.Problems, field, id string) {
	switch {
	case strings.TrimSpace(id) == "":
		problems.Addf(field, "is empty")
	case strings.TrimSpace(id) != id:
		problems.Addf(field, "%q starts or ends with a space", id)
	case len(id) > maxID:
		problems.Addf(field, "is longer than %d bytes", maxID)
	case !utf8.ValidString(id) || strings.ContainsFunc(id, unicode.IsControl):
		problems.Addf(field, "%q holds a control character", id)
	}
}

func cleanText(problems *fault.Problems, field string, value *string, limit int) {
	if value == nil {
		return
	}
	if *value = text.Clean(*value); len(*value) > limit {
		problems.Addf(field, "is longer than %d bytes", limit)
	}
}

func checkDate(problems *fault.Problems, field string, date *Date) {
	if date == nil || *date == "" {
		return
	}
	if _, err := ParseDate(string(*date)); err != nil {
		problems.Addf(field, "%v", err)
	}
}
