package store

import (
	"context"
	"fmt"
	"slices"
	"time"

	"carrel/shared/internal/routing"
)

// feedsPerTransaction leaves room for the four records that a feed's entry can need.
const feedsPerTransaction = maxTransactionItems / 4

// sequence is the head of the log or of a feed, whose entries count from 1.
type sequence struct {
	Count int64     `json:"count"`
	Last  time.Time `json:"last"`
	// Logged is, for a feed, the last log entry that it has taken.
	Logged int64 `json:"logged,omitempty"`
}

// entry is one place in the log or in a feed.
type entry struct {
	deposit routing.DepositID
	date    time.Time
}

// MarshalText is terse so that a page of entries costs two read units.
func (e entry) MarshalText() ([]byte, error) {
	return fmt.Appendf(nil, "%s %d", e.deposit, e.date.Unix()), nil
}

func (e *entry) UnmarshalText(text []byte) error {
	var seconds int64
	_, err := fmt.Sscanf(string(text), "%s %d", &e.deposit, &seconds)
	e.date = time.Unix(seconds, 0).UTC()
	return err
}

func (r *Router) appendToLog(ctx context.Context, id routing.DepositID, recipients body, now time.Time) ([]write, time.Time, error) {
	old, err := r.get(ctx, head(logPartition))
	if err != nil {
		return nil, time.Time{}, err
	}
	log, err := decode[sequence](old)
	log.Count, log.Last = log.Count+1, routing.AnalysisDate(now, log.Last)
	return []write{
		replace(old, newRecord(head(logPartition), log)),
		put(newRecord(entryKey(logPartition, log.Count), entry{id, log.Last}).with(recipients)),
	}, log.Last, err
}

// FillFeeds copies the log into the feeds, strictly in its order, until none
// of it is left. Any number of workers may do so at once, and one that dies
// only delays the rest.
func (r *Router) FillFeeds(ctx context.Context) error {
	for finished := false; !finished; {
		err := retrying(ctx, func() error {
			cursor, err := r.get(ctx, logCursorKey)
			if err != nil {
				return err
			}
			done, err := decode[int64](cursor)
			if err != nil {
				return err
			}
			next, err := r.get(ctx, entryKey(logPartition, done+1))
			if finished = !next.exists(); err != nil || finished {
				return err
			}
			if err := r.distribute(ctx, done+1, next); err != nil {
				return err
			}
			return r.commit(ctx, replace(cursor, newRecord(logCursorKey, done+1)))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *Router) distribute(ctx context.Context, number int64, logged record) error {
	e, err := decode[entry](logged)
	if err != nil {
		return err
	}
	var routes []routing.Route
	if err := r.readBody(ctx, logged, &routes); err != nil {
		return err
	}
	// The feed of all articles comes last, so what it shows can be fetched.
	for group := range slices.Chunk(append(routes, routing.Route{}), feedsPerTransaction) {
		if err := r.appendToFeeds(ctx, number, e, group); err != nil {
			return err
		}
	}
	return nil
}

// appendToFeeds skips each feed that already has the log's entry.
func (r *Router) appendToFeeds(ctx context.Context, number int64, e entry, routes []routing.Route) error {
	feedHead := func(route routing.Route) key { return head(feedPartition(route.Repository)) }
	heads, err := r.getMany(ctx, mapEach(routes, feedHead), consistently)
	if err != nil {
		return err
	}
	var writes []write
	for _, route := range routes {
		k := feedHead(route)
		feed, err := decode[sequence](heads[k])
		if err != nil {
			return err
		}
		if feed.Logged >= number {
			continue
		}
		place := feed.Count + 1
		writes = append(writes,
			replace(heads[k], newRecord(k, sequence{Count: place, Last: e.date, Logged: number})),
			put(newRecord(entryKey(k.pk, place), e)))
		if e.date.After(feed.Last) {
			writes = append(writes, put(newRecord(dateKey(k.pk, e.date), place)))
		}
		if route.Repository != "" {
			writes = append(writes, put(newRecord(routeKey(e.deposit, route.Repository), route)))
		}
	}
	if len(writes) == 0 {
		return nil
	}
	return r.commit(ctx, writes...)
}
