package cli

import (
	"context"
	"net/http"

	"github.com/spf13/cobra"

	"carrel/shared/internal/lending"
)

func (a *app) jobsRunCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "run",
		Short:   "Do the scheduled work now: fines, reminders, expired pickups, and what the router left undone",
		Example: "  carrel jobs run",
		Args:    cobra.NoArgs,
		RunE: does(func(ctx context.Context, _ []string) error {
			stack, err := a.connect()
			if err != nil {
				return err
			}
			total := lending.DailyReport{More: true}
			for total.More {
				var part lending.DailyReport
				if err := stack.callAgain(ctx, http.MethodPost, libraryPath("")+"/jobs/run", nil, &part); err != nil {
					return err
				}
				total = lending.DailyReport{Loans: total.Loans + part.Loans, Documents: total.Documents + part.Documents, More: part.More}
			}
			return a.print(total, "Reviewed %d loans and %d queues.", total.Loans, total.Documents)
		}),
	}
}
