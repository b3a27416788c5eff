package store

import (
	"context"

	"carrel/shared/internal/circulation"
)

// image is the records that stand for a document or an account.
type image struct {
	head     record
	children []record
	lookups  []record // outside the partition, and each claimed by only one
	loose    []record // new, and no part of the head's digests, since TTL removes them
}

// tracked is a document or an account, with its image from before the change.
// That image is made anew rather than taken from what was read, so that only
// the rule's own changes are written, whichever release wrote the rest.
type tracked[T any] struct {
	decode func(*partition) (*T, error)
	image  func(*circulation.Library, *T) image

	stored *partition
	value  *T // nil if there is none
	before image
}

func (t *tracked[T]) read(ctx context.Context, c *Change, pk, first, last string) (err error) {
	if t.stored, err = c.table.readPartition(ctx, pk, first, last); err != nil || !t.stored.head.exists() {
		return err
	}
	if t.value, err = t.decode(t.stored); err == nil {
		t.before = t.image(c.library, t.value)
	}
	return err
}

func (t *tracked[T]) addTo(p *plan, library *circulation.Library) error {
	var after image
	if t.value != nil {
		after = t.image(library, t.value)
	}
	p.lookupsBefore, p.lookupsAfter = append(p.lookupsBefore, t.before.lookups...), append(p.lookupsAfter, after.lookups...)

	p.writes = append(p.writes, mapEach(after.loose, put)...)

	puts, deletes := difference(t.before.children, after.children)
	if t.value == nil && t.stored.head.exists() {
		p.writes = append(append(p.writes, mapEach(deletes, drop)...), drop(t.stored.head.key()).ifStill(t.stored.head))
		return nil
	}
	if len(puts)+len(deletes) == 0 && after.head == t.before.head {
		p.writes = append(p.writes, unchanged(head(t.stored.pk), t.stored.head))
		return nil
	}
	writes, err := t.stored.change(after.head, puts, deletes)
	p.writes = append(p.writes, writes...)
	return err
}

type plan struct {
	writes                      []write
	lookupsBefore, lookupsAfter []record
}

func (c *Change) writes() ([]write, error) {
	var p plan
	for _, doc := range c.documents {
		if err := doc.addTo(&p, c.library); err != nil {
			return nil, err
		}
	}
	for _, account := range c.accounts {
		if err := account.addTo(&p, c.library); err != nil {
			return nil, err
		}
	}
	// A lookup that this change held is guarded by its owner's head. Any other
	// must be free.
	held := byKey(p.lookupsBefore)
	puts, deletes := difference(p.lookupsBefore, p.lookupsAfter)
	for _, lookup := range puts {
		if held[lookup.key()].exists() {
			p.writes = append(p.writes, put(lookup))
		} else {
			p.writes = append(p.writes, put(lookup).ifStill(record{}))
		}
	}
	return append(p.writes, mapEach(deletes, drop)...), nil
}

func byKey(records []record) map[key]record {
	index := make(map[key]record, len(records))
	for _, r := range records {
		index[r.key()] = r
	}
	return index
}

func difference(before, after []record) (puts []record, deletes []key) {
	left := byKey(before)
	for _, r := range after {
		if left[r.key()] != r {
			puts = append(puts, r)
		}
		delete(left, r.key())
	}
	for k := range left {
		deletes = append(deletes, k)
	}
	return puts, deletes
}
