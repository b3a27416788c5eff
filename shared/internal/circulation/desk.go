package circulation

import (
	"cmp"
	"time"
)

// Desk is where and when copies change hands.
type Desk struct {
	Library *Library
	Branch  BranchID // empty for the copy's home
	Now     time.Time
}

func (d Desk) branchFor(item *Copy) BranchID {
	return d.Library.Branch(cmp.Or(d.Branch, item.Branch)).ID
}

// CheckOut lends a copy of doc, on both sides, or changes nothing and says why.
func (d Desk) CheckOut(doc *Document, item *Copy, account *Account) (*Loan, Refusal) {
	branch, today := d.branchFor(item), d.Library.Day(d.Now)
	terms := d.Library.Terms(account.Type, item.Type, branch)
	switch status := item.Mark.Status; {
	case d.Library.IsMirror():
		return nil, LendsElsewhere
	case item.Lent != nil && item.Lent.Patron == account.ID:
		return nil, AlreadyBorrowed
	case item.Lent != nil || status == LentElsewhere:
		return nil, OnLoan
	case status != InStock && status != NotForLoan:
		return nil, OutOfStock
	case status == NotForLoan || terms.LoanDays == 0:
		return nil, OnSiteOnly
	case account.isExpired(today):
		return nil, CardExpired
	}

	loan := &Loan{
		Document: doc.ID, Barcode: item.Barcode, CallNumber: item.CallNumber, ItemType: item.Type,
		Branch: branch, Start: d.Now.UTC().Truncate(time.Second),
		Due: d.Library.calendar(branch).nextOpen(today.AddDays(terms.LoanDays)),
	}
	account.Loans = append(account.Loans, loan)
	item.Lent = &Lent{Patron: account.ID, Due: loan.Due}
	return loan, NotRefused
}

// Destination is where a copy goes after it was checked in.
type Destination string

// The destinations.
const (
	ToShelf Destination = "shelf"
	ToStaff Destination = "staff" // damaged or withdrawn: it must not go back on the shelf
)

// Return is the outcome of a check-in.
type Return struct {
	WasOnLoan bool
	Next      Destination
	Branch    BranchID
}

// CheckIn takes a copy back. borrower is the account that item.Lent names, if any.
func (d Desk) CheckIn(item *Copy, borrower *Account) (Return, Refusal) {
	if d.Library.IsMirror() {
		return Return{}, LendsElsewhere
	}
	result := Return{
		WasOnLoan: item.Lent != nil || item.Mark.Status == LentElsewhere,
		Next:      ToShelf,
		Branch:    d.Library.Branch(item.Branch).ID,
	}
	if borrower != nil {
		remove(&borrower.Loans, borrower.Loan(item.Barcode))
	}
	item.Lent = nil

	switch item.Mark.Status {
	case LentElsewhere, OnOrder, Missing, Lost: // it is in our hands, so none of these holds any more
		item.Mark = Mark{}
	case Damaged, Withdrawn:
		result.Next = ToStaff
	case InStock, NotForLoan:
	}
	return result, NotRefused
}
