package store

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"carrel/shared/internal/access"
	"carrel/shared/internal/circulation"
	"carrel/shared/internal/fault"
)

const maxLibrarySize = 100 << 10

type libraryCache struct {
	life    time.Duration
	entries sync.Map // LibraryID to cachedLibrary
	all     atomic.Pointer[cachedMembers]
}

type cachedLibrary struct {
	library *circulation.Library
	read    time.Time
}

// Library returns prepared settings, which the caller must not change.
func (t *Table) Library(ctx context.Context, id circulation.LibraryID) (*circulation.Library, error) {
	if entry, ok := t.libraries.entries.Load(id); ok && time.Since(entry.(cachedLibrary).read) < t.libraries.life {
		return entry.(cachedLibrary).library, nil
	}
	read := time.Now()
	library, err := getValue[*circulation.Library](ctx, t, libraryKey(id), fault.New(fault.NotFound, "there is no library %q", id))
	if err != nil {
		return nil, err
	}
	if err := library.Prepare(); err != nil {
		return nil, err
	}
	t.libraries.entries.Store(id, cachedLibrary{library, read})
	return library, nil
}

type cachedMembers struct {
	libraries []*circulation.Library
	read      time.Time
}

// Libraries is Library for every member, by id.
func (t *Table) Libraries(ctx context.Context) ([]*circulation.Library, error) {
	if cached := t.libraries.all.Load(); cached != nil && time.Since(cached.read) < t.libraries.life {
		return cached.libraries, nil
	}
	read := time.Now()
	records, err := t.listed(ctx, listedLibraries)
	if err != nil {
		return nil, err
	}
	libraries, err := decodeAll[*circulation.Library](records)
	if err != nil {
		return nil, err
	}
	for _, library := range libraries {
		if err := library.Prepare(); err != nil {
			return nil, err
		}
	}
	t.libraries.all.Store(&cachedMembers{libraries, read})
	return libraries, nil
}

// PutLibrary stores checked settings, and reports whether the library is new.
func (t *Table) PutLibrary(ctx context.Context, library *circulation.Library, audit access.Audit) (created bool, err error) {
	r := newRecord(libraryKey(library.ID), library).listedIn(listedLibraries, byName(string(library.ID)))
	if len(r.Data) > maxLibrarySize {
		return false, fault.New(fault.Invalid, "the library's settings are larger than %d bytes", maxLibrarySize)
	}
	err = retrying(ctx, func() error {
		old, err := t.get(ctx, r.key())
		if err != nil {
			return err
		}
		created = !old.exists()
		return t.commit(ctx, replace(old, r), audited(audit))
	})
	t.libraries.entries.Delete(library.ID)
	t.libraries.all.Store(nil)
	return created, err
}
