// Package intake holds the router's use cases that open a package: taking a
// deposit in, and analysing it.
package intake

import (
	"cmp"
	"context"
	"errors"
	"time"

	"carrel/shared/internal/deposits"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/pack"
	"carrel/shared/internal/routing"
	"carrel/shared/internal/store"
)

// Complete turns a finished upload into a waiting deposit with the same id. A
// missing part or an unusable package is Invalid, and makes no deposit. It can
// be repeated after a failure at any point.
func Complete(ctx context.Context, s deposits.Service, owner routing.AccountID, id routing.DepositID, incoming routing.Incoming) error {
	upload, err := s.Upload(ctx, owner, id)
	if err != nil {
		return err
	}
	if !upload.Completed {
		if err := receive(ctx, s, upload, incoming); err != nil {
			return err
		}
	}
	// Last, so that the event cannot come before the record.
	return s.Bucket.RequestAnalysis(ctx, id)
}

func receive(ctx context.Context, s deposits.Service, upload routing.Upload, incoming routing.Incoming) error {
	if err := incoming.Check(); err != nil {
		return err
	}
	incoming.Content.PackagingFormat = cmp.Or(incoming.Content.PackagingFormat, routing.FilesAndJATS)
	stored, err := join(ctx, s, upload)
	if err != nil {
		return err
	}
	deposit := routing.Deposit{
		ID: upload.ID, Provider: upload.Owner, State: routing.Waiting,
		Created: s.Now().UTC().Truncate(time.Second), Package: &stored,
	}
	// Now, not only in the analysis: publishers' clients notice a 400 and nothing else.
	if _, err := readPackage(ctx, s, deposit, incoming.Content.PackagingFormat); err != nil {
		return err
	}
	file := s.Bucket.ReadPackage(ctx, deposit.ID, stored.Size)
	if err := pack.Verify(file, stored.Size); err != nil {
		return cmp.Or(file.Err(), err)
	}
	err = s.Store.CompleteUpload(ctx, deposit, incoming)
	if errors.Is(err, store.ErrNoUpload) { // it was deleted meanwhile, when there was no package to delete yet
		return cmp.Or(s.Bucket.DeletePackage(ctx, upload.ID), err)
	}
	return err
}

// While another call joins the parts, neither they nor the package may show.
const (
	joinWaits = 20
	joinPause = 100 * time.Millisecond
)

var errJoining = errors.New("another call is joining the parts")

func join(ctx context.Context, s deposits.Service, upload routing.Upload) (routing.Package, error) {
	for waits := 0; ; waits++ {
		stored, err := tryJoin(ctx, s, upload)
		if !errors.Is(err, errJoining) {
			stored.PartSize = upload.PartSize
			return stored, err
		}
		if _, err := s.Store.Upload(ctx, upload.ID); err != nil {
			return stored, err
		}
		if waits == joinWaits {
			return stored, fault.Temporary(err)
		}
		time.Sleep(joinPause)
	}
}

func tryJoin(ctx context.Context, s deposits.Service, upload routing.Upload) (routing.Package, error) {
	without := errJoining // the answer if there turns out to be no package
	received, err := s.Bucket.ReceivedParts(ctx, upload)
	switch missing := upload.Missing(received); {
	case fault.Is(err, fault.NotFound):
	case err != nil:
		return routing.Package{}, err
	case len(missing) > 0:
		without = fault.New(fault.Invalid, "the parts %v are missing or have the wrong length", missing)
	default:
		if err := s.Bucket.JoinParts(ctx, upload, received); err != nil {
			return routing.Package{}, err
		}
	}
	stored, err := s.Bucket.Package(ctx, upload.ID)
	if fault.Is(err, fault.NotFound) {
		return stored, without
	}
	return stored, err
}

func readPackage(ctx context.Context, s deposits.Service, deposit routing.Deposit, format string) (pack.Contents, error) {
	file := s.Bucket.ReadPackage(ctx, deposit.ID, deposit.Package.Size)
	contents, err := pack.Read(file, deposit.Package.Size, format)
	return contents, cmp.Or(file.Err(), err)
}
