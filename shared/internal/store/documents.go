package store

import (
	"context"

	"carrel/shared/internal/circulation"
)

// Holdings returns, of the documents that exist, the head and the copies.
func (t *Table) Holdings(ctx context.Context, library circulation.LibraryID, ids []circulation.DocumentID) (map[circulation.DocumentID]*circulation.Document, error) {
	docs := make([]*circulation.Document, len(ids))
	err := inParallel(ids, func(i int, id circulation.DocumentID) error {
		p, err := t.readPartition(ctx, documentPartition(library, id), copyKind, headKind)
		if err == nil && p.head.exists() {
			docs[i], err = decodeDocument(p)
		}
		return err
	})
	found := map[circulation.DocumentID]*circulation.Document{}
	for i, doc := range docs {
		if doc != nil {
			found[ids[i]] = doc
		}
	}
	return found, err
}

// Editions returns the heads of the documents that exist. They may be a moment old.
func (t *Table) Editions(ctx context.Context, library circulation.LibraryID, ids []circulation.DocumentID) (map[circulation.DocumentID]circulation.Edition, error) {
	return lookUp[circulation.Edition](ctx, t, ids, eventually, func(id circulation.DocumentID) key {
		return head(documentPartition(library, id))
	})
}

// DocumentsOfCopies says, for the barcodes that are known, whose copies they are.
func (t *Table) DocumentsOfCopies(ctx context.Context, library circulation.LibraryID, barcodes []circulation.Barcode) (map[circulation.Barcode]circulation.DocumentID, error) {
	return lookUp[circulation.DocumentID](ctx, t, barcodes, consistently, func(barcode circulation.Barcode) key {
		return barcodeKey(library, barcode)
	})
}

// lookUp decodes the record for each name that has one.
func lookUp[V any, N comparable](ctx context.Context, t *Table, names []N, how consistency, keyOf func(N) key) (map[N]V, error) {
	records, err := t.getMany(ctx, mapEach(names, keyOf), how)
	if err != nil {
		return nil, err
	}
	values := make(map[N]V, len(records))
	for _, name := range names {
		if r := records[keyOf(name)]; r.exists() {
			if values[name], err = decode[V](r); err != nil {
				return nil, err
			}
		}
	}
	return values, nil
}

func decodeDocument(p *partition) (*circulation.Document, error) {
	edition, err := decode[circulation.Edition](p.head)
	if err != nil {
		return nil, err
	}
	copies, err := decodeAll[*circulation.Copy](p.ofKind(copyKind))
	return &circulation.Document{Edition: edition, Copies: copies}, err
}

func documentImage(library *circulation.Library, doc *circulation.Document) image {
	pk := documentPartition(library.ID, doc.ID)
	im := image{head: newRecord(head(pk), doc.Edition)}
	for _, item := range doc.Copies {
		im.children = append(im.children, newRecord(key{pk, copySort(item.Barcode)}, item))
		im.lookups = append(im.lookups, newRecord(barcodeKey(library.ID, item.Barcode), doc.ID))
	}
	for _, isbn := range doc.ISBNs {
		im.lookups = append(im.lookups, newRecord(isbnKey(isbn, library.ID, doc.ID), documentRef{library.ID, doc.ID}))
	}
	return im
}

type documentRef struct {
	Library  circulation.LibraryID  `json:"library"`
	Document circulation.DocumentID `json:"document"`
}
