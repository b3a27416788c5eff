package circulation

import "cmp"

// lateDays counts the days after one date, up to another, on which a fine runs.
func (d *Desk) lateDays(after, upTo Date, loan *Loan, terms Terms) (late int) {
	open := d.Library.calendar(loan.Branch)
	for day := upTo; day > after; day = day.AddDays(-1) {
		if terms.FineClosedDays || !open.isClosed(day) {
			late++
		}
	}
	return late
}

func (t Terms) capped(fine Money) Money { return min(fine, *cmp.Or(t.FineCap, &fine)) }

// accrue books the days up to day that have not been counted, so it does not
// matter how often it runs, and a change of rules or calendar reprices nothing.
// Past the days of grace, those count too.
func (d *Desk) accrue(account *Account, loan *Loan, day Date) {
	terms := d.termsOf(account, loan)
	if day < loan.Counted {
		d.takeBack(account, loan, day, terms)
		return
	}
	added := d.lateDays(max(loan.Due, loan.Counted), day, loan, terms)
	if added == 0 {
		return
	}
	wasInGrace := loan.LateDays <= terms.GraceDays && loan.Fined == 0
	if loan.LateDays, loan.Counted = loan.LateDays+added, day; wasInGrace {
		added = loan.LateDays
	}
	if fine := terms.capped(loan.Fined + Money(added)*terms.FinePerDay); loan.LateDays > terms.GraceDays && fine > loan.Fined {
		d.Charge(account, Fee{Kind: OverdueFine, Amount: fine - loan.Fined, About: loan.About, Document: loan.Document, Barcode: loan.Barcode, Due: loan.Due})
		loan.Fined = fine
	}
}

// takeBack is for a backdated return. It never refunds what was waived.
func (d *Desk) takeBack(account *Account, loan *Loan, day Date, terms Terms) {
	var fine Money
	if late := d.lateDays(loan.Due, day, loan, terms); late > terms.GraceDays {
		fine = min(loan.Fined, terms.capped(Money(late)*terms.FinePerDay))
	}
	account.Pay(loan.Fined-max(fine, loan.Waived), account.fine(loan.Barcode, loan.Due))
	loan.Fined = fine
}
