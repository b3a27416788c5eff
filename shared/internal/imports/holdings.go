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
	rows, err := checked(batch, MaxHoldings, &report, (*circulation.HoldingRow).Check,
		func(row *circulation.HoldingRow) string { return string(row.Barcode) })
	if err != nil {
		return report, err
	}
	for _, each := range rows {
		im.resolveNames(each.row, &report)
	}
	err = applyAll(ctx, im, rows, rowsPerChange, batch.DryRun, &report, func(change *store.Change, desk *circulation.Desk, group []holding, report *Report) error {
		return im.applyHoldings(ctx, change, desk, group, report)
	})
	return report, err
}

// resolveNames spells a declared branch as its id. Anything else is taken as it comes.
func (im Importer) resolveNames(row *circulation.HoldingRow, report *Report) {
	if row.Branch != nil && *row.Branch != "" {
		if branch, declared := im.Library.FindBranch(*row.Branch); declared {
			*row.Branch = string(branch.ID)
		} else {
			report.warn(fmt.Sprintf("the branch %q is not in the library file; it is taken as it comes", *row.Branch))
		}
	}
	if row.Type != nil && *row.Type != "" && !im.Library.NamesItemType(*row.Type) {
		report.warn(fmt.Sprintf("no rule names the item type %q; the general rules apply to it", *row.Type))
	}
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
		owner, known := owners[row.Barcode]
		var from *circulation.Document
		if known && owner != row.Document {
			if from, err = change.Document(ctx, owner); err != nil {
				return err
			}
			if refusal := from.MoveRefusal(row.Barcode); refusal != circulation.NotRefused {
				report.reject(each.number, fault.New(fault.Refused, "barcode: %q belongs to document %q and cannot move: %s", row.Barcode, owner, refusal))
				continue
			}
		}
		doc, err := change.DocumentOrNew(ctx, row.Document)
		if err != nil {
			return err
		}
		if from != nil {
			from.MoveCopy(row.Barcode, doc)
			touched[from] = true
			report.warn(fmt.Sprintf("copy %q moves from document %q to %q", row.Barcode, owner, row.Document))
		}
		changed := row.Apply(doc) || from != nil
		touched[doc] = touched[doc] || changed
		report.count(!known, changed)
	}
	for doc, changed := range touched {
		if changed { // a new copy goes to the first in line, and a lost one is no longer promised
			desk.Settle(doc)
		}
	}
	change.Audit(im.audit("holdings", report))
	return nil
}
