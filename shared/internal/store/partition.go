package store

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"slices"
)

// partition is a head and the records that change only together with it.
//
// A Query can show half a transaction, so the head carries a digest of each
// kind of record under it, and a reader whose records do not add up to those
// digests reads again. That also catches a half that is only a deletion, and
// several transactions between the pages of a long read.
type partition struct {
	pk       string
	head     record
	children []record
}

// digests holds, for each kind, the XOR of its records' hashes. A writer can
// keep it up to date without reading the records that it leaves alone.
type digests map[string]uint64

func (d digests) toggle(r record) {
	sum := sha256.Sum256([]byte(r.SK + "\n" + r.Data + "\n" + r.Body + "\n" + r.Overflow))
	kind := kindOf(r.SK)
	if d[kind] ^= binary.BigEndian.Uint64(sum[:]); d[kind] == 0 {
		delete(d, kind)
	}
}

func (p *partition) digests() (digests, error) {
	stored := digests{}
	if p.head.Digests == "" {
		return stored, nil
	}
	return stored, json.Unmarshal([]byte(p.head.Digests), &stored)
}

// readPartition reads the kinds from first to last, which include the head, as
// they were at one moment.
func (t *Table) readPartition(ctx context.Context, pk, first, last string) (p *partition, err error) {
	err = retrying(ctx, func() error {
		records, err := t.between(ctx, pk, first, lastOf(last), 0)
		if err != nil {
			return err
		}
		p = &partition{pk: pk, children: records}
		if i := slices.IndexFunc(records, func(r record) bool { return r.SK == headKind }); i >= 0 {
			p.head = records[i]
			p.children = slices.Delete(records, i, i+1)
		}
		return p.checkWhole(first, last)
	})
	return p, err
}

func (p *partition) checkWhole(first, last string) error {
	unexplained, err := p.digests()
	if err != nil {
		return err
	}
	for _, child := range p.children {
		unexplained.toggle(child)
	}
	for kind := range unexplained {
		if first <= kind && kind <= last {
			return fmt.Errorf("%s records do not agree with their %s head: %w", kind, kindOf(p.pk), errContended)
		}
	}
	return nil
}

func (p *partition) ofKind(kind string) []record {
	var records []record
	for _, child := range p.children {
		if kindOf(child.SK) == kind {
			records = append(records, child)
		}
	}
	return records
}

// change gives the writes that put and delete children under a new head, on
// condition that the old head still stands. Every child that is replaced or
// deleted must have been read.
func (p *partition) change(newHead record, puts []record, deletes []key) ([]write, error) {
	sums, err := p.digests()
	if err != nil {
		return nil, err
	}
	var writes []write
	outgoing := map[key]bool{}
	for _, r := range puts {
		sums.toggle(r)
		writes, outgoing[r.key()] = append(writes, put(r)), true
	}
	for _, k := range deletes {
		writes, outgoing[k] = append(writes, drop(k)), true
	}
	for _, child := range p.children {
		if outgoing[child.key()] {
			sums.toggle(child)
		}
	}
	if len(sums) > 0 {
		newHead.Digests = encode(sums)
	}
	return append(writes, replace(p.head, newHead)), nil
}
