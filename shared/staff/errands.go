package staff

import (
	"cmp"
	"slices"

	"carrel/shared/internal/circulation"
)

type errand struct {
	Item       circulation.Barcode  `json:"item"`
	CallNumber string               `json:"call_number,omitempty"`
	About      string               `json:"about"`
	Branch     circulation.BranchID `json:"branch"` // where it is, or is going
	Location   string               `json:"location,omitempty"`
	Patron     circulation.PatronID `json:"patron,omitempty"`
	Pickup     circulation.BranchID `json:"pickup,omitempty"`
	Until      circulation.Date     `json:"until,omitempty"`
}

func errands(c call) (any, error) {
	kind := circulation.Errand(c.PathValue("list"))
	if !slices.Contains([]circulation.Errand{circulation.Fetch, circulation.OnPickup, circulation.Clear, circulation.InTransit}, kind) {
		return nil, errNoRoute
	}
	library, err := c.library()
	if err != nil {
		return nil, err
	}
	listed, err := c.env.Table.Errands(c.Context(), library.ID, kind)
	only, list := circulation.BranchID(c.URL.Query().Get("branch")), []errand{}
	for _, each := range listed {
		item := each.Copy
		row := errand{
			Item: item.Barcode, CallNumber: item.CallNumber, About: each.Edition.About(), Location: item.Location,
			Branch: library.Branch(cmp.Or(item.BoundFor, item.At, item.Branch)).ID,
		}
		if promise := item.Promise; promise != nil {
			row.Patron, row.Pickup, row.Until = promise.Patron, promise.Pickup, promise.Until
		}
		if only == "" || library.Branch(only).ID == row.Branch {
			list = append(list, row)
		}
	}
	return map[string]any{"copies": list}, err
}
