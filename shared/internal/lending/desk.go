// Package lending holds the use cases of circulation: each reads, lets a rule
// decide, and commits.
package lending

import (
	"context"
	"time"

	"carrel/shared/internal/circulation"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/store"
)

// Service works in one library at one moment.
type Service struct {
	Table   *store.Table
	Library *circulation.Library
	Now     time.Time
}

// Handover is a copy that changed hands.
type Handover struct {
	Edition circulation.Edition
	Copy    circulation.Copy
}

func noCopy(barcode circulation.Barcode) error {
	return fault.New(fault.NotFound, "there is no copy with the barcode %q", barcode)
}

// loadCopy reads a copy's document, and the patrons in the same round trip.
func (s Service) loadCopy(ctx context.Context, change *store.Change, barcode circulation.Barcode, patrons ...circulation.PatronID) (*circulation.Document, *circulation.Copy, error) {
	owners, err := s.Table.DocumentsOfCopies(ctx, s.Library.ID, []circulation.Barcode{barcode})
	if err != nil {
		return nil, nil, err
	}
	id, known := owners[barcode]
	if !known {
		return nil, nil, noCopy(barcode)
	}
	if err := change.Load(ctx, []circulation.DocumentID{id}, patrons); err != nil {
		return nil, nil, err
	}
	doc, err := change.Document(ctx, id)
	if err != nil {
		return nil, nil, err
	}
	item := doc.Copy(barcode)
	if item == nil {
		return nil, nil, noCopy(barcode)
	}
	return doc, item, nil
}

func (s Service) desk() circulation.Desk { return circulation.Desk{Library: s.Library, Now: s.Now} }

// CheckOut lends a copy. It returns NotFound for an unknown patron or barcode,
// and Refused with the rule's reason.
func (s Service) CheckOut(ctx context.Context, patron circulation.PatronID, barcode circulation.Barcode) (handed Handover, loan *circulation.Loan, err error) {
	err = s.Table.Change(ctx, s.Library, func(change *store.Change) error {
		doc, item, err := s.loadCopy(ctx, change, barcode, patron)
		if err != nil {
			return err
		}
		account, err := change.Account(ctx, patron)
		if err != nil {
			return err
		}
		var refusal circulation.Refusal
		loan, refusal = s.desk().CheckOut(doc, item, account)
		handed = Handover{doc.Edition, *item}
		return refusal.Err()
	})
	return handed, loan, err
}

// CheckIn takes a copy back, also one that was not on loan.
func (s Service) CheckIn(ctx context.Context, barcode circulation.Barcode) (handed Handover, result circulation.Return, err error) {
	err = s.Table.Change(ctx, s.Library, func(change *store.Change) error {
		doc, item, err := s.loadCopy(ctx, change, barcode)
		if err != nil {
			return err
		}
		var borrower *circulation.Account
		if item.Lent != nil {
			if borrower, err = change.Account(ctx, item.Lent.Patron); err != nil {
				return err
			}
		}
		var refusal circulation.Refusal
		result, refusal = s.desk().CheckIn(item, borrower)
		handed = Handover{doc.Edition, *item}
		return refusal.Err()
	})
	return handed, result, err
}
