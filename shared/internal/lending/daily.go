package lending

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"carrel/shared/internal/circulation"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/store"
)

const (
	parallelReviews = 8
	// windDown is kept of the time for the page that is under way.
	windDown         = 10 * time.Second
	maxFailuresShown = 5
)

var errOutOfTime = errors.New("out of time")

// DailyReport says how much a run looked at.
type DailyReport struct {
	Loans     int  `json:"loans"`
	Documents int  `json:"documents"`
	More      bool `json:"more"` // it ran out of time
}

type dailyRun struct {
	table *store.Table
	now   time.Time

	lock     sync.Mutex
	report   DailyReport
	failures []error
}

// RunDaily does the work that has fallen due, in every library: fines,
// reminders, due-soon notices and expired pickups. It finds it through an index,
// and the rules make it harmless to run at any time, also twice at once.
func RunDaily(ctx context.Context, table *store.Table, now time.Time) (DailyReport, error) {
	run := &dailyRun{table: table, now: now}
	err := table.DueDocuments(ctx, now, func(page []store.Due[circulation.DocumentID]) error {
		return eachOf(ctx, run, page, &run.report.Documents, func(s Service, id circulation.DocumentID) (int, error) { return 1, s.settle(ctx, id) })
	})
	if err == nil {
		err = table.DuePatrons(ctx, now, func(page []store.Due[circulation.PatronID]) error {
			return eachOf(ctx, run, page, &run.report.Loans, func(s Service, id circulation.PatronID) (int, error) { return s.reviewLoans(ctx, id) })
		})
	}
	if run.report.More = errors.Is(err, errOutOfTime); run.report.More {
		err = nil
	}
	if len(run.failures) > 0 {
		err = errors.Join(err, fmt.Errorf("%d reviews failed: %w", len(run.failures), errors.Join(run.failures[:min(len(run.failures), maxFailuresShown)]...)))
	}
	return run.report, err
}

func eachOf[ID any](ctx context.Context, run *dailyRun, page []store.Due[ID], count *int, work func(Service, ID) (int, error)) error {
	if deadline, ok := ctx.Deadline(); ok && time.Until(deadline) < windDown {
		return errOutOfTime
	}
	var group errgroup.Group
	group.SetLimit(parallelReviews)
	for _, due := range page {
		group.Go(func() error {
			done := 0
			library, err := run.table.Library(ctx, due.Library)
			if err == nil {
				done, err = work(Service{Table: run.table, Library: library, Now: run.now}, due.ID)
			}
			run.lock.Lock()
			defer run.lock.Unlock()
			if *count += done; fault.IsOurs(err) {
				run.failures = append(run.failures, err)
			}
			return nil
		})
	}
	return group.Wait()
}

func (s Service) reviewLoans(ctx context.Context, id circulation.PatronID) (total int, err error) {
	for more := true; more && err == nil; {
		reviewed := 0
		err = s.Change(ctx, func(change *store.Change, desk *circulation.Desk) error {
			account, err := change.Account(ctx, id)
			if err == nil {
				reviewed, more = desk.ReviewLoans(account)
			}
			return err
		})
		total += reviewed
	}
	return total, err
}
