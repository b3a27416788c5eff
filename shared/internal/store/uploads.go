package store

import (
	"context"
	"time"

	"carrel/shared/internal/fault"
	"carrel/shared/internal/routing"
)

// ErrNoUpload is the same for an upload that never was and one that has ended.
var ErrNoUpload = fault.New(fault.NotFound, "there is no such upload; it may have expired")

// AddUpload stores a new upload, to fall due when it expires.
func (r *Router) AddUpload(ctx context.Context, upload routing.Upload) error {
	return r.always(ctx, replace(record{}, newRecord(uploadKey(upload.ID), upload).dueAt(dueUploads, upload.Expires)))
}

// Upload may return one that has expired or been completed.
func (r *Router) Upload(ctx context.Context, id routing.DepositID) (routing.Upload, error) {
	return getValue[routing.Upload](ctx, r.Table, uploadKey(id), ErrNoUpload)
}

// changeUpload commits what change makes of an upload's record.
func (r *Router) changeUpload(ctx context.Context, id routing.DepositID, change func(old record, upload routing.Upload) ([]write, error)) error {
	return retrying(ctx, func() error {
		old, err := r.get(ctx, uploadKey(id))
		if err != nil {
			return err
		}
		if !old.exists() {
			return ErrNoUpload
		}
		upload, err := decode[routing.Upload](old)
		if err != nil {
			return err
		}
		writes, err := change(old, upload)
		if err != nil || len(writes) == 0 {
			return err
		}
		return r.commit(ctx, writes...)
	})
}

// DropUpload forgets an upload, so that it can no longer become a deposit. It
// returns Refused for one that already has.
func (r *Router) DropUpload(ctx context.Context, id routing.DepositID) error {
	return r.changeUpload(ctx, id, func(old record, upload routing.Upload) ([]write, error) {
		if upload.Completed {
			return nil, fault.New(fault.Refused, "the upload has been completed, and is now notification %s", id)
		}
		return []write{drop(old.key()).ifStill(old)}, nil
	})
}

// CompleteUpload turns an upload into a waiting deposit. Repeating it does nothing.
func (r *Router) CompleteUpload(ctx context.Context, deposit routing.Deposit, incoming routing.Incoming) error {
	content, err := r.newBody(ctx, incoming)
	if err != nil {
		return err
	}
	return r.changeUpload(ctx, deposit.ID, func(old record, upload routing.Upload) ([]write, error) {
		if upload.Completed {
			return nil, nil
		}
		upload.Completed = true
		k := incomingKey(deposit.ID)
		return []write{
			replace(old, newRecord(old.key(), upload)),
			replace(record{}, depositRecord(deposit)),
			put(record{PK: k.pk, SK: k.sk}.with(content)),
		}, nil
	})
}

// ExpiredUploads returns up to limit uploads that were never completed.
func (r *Router) ExpiredUploads(ctx context.Context, now time.Time, limit int) ([]routing.Upload, error) {
	records, err := r.due(ctx, dueUploads, now, limit)
	if err != nil {
		return nil, err
	}
	return decodeAll[routing.Upload](records)
}
