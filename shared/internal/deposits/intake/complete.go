// Package intake holds the router's use cases that open a package: taking a
// deposit in, and analysing it.
package intake

import (
	"cmp"
	"context"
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
	format := cmp.Or(incoming.Content.PackagingFormat, routing.FilesAndJATS)
	if !routing.IsFilesAndJATS(format) && format != routing.SimpleZip {
		return fault.New(fault.Invalid, "content.packaging_format: %q is not known; use %s", format, routing.FilesAndJATS)
	}
	incoming.Content.PackagingFormat = format

	stored, err := join(ctx, s, upload)
	if err != nil {
		return err
	}
	deposit := routing.Deposit{
		ID: upload.ID, Provider: upload.Owner, State: routing.Waiting,
		Created: s.Now().UTC().Truncate(time.Second), Package: &stored,
	}
	// Now, not only in the analysis: publishers' clients notice a 400 and nothing else.
	if _, err := readPackage(ctx, s, deposit, format); err != nil {
		return err
	}
	return s.Store.CompleteUpload(ctx, deposit, incoming)
}

func join(ctx context.Context, s deposits.Service, upload routing.Upload) (routing.Package, error) {
	received, err := s.Bucket.ReceivedParts(ctx, upload)
	switch missing := upload.Missing(received); {
	case fault.Is(err, fault.NotFound): // an earlier call joined them
	case err != nil:
		return routing.Package{}, err
	case len(missing) > 0:
		return routing.Package{}, fault.New(fault.Invalid, "the parts %v are missing or have the wrong length", missing)
	default:
		if err := s.Bucket.JoinParts(ctx, upload, received); err != nil {
			return routing.Package{}, err
		}
	}
	stored, err := s.Bucket.Package(ctx, upload.ID)
	if fault.Is(err, fault.NotFound) {
		return stored, store.ErrNoUpload
	}
	stored.PartSize = upload.PartSize
	return stored, err
}

func readPackage(ctx context.Context, s deposits.Service, deposit routing.Deposit, format string) (pack.Contents, error) {
	file := s.Bucket.ReadPackage(ctx, deposit.ID, deposit.Package.Size)
	contents, err := pack.Read(file, deposit.Package.Size, format)
	return contents, cmp.Or(file.Err(), err)
}
