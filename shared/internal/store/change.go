package store

import (
	"context"
	"slices"

	"carrel/shared/internal/circulation"
	"carrel/shared/internal/fault"
)

// Change hands out documents and accounts for a rule to alter in memory.
// Whatever differs afterwards is committed in one transaction, on condition
// that nothing it handed out has changed meanwhile.
type Change struct {
	table     *Table
	library   *circulation.Library
	documents map[circulation.DocumentID]*tracked[circulation.Document]
	accounts  map[circulation.PatronID]*tracked[circulation.Account]
	discarded bool
}

// Change runs decide and commits. decide is run again, on fresh data, when
// another change came first, so it must have no other effect. An error from it
// changes nothing; ErrTooLarge means that it should do less at once.
func (t *Table) Change(ctx context.Context, library *circulation.Library, decide func(*Change) error) error {
	return retrying(ctx, func() error {
		c := &Change{
			table: t, library: library,
			documents: map[circulation.DocumentID]*tracked[circulation.Document]{},
			accounts:  map[circulation.PatronID]*tracked[circulation.Account]{},
		}
		if err := decide(c); err != nil || c.discarded {
			return err
		}
		writes, err := c.writes()
		if err != nil || !slices.ContainsFunc(writes, func(w write) bool { return w.action != checkRecord }) {
			return err
		}
		return t.commit(ctx, writes...)
	})
}

// Discard makes this a dry run.
func (c *Change) Discard() { c.discarded = true }

// Load reads documents and accounts in one round trip, for the methods below
// to find. They read by themselves what was not loaded.
func (c *Change) Load(ctx context.Context, documents []circulation.DocumentID, patrons []circulation.PatronID) error {
	var reads []func() error
	for _, id := range documents {
		if c.documents[id] == nil {
			doc := &tracked[circulation.Document]{decode: decodeDocument, image: documentImage}
			c.documents[id] = doc
			reads = append(reads, func() error { return doc.read(ctx, c, documentPartition(c.library.ID, id), copyKind, headKind) })
		}
	}
	for _, id := range patrons {
		if c.accounts[id] == nil {
			account := &tracked[circulation.Account]{decode: decodeAccount, image: accountImage}
			c.accounts[id] = account
			reads = append(reads, func() error { return account.read(ctx, c, patronPartition(c.library.ID, id), headKind, loanKind) })
		}
	}
	return inParallel(reads, func(_ int, read func() error) error { return read() })
}

// Document returns a whole document, or NotFound.
func (c *Change) Document(ctx context.Context, id circulation.DocumentID) (*circulation.Document, error) {
	if err := c.Load(ctx, []circulation.DocumentID{id}, nil); err != nil {
		return nil, err
	}
	if c.documents[id].value == nil {
		return nil, fault.New(fault.NotFound, "there is no document %q", id)
	}
	return c.documents[id].value, nil
}

// DocumentOrNew returns a document, and makes an empty one if there is none.
func (c *Change) DocumentOrNew(ctx context.Context, id circulation.DocumentID) (*circulation.Document, error) {
	doc, err := c.Document(ctx, id)
	if fault.Is(err, fault.NotFound) {
		doc, err = &circulation.Document{Edition: circulation.Edition{ID: id}}, nil
		c.documents[id].value = doc
	}
	return doc, err
}

// Account returns a whole account, or NotFound.
func (c *Change) Account(ctx context.Context, id circulation.PatronID) (*circulation.Account, error) {
	if err := c.Load(ctx, nil, []circulation.PatronID{id}); err != nil {
		return nil, err
	}
	if c.accounts[id].value == nil {
		return nil, noPatron(id)
	}
	return c.accounts[id].value, nil
}

// AddAccount adds the account of a patron for whom Account returned NotFound.
func (c *Change) AddAccount(account *circulation.Account) { c.accounts[account.ID].value = account }

// image is the records that stand for a document or an account.
type image struct {
	head     record
	children []record
	lookups  []record // outside the partition, and each claimed by only one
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

	puts, deletes := difference(t.before.children, after.children)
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
