package ddb

import (
	"encoding/json"
	"slices"

	bolt "go.etcd.io/bbolt"
)

const maxPageSize = 1 << 20

type keyCondition struct {
	ComparisonOperator string
	AttributeValueList []value
}

// queryRequest has the legacy KeyConditions, which is what guregu/dynamo sends.
type queryRequest struct {
	metered
	TableName         string
	IndexName         string
	KeyConditions     map[string]keyCondition
	ConsistentRead    bool
	Limit             *int
	ExclusiveStartKey item
}

type queryResponse struct {
	Items            []json.RawMessage
	Count            int
	ScannedCount     int
	LastEvaluatedKey item      `json:",omitempty"`
	ConsumedCapacity *capacity `json:",omitempty"`
}

func (e *Engine) query(request *queryRequest, fault Fault) (any, error) {
	if request.Limit != nil && *request.Limit < 1 {
		return nil, invalid("Limit must be at least 1")
	}
	response := queryResponse{Items: []json.RawMessage{}}
	err := e.db.View(func(tx *bolt.Tx) error {
		t, err := e.table(tx, request.TableName)
		if err != nil {
			return err
		}
		schema, err := t.queriedKey(request)
		if err != nil {
			return err
		}
		from, to, err := t.queryRange(schema, request)
		if err != nil {
			return err
		}

		size := 0
		cursor := t.bucket(request.IndexName).Cursor()
		for key, found := cursor.Seek([]byte(from)); key != nil && string(key) < to; key, found = cursor.Next() {
			response.Items = append(response.Items, stored(found).json())
			size += stored(found).size()
			// Like DynamoDB, it does not look ahead: a full page names a last key even if nothing follows.
			if size >= maxPageSize || request.Limit != nil && len(response.Items) == *request.Limit || fault == Partial {
				last, err := stored(found).decode()
				if err != nil {
					return err
				}
				response.LastEvaluatedKey = last.only(append(schema.names(), t.KeySchema.names()...)...)
				break
			}
		}
		response.Count, response.ScannedCount = len(response.Items), len(response.Items)
		response.ConsumedCapacity = request.report(t.TableName, readUnits(size, request.ConsistentRead))
		return nil
	})
	return response, err
}

func (t table) queriedKey(request *queryRequest) (keySchema, error) {
	if request.IndexName == "" {
		return t.KeySchema, nil
	}
	i := slices.IndexFunc(t.GlobalSecondaryIndexes, func(index indexSchema) bool { return index.IndexName == request.IndexName })
	if i < 0 {
		return nil, invalid("the table has no index %s", request.IndexName)
	}
	if request.ConsistentRead {
		return nil, invalid("consistent reads are not supported on global secondary indexes")
	}
	return t.GlobalSecondaryIndexes[i].KeySchema, nil
}

// queryRange gives the encoded keys to read: from is included, to is not.
func (t table) queryRange(schema keySchema, request *queryRequest) (from, to string, err error) {
	partitionName, sortName := schema[0].AttributeName, schema[1].AttributeName
	equal := request.KeyConditions[partitionName]
	sortCondition, hasSort := request.KeyConditions[sortName]
	if equal.ComparisonOperator != "EQ" || len(equal.AttributeValueList) != 1 || len(request.KeyConditions) > 2 || len(request.KeyConditions) == 2 && !hasSort {
		return "", "", invalid("a query needs EQ on %s, and may have one condition on %s", partitionName, sortName)
	}
	partition, err := keyPart(item{partitionName: equal.AttributeValueList[0]}, partitionName, maxPartitionKey)
	if err != nil {
		return "", "", err
	}
	low, high := "", afterAll
	if hasSort {
		if low, high, err = sortCondition.bounds(); err != nil {
			return "", "", err
		}
	}
	from, to = partition+low, partition+high

	if request.ExclusiveStartKey == nil {
		return from, to, nil
	}
	start, err := t.KeySchema.encode(request.ExclusiveStartKey)
	if err == nil && request.IndexName != "" {
		start, err = indexSchema{KeySchema: schema}.entry(request.ExclusiveStartKey, start)
	}
	if err != nil || string(start) < from || string(start) >= to {
		return "", "", invalid("the starting key is invalid or outside the query's boundaries")
	}
	return string(start) + "\x00", to, nil
}

// afterAll sorts after every string: no UTF-8 text holds this byte.
const afterAll = "\xff"

func (c keyCondition) bounds() (low, high string, err error) {
	var operands []string
	for _, v := range c.AttributeValueList {
		if v.S == nil || *v.S == "" {
			return "", "", invalid("a condition on a key needs strings that are not empty")
		}
		operands = append(operands, escapePart(*v.S))
	}
	switch operator := c.ComparisonOperator; {
	case operator == "BETWEEN" && len(operands) == 2:
		if operands[0] > operands[1] {
			return "", "", invalid("BETWEEN needs its upper bound to be at least its lower bound")
		}
		return operands[0], operands[1] + afterPart, nil
	case operator == "BEGINS_WITH" && len(operands) == 1:
		return operands[0], operands[0] + afterAll, nil
	case operator == "LE" && len(operands) == 1:
		return "", operands[0] + afterPart, nil
	}
	return "", "", unsupported("the key condition %s with %d values", c.ComparisonOperator, len(operands))
}
