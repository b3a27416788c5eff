package store

import (
	"context"
	"fmt"
	"time"

	"carrel/shared/internal/routing"
)

// FeedQuery asks for one page of a feed.
type FeedQuery struct {
	Repository routing.AccountID // empty for all routed articles
	Since      time.Time         // inclusive
	Page       int64             // from 1
	PageSize   int64
}

// FeedPage is never shorter than asked for, unless it is the last.
type FeedPage struct {
	Total         int64
	Notifications []routing.Notification
}

// Feed costs the same at any depth: entries are numbered without gaps, so a
// page is a range of keys and the total is a subtraction.
func (r *Router) Feed(ctx context.Context, query FeedQuery) (page FeedPage, err error) {
	pk := feedPartition(query.Repository)
	feed, err := getValue[sequence](ctx, r.Table, head(pk), nil)
	if err != nil || feed.Count == 0 || feed.Last.Before(query.Since) {
		return page, err
	}
	// What the head promises may be missing from a query for a moment.
	err = retrying(ctx, func() error {
		start, err := r.firstSince(ctx, pk, query.Since, feed)
		if err != nil {
			return err
		}
		page.Total = feed.Count - start + 1
		if query.Page-1 > (page.Total-1)/query.PageSize {
			return nil
		}
		first := start + (query.Page-1)*query.PageSize
		page.Notifications, err = r.feedRange(ctx, pk, first, min(first+query.PageSize-1, feed.Count))
		return err
	})
	return page, err
}

func (r *Router) firstSince(ctx context.Context, pk string, since time.Time, feed sequence) (int64, error) {
	pointers, err := r.between(ctx, pk, dateKey(pk, since).sk, dateKey(pk, feed.Last).sk, 1)
	if err != nil {
		return 0, err
	}
	if len(pointers) == 0 {
		return 0, fmt.Errorf("a feed lacks the pointer for its last date: %w", errContended)
	}
	return decode[int64](pointers[0])
}

func (r *Router) feedRange(ctx context.Context, pk string, first, last int64) ([]routing.Notification, error) {
	records, err := r.between(ctx, pk, entryKey(pk, first).sk, entryKey(pk, last).sk, 0)
	if err != nil {
		return nil, err
	}
	if int64(len(records)) != last-first+1 {
		return nil, fmt.Errorf("a feed has a gap between %d and %d: %w", first, last, errContended)
	}
	entries, err := decodeAll[entry](records)
	if err != nil {
		return nil, err
	}
	deposits, err := r.getMany(ctx, mapEach(entries, func(e entry) key { return depositKey(e.deposit) }), consistently)
	if err != nil {
		return nil, err
	}
	notifications := make([]routing.Notification, len(entries))
	return notifications, inParallel(entries, func(i int, e entry) (err error) {
		stored := deposits[depositKey(e.deposit)]
		if !stored.exists() {
			return fmt.Errorf("a feed names the missing deposit %s", e.deposit)
		}
		notifications[i], err = r.decodeNotification(ctx, stored)
		notifications[i].Analysed = e.date
		return err
	})
}
