package imports

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"carrel/shared/internal/circulation"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/store"
)

type holding = numbered[circulation.HoldingRow]

// Holdings creates and updates copies and their documents.
func (im Importer) Holdings(ctx context.Context, batch Batch[circulation.HoldingRow]) (report Report, err error) {
	rows, err := checked(batch, MaxHoldings, &report, (*circulation.HoldingRow).Check)
	if err != nil {
		return report, err
	}
	for _, each := range rows {
		im.resolveBranch(each.row.Branch, &report)
		if kind := each.row.Type; kind != nil && *kind != "" && !im.Library.NamesItemType(*kind) {
			report.warn(fmt.Sprintf("no rule names the item type %q; the general rules apply to it", *kind))
		}
	}
	if rows, err = im.spellOutDeletions(ctx, rows); err != nil {
		return report, err
	}
	err = applyAll(ctx, im, rows, rowsPerChange, batch.DryRun, &report, func(change *store.Change, desk *circulation.Desk, group []holding, report *Report) error {
		return im.applyHoldings(ctx, change, desk, group, report)
	})
	return report, err
}

// resolveBranch spells a declared branch as its id. Anything else is taken as it comes.
func (im Importer) resolveBranch(name *string, report *Report) {
	if name == nil || *name == "" {
		return
	}
	if branch, declared := im.Library.FindBranch(*name); declared {
		*name = string(branch.ID)
	} else {
		report.warn(fmt.Sprintf("the branch %q is not in the library file; it is taken as it comes", *name))
	}
}

// spellOutDeletions makes a row for each copy of a deleted record, since there
// may be more than fit in one transaction.
func (im Importer) spellOutDeletions(ctx context.Context, rows []holding) (spelt []holding, err error) {
	var ids []circulation.DocumentID
	for _, each := range rows {
		if each.row.Deleted {
			ids = append(ids, each.row.Document)
		}
	}
	docs, err := im.Table.Holdings(ctx, im.Library.ID, ids)
	for _, each := range rows {
		if !each.row.Deleted {
			spelt = append(spelt, each)
		} else if doc := docs[each.row.Document]; doc != nil {
			for _, row := range doc.DropRows() {
				spelt = append(spelt, holding{each.number, &row})
			}
		}
	}
	return spelt, err
}

func (im Importer) applyHoldings(ctx context.Context, change *store.Change, desk *circulation.Desk, rows []holding, report *Report) error {
	var barcodes []circulation.Barcode
	var documents []circulation.DocumentID
	for _, each := range rows {
		barcodes, documents = append(barcodes, each.row.Barcode), append(documents, each.row.Document)
	}
	owners, err := im.Table.DocumentsOfCopies(ctx, im.Library.ID, barcodes)
	if err != nil {
		return err
	}
	if err := change.Load(ctx, slices.AppendSeq(documents, maps.Values(owners)), nil); err != nil {
		return err
	}
	touched := map[*circulation.Document]bool{}
	for _, each := range rows {
		row := each.row
		if row.Drop {
			doc, err := change.Document(ctx, row.Document)
			if fault.IsOurs(err) {
				return err
			}
			if doc != nil && row.Apply(doc) {
				touched[doc] = true
				report.note(circulation.Dropped)
			}
			continue
		}
		owner, known := owners[row.Barcode]
		var from *circulation.Document
		if known && owner != row.Document {
			if from, err = change.Document(ctx, owner); err != nil {
				return err
			}
			if refusal := desk.MoveRefusal(from, row.Barcode); refusal != circulation.NotRefused {
				report.reject(each.number, fault.New(fault.Refused, "barcode: %q belongs to document %q and cannot move: %s", row.Barcode, owner, refusal))
				continue
			}
		}
		doc, err := change.DocumentOrNew(ctx, row.Document)
		if err != nil {
			return err
		}
		if from != nil {
			desk.MoveCopy(from, row.Barcode, doc)
			touched[from] = true
			report.warn(fmt.Sprintf("copy %q moves from document %q to %q", row.Barcode, owner, row.Document))
		}
		changed := row.Apply(doc) || from != nil
		touched[doc] = touched[doc] || changed
		if row.Barcode == "" {
			report.Online++
		} else {
			report.count(!known, changed)
		}
	}
	for doc, changed := range touched {
		if changed { // a new copy goes to the first in line, and a lost one is no longer promised
			desk.Settle(doc)
		}
	}
	change.Audit(im.audit("holdings", report))
	return nil
}

// mayRepeat is for a row without a copy: a file may say the same of a document twice.
func mayRepeat(row any) bool {
	held, ok := row.(*circulation.HoldingRow)
	return ok && held.Barcode == ""
}
