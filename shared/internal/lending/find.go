package lending

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"carrel/shared/internal/circulation"
)

// Found is a document, and the identifier that it was asked for by.
type Found struct {
	Requested string
	*circulation.Document
}

// Find resolves document URIs, copy URIs and local ids, in the order asked.
// Unknown ones are left out, and no document comes twice.
func (s Service) Find(ctx context.Context, identifiers []string) ([]Found, error) {
	ids, err := s.resolve(ctx, identifiers)
	if err != nil {
		return nil, err
	}
	docs, err := s.Table.Holdings(ctx, s.Library.ID, slices.Compact(slices.Sorted(maps.Values(ids))))
	if err != nil {
		return nil, err
	}
	var found []Found
	for _, identifier := range identifiers {
		if doc := docs[ids[identifier]]; doc != nil {
			found = append(found, Found{identifier, doc})
			delete(docs, doc.ID)
		}
	}
	return found, nil
}

func (s Service) resolve(ctx context.Context, identifiers []string) (map[string]circulation.DocumentID, error) {
	ids, barcodes := map[string]circulation.DocumentID{}, map[string]circulation.Barcode{}
	for _, identifier := range identifiers {
		if id, barcode := s.Library.Identify(identifier); barcode != "" {
			barcodes[identifier] = barcode
		} else {
			ids[identifier] = cmp.Or(id, circulation.DocumentID(s.Library.WithoutIDPrefix(identifier)))
		}
	}
	owners, err := s.Table.DocumentsOfCopies(ctx, s.Library.ID, slices.Collect(maps.Values(barcodes)))
	for identifier, barcode := range barcodes {
		if id, known := owners[barcode]; known {
			ids[identifier] = id
		}
	}
	return ids, err
}
