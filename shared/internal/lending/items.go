package lending

import (
	"context"

	"carrel/shared/internal/access"
	"carrel/shared/internal/accounts"
	"carrel/shared/internal/circulation"
)

// Items is an account with the editions that it refers to.
type Items struct {
	*circulation.Account
	Editions map[circulation.DocumentID]circulation.Edition
}

// Items returns what the token's holder has from the library.
func (s Service) Items(ctx context.Context, session accounts.Session) (Items, error) {
	account, err := s.Table.Items(ctx, s.Library.ID, session.Patron)
	if err := session.Confirm(account, err, access.ReadItems); err != nil {
		return Items{}, err
	}
	var ids []circulation.DocumentID
	for _, loan := range account.Loans {
		ids = append(ids, loan.Document)
	}
	editions, err := s.Table.Editions(ctx, s.Library.ID, ids)
	return Items{account, editions}, err
}
