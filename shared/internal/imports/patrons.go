package imports

import (
	"context"
	"fmt"

	"golang.org/x/sync/errgroup"

	"carrel/shared/internal/access"
	"carrel/shared/internal/circulation"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/store"
)

// patronImport is a row with its password hashed, which is too slow to be done
// inside a change that may be repeated.
type patronImport struct {
	numbered[circulation.PatronRow]
	newHash string // empty if the stored password stands
}

// Patrons creates and updates patrons.
func (im Importer) Patrons(ctx context.Context, batch Batch[circulation.PatronRow]) (report Report, err error) {
	rows, err := checked(batch, MaxPatrons, &report, checkPatron, func(row *circulation.PatronRow) string { return string(row.ID) })
	if err != nil {
		return report, err
	}
	patrons, err := im.hashPasswords(ctx, rows)
	if err != nil {
		return report, err
	}
	err = applyAll(ctx, im, patrons, rowsPerChange, batch.DryRun, &report, func(change *store.Change, group []patronImport, report *Report) error {
		return im.applyPatrons(ctx, change, group, report)
	})
	return report, err
}

func checkPatron(row *circulation.PatronRow) error {
	if err := access.CheckImportedPassword(row.Password); err != nil {
		return fault.New(fault.Invalid, "password: %v", err)
	}
	return row.Check()
}

func (im Importer) hashPasswords(ctx context.Context, rows []numbered[circulation.PatronRow]) ([]patronImport, error) {
	ids := make([]circulation.PatronID, len(rows))
	for i, each := range rows {
		ids[i] = each.row.ID
	}
	stored, err := im.Table.Patrons(ctx, im.Library.ID, ids)
	if err != nil {
		return nil, err
	}
	patrons := make([]patronImport, len(rows))
	var hashing errgroup.Group
	hashing.SetLimit(2)
	for i, each := range rows {
		hashing.Go(func() error {
			var current circulation.Login
			if patron := stored[each.row.ID]; patron != nil {
				current = patron.Login
			}
			patrons[i] = patronImport{each, importedHash(current, each.row.Password)}
			return ctx.Err()
		})
	}
	return patrons, hashing.Wait()
}

func importedHash(current circulation.Login, password string) string {
	switch {
	case password == "" || password == current.PasswordHash:
		return ""
	case access.IsBcrypt(password):
		return password
	case current.PasswordHash != "" && access.VerifyPassword(current.PasswordHash, password):
		return ""
	}
	return access.HashPassword(password)
}

func (im Importer) applyPatrons(ctx context.Context, change *store.Change, patrons []patronImport, report *Report) error {
	names, err := im.readLoginNames(ctx, patrons)
	if err != nil {
		return err
	}
	if err := change.Load(ctx, nil, names.ids); err != nil {
		return err
	}
	for _, each := range patrons {
		row := each.row
		if err := names.conflict(row); err != nil {
			report.reject(each.number, err)
			continue
		}
		account, err := change.Account(ctx, row.ID)
		created := fault.Is(err, fault.NotFound)
		if created {
			account = &circulation.Account{Patron: circulation.Patron{ID: row.ID}}
			change.AddAccount(account)
		} else if err != nil {
			return err
		}
		before := account.Patron
		row.Apply(&account.Patron)
		names.note(before, account.Patron)
		if created || each.newHash != "" || row.NoLogin && account.Login.PasswordHash != "" { // a new password ends the old one's tokens
			account.Login = circulation.Login{PasswordHash: each.newHash, Generation: access.NewID()}
		}
		report.count(created, account.Patron != before)
		im.warnAbout(row, report)
	}
	return nil
}

func (im Importer) warnAbout(row *circulation.PatronRow, report *Report) {
	if row.ID.InPath() != string(row.ID) {
		report.warn("some patron ids would need escaping in a URL; PAIA's login names those patrons by an alias")
	}
	if row.Type != nil && *row.Type != "" && !im.Library.NamesPatronType(*row.Type) {
		report.warn(fmt.Sprintf("no rule names the patron type %q; the general rules apply to it", *row.Type))
	}
}
