package store

import (
	"context"

	"carrel/shared/internal/circulation"
)

// Notices returns a patron's notices, oldest first, or only the one with an id
// if that is not empty. Some may have expired.
func (t *Table) Notices(ctx context.Context, library circulation.LibraryID, patron circulation.PatronID, id string) ([]circulation.Notice, error) {
	k := noticeKey(library, patron, id)
	last := k.sk
	if id == "" {
		last = lastOf(noticeKind)
	}
	records, err := t.between(ctx, k.pk, k.sk, last, 0)
	if err != nil {
		return nil, err
	}
	return decodeAll[circulation.Notice](records)
}

// DropNotices deletes notices, if they are there.
func (t *Table) DropNotices(ctx context.Context, library circulation.LibraryID, patron circulation.PatronID, notices []circulation.Notice) error {
	return inParallel(notices, func(_ int, notice circulation.Notice) error {
		return t.erase(ctx, noticeKey(library, patron, notice.ID))
	})
}
