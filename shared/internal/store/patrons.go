package store

import (
	"context"

	"carrel/shared/internal/circulation"
	"carrel/shared/internal/fault"
)

func noPatron(id circulation.PatronID) error {
	return fault.New(fault.NotFound, "there is no patron %q", id)
}

// Patrons returns the profiles of the patrons that exist.
func (t *Table) Patrons(ctx context.Context, library circulation.LibraryID, ids []circulation.PatronID) (map[circulation.PatronID]*circulation.Patron, error) {
	return lookUp[*circulation.Patron](ctx, t, ids, consistently, func(id circulation.PatronID) key {
		return head(patronPartition(library, id))
	})
}

// PatronsByUsername says, for the user names that are taken, whose they are.
func (t *Table) PatronsByUsername(ctx context.Context, library circulation.LibraryID, names []string) (map[string]circulation.PatronID, error) {
	return lookUp[circulation.PatronID](ctx, t, names, consistently, func(name string) key { return usernameKey(library, name) })
}

// Items returns a patron with their loans.
func (t *Table) Items(ctx context.Context, library circulation.LibraryID, id circulation.PatronID) (*circulation.Account, error) {
	p, err := t.readPartition(ctx, patronPartition(library, id), headKind, loanKind)
	if err != nil {
		return nil, err
	}
	if !p.head.exists() {
		return nil, noPatron(id)
	}
	return decodeAccount(p)
}

func decodeAccount(p *partition) (*circulation.Account, error) {
	patron, err := decode[circulation.Patron](p.head)
	if err != nil {
		return nil, err
	}
	loans, err := decodeAll[*circulation.Loan](p.ofKind(loanKind))
	return &circulation.Account{Patron: patron, Loans: loans}, err
}

func accountImage(library *circulation.Library, account *circulation.Account) image {
	pk := patronPartition(library.ID, account.ID)
	im := image{head: newRecord(head(pk), account.Patron).listedIn(listedPatrons(library.ID), byName(account.Name))}
	for _, loan := range account.Loans {
		im.children = append(im.children, newRecord(key{pk, loanSort(loan.Barcode)}, loan).dueAt(dueLoans, library.EndOf(loan.Due)))
	}
	if account.Username != "" {
		im.lookups = append(im.lookups, newRecord(usernameKey(library.ID, account.Username), account.ID))
	}
	return im
}
