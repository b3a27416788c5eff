package circulation

import "slices"

// Document is an edition with its copies: the unit that DAIA answers for.
type Document struct {
	Edition
	Copies []*Copy
}

// Edition is what is known of a document without reading its copies.
type Edition struct {
	ID     DocumentID `json:"id"`
	Title  string     `json:"title,omitempty"`
	Author string     `json:"author,omitempty"`
	ISBNs  []ISBN     `json:"isbns,omitempty"`
}

// About describes the edition in one line.
func (e Edition) About() string {
	if e.Author == "" || e.Title == "" {
		return e.Author + e.Title
	}
	return e.Author + ": " + e.Title
}

// Status is a copy's condition, apart from Carrel's own loans.
type Status string

// The statuses.
const (
	InStock       Status = ""
	NotForLoan    Status = "not_for_loan"
	LentElsewhere Status = "on_loan" // by the system that the copy was imported from
	OnOrder       Status = "on_order"
	Missing       Status = "missing"
	Damaged       Status = "damaged"
	Lost          Status = "lost"
	Withdrawn     Status = "withdrawn"
)

// Mark is a status, with the due date if it is LentElsewhere and that is known.
type Mark struct {
	Status Status `json:"status,omitempty"`
	Until  Date   `json:"until,omitempty"`
}

// Copy is one physical item.
type Copy struct {
	Barcode    Barcode  `json:"barcode"`
	CallNumber string   `json:"call_number,omitempty"`
	Volume     string   `json:"volume,omitempty"`
	Branch     BranchID `json:"branch,omitempty"` // its home
	Location   string   `json:"location,omitempty"`
	Type       string   `json:"type,omitempty"`
	Mark       Mark     `json:"mark,omitzero"`
	// Imported is the mark that the last import gave. Only a different one
	// changes Mark, so that repeating an import undoes nothing done at the desk.
	Imported Mark  `json:"imported,omitzero"`
	Lent     *Lent `json:"lent,omitempty"`
}

// Lent is the copy's side of a Loan.
type Lent struct {
	Patron PatronID `json:"patron"`
	Due    Date     `json:"due"`
}

// Copy returns the copy with that barcode, or nil.
func (d *Document) Copy(barcode Barcode) *Copy {
	return find(d.Copies, func(c *Copy) bool { return c.Barcode == barcode })
}

// MoveRefusal forbids MoveCopy while a patron's record points at the copy.
func (d *Document) MoveRefusal(barcode Barcode) Refusal {
	if item := d.Copy(barcode); item != nil && item.Lent != nil {
		return OnLoan
	}
	return NotRefused
}

// MoveCopy gives a copy to another document, as after a cataloguer's merge.
func (d *Document) MoveCopy(barcode Barcode, to *Document) {
	if item := d.Copy(barcode); item != nil {
		remove(&d.Copies, item)
		to.Copies = append(to.Copies, item)
	}
}

func find[T any](list []*T, wanted func(*T) bool) *T {
	if i := slices.IndexFunc(list, wanted); i >= 0 {
		return list[i]
	}
	return nil
}

func remove[T any](list *[]*T, gone *T) {
	*list = slices.DeleteFunc(*list, func(each *T) bool { return each == gone })
}
