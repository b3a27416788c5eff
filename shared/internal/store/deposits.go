package store

import (
	"context"
	"time"

	"carrel/shared/internal/fault"
	"carrel/shared/internal/routing"
)

// ErrNoNotification is also the answer for one that the caller may not see.
var ErrNoNotification = fault.New(fault.NotFound, "there is no such notification")

func depositRecord(deposit routing.Deposit) record {
	r := newRecord(depositKey(deposit.ID), deposit).listedIn(listedDeposits(deposit.Provider), sortableTime(deposit.Created))
	if deposit.State == routing.Waiting {
		return r.dueAt(dueDeposits, deposit.Created)
	}
	return r
}

// Deposit returns a deposit without its article.
func (r *Router) Deposit(ctx context.Context, id routing.DepositID) (routing.Deposit, error) {
	return getValue[routing.Deposit](ctx, r.Table, depositKey(id), ErrNoNotification)
}

// Notification returns a deposit, with its article if it has been analysed.
func (r *Router) Notification(ctx context.Context, id routing.DepositID) (routing.Notification, error) {
	stored, err := r.get(ctx, depositKey(id))
	if err != nil {
		return routing.Notification{}, err
	}
	if !stored.exists() {
		return routing.Notification{}, ErrNoNotification
	}
	return r.decodeNotification(ctx, stored)
}

func (r *Router) decodeNotification(ctx context.Context, stored record) (n routing.Notification, err error) {
	if n.Deposit, err = decode[routing.Deposit](stored); err == nil {
		err = r.readBody(ctx, stored, &n.Article)
	}
	return n, err
}

// Incoming returns what the provider sent with a deposit.
func (r *Router) Incoming(ctx context.Context, id routing.DepositID) (incoming routing.Incoming, err error) {
	stored, err := r.get(ctx, incomingKey(id))
	if err != nil {
		return incoming, err
	}
	if !stored.exists() {
		return incoming, ErrNoNotification
	}
	err = r.readBody(ctx, stored, &incoming)
	return incoming, err
}

// WaitingDeposits returns up to limit deposits that have not been analysed.
func (r *Router) WaitingDeposits(ctx context.Context, now time.Time, limit int) ([]routing.Deposit, error) {
	records, err := r.due(ctx, dueDeposits, now, limit)
	if err != nil {
		return nil, err
	}
	return decodeAll[routing.Deposit](records)
}

// Conclude stores the outcome of an analysis, unless the deposit has one
// already. The same transaction appends a routed deposit to the log, which
// fixes its recipients, its place in every feed and its analysis date.
func (r *Router) Conclude(ctx context.Context, outcome routing.Notification, routes []routing.Route, now time.Time) error {
	article, err := r.newBody(ctx, outcome.Article)
	if err != nil {
		return err
	}
	recipients, err := r.newBody(ctx, routes)
	if err != nil {
		return err
	}
	return retrying(ctx, func() error {
		old, err := r.get(ctx, depositKey(outcome.ID))
		if err != nil {
			return err
		}
		if current, err := decode[routing.Deposit](old); err != nil || current.State != routing.Waiting {
			return err
		}
		var writes []write
		outcome.Analysed = routing.AnalysisDate(now, time.Time{})
		if outcome.State == routing.Routed {
			if writes, outcome.Analysed, err = r.appendToLog(ctx, outcome.ID, recipients, now); err != nil {
				return err
			}
		}
		return r.commit(ctx, append(writes, replace(old, depositRecord(outcome.Deposit).with(article)))...)
	})
}

// Route says why a repository got a deposit, or returns NotFound if it did not.
func (r *Router) Route(ctx context.Context, id routing.DepositID, repository routing.AccountID) (routing.Route, error) {
	return getValue[routing.Route](ctx, r.Table, routeKey(id, repository), ErrNoNotification)
}

// LogDelivery records that a repository fetched content.
func (r *Router) LogDelivery(ctx context.Context, id routing.DepositID, delivery routing.Delivery) error {
	return r.save(ctx, newRecord(deliveryKey(id, delivery), delivery))
}
