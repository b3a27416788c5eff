package store

import (
	"context"

	"carrel/shared/internal/access"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/routing"
)

var errNoCredential = fault.New(fault.NotFound, "there is no such key or token")

// PutToken stores a patron's token.
func (t *Table) PutToken(ctx context.Context, digest access.Digest, token *access.Token) error {
	return t.save(ctx, newRecord(tokenKey(digest), token).expiringAt(token.Expires))
}

// Token may return one that has expired.
func (t *Table) Token(ctx context.Context, digest access.Digest) (*access.Token, error) {
	return getValue[*access.Token](ctx, t, tokenKey(digest), errNoCredential)
}

// AddFirstStaffKey stores a key and the table's format. Nothing else can be
// stored before there is a key, so no table with data lacks its format.
func (t *Table) AddFirstStaffKey(ctx context.Context, digest access.Digest, staffKey *access.StaffKey) error {
	return retrying(ctx, func() error {
		stored, err := t.get(ctx, formatKey)
		if err != nil {
			return err
		}
		writes := []write{put(newRecord(staffKeyKey(digest), staffKey).listedIn(listedStaffKeys, byName(staffKey.ID)))}
		if !stored.exists() {
			writes = append(writes, replace(stored, newRecord(formatKey, format{formatVersion})))
		}
		return t.commit(ctx, writes...)
	})
}

// StaffKey returns what a key to the staff API stands for.
func (t *Table) StaffKey(ctx context.Context, digest access.Digest) (*access.StaffKey, error) {
	return getValue[*access.StaffKey](ctx, t, staffKeyKey(digest), errNoCredential)
}

// storedAccount also knows its keys, so that they can be found and revoked.
type storedAccount struct {
	routing.Account
	Keys []access.Digest `json:"keys"`
}

// AddAccount stores a router account with its first API key.
func (t *Table) AddAccount(ctx context.Context, account routing.Account, digest access.Digest) error {
	r := newRecord(accountKey(account.ID), storedAccount{account, []access.Digest{digest}})
	return retrying(ctx, func() error {
		return t.commit(ctx,
			replace(record{}, r.listedIn(listedAccounts, byName(account.Name))),
			put(newRecord(apiKeyKey(digest), routing.Caller{Account: account.ID, Role: account.Role})))
	})
}

// Caller returns whose API key this is.
func (t *Table) Caller(ctx context.Context, digest access.Digest) (routing.Caller, error) {
	return getValue[routing.Caller](ctx, t, apiKeyKey(digest), errNoCredential)
}
