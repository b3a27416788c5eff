package circulation

import (
	"fmt"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestAFineIsItsFormulaHoweverItWasBooked(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rate, grace, most := rapid.IntRange(0, 3).Draw(t, "rate"), rapid.IntRange(0, 5).Draw(t, "grace"), rapid.IntRange(0, 60).Draw(t, "cap")
		w := newWorld(t, `"closed": ["sunday"], `+rules(fmt.Sprintf(`{"loan_days": 7, "fine_per_day": %d, "grace_days": %d, "fine_cap": %d}`, rate, grace, most)), 1)
		w.lend("a", "1") // on a Monday
		kept := 0
		for _, days := range rapid.SliceOfN(rapid.IntRange(0, 9), 1, 8).Draw(t, "days between jobs") {
			w.days(days)
			w.job()
			kept += days
		}
		back := rapid.IntRange(0, kept).Draw(t, "backdated by")
		w.checkIn("1", w.library.Day(w.now).AddDays(-back))
		late := 0
		for day := 8; day <= kept-back; day++ {
			if time.Weekday((1+day)%7) != time.Sunday {
				late++
			}
		}
		if late <= grace {
			late = 0
		}
		w.want(w.accounts["a"].Balance, Money(100*min(late*rate, most)))
	})
}

func TestNewRulesRepriceNothing(t *testing.T) {
	w := newWorld(t, `"closed": ["2027-03-10..2027-03-19"], `+rules(`{"loan_days": 7, "fine_per_day": "0.20"}`), 1)
	w.lend("a", "1")
	w.days(37)
	w.job()
	w.want(w.accounts["a"].Balance, "4.00")
	w.library = testLibrary(t, rules(`{"fine_per_day": "0.50"}`))
	w.days(1)
	w.job()
	w.want(w.accounts["a"].Balance, "4.50")
}

func TestAPermanentLoanIsNeverLate(t *testing.T) {
	w := newWorld(t, rules(`{"fine_per_day": "0.20", "renewals": 1}`), 1)
	w.want(w.desk().CheckOut(w.doc, w.doc.Copy("1"), w.accounts["a"], lastDate), NotRefused)
	w.days(40)
	w.job()
	w.want(w.renew("a", "1"), NoLaterDate)
	w.checkIn("1", "")
	w.want(fmt.Sprint(w.accounts["a"].Balance, w.notices("a")), "0.00 []")
}

func TestAReturnNamesOnlyWhatIsStillOwed(t *testing.T) {
	w := newWorld(t, rules(`{"loan_days": 7, "fine_per_day": "0.20"}`), 1)
	w.lend("a", "1")
	w.days(17)
	w.job()
	w.accounts["a"].Waive(w.accounts["a"].Fees[0], 150)
	result, _ := w.desk().CheckIn(w.doc, w.doc.Copy("1"), "")
	w.want(result.Fine, "0.50")
}

func TestALossIsChargedByTheLendingBranch(t *testing.T) {
	w := newWorld(t, rules(`{"lost_fee": 10}, {"branch": "harbour", "lost_fee": 50}`), 2)
	w.branch = "harbour"
	w.lend("a", "1")
	charged, _ := w.desk().MarkLost(w.doc, w.doc.Copy("1"), nil)
	w.want(charged, "50.00")
	_, refusal := w.desk().MarkLost(w.doc, w.doc.Copy("2"), new(Money(100)))
	w.want(refusal, NotOnLoan)
}

func TestRemindersStartAgainAfterARenewal(t *testing.T) {
	w := newWorld(t, rules(`{"loan_days": 7, "renewals": 1, "due_soon_days": 0}`), 1)
	w.lend("a", "1")
	for _, reminders := range []int{3, 6} {
		for range 50 {
			w.days(1)
			w.job()
		}
		w.want(len(w.notices("a")), reminders)
		w.renew("a", "1")
	}
}
