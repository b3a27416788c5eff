package accounts

import (
	"context"
	"time"

	"carrel/shared/internal/access"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/routing"
	"carrel/shared/internal/text"
)

const maxName = 200

var (
	errBadStaffKey = fault.New(fault.Unauthenticated, "the staff key is missing or wrong")

	// ErrBadAPIKey is also the answer to a good key in the wrong role, as JPER has it.
	ErrBadAPIKey = fault.New(fault.Unauthenticated, "the API key is missing or wrong, or not allowed to do this")
)

func (s Service) stamp() time.Time { return s.Now.UTC().Truncate(time.Second) }

// Bootstrap issues an administrator's key to whoever can write to the table.
func (s Service) Bootstrap(ctx context.Context, name string) (access.Secret, error) {
	secret := access.NewSecret("staff")
	key := &access.StaffKey{ID: access.NewID(), Name: name, Role: access.Admin, Created: s.stamp()}
	return secret, s.Table.AddFirstStaffKey(ctx, secret.Digest(), key)
}

// Staff returns what a staff key stands for, or Unauthenticated.
func (s Service) Staff(ctx context.Context, secret access.Secret) (*access.StaffKey, error) {
	if secret == "" {
		return nil, errBadStaffKey
	}
	key, err := s.Table.StaffKey(ctx, secret.Digest())
	if fault.Is(err, fault.NotFound) {
		return nil, errBadStaffKey
	}
	return key, err
}

// AddRouterAccount makes a publisher or repository. Its key cannot be shown again.
func (s Service) AddRouterAccount(ctx context.Context, role routing.Role, name string) (routing.Account, access.Secret, error) {
	account := routing.Account{ID: routing.AccountID(access.NewID()), Role: role, Name: text.Clean(name), Created: s.stamp()}
	var problems fault.Problems
	if role != routing.Provider && role != routing.Repository {
		problems.Addf("role", "%q is neither %s nor %s", role, routing.Provider, routing.Repository)
	}
	if account.Name == "" || len(account.Name) > maxName {
		problems.Addf("name", "must have 1 to %d bytes", maxName)
	}
	if err := problems.Err(); err != nil {
		return routing.Account{}, "", err
	}
	secret := access.NewSecret("router")
	return account, secret, s.Table.AddAccount(ctx, account, secret.Digest())
}

// Caller returns whose API key this is: nobody's if there is none, and
// Unauthenticated if it is wrong.
func (s Service) Caller(ctx context.Context, secret access.Secret) (routing.Caller, error) {
	if secret == "" {
		return routing.Caller{}, nil
	}
	caller, err := s.Table.Caller(ctx, secret.Digest())
	if fault.Is(err, fault.NotFound) {
		return routing.Caller{}, ErrBadAPIKey
	}
	return caller, err
}
