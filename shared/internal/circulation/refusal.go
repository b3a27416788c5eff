package circulation

import "carrel/shared/internal/fault"

// Refusal names the rule that forbids a change.
type Refusal string

// The refusals.
const (
	NotRefused      Refusal = ""
	LendsElsewhere  Refusal = "another system lends for this library"
	CardExpired     Refusal = "the library card has expired"
	AlreadyBorrowed Refusal = "the copy is already on loan to this patron"
	OnLoan          Refusal = "the copy is on loan; check it in first"
	OnSiteOnly      Refusal = "the copy is for use in the library only"
	OutOfStock      Refusal = "the copy is marked on order, lost, missing, damaged or withdrawn"
)

// Err is a Refused fault, or nil for NotRefused.
func (r Refusal) Err() error {
	if r == NotRefused {
		return nil
	}
	return &fault.Error{Kind: fault.Refused, Format: string(r)}
}
