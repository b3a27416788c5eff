package circulation

import (
	"cmp"

	"carrel/shared/internal/text"
)

// maxAbout bounds the title that loans, fees and notices keep for themselves.
const maxAbout = 120

func (e Edition) shortAbout() string { return text.Shorten(e.About(), maxAbout) }

// dueDate is an open day, and within the card's life if the rules want that.
func (d *Desk) dueDate(from Date, terms Terms, branch BranchID, patron *Patron) Date {
	open := d.Library.calendar(branch)
	due := open.nextOpen(from.AddDays(terms.LoanDays))
	if !terms.CapAtCardEnd || patron.Expires < d.today() || due <= patron.Expires {
		return due
	}
	for day := patron.Expires; day >= d.today(); day = day.AddDays(-1) {
		if !open.isClosed(day) {
			return day
		}
	}
	return patron.Expires
}

// CheckOut lends a copy of doc until due, or if that is empty as the rules say.
func (d *Desk) CheckOut(doc *Document, item *Copy, account *Account, due Date) Refusal {
	branch, own := d.branchFor(item), doc.holdEndedBy(item, account.ID)
	terms := d.Library.Terms(account.Type, item.Type, branch)
	if refusal := d.checkOutRefusal(item, account, terms, due); refusal != NotRefused {
		return refusal
	}
	if item.Promise != nil && (own == nil || item.Promise.Hold != own.Number) {
		d.release(doc, doc.hold(item.Promise.Hold)) // they keep their place
	}
	if own != nil {
		d.endHold(doc, own, account)
	}
	loan := &Loan{
		Document: doc.ID, About: doc.shortAbout(), Barcode: item.Barcode, CallNumber: item.CallNumber, ItemType: item.Type,
		Branch: branch, Start: d.stamp(),
	}
	account.Loans = append(account.Loans, loan)
	terms.LoanDays = max(terms.LoanDays, 1) // staff who override "on site only" lend overnight
	d.setDue(item, account, loan, cmp.Or(due, d.dueDate(d.today(), terms, branch, &account.Patron)))
	item.At, item.BoundFor = "", ""
	d.Settle(doc)
	return NotRefused
}

func (d *Desk) checkOutRefusal(item *Copy, account *Account, terms Terms, due Date) Refusal {
	switch {
	case d.Library.IsMirror():
		return LendsElsewhere
	case item.Lent != nil && item.Lent.Patron == account.ID:
		return AlreadyBorrowed
	case item.Lent != nil || item.Mark.Status == LentElsewhere:
		return OnLoan
	case item.Mark.Status != InStock && item.Mark.Status != NotForLoan:
		return OutOfStock
	case due != "" && due < d.today():
		return DateOutOfRange
	}
	types := mapEach(account.Loans, func(loan *Loan) string { return loan.ItemType })
	overall := d.Library.Terms(account.Type, "", d.branchFor(item))
	return cmp.Or(
		d.Judge(
			OnSiteOnly.when(item.Mark.Status == NotForLoan || terms.LoanDays == 0),
			HeldForAnother.when(item.Promise != nil && item.Promise.Patron != account.ID)),
		d.judgeAccount(account),
		d.Judge(TooManyLoans.when(terms.MaxLoans.isReached(types) || overall.MaxLoans.isReached(types))))
}

func (d *Desk) setDue(item *Copy, account *Account, loan *Loan, due Date) {
	loan.Due, loan.Fined, loan.Waived, loan.Warned, loan.Reminded = due, 0, 0, false, ""
	loan.Review = d.nextReview(account, loan)
	item.Lent = &Lent{Patron: account.ID, Due: due}
}

func (d *Desk) termsOf(account *Account, loan *Loan) Terms {
	return d.Library.Terms(account.Type, loan.ItemType, loan.Branch)
}

// renewal decides both renew and canrenew, so the two cannot disagree.
func (d *Desk) renewal(account *Account, loan *Loan, waiting int) (Date, Refusal) {
	if d.Library.IsMirror() {
		return "", LendsElsewhere
	}
	terms, today := d.termsOf(account, loan), d.today()
	refusal := cmp.Or(
		d.Judge(SomeoneWaits.when(waiting > 0)), // first, because it tells the patron that someone needs the copy
		d.judgeAccount(account),
		d.Judge(
			NoMoreRenewals.when(loan.Renewals >= terms.Renewals || terms.LoanDays == 0),
			Overdue.when(loan.Due < today && !terms.RenewOverdue)))
	from := max(loan.Due, today)
	if terms.RenewFrom == fromToday {
		from = today
	}
	terms.LoanDays = max(terms.LoanDays, 1)
	due := d.dueDate(from, terms, loan.Branch, &account.Patron)
	return due, cmp.Or(refusal, NoLaterDate.when(due <= loan.Due))
}

// Renew extends a loan. A fine that has run up stays owed.
func (d *Desk) Renew(doc *Document, account *Account, loan *Loan, ask Ask) Verdict {
	item := doc.Copy(loan.Barcode)
	if item == nil {
		return Verdict{Refusal: UnknownDocument}
	}
	due, refusal := d.renewal(account, loan, doc.Waiting.For(loan.Barcode))
	if refusal != NotRefused {
		return Verdict{Refusal: refusal}
	}
	conditions := d.conditions(renewAction, account, item, d.termsOf(account, loan).RenewalFee)
	chosen, verdict := d.confirm(conditions, ask)
	if verdict.Refusal != NotRefused {
		return verdict
	}
	d.accrue(account, loan, d.today())
	d.chargeFor(chosen, RenewalFee, account, doc, item.Barcode)
	loan.Renewals, loan.Comment = loan.Renewals+1, cmp.Or(ask.Comment, loan.Comment)
	d.setDue(item, account, loan, due)
	return Verdict{}
}

// endLoan returns the loan's whole fine.
func (d *Desk) endLoan(item *Copy, day Date) (fine Money, borrower *Account) {
	if item.Lent == nil {
		return 0, nil
	}
	borrower, item.Lent = d.Accounts(item.Lent.Patron), nil
	if loan := borrower.Loan(item.Barcode); loan != nil {
		d.accrue(borrower, loan, day)
		remove(&borrower.Loans, loan)
		fine = loan.Fined
	}
	return fine, borrower
}

// MarkLost ends any loan of the copy, and charges its borrower the fine so far
// and the given amount, or if that is nil what the rules say.
func (d *Desk) MarkLost(doc *Document, item *Copy, charge *Money) (Money, Refusal) {
	if d.Library.IsMirror() {
		return 0, LendsElsewhere
	}
	var amount Money
	if _, borrower := d.endLoan(item, d.today()); borrower != nil {
		amount = d.Library.Terms(borrower.Type, item.Type, item.Branch).LostFee
		override(&amount, charge)
		d.Charge(borrower, Fee{Kind: LostFee, Amount: amount, About: doc.shortAbout(), Document: doc.ID, Barcode: item.Barcode})
	}
	item.Mark, item.At, item.BoundFor = Mark{Status: Lost}, "", ""
	d.Settle(doc)
	return amount, NotRefused
}
