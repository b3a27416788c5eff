package ddb_test

import (
	"context"
	"errors"
	"path/filepath"
	"testing"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/dynamodb"
	"github.com/aws/aws-sdk-go-v2/service/dynamodb/types"

	"carrel/shared/internal/local/ddb"
)

func onEngine(t *testing.T, check func(*ddb.Engine, *client)) {
	engine, config := startEngine(t)
	if err := newClient(t, config).run(func(c *client) { check(engine, c) }); err != nil {
		t.Error(err)
	}
}

func TestWhatItLacksIsRefused(t *testing.T) {
	onEngine(t, func(_ *ddb.Engine, c *client) {
		_, err := c.DescribeLimits(c.ctx, &dynamodb.DescribeLimitsInput{})
		c.refused(err, "UnknownOperationException")
		filtered := c.where("p", "", nil)
		filtered.FilterExpression = aws.String("attribute_exists(D)")
		_, err = c.Query(c.ctx, filtered)
		c.refused(err, invalid)
		c.refused(c.put(item{"PK": value("p"), "SK": value("s"), "Flag": &types.AttributeValueMemberBOOL{}}), invalid)
		c.refused(c.putIf(row("p", "s"), "size(#n) > :v", map[string]string{"#n": "N"}, item{":v": value(1)}), invalid)
		c.refused(c.putIf(row("p", "s"), "attribute_not_exists(Name)", nil, nil), invalid)
		c.same(c.get("p", "s") == nil, true)
	})
}

func TestInjectedFaults(t *testing.T) {
	onEngine(t, func(engine *ddb.Engine, c *client) {
		during := func(fault ddb.Fault, call func()) {
			engine.Inject(func(string) ddb.Fault { return fault })
			defer engine.Inject(nil)
			call()
		}
		during(ddb.Throttle, func() { c.refused(c.put(row("p", "0")), "ThrottlingException") })
		during(ddb.FailBefore, func() { c.refused(c.put(row("p", "0")), "InternalServerError") })
		during(ddb.Conflict, func() {
			c.refused(c.put(row("p", "0")), "TransactionConflictException")
			c.refused(c.transact("", c.putting(row("p", "0"))), "TransactionCanceledException")
		})
		c.same(c.get("p", "0") == nil, true)

		during(ddb.FailAfter, func() {
			c.refused(c.transact("", c.putting(row("p", "0")), c.putting(row("p", "1"))), "InternalServerError")
		})
		c.same(sortKeys(c.query(c.where("p", "", nil))), "0 1")
		during(ddb.Partial, func() {
			c.same(sortKeys(c.query(c.where("p", "", nil))), "0")
			half, err := c.batch(rows(2)...)
			c.ok(err)
			c.same(len(half.Responses[*c.table])*10+len(half.UnprocessedKeys[*c.table].Keys), 11)
		})

		impatient, giveUp := context.WithCancel(c.ctx)
		engine.Inject(func(string) ddb.Fault { giveUp(); return ddb.Hang })
		_, err := c.PutItem(impatient, &dynamodb.PutItemInput{TableName: c.table, Item: row("p", "2")})
		c.same(errors.Is(err, context.Canceled), true)
	})
}

func TestFileIsLocked(t *testing.T) {
	path := filepath.Join(t.TempDir(), "table.db")
	engine, err := ddb.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := ddb.Open(path); !errors.Is(err, ddb.ErrInUse) || !ddb.InUse(path) {
		t.Errorf("a second open gave %v", err)
	}
	if err := engine.Close(); err != nil || ddb.InUse(path) {
		t.Errorf("it is still in use after closing: %v", err)
	}
}
