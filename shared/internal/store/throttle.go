package store

import (
	"context"
	"time"

	"carrel/shared/internal/access"
	"carrel/shared/internal/circulation"
)

// ChangeAttempts lets change alter the recent attempts on a subject, such as an
// account. While it answers that it must wait, it is asked again.
func (t *Table) ChangeAttempts(ctx context.Context, library circulation.LibraryID, subject string, now time.Time, change func(*access.Attempts) (wait bool)) error {
	k := attemptsKey(library, subject)
	return retrying(ctx, func() error {
		old, err := t.get(ctx, k)
		if err != nil {
			return err
		}
		attempts, err := decode[access.Attempts](old)
		if err != nil {
			return err
		}
		before := encode(attempts)
		if change(&attempts) {
			return errContended
		}
		if encode(attempts) == before {
			return nil
		}
		return t.commit(ctx, replace(old, newRecord(k, attempts).expiringAt(now.Add(access.ThrottlePeriod))))
	})
}

// Tally adds to a subject's count for the current period, and returns the sum.
// It needs no transaction, so a busy address is no bottleneck.
func (t *Table) Tally(ctx context.Context, library circulation.LibraryID, subject string, now time.Time, add int) (int, error) {
	period := now.Truncate(access.ThrottlePeriod)
	k := tallyKey(library, subject, period)
	var tally struct{ Count int }
	err := t.single(ctx, func(ctx context.Context) error {
		return t.table.Update("PK", k.pk).Range("SK", k.sk).Add("'Count'", add).Set("'TTL'", period.Add(access.ThrottlePeriod).Unix()).Value(ctx, &tally)
	})
	return tally.Count, err
}
