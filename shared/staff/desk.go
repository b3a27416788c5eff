package staff

import (
	"time"

	"carrel/shared/internal/circulation"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/function"
	"carrel/shared/internal/lending"
)

type deskRequest struct {
	Patron string              `json:"patron"`
	Item   circulation.Barcode `json:"item"`
}

type copyResponse struct {
	Item     circulation.Barcode    `json:"item"`
	Document circulation.DocumentID `json:"document"`
	About    string                 `json:"about"`
}

func newCopyResponse(handed lending.Handover) copyResponse {
	return copyResponse{handed.Copy.Barcode, handed.Edition.ID, handed.Edition.About()}
}

// Desk lends copies and takes them back.
func Desk(env *function.Env) function.Handler {
	actions := map[string]func(call, lending.Service, deskRequest) (any, error){"checkout": checkOut, "checkin": checkIn}
	return resource(env, func(c call) (any, error) {
		act, known := actions[c.PathValue("action")]
		if !known {
			return nil, errNoRoute
		}
		var request deskRequest
		if err := c.read(&request); err != nil {
			return nil, err
		}
		if request.Item == "" {
			return nil, fault.New(fault.Invalid, "item: the barcode is missing")
		}
		library, err := c.library()
		if err != nil {
			return nil, err
		}
		return act(c, lending.Service{Table: env.Table, Library: library, Now: env.Now()}, request)
	})
}

func checkOut(c call, desk lending.Service, request deskRequest) (any, error) {
	if request.Patron == "" {
		return nil, fault.New(fault.Invalid, "patron: the id is missing")
	}
	patron := circulation.ParsePatronID(request.Patron)
	handed, loan, err := desk.CheckOut(c.Context(), patron, request.Item)
	if err != nil {
		return nil, err
	}
	return struct {
		copyResponse
		Patron circulation.PatronID `json:"patron"`
		Due    string               `json:"due"`
	}{newCopyResponse(handed), patron, desk.Library.EndOf(loan.Due).Format(time.RFC3339)}, nil
}

func checkIn(c call, desk lending.Service, request deskRequest) (any, error) {
	handed, result, err := desk.CheckIn(c.Context(), request.Item)
	if err != nil {
		return nil, err
	}
	return struct {
		copyResponse
		WasOnLoan  bool                    `json:"was_on_loan"`
		Next       circulation.Destination `json:"next"`
		Branch     circulation.BranchID    `json:"branch"`
		BranchName string                  `json:"branch_name"`
	}{newCopyResponse(handed), result.WasOnLoan, result.Next, result.Branch, desk.Library.Branch(result.Branch).Name}, nil
}
