// Package daily is the scheduled worker for fines, reminders and pickups.
package daily

import (
	"context"

	"carrel/shared/internal/function"
	"carrel/shared/internal/lending"
)

// Circulation runs every hour, since each library's day starts at its own.
func Circulation(env *function.Env) function.Handler {
	return function.Worker(env, func(ctx context.Context, _ struct{}) error {
		report, err := lending.RunDaily(ctx, env.Table, env.Now())
		env.Log.InfoContext(ctx, "daily work", "loans", report.Loans, "documents", report.Documents, "more", report.More)
		return err
	})
}
