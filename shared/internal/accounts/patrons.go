// Package accounts holds the use cases of credentials: who is calling, and
// issuing what they call with.
package accounts

import (
	"context"
	"time"

	"carrel/shared/internal/access"
	"carrel/shared/internal/circulation"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/store"
)

var (
	errWrongLogin = fault.New(fault.WrongPassword, "the user name or the password is wrong")
	errBadToken   = fault.New(fault.Unauthenticated, "the access token is missing, invalid or expired")
)

// Service works at one moment.
type Service struct {
	Table *store.Table
	Now   time.Time
}

// Login issues a token. An unknown name and a wrong password both return
// WrongPassword, after the same work.
func (s Service) Login(ctx context.Context, library circulation.LibraryID, username, password string, scopes access.Scopes) (access.Secret, *access.Token, error) {
	patron, err := s.patronCalled(ctx, library, username)
	if err != nil {
		return "", nil, err
	}
	if !access.VerifyPassword(patron.Login.PasswordHash, password) {
		return "", nil, errWrongLogin
	}
	secret := access.NewSecret("paia")
	token := &access.Token{
		Library: library, Patron: patron.ID, Scopes: scopes,
		Expires: s.Now.Add(access.TokenLife), Generation: patron.Login.Generation,
	}
	return secret, token, s.Table.PutToken(ctx, secret.Digest(), token)
}

// patronCalled looks for a user name, and then for an id, since many patrons
// know only the number on their card. It returns a blank patron for neither.
func (s Service) patronCalled(ctx context.Context, library circulation.LibraryID, name string) (*circulation.Patron, error) {
	owners, err := s.Table.PatronsByUsername(ctx, library, []string{name})
	if err != nil {
		return nil, err
	}
	id, known := owners[name]
	if !known {
		id = circulation.ParsePatronID(name)
	}
	patrons, err := s.Table.Patrons(ctx, library, []circulation.PatronID{id})
	if patrons[id] == nil {
		return &circulation.Patron{}, err
	}
	return patrons[id], err
}

// Session is a token that is known and has not expired. Nothing may be shown
// or changed before Confirm has held it against its patron's record, which
// every method reads anyway.
type Session struct {
	*access.Token
	named string // the patron in the request
}

// Session looks a token up, or returns Unauthenticated.
func (s Service) Session(ctx context.Context, library circulation.LibraryID, secret access.Secret, named string) (Session, error) {
	if secret == "" {
		return Session{}, errBadToken
	}
	token, err := s.Table.Token(ctx, secret.Digest())
	if fault.Is(err, fault.NotFound) || err == nil && !token.IsGoodAt(library, s.Now) {
		return Session{}, errBadToken
	}
	return Session{token, named}, err
}

// Confirm takes the result of reading the token's account. It returns
// Unauthenticated if the token has been ended, and Forbidden if the request
// names someone else or needs another scope.
func (s Session) Confirm(account *circulation.Account, readErr error, needed access.Scope) error {
	switch {
	case fault.Is(readErr, fault.NotFound) || readErr == nil && !s.IsHeldBy(&account.Patron):
		return errBadToken
	case readErr != nil:
		return readErr
	case !account.IsCalled(s.named):
		return fault.New(fault.Forbidden, "the access token is not for this patron")
	case !s.Scopes.Has(needed):
		return fault.New(fault.Forbidden, "the access token lacks the scope %s", needed)
	}
	return nil
}
