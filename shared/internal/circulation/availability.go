package circulation

// Availability is what anyone may know about a copy. It names no patron.
type Availability struct {
	Here     bool // it can be used on site now
	Lendable bool // it may leave the building, once it is here
	Returns  bool // it is away, and will probably come back
	Expected Date // when, if that is known
}

// Availability judges a copy for a type of patron; "" stands for the public.
func (l *Library) Availability(item *Copy, patronType string, today Date) Availability {
	lendable := item.Mark.Status != NotForLoan && l.Terms(patronType, item.Type, item.Branch).LoanDays > 0
	var due Date
	switch {
	case item.Lent != nil:
		due = item.Lent.Due
	case item.Mark.Status == LentElsewhere || item.Mark.Status == OnOrder:
		due = item.Mark.Until
	default:
		return Availability{Here: item.Mark.Status == InStock || item.Mark.Status == NotForLoan, Lendable: lendable}
	}
	if due < today { // a date in the past is no forecast
		due = ""
	}
	return Availability{Lendable: lendable, Returns: true, Expected: due}
}
