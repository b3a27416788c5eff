package staff

import (
	"fmt"
	"net/http"
	"time"

	"carrel/shared/internal/access"
	"carrel/shared/internal/circulation"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/function"
	"carrel/shared/internal/lending"
	"carrel/shared/internal/text"
)

type deskRequest struct {
	Patron   string                 `json:"patron"`
	Item     circulation.Barcode    `json:"item"`
	Document circulation.DocumentID `json:"document"`
	Branch   string                 `json:"branch"`
	Override bool                   `json:"override"`

	Due     circulation.Date   `json:"due"`
	Date    circulation.Date   `json:"date"`
	Pickup  string             `json:"pickup"`
	Comment string             `json:"comment"`
	Charge  *circulation.Money `json:"charge"`
}

// deskResponse has a message for the person at the desk, and the facts for scripts.
type deskResponse struct {
	Message  string                 `json:"message"`
	Item     circulation.Barcode    `json:"item,omitempty"`
	Document circulation.DocumentID `json:"document"`
	About    string                 `json:"about"`
	Patron   circulation.PatronID   `json:"patron,omitempty"`

	Due        string                  `json:"due,omitempty"`
	Status     string                  `json:"status,omitempty"`
	WasOnLoan  *bool                   `json:"was_on_loan,omitempty"`
	Charged    circulation.Money       `json:"charged,omitempty"`
	Next       circulation.Destination `json:"next,omitempty"`
	Branch     circulation.BranchID    `json:"branch,omitempty"`
	BranchName string                  `json:"branch_name,omitempty"`
}

type deskAction = func(call, lending.Service, deskRequest) (any, error)

// What a desk action must be given.
const (
	needsItem = 1 << iota
	needsPatron
)

var deskActions = map[string]deskAction{
	"checkout": checked(needsItem|needsPatron, checkOut),
	"checkin":  checked(needsItem, checkIn),
	"renew":    checked(needsItem, renew),
	"request":  checked(needsPatron, request),
	"cancel":   checked(needsPatron, cancel),
	"lost":     checked(needsItem, markLost),
}

// Desk lends copies, takes them back and handles requests; with GET it gives the desk's lists.
func Desk(env *function.Env) function.Handler {
	return resource(env, func(c call) (any, error) {
		if c.Method == http.MethodGet {
			return errands(c)
		}
		return actions(c, deskActions)
	}, access.DeskRole)
}

func checked(needs int, act deskAction) deskAction {
	return func(c call, desk lending.Service, r deskRequest) (any, error) {
		branch, declared := desk.Library.FindBranch(r.Branch)
		switch {
		case r.Item == "" && (needs&needsItem != 0 || r.Document == ""):
			return nil, missing("item")
		case r.Patron == "" && needs&needsPatron != 0:
			return nil, missing("patron")
		case r.Branch != "" && !declared:
			return nil, fault.New(fault.Invalid, "branch: %q is not in the library file", r.Branch)
		case r.Charge != nil && *r.Charge < 0:
			return nil, fault.New(fault.Invalid, "charge: cannot be negative")
		}
		for _, date := range []circulation.Date{r.Due, r.Date} {
			if _, err := circulation.ParseDate(string(date)); date != "" && err != nil {
				return nil, err
			}
		}
		desk.Branch, desk.Override = branch.ID, r.Override
		return act(c, desk, r)
	}
}

func (r deskRequest) scan() lending.Scan {
	return lending.Scan{Card: r.Patron, Barcode: r.Item, Document: r.Document}
}

// respond also gives the copy's or the document's name for a sentence.
func respond(h lending.Handled) (answer deskResponse, name string) {
	answer, name = deskResponse{Document: h.Doc.ID, About: h.Doc.About()}, string(h.Doc.ID)
	if h.Copy != nil {
		answer.Item, name = h.Copy.Barcode, string(h.Copy.Barcode)
	}
	if h.Account != nil {
		answer.Patron = h.Account.ID
	}
	if answer.About != "" {
		name += " (" + answer.About + ")"
	}
	return answer, name
}

