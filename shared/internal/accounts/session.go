// Package accounts holds the use cases of credentials: who is calling, and
// issuing what they call with.
package accounts

import (
	"context"
	"net/netip"
	"slices"
	"time"

	"carrel/shared/internal/access"
	"carrel/shared/internal/circulation"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/store"
)

var (
	errBadToken    = fault.New(fault.Unauthenticated, "the access token is missing, invalid or expired")
	errOtherPatron = fault.New(fault.Forbidden, "the access token is not for this patron")
)

// Service works at one moment.
type Service struct {
	Table *store.Table
	Now   time.Time
}

// Patrons serves one caller at one library.
type Patrons struct {
	Service
	Library *circulation.Library
	Address netip.Addr
}

// Session is a token that is known and has not expired. Nothing may be shown
// or changed before Confirm has held it against its patron's record, which
// every method reads anyway.
type Session struct {
	*access.Token
	digest access.Digest
	named  []string      // what the request calls the patron; "" stands for nothing
	needed access.Scopes // any one of them, if there are some
}

// Session looks a token up, or returns Unauthenticated.
func (s Patrons) Session(ctx context.Context, secret access.Secret, needed access.Scopes, named ...string) (Session, error) {
	if secret == "" {
		return Session{}, errBadToken
	}
	token, err := s.Table.Token(ctx, secret.Digest())
	if fault.Is(err, fault.NotFound) || err == nil && !token.IsGoodAt(s.Library.ID, s.Now) {
		return Session{}, errBadToken
	}
	return Session{token, secret.Digest(), named, needed}, err
}

// Confirm takes the result of reading the token's patron. It returns
// Unauthenticated if the token has been ended, and Forbidden if the request
// names someone else or needs another scope.
func (s Session) Confirm(patron *circulation.Patron, readErr error) error {
	switch {
	case s.Named != "":
		return fault.New(fault.Forbidden, "the access token is only good for resetting a password")
	case fault.Is(readErr, fault.NotFound) || readErr == nil && !s.IsHeldBy(patron):
		return errBadToken
	case readErr != nil:
		return readErr
	}
	for _, name := range s.named {
		if name != "" && !patron.IsCalled(name) {
			return errOtherPatron
		}
	}
	return s.Require(s.needed...)
}

// ConfirmAccount is Confirm for the result of reading an account.
func (s Session) ConfirmAccount(account *circulation.Account, readErr error) (*circulation.Account, error) {
	if readErr != nil {
		return nil, s.Confirm(nil, readErr)
	}
	return account, s.Confirm(&account.Patron, nil)
}

// Require returns Forbidden unless the token has one of the scopes.
func (s Session) Require(oneOf ...access.Scope) error {
	if len(oneOf) > 0 && !slices.ContainsFunc(oneOf, s.Scopes.Has) {
		return fault.New(fault.Forbidden, "the access token lacks the scope %s", oneOf[0])
	}
	return nil
}

// Patron returns the profile of the token's holder.
func (s Patrons) Patron(ctx context.Context, session Session) (*circulation.Patron, error) {
	patron, err := s.Table.Patron(ctx, s.Library.ID, session.Patron)
	return patron, session.Confirm(patron, err)
}

// Logout ends the token.
func (s Patrons) Logout(ctx context.Context, session Session) error {
	if _, err := s.Patron(ctx, session); err != nil {
		return err
	}
	return s.Table.DropToken(ctx, session.digest)
}
