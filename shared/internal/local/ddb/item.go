package ddb

import (
	"cmp"
	"encoding/binary"
	"encoding/json"
	"strconv"
	"strings"
)

// DynamoDB's limits, in bytes.
const (
	maxItemSize     = 400 << 10
	maxPartitionKey = 2048
	maxSortKey      = 1024
)

// value is a string or an integer, the only types that the store writes.
type value struct {
	S *string `json:",omitempty"`
	N *string `json:",omitempty"`
}

type item map[string]value

func (v value) check() error {
	if (v.S == nil) == (v.N == nil) {
		return invalid("an attribute value must have exactly one type")
	}
	if v.N != nil {
		if _, err := strconv.ParseInt(*v.N, 10, 64); err != nil {
			return unsupported("the number %q: only 64-bit integers", *v.N)
		}
	}
	return nil
}

func (v value) number() int64 {
	n, _ := strconv.ParseInt(*v.N, 10, 64)
	return n
}

// compare orders two values; ok is false if either is absent or their types differ.
func (v value) compare(other value) (order int, ok bool) {
	switch {
	case v.S != nil && other.S != nil:
		return strings.Compare(*v.S, *other.S), true
	case v.N != nil && other.N != nil:
		return cmp.Compare(v.number(), other.number()), true
	}
	return 0, false
}

// size counts as DynamoDB bills: names and strings by their bytes, a number as
// one byte plus one for every two significant digits.
func (it item) size() int {
	total := 0
	for name, v := range it {
		total += len(name)
		if v.S != nil {
			total += len(*v.S)
		} else {
			total += 1 + (len(strings.Trim(*v.N, "-0"))+1)/2
		}
	}
	return total
}

func (it item) check() error {
	for _, v := range it {
		if err := v.check(); err != nil {
			return err
		}
	}
	if it.size() > maxItemSize {
		return invalid("item size has exceeded the maximum of %d bytes", maxItemSize)
	}
	return nil
}

func (it item) only(names ...string) item {
	part := make(item, len(names))
	for _, name := range names {
		part[name] = it[name]
	}
	return part
}

// stored is an item's size followed by its JSON, so that reads need not decode it.
type stored []byte

func (it item) encode() stored {
	data, _ := json.Marshal(it)                                                   // strings always marshal
	return append(binary.BigEndian.AppendUint32(nil, uint32(it.size())), data...) //nolint:gosec // at most maxItemSize
}

func (s stored) size() int {
	if s == nil {
		return 0
	}
	return int(binary.BigEndian.Uint32(s))
}

// json is a copy: bbolt's bytes are good only inside their transaction.
func (s stored) json() json.RawMessage {
	if s == nil {
		return nil
	}
	return append(json.RawMessage(nil), s[4:]...)
}

func (s stored) decode() (item, error) {
	if s == nil {
		return nil, nil
	}
	var it item
	return it, json.Unmarshal(s[4:], &it)
}