func lent(format string, library *circulation.Library, h lending.Handled, err error) (any, error) {
	if err != nil {
		return nil, err
	}
	answer, name := respond(h)
	answer.Due = library.EndOf(h.Relation.End).Format(time.RFC3339)
	answer.Message = fmt.Sprintf(format, name, answer.Patron, h.Relation.End)
	answer.noteCharge(h.Charged, library)
	return answer, nil
}

func checkOut(c call, desk lending.Service, r deskRequest) (any, error) {
	h, err := desk.CheckOut(c.Context(), r.scan(), r.Due)
	return lent("Lent %s to %s, due %s.", desk.Library, h, err)
}

func renew(c call, desk lending.Service, r deskRequest) (any, error) {
	h, err := desk.Renew(c.Context(), r.Item)
	return lent("Renewed %s for %s, due %s.", desk.Library, h, err)
}

func checkIn(c call, desk lending.Service, r deskRequest) (any, error) {
	h, result, err := desk.CheckIn(c.Context(), r.Item, r.Date)
	if err != nil {
		return nil, err
	}
	answer, name := respond(h)
	answer.WasOnLoan, answer.Charged, answer.Next, answer.Patron = &result.WasOnLoan, result.Fine, result.Next, result.For
	answer.Branch, answer.BranchName = result.Branch, desk.Library.Branch(result.Branch).Name
	if answer.Message = "Returned " + name + "."; !result.WasOnLoan {
		answer.Message = name + " was not on loan."
	}
	if result.Fine > 0 {
		answer.Message += fmt.Sprintf(" The fine comes to %s %s.", result.Fine, desk.Library.Currency)
	}
	switch result.Next {
	case circulation.ToShelf:
		answer.Message += " Shelve it at " + answer.BranchName + "."
	case circulation.ToPickup:
		answer.Message += fmt.Sprintf(" Hold for pickup at %s, for %s.", answer.BranchName, result.For)
	case circulation.ToTransit:
		answer.Message += " Send it to " + answer.BranchName + "."
	case circulation.ToStaff:
		answer.Message += " It is marked damaged or withdrawn: do not shelve it."
	}
	return answer, nil
}

func request(c call, desk lending.Service, r deskRequest) (any, error) {
	h, err := desk.Request(c.Context(), r.scan(), circulation.Ask{Pickup: r.Pickup, Comment: text.Clean(r.Comment)})
	if err != nil {
		return nil, err
	}
	answer, name := respond(h)
	answer.Status, answer.Branch, answer.BranchName = statusNames[h.Relation.Status], h.Relation.Branch, desk.Library.Branch(h.Relation.Branch).Name
	answer.Message = fmt.Sprintf("Requested %s for %s: %s, for pickup at %s.", name, answer.Patron, answer.Status, answer.BranchName)
	answer.noteCharge(h.Charged, desk.Library)
	return answer, nil
}

func cancel(c call, desk lending.Service, r deskRequest) (any, error) {
	h, freed, err := desk.Cancel(c.Context(), r.scan())
	if err != nil {
		return nil, err
	}
	answer, name := respond(h)
	if answer.Message = fmt.Sprintf("Cancelled the request of %s for %s.", answer.Patron, name); freed != nil && freed.At != "" {
		answer.Message += fmt.Sprintf(" Check in %s from the pickup shelf at %s, to see where it goes.", freed.Barcode, desk.Library.Branch(freed.At).Name)
	}
	return answer, nil
}

func markLost(c call, desk lending.Service, r deskRequest) (any, error) {
	h, charged, err := desk.MarkLost(c.Context(), r.Item, r.Charge)
	if err != nil {
		return nil, err
	}
	answer, name := respond(h)
	answer.Message = "Marked " + name + " as lost."
	answer.noteCharge(charged, desk.Library)
	return answer, nil
}

func (r *deskResponse) noteCharge(amount circulation.Money, library *circulation.Library) {
	if r.Charged = amount; amount > 0 {
		r.Message += fmt.Sprintf(" Charged %s %s to %s.", amount, library.Currency, r.Patron)
	}
}
