package ddb

import (
	"encoding/json"
	"slices"
	"strings"

	bolt "go.etcd.io/bbolt"
)

var schemaBucket = []byte("schemas")

type keyElement struct{ AttributeName, KeyType string }

// keySchema is a partition key and a sort key, both strings.
type keySchema []keyElement

type indexSchema struct {
	IndexName  string
	KeySchema  keySchema
	Projection struct{ ProjectionType string }
}

type tableSchema struct {
	TableName              string
	BillingMode            string
	AttributeDefinitions   []struct{ AttributeName, AttributeType string }
	KeySchema              keySchema
	GlobalSecondaryIndexes []indexSchema
}

func (k keySchema) names() []string { return []string{k[0].AttributeName, k[1].AttributeName} }

func (s *tableSchema) check() error {
	keys := []keySchema{s.KeySchema}
	for _, index := range s.GlobalSecondaryIndexes {
		if index.Projection.ProjectionType != "KEYS_ONLY" {
			return unsupported("the projection %q", index.Projection.ProjectionType)
		}
		keys = append(keys, index.KeySchema)
	}
	var used, defined []string
	for _, key := range keys {
		if len(key) != 2 || key[0].KeyType != "HASH" || key[1].KeyType != "RANGE" {
			return unsupported("keys other than one HASH and one RANGE")
		}
		used = append(used, key.names()...)
	}
	for _, attribute := range s.AttributeDefinitions {
		if attribute.AttributeType != "S" {
			return unsupported("keys of type %q", attribute.AttributeType)
		}
		defined = append(defined, attribute.AttributeName)
	}
	slices.Sort(used)
	slices.Sort(defined)
	if !slices.Equal(slices.Compact(used), defined) {
		return invalid("the attribute definitions %v are not the key attributes", defined)
	}
	return nil
}

func (e *Engine) createTable(schema *tableSchema, _ Fault) (any, error) {
	if err := schema.check(); err != nil {
		return nil, err
	}
	description := map[string]any{"TableDescription": map[string]string{"TableName": schema.TableName, "TableStatus": "ACTIVE"}}
	return description, e.db.Update(func(tx *bolt.Tx) error {
		schemas, err := tx.CreateBucketIfNotExists(schemaBucket)
		if err != nil {
			return err
		}
		if schemas.Get([]byte(schema.TableName)) != nil {
			return newError("ResourceInUseException", "table already exists: %s", schema.TableName)
		}
		for _, index := range append([]indexSchema{{}}, schema.GlobalSecondaryIndexes...) {
			if _, err := tx.CreateBucket(bucketName(schema.TableName, index.IndexName)); err != nil {
				return err
			}
		}
		encoded, _ := json.Marshal(schema) // it has just been read from JSON
		return schemas.Put([]byte(schema.TableName), encoded)
	})
}

func bucketName(table, index string) []byte { return []byte("table/" + table + "/" + index) }

// table is one table inside a bbolt transaction.
type table struct {
	*tableSchema
	tx *bolt.Tx
}

func (e *Engine) table(tx *bolt.Tx, name string) (table, error) {
	if known, ok := e.schemas.Load(name); ok {
		return table{known.(*tableSchema), tx}, nil
	}
	var encoded []byte
	if schemas := tx.Bucket(schemaBucket); schemas != nil {
		encoded = schemas.Get([]byte(name))
	}
	if encoded == nil {
		return table{}, newError("ResourceNotFoundException", "no such table: %s", name)
	}
	schema := new(tableSchema)
	if err := json.Unmarshal(encoded, schema); err != nil {
		return table{}, err
	}
	e.schemas.Store(name, schema)
	return table{schema, tx}, nil
}

// bucket holds the items, or with an index's name that index's entries.
func (t table) bucket(index string) *bolt.Bucket { return t.tx.Bucket(bucketName(t.TableName, index)) }

// Parts of a key are escaped and terminated so that byte order is key order.
const (
	partEnd   = "\x00\x01"
	afterPart = "\x00\x02" // sorts after every key that has the part
)

func escapePart(part string) string { return strings.ReplaceAll(part, "\x00", "\x00\xff") }

func keyPart(it item, name string, limit int) (string, error) {
	part := it[name].S
	switch {
	case part == nil:
		return "", invalid("the key attribute %s must be a string", name)
	case *part == "":
		return "", invalid("the key attribute %s cannot be empty", name)
	case len(*part) > limit:
		return "", invalid("the key attribute %s has exceeded the size limit of %d bytes", name, limit)
	}
	return escapePart(*part) + partEnd, nil
}

func (k keySchema) encode(it item) ([]byte, error) {
	partition, err := keyPart(it, k[0].AttributeName, maxPartitionKey)
	if err != nil {
		return nil, err
	}
	sort, err := keyPart(it, k[1].AttributeName, maxSortKey)
	return []byte(partition + sort), err
}

// exactKey encodes a key that was given alone, not as part of an item.
func (t table) exactKey(key item) ([]byte, error) {
	if len(key) != len(t.KeySchema) {
		return nil, invalid("the provided key does not match the schema")
	}
	return t.KeySchema.encode(key)
}

// entry is the item's key in an index, or nil if the item is not in it.
func (index indexSchema) entry(it item, primary []byte) ([]byte, error) {
	for _, name := range index.KeySchema.names() {
		if _, present := it[name]; !present {
			return nil, nil
		}
	}
	key, err := index.KeySchema.encode(it)
	return append(key, primary...), err
}
